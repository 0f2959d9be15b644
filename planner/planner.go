package planner

import (
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"cantus/schema"
	"cantus/state"
)

// Planner works on one catalogue, which must have loaded and passed [Check]
// without errors. Methods that write state need the store's lock.
type Planner struct {
	Catalog   *schema.Catalog
	Providers []Provider
	Store     state.Store
	Clock     Clock
	// Run is recorded with everything that is done.
	Run state.Run
	// Progress, if not nil, is told before and after each series of requests,
	// and after each request.
	Progress func(Progress)

	books []*book
}

// Progress is how far a series of requests has got.
type Progress struct {
	Registry Registry
	// Activity is what the requests do, such as "Reading".
	Activity    string
	Done, Total int
}

// book is a provider together with its state.
type book struct {
	Provider
	registry Registry
	ledger   *state.Ledger
	// One of these is the provider, and the other nil.
	database Database
	inbox    Inbox
}

func (b *book) name() string { return b.registry.Scope.Provider }

// load reads the state of every provider, if that has not been done.
func (p *Planner) load(ctx context.Context) error {
	if p.books != nil {
		return nil
	}
	var databases, inboxes []*book
	var loads errgroup.Group
	for _, provider := range p.Providers {
		b := &book{Provider: provider, registry: provider.Registry()}
		switch kind := provider.(type) {
		case Database:
			b.database, databases = kind, append(databases, b)
		case Inbox:
			b.inbox, b.registry.Files, inboxes = kind, true, append(inboxes, b)
		default:
			return fmt.Errorf("provider %q is neither a database nor an inbox", b.name())
		}
		loads.Go(func() (err error) {
			b.ledger, err = p.Store.Load(ctx, b.registry.Scope)
			return err
		})
	}
	if err := loads.Wait(); err != nil {
		return err
	}
	// Databases come first, because ISWCs flow from them.
	p.books = append(append([]*book{}, databases...), inboxes...)
	return nil
}

// authority returns the book of the database whose ISWCs other providers are
// given, and which takes merges and decisions. It is nil if there is none.
func authority(books []*book) *book {
	if len(books) == 0 || books[0].database == nil {
		return nil
	}
	return books[0]
}

// now is the time as state records it.
func (p *Planner) now() time.Time { return p.Clock.Now().UTC().Truncate(time.Millisecond) }

// record makes an entry durable, even once the context has ended: what has
// been sent must be recorded.
func (p *Planner) record(ctx context.Context, b *book, entry state.Entry) error {
	if err := p.Store.Append(context.WithoutCancel(ctx), b.ledger, entry); err != nil {
		return &stateError{err}
	}
	return nil
}

func (p *Planner) checkpoint(ctx context.Context) error {
	for _, b := range p.books {
		if err := p.Store.Checkpoint(context.WithoutCancel(ctx), b.ledger); err != nil {
			return &stateError{err}
		}
	}
	return nil
}

// stateError is a failure to write state, after which nothing more is sent.
type stateError struct{ err error }

func (e *stateError) Error() string { return "cannot write state: " + e.err.Error() }
func (e *stateError) Unwrap() error { return e.err }

// meter reports the progress of one series of requests.
type meter struct {
	report func(Progress)
	Progress
}

func (p *Planner) meter(b *book, activity string, total int) *meter {
	m := &meter{report: p.Progress, Progress: Progress{Registry: b.registry, Activity: activity, Total: total}}
	m.tell()
	return m
}

func (m *meter) step() {
	if m.Done+1 < m.Total {
		m.Done++
		m.tell()
	}
}

// finish reports the end. Only it reports the last request, because retries
// can take a series past its estimate.
func (m *meter) finish() {
	m.Done = m.Total
	m.tell()
}

func (m *meter) tell() {
	if m.report != nil && m.Total > 0 {
		m.report(m.Progress)
	}
}

// requestsFor is the number of batches that n items make.
func (b *book) requestsFor(n int) int {
	return (n + b.registry.BatchSize - 1) / b.registry.BatchSize
}
