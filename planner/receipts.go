package planner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"cantus/schema"
	"cantus/state"
)

// An inbox's list of the files that it has received is a witness of what was sent,
// which no git operation and no wrong variable can alter.

// UnknownFilesError is an apply's refusal to send anything while a registry has
// files of Cantus's that state does not know. The registry may then hold other
// revisions than those recorded, and works that would be registered twice.
type UnknownFilesError struct {
	Registry Registry
	// Names are in the order in which the files were sent.
	Names []string
}

func (e *UnknownFilesError) Error() string {
	return fmt.Sprintf("%s has received files that state does not know: %s", e.Registry.Title, strings.Join(e.Names, ", "))
}

// ErrFilesUnlisted is in the error of an apply that would upload a file, but cannot
// first check which files the registry has.
var ErrFilesUnlisted = errors.New("its files cannot be listed, so it is not known whether state has all that it was sent")

// listFiles returns the registry's files, and those of them that state does not know.
func (p *Planner) listFiles(ctx context.Context, a *account) (receipts, unknown []Receipt, _ error) {
	if drop, ok := a.inbox.(Drop); ok {
		return p.droppedFiles(ctx, a, drop)
	}
	if err := a.Ready(); err != nil {
		return nil, nil, &UnreachableError{err}
	}
	receipts, err := a.inbox.Receipts(ctx)
	if err != nil {
		return nil, nil, err
	}
	known := setOf(a.ledger.Provenance().AccountedFiles)
	for _, submission := range a.ledger.Submissions() {
		known[submission.Name] = true
	}
	if intent := a.ledger.Intent(); intent != nil && intent.Submission != nil {
		known[intent.Submission.Name] = true
	}
	slices.SortStableFunc(receipts, func(x, y Receipt) int { return x.Sequence - y.Sequence })
	receipts = slices.DeleteFunc(receipts, func(r Receipt) bool { return known[r.OtherSeries] && !known[r.Name] })
	for _, receipt := range receipts {
		if receipt.Sequence > 0 && !known[receipt.Name] {
			known[receipt.Name] = true
			unknown = append(unknown, receipt)
		}
	}
	return receipts, unknown, nil
}

func receiptNames(receipts []Receipt) (names []string) {
	for _, receipt := range receipts {
		names = append(names, receipt.Name)
	}
	return names
}

// checkFiles sets an inbox's files against state. A plan can be made without the
// list, and then says why it has none.
func (d *draft) checkFiles(ctx context.Context, a *account, summary *ProviderPlan) error {
	if d.refresh == RefreshNone {
		summary.FilesUnchecked = "this plan is offline"
		return nil
	}
	receipts, unknown, err := d.listFiles(ctx, a)
	if err != nil && (ctx.Err() != nil || errors.Is(err, ErrSimulator)) {
		return err
	}
	if err != nil {
		summary.FilesUnchecked = err.Error()
	} else {
		d.warnOfUnlistedFile(a, receipts)
	}
	setList(&d.result.UnknownFiles, a, receiptNames(unknown))
	return nil
}

// warnOfUnlistedFile says so if a registry does not list the last file that state
// records. Older ones are passed over, in case its list does not go back for ever.
// A drop keeps no list, and each checkout has a simulator of its own.
func (d *draft) warnOfUnlistedFile(a *account, receipts []Receipt) {
	sent := a.ledger.Submissions()
	if _, isDrop := a.inbox.(Drop); isDrop || len(sent) == 0 || a.registry.Realm == Simulated {
		return
	}
	last := sent[len(sent)-1]
	if !slices.Contains(receiptNames(receipts), last.Name) {
		d.warn(schema.Place{}, "Registry does not list the last file",
			"State records that %s was sent to %s on %s, and its list of files does not have it. Unless the file is very recent, it may have gone to another host: `cantus log` shows which.",
			last.Name, a.registry.Title, last.At.Format(time.DateOnly))
	}
}

