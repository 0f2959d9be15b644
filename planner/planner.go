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
	// SkipFileCheck lets an apply upload to an inbox whose files cannot be listed.
	SkipFileCheck bool
	// Invalid has, by work code, the error of each work that could not be read
	// soundly. Such a work stands as held. A planner that has any must not plan.
	Invalid map[string]string

	accounts []*account
}

// Progress is how far a series of requests has got.
type Progress struct {
	Registry Registry
	// Activity is what the requests do, such as "Reading".
	Activity    string
	Done, Total int
}

// account is a provider together with its state: one account at one registry.
type account struct {
	Provider
	registry Registry
	catalog  *schema.Catalog
	ledger   *state.Ledger
	clock    Clock
	// One of these is the provider, and the other nil.
	database Database
	inbox    Inbox
	// societies are those whose answers are an inbox's own. Nil means any.
	societies []schema.Society
	// aliases are other codes under which the first of societies answers.
	aliases []schema.Society
	// holds says, by work code, why a work that is meant for the provider is not sent.
	holds map[string]string
	// brokenRules has the same reasons, rule by rule.
	brokenRules map[string][]brokenRule
	// invalid is [Planner.Invalid].
	invalid map[string]string

	// The rest are set only in a plan with moves, whose ledger is as those will leave it.
	// The maps are by new code.
	moves map[string]*Change
	// movedObservations stand in for searches by new codes that are not registered yet.
	// A nil one means that there is only the record to go by.
	movedObservations map[string]*observation
	// strayed marks the works whose declared ISWC has their old code and not their new
	// one. Nothing has replaced that ISWC, so they are sent back to it.
	strayed map[string]bool
	// movedDoubts are the searches by old and new codes that may lag.
	movedDoubts []doubt
}

func (a *account) name() string { return a.registry.Scope.Provider }

// load reads the state of every provider, if that has not been done.
func (p *Planner) load(ctx context.Context) error {
	if p.accounts != nil {
		return nil
	}
	var databases, inboxes []*account
	var loads errgroup.Group
	for _, provider := range p.Providers {
		a := &account{Provider: provider, registry: provider.Registry(), catalog: p.Catalog, clock: p.Clock, invalid: p.Invalid}
		switch kind := provider.(type) {
		case Database:
			a.database = kind
			databases = append(databases, a)
		case Inbox:
			a.inbox = kind
			a.registry.Files = true
			if acknowledged, ok := kind.(Acknowledged); ok {
				a.societies = acknowledged.AcknowledgedBy()
			}
			if aliased, ok := kind.(Aliased); ok && len(a.societies) > 0 {
				a.aliases = aliased.Aliases()
			}
			inboxes = append(inboxes, a)
		default:
			return fmt.Errorf("provider %q is neither a database nor an inbox", a.name())
		}
		loads.Go(func() (err error) {
			a.ledger, err = p.Store.Load(ctx, a.registry.Scope)
			return err
		})
	}
	if err := loads.Wait(); err != nil {
		return err
	}
	// Databases come first, because ISWCs flow from them.
	p.accounts = append(append([]*account{}, databases...), inboxes...)
	for _, a := range p.accounts {
		a.findHolds(p.Catalog)
	}
	return nil
}

// accountOf returns the account of one of the planner's providers.
func (p *Planner) accountOf(ctx context.Context, provider Provider) (*account, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	name := provider.Registry().Scope.Provider
	for _, a := range p.accounts {
		if a.name() == name {
			return a, nil
		}
	}
	return nil, fmt.Errorf("the planner has no provider named %q", name)
}

// iswcSource returns the account of the database whose ISWCs other providers are
// given, and which takes merges and decisions. It is nil if there is none.
func iswcSource(accounts []*account) *account {
	if len(accounts) == 0 || accounts[0].database == nil {
		return nil
	}
	return accounts[0]
}

// now is the time as state records it.
func (p *Planner) now() time.Time { return p.Clock.Now().UTC().Truncate(time.Millisecond) }

// appendEntry makes an entry durable, even once the context has ended: what has
// been sent must be recorded.
func (p *Planner) appendEntry(ctx context.Context, a *account, entry state.Entry) error {
	if err := p.Store.Append(context.WithoutCancel(ctx), a.ledger, a.markOrigin(p.withMovedLinks(a, entry))); err != nil {
		return &stateError{err}
	}
	return nil
}

func (p *Planner) checkpoint(ctx context.Context) error {
	for _, a := range p.accounts {
		if err := p.Store.Checkpoint(context.WithoutCancel(ctx), a.ledger); err != nil {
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

func (p *Planner) meter(a *account, activity string, total int) *meter {
	m := &meter{report: p.Progress, Progress: Progress{Registry: a.registry, Activity: activity, Total: total}}
	m.reportProgress()
	return m
}

func (m *meter) step() {
	if m.Done+1 < m.Total {
		m.Done++
		m.reportProgress()
	}
}

// finish reports the end. Only it reports the last request, because retries
// can take a series past its estimate.
func (m *meter) finish() {
	m.Done = m.Total
	m.reportProgress()
}

func (m *meter) reportProgress() {
	if m.report != nil && m.Total > 0 {
		m.report(m.Progress)
	}
}

// requestsFor is the number of batches that n items make.
func (a *account) requestsFor(n int) int {
	return (n + a.registry.BatchSize - 1) / a.registry.BatchSize
}
