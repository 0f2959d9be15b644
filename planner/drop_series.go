package planner

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"cantus/state"
)

// Series is a [Drop] whose file names say less than its scope does. Files that were
// sent under another provider's name, environment or account may then have had its
// names, and their replies may be in its folder.
type Series interface {
	Drop
	// ReceiverOf names the registry that a scope's files went to. It returns "" for a
	// scope of another kind of provider, and if only one of the two is simulated.
	ReceiverOf(state.Scope) string
	// InSeries reports whether a file is named as this provider's are.
	InSeries(name string) bool
	// FirstSetting names the setting that gives [Numbering.First].
	FirstSetting() string
}

// DeletedState is a store that can still read the state that was deleted from it.
type DeletedState interface {
	// DeletedLedgers returns the last version of each wanted scope that is gone.
	DeletedLedgers(ctx context.Context, wanted func(state.Scope) bool) ([]*state.Ledger, error)
}

// otherLedgers returns the state, besides an account's own, whose files may be taken
// for its files: that of the other providers, and what no provider block selects.
func (p *Planner) otherLedgers(ctx context.Context, a *account) (others []*state.Ledger, _ error) {
	for _, other := range p.accounts {
		if other.inbox != nil && other.name() != a.name() {
			others = append(others, other.ledger)
		}
	}
	series, ok := a.inbox.(Series)
	if !ok {
		return others, nil
	}
	scopes, err := p.Store.Scopes(ctx)
	if err != nil {
		return nil, err
	}
	for _, scope := range scopes {
		if series.ReceiverOf(scope) == "" || p.accountAt(scope) != nil {
			continue
		}
		ledger, err := p.Store.Load(ctx, scope)
		if err != nil {
			return nil, err
		}
		others = append(others, ledger)
	}
	return others, nil
}

// accountAt returns the account that has a scope, or nil.
func (p *Planner) accountAt(scope state.Scope) *account {
	for _, a := range p.accounts {
		if a.registry.Scope == scope {
			return a
		}
	}
	return nil
}

// deletedLedgers returns the deleted state of the files that went to an account's
// receiver. It may read all of a repository's history, so a plan seldom asks.
func (p *Planner) deletedLedgers(ctx context.Context, a *account) ([]*state.Ledger, error) {
	store, remembers := p.Store.(DeletedState)
	if _, ok := a.inbox.(Series); !ok || !remembers || a.registry.Realm == Simulated {
		return nil, nil
	}
	return store.DeletedLedgers(ctx, func(scope state.Scope) bool { return a.sharesReceiver(scope) && p.accountAt(scope) == nil })
}

// numberedLedgers returns all the other state that may have used an account's numbers.
func (p *Planner) numberedLedgers(ctx context.Context, a *account) ([]*state.Ledger, error) {
	others, err := p.otherLedgers(ctx, a)
	if err != nil {
		return nil, err
	}
	deleted, err := p.deletedLedgers(ctx, a)
	return append(others, deleted...), err
}

func (a *account) sharesReceiver(scope state.Scope) bool {
	series, ok := a.inbox.(Series)
	return ok && series.ReceiverOf(scope) == series.ReceiverOf(a.registry.Scope)
}

// filesOf returns a ledger's files, with the one that may have been on its way.
func filesOf(ledger *state.Ledger) []state.Submission {
	files := ledger.Submissions()
	if intent := ledger.Intent(); intent != nil && intent.Submission != nil {
		files = append(files, *intent.Submission)
	}
	return files
}

// seriesFiles returns the files in other ledgers that are named as an account's are,
// and went to its receiver.
func (a *account) seriesFiles(others ...*state.Ledger) (files []state.Submission) {
	for _, ledger := range others {
		if !a.sharesReceiver(ledger.Scope()) {
			continue
		}
		for _, file := range filesOf(ledger) {
			if a.inbox.(Series).InSeries(file.Name) {
				files = append(files, file)
			}
		}
	}
	return files
}

// lastSequenceIn returns the highest number of an account's series that other ledgers
// have used. One that a ledger has only skipped has no name, and counts to be safe.
func (a *account) lastSequenceIn(others ...*state.Ledger) (last int) {
	for _, ledger := range others {
		if a.sharesReceiver(ledger.Scope()) {
			last = max(last, ledger.Provenance().LastSequence)
		}
	}
	for _, file := range a.seriesFiles(others...) {
		last = max(last, file.Sequence)
	}
	return last
}

// latestFiles returns the last file to have had each name in an account's
// environment, whichever account sent it, in the order of their numbers.
func (a *account) latestFiles(others []*state.Ledger) []state.Submission {
	others = slices.DeleteFunc(slices.Clone(others), func(ledger *state.Ledger) bool {
		return ledger.Scope().Environment != a.registry.Scope.Environment
	})
	latest := map[string]state.Submission{}
	for _, file := range slices.Concat(a.ledger.Submissions(), a.seriesFiles(others...)) {
		if known, ok := latest[file.Name]; !ok || file.Created.After(known.Created) {
			latest[file.Name] = file
		}
	}
	return slices.SortedFunc(maps.Values(latest), bySequence)
}

func bySequence(x, y state.Submission) int { return x.Sequence - y.Sequence }

// otherFile is a file that another scope records.
type otherFile struct {
	scope state.Scope
	name  string
}

func (f otherFile) String() string {
	return fmt.Sprintf("%s, which provider %q sent in the %s environment from account %s", f.name, f.scope.Provider, f.scope.Environment, f.scope.Account)
}

// otherFiles finds the files of other ledgers by the [timeName] of each of their times.
type otherFiles map[string]otherFile

func otherFilesIn(others []*state.Ledger) otherFiles {
	found := otherFiles{}
	for _, ledger := range others {
		for _, file := range filesOf(ledger) {
			for _, created := range append(slices.Clip(file.SupersededTimes()), file.Created) {
				if !created.IsZero() {
					found[timeName(created)] = otherFile{ledger.Scope(), file.Name}
				}
			}
		}
	}
	return found
}

func (files otherFiles) has(created time.Time) bool {
	_, found := files[timeName(created)]
	return found
}

// dropOthersAnswers takes out of a reply the answers to the files of other state, and
// describes them, so that a test's acceptance is never taken for production's. It
// fails if that leaves nothing.
func (p *Planner) dropOthersAnswers(ctx context.Context, a *account, reply *Reply) (dropped []string, _ error) {
	if _, ok := a.inbox.(Series); !ok {
		return nil, nil
	}
	ledgers, err := p.otherLedgers(ctx, a)
	if err != nil {
		return nil, err
	}
	own := timesOf(a)
	others := otherFilesIn(ledgers)
	isOthers := func(answer Acknowledgement) bool {
		file, found := others[timeName(answer.FileCreated)]
		if !found || own.has(answer.FileCreated) {
			return false
		}
		if text := "it answers " + file.String(); !slices.Contains(dropped, text) {
			dropped = append(dropped, text)
		}
		return true
	}
	reply.Works = slices.DeleteFunc(slices.Clone(reply.Works), isOthers)
	reply.Wholes = slices.DeleteFunc(slices.Clone(reply.Wholes), isOthers)
	if dropped != nil && len(reply.Works)+len(reply.Wholes) == 0 {
		return nil, fmt.Errorf("nothing in %s was recorded: %s", reply.Name, dropped[0])
	}
	return dropped, nil
}