// CheckFiles returns the [*UnknownFilesError] with which an apply would refuse the
// plan, or nil. Unknown files stop what any registry would be sent, since state
// that is behind at one is most likely behind at all.
func (p *Plan) CheckFiles() error {
	if !slices.ContainsFunc(p.Changes, func(c *Change) bool { return c.Sends }) {
		return nil
	}
	for _, provider := range p.Providers {
		if names := p.UnknownFiles[provider.Registry.Scope.Provider]; names != nil {
			return &UnknownFilesError{provider.Registry, names}
		}
	}
	return nil
}

// AccountFor records a person's word that some files at an inbox need not be in
// state, and returns their names. With no names given, it takes all the unknown ones.
//
// If they are shared, they are another catalogue's, and so is every later file of
// their series. That series must differ from this provider's own.
func (p *Planner) AccountFor(ctx context.Context, inbox Inbox, names []string, shared bool) ([]string, error) {
	a, err := p.accountOf(ctx, inbox)
	if err != nil {
		return nil, err
	}
	_, unknown, err := p.listFiles(ctx, a)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", a.registry.Title, err)
	}
	accounted := unknown
	if len(names) > 0 {
		accounted = nil
	}
	for _, name := range names {
		at := slices.IndexFunc(unknown, func(other Receipt) bool { return strings.EqualFold(other.Name, name) })
		if at < 0 {
			return nil, fmt.Errorf("%q is not among the files at %s that state does not know; `cantus plan` names those", name, a.registry.Title)
		}
		if !slices.Contains(accounted, unknown[at]) {
			accounted = append(accounted, unknown[at])
		}
	}
	if len(accounted) == 0 {
		return nil, nil
	}

	names = receiptNames(accounted)
	others, err := p.numberedLedgers(ctx, a)
	if err != nil {
		return nil, err
	}
	provenance := a.provenanceWith(accounted, others)
	event := state.Event{At: p.now(), Run: p.Run, Action: "account-for", Answer: "not in state, and accounted for: " + strings.Join(names, ", ")}
	if shared {
		series, err := otherSeries(accounted)
		if err != nil {
			return nil, err
		}
		provenance.AccountedFiles = slices.Concat(a.ledger.Provenance().AccountedFiles, series)
		event.Answer = "another catalogue's: " + strings.Join(series, ", ")
	}
	if err := p.appendEntry(ctx, a, state.Entry{Provenance: &provenance, Events: []state.Event{event}}); err != nil {
		return nil, err
	}
	return names, p.checkpoint(ctx)
}

// ErrOwnSeries is in the error for a file that is said to be another catalogue's, and
// is named just as this catalogue's are.
var ErrOwnSeries = errors.New("is named as this catalogue's own files are, so the two could not be told apart")

func otherSeries(files []Receipt) (series []string, _ error) {
	for _, file := range files {
		if file.OtherSeries == "" {
			return nil, fmt.Errorf("%s %w", file.Name, ErrOwnSeries)
		}
		if !slices.Contains(series, file.OtherSeries) {
			series = append(series, file.OtherSeries)
		}
	}
	return series, nil
}

// provenanceWith returns the account's provenance once some files are accounted for.
// A drop will not list them for long, so their numbers and their times are kept too.
func (a *account) provenanceWith(accounted []Receipt, others []*state.Ledger) state.Provenance {
	provenance := a.ledger.Provenance()
	provenance.AccountedFiles = append(provenance.AccountedFiles, receiptNames(accounted)...)
	if _, ok := a.inbox.(Drop); !ok {
		return provenance
	}
	highest := 0
	next := a.lastSequence(others)
	for _, file := range accounted {
		highest = max(highest, file.Sequence)
		// A file that is known only by its time had some number, which must be skipped.
		next++
		if file.Sequence > 0 && !file.Created.IsZero() {
			provenance.AccountedFiles = append(provenance.AccountedFiles, timeName(file.Created))
		}
	}
	provenance.LastSequence = max(highest, next)
	return provenance
}
