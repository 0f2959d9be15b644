package planner

import (
	"context"
	"fmt"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// checkUnconfigured reports state whose provider block has gone, which drops
// that provider from every work at once.
func (d *draft) checkUnconfigured(ctx context.Context) error {
	scopes, err := d.Store.Scopes(ctx)
	if err != nil {
		return err
	}
	var unconfigured []*state.Ledger
	for _, scope := range scopes {
		if slices.ContainsFunc(d.accounts, func(a *account) bool {
			// Another environment is a rehearsal, and expected.
			ours := a.registry.Scope
			return ours == scope || ours.Provider == scope.Provider && ours.Environment != scope.Environment
		}) {
			continue
		}
		ledger, err := d.Store.Load(ctx, scope)
		if err != nil {
			return err
		}
		unconfigured = append(unconfigured, ledger)
	}
	for _, ledger := range unconfigured {
		if ledger.Len() > 0 {
			d.problems = append(d.problems, d.unconfiguredProblem(ledger, unconfigured))
		}
	}
	return d.checkDeleted(ctx)
}

// unconfiguredProblem is an error for a provider that has left an environment which
// the catalogue still uses. Another account, or a leftover of a rehearsal,
// gets a warning.
func (d *draft) unconfiguredProblem(ledger *state.Ledger, all []*state.Ledger) schema.Problem {
	scope := ledger.Scope()
	if at := slices.IndexFunc(d.accounts, func(a *account) bool { return a.isRenamed(scope) }); at >= 0 {
		return d.renamedProblem(d.accounts[at], ledger, all)
	}
	problem := schema.Place{}.Errorf("State without a provider",
		"State records works for %s (%d in all), but no provider block has that name and account, and nothing is dropped by omission. "+
			"Restore the block. To let the works go, then apply a removed block for each with from = [%q]; or delete that state.", scope, ledger.Len(), scope.Provider)
	for _, a := range d.accounts {
		if setting := a.settingToFollow(ledger, all); setting != "" {
			problem.Detail += fmt.Sprintf(" Before you delete it, set %s in provider %q, so that no file's name is used again.", setting, a.name())
		}
	}
	problem.Warning = d.selection != nil ||
		slices.ContainsFunc(d.accounts, func(a *account) bool { return a.name() == scope.Provider }) ||
		!slices.ContainsFunc(d.accounts, func(a *account) bool { return a.registry.Scope.Environment == scope.Environment })
	return problem
}

// isRenamed reports whether a scope differs from an account's only in the provider's name.
func (a *account) isRenamed(scope state.Scope) bool {
	ours := a.registry.Scope
	return scope.Provider != ours.Provider && scope.Environment == ours.Environment && scope.Account == ours.Account
}

// renamedProblem stops even a plan for a few works while the new name has no state,
// since each of them would be registered twice.
func (d *draft) renamedProblem(a *account, former *state.Ledger, all []*state.Ledger) schema.Problem {
	name := former.Scope().Provider
	problem := schema.Place{}.Errorf("State without a provider",
		"Provider %q seems to have been renamed: state records works (%d in all) for the same environment and account under the name %q, which has no such block. "+
			"State goes by the name, so put the name %q back.\n\nIf you delete that state instead, %s", a.name(), former.Len(), name, name, a.costOfLosing(a.settingToFollow(former, all)))
	nameInUse := slices.ContainsFunc(d.accounts, func(other *account) bool { return other.name() == name })
	problem.Warning = a.ledger.Len() > 0 && (d.selection != nil || nameInUse)
	return problem
}

// costOfLosing says what an account does without the state of its former name, and how
// to prevent that. The setting is that of [account.settingToFollow].
func (a *account) costOfLosing(setting string) string {
	if a.inbox == nil {
		return "Cantus forgets what it sent, and has to find each work at the registry again."
	}
	cost := "every work is sent again as a new one"
	remedy := fmt.Sprintf("list %q in already_registered of each work that was sent", a.name())
	if setting != "" {
		cost += ", and a file's name may be used again"
		remedy += ", and set " + setting
	}
	return cost + ". To avoid that, " + remedy + "."
}

// settingToFollow returns the setting with which an account's numbers would follow
// another ledger's even if that were lost, or "" if it needs none. It follows all the
// ledgers that may be lost, so that no two messages give different numbers.
func (a *account) settingToFollow(other *state.Ledger, all []*state.Ledger) string {
	if series, ok := a.inbox.(Series); ok && a.lastSequenceIn(other) > a.lastSequence(nil) {
		return fmt.Sprintf("%s = %d", series.FirstSetting(), a.lastSequence(all)+1)
	}
	return ""
}

// checkDeleted warns a provider that has no state yet of the works that it was sent
// under another name, whose state has been deleted.
func (d *draft) checkDeleted(ctx context.Context) error {
	for _, a := range d.accounts {
		if a.ledger.Len() > 0 {
			continue
		}
		deleted, err := d.deletedLedgers(ctx, a)
		if err != nil {
			return err
		}
		for _, former := range deleted {
			sentAgain := func(code string) bool {
				w := d.Catalog.Work(code)
				return w != nil && w.RegistersWith(a.name()) && !slices.Contains(w.AlreadyRegistered, a.name())
			}
			if scope := former.Scope(); a.isRenamed(scope) && slices.ContainsFunc(former.Codes(), sentAgain) {
				d.warn(schema.Place{}, "State of a renamed provider was deleted",
					"Git history has %s, with works that provider %q sent from the same environment and account as %q. Put the name %q back, and Cantus restores that state.\n\nOtherwise %s",
					scope.Folder(), scope.Provider, a.name(), scope.Provider, a.costOfLosing(""))
			}
		}
	}
	return nil
}
