package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"cantus/internal/history/git"
	"cantus/internal/history/witness"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
)

// Plan makes a plan, and sets it against the witnesses of what was sent. It is
// refused if it would undo what was applied from a commit that this branch lacks,
// unless that is allowed.
func (w *Workspace) Plan(ctx context.Context, options planner.Options, allowUndo bool) (*planner.Plan, error) {
	plan, err := w.Planner.Plan(ctx, options)
	if problems, ok := errors.AsType[planner.Problems](err); ok && !allowUndo {
		return nil, w.blameStaleBranch(ctx, problems)
	} else if err != nil {
		return nil, err
	}
	undoings, err := w.undoings(ctx, plan.Changes, allowUndo)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(undoings, isError) {
		return nil, planner.Problems(undoings)
	}

	warnings := append(w.TakeWarnings(), undoings...)
	for _, provider := range plan.Providers {
		if names := plan.UnknownFiles[provider.Registry.Scope.Provider]; names != nil {
			warnings = append(warnings, w.unknownFiles(ctx, provider.Registry, names))
		}
	}
	plan.Warnings = append(warnings, plan.Warnings...)
	return plan, nil
}

func isError(p schema.Problem) bool { return !p.Warning }

// PlanToApply is Plan, and also refuses what an apply would, so that nobody is
// asked to approve it first.
func (w *Workspace) PlanToApply(ctx context.Context, options planner.Options, allowUndo bool) (*planner.Plan, error) {
	plan, err := w.Plan(ctx, options, allowUndo)
	if err != nil {
		return nil, err
	}
	return plan, w.adviseOnFiles(ctx, plan.CheckFiles())
}

// Apply carries out a plan.
func (w *Workspace) Apply(ctx context.Context, plan *planner.Plan) (*planner.Report, error) {
	report, err := w.Planner.Apply(ctx, plan)
	return report, w.adviseOnFiles(ctx, err)
}

// adviseOnFiles adds the ways out to an error about a registry's files.
func (w *Workspace) adviseOnFiles(ctx context.Context, err error) error {
	if unknown, ok := errors.AsType[*planner.UnknownFilesError](err); ok {
		problem := w.unknownFiles(ctx, unknown.Registry, unknown.Names)
		problem.Warning = false
		return planner.Problems{problem}
	}
	if errors.Is(err, planner.ErrFilesUnlisted) {
		return fmt.Errorf("%w. Nothing was uploaded: try again, or upload without that check with --skip-file-check", err)
	}
	return err
}

// blameStaleBranch replaces the problems of a catalogue that cannot be planned, if
// works that it lacks were added from a commit that this branch lacks. The usual
// advice, to write removed blocks, would withdraw a colleague's works.
func (w *Workspace) blameStaleBranch(ctx context.Context, problems planner.Problems) error {
	var omitted []*planner.Change
	for _, provider := range w.Providers {
		name := provider.Registry().Scope.Provider
		ledger, err := w.Planner.Ledger(ctx, name)
		if err != nil {
			return err
		}
		removed := map[string]bool{}
		for _, removal := range w.Catalog.Removals {
			removed[removal.Code] = true
		}
		for _, code := range ledger.Codes() {
			if w.Catalog.Work(code) == nil && w.Catalog.MovedWork(code) == nil && !removed[code] {
				omitted = append(omitted, &planner.Change{Provider: name, Address: "work " + code, Code: code, Action: planner.Forget})
			}
		}
	}
	stale, err := w.undoings(ctx, omitted, false)
	if err == nil && slices.ContainsFunc(stale, isError) {
		return planner.Problems(stale)
	}
	return problems
}

func (w *Workspace) undoings(ctx context.Context, changes []*planner.Change, allowed bool) (problems []schema.Problem, _ error) {
	found, err := w.witness.Undone(ctx, w.Planner, changes, w.options.Load)
	if err != nil && ctx.Err() == nil {
		return []schema.Problem{schema.Place{}.Warnf("Branch not checked", "If this branch is behind what a colleague has applied, Cantus cannot tell: %s.", err)}, nil
	}
	for _, undoing := range found {
		problems = append(problems, describeUndoing(undoing, allowed))
	}
	return problems, err
}

func describeUndoing(u witness.Undoing, allowed bool) schema.Problem {
	var subjects []string
	for _, c := range u.Changes {
		subjects = append(subjects, c.Address)
	}
	slices.Sort(subjects)
	what := fmt.Sprintf("what was applied to %s on %s", firstFew(slices.Compact(subjects)), u.At.Format(time.DateOnly))
	applied := fmt.Sprintf("%s from commit %.8s, by %s", what, u.Run.Commit, u.Run.Author)

	switch place := u.Changes[0].Place; {
	case u.Kind == witness.Unchecked:
		return place.Warnf("Branch not checked", "This changes %s. The clone is shallow, so Cantus cannot tell whether this branch has that commit: %s.", applied, git.ShallowAdvice)
	case u.Kind == witness.NotInGit:
		return place.Warnf("Branch not checked", "This changes %s. This copy of the catalogue is not in git, so Cantus cannot tell whether it is older than that.", applied)
	case u.Kind == witness.Uncommitted:
		return place.Warnf("Uncommitted changes were applied",
			"This undoes %s from uncommitted changes to commit %.8s, which this branch has never had. If they were a colleague's, merge them in first.", what, u.Run.Commit)
	case u.Kind == witness.Reworked:
		return place.Warnf("Applied commit was rewritten", "This replaces %s. This branch lacks that commit, but has its author's later edits to the same fields.", applied)
	case allowed:
		return place.Warnf("Branch is behind", "This undoes %s, as --allow-undo permits.", applied)
	default:
		return place.Errorf("Branch is behind",
			"This would undo %s, and this branch lacks that commit. Merge it in or rebase, and plan again. If you mean to undo it, use --allow-undo.", applied)
	}
}

// maxNamed is how many things a message names before it only counts the rest.
const maxNamed = 5

func firstFew(names []string) string {
	if len(names) <= maxNamed {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:maxNamed], ", "), len(names)-maxNamed)
}

// sharer is an inbox that knows how two catalogues can share one account.
type sharer interface {
	planner.Inbox
	// SharingAdvice completes "If another catalogue uses this account, …".
	SharingAdvice() string
}

// unknownFiles is the warning that a registry has files which state lacks, with
// each way out.
func (w *Workspace) unknownFiles(ctx context.Context, registry planner.Registry, names []string) schema.Problem {
	restore := "Pull the commit that has the newer state, run `git stash pop` if you stashed it, or check that " + StateURLVariable + " is as the team has it."
	if commit := witness.CommitThatSent(ctx, w.Dir(), registry.Scope, names[len(names)-1]); commit != "" {
		restore = fmt.Sprintf("Commit %s has that state. Bring it in with `cantus state merge %s`.", commit, commit)
	}
	command := "cantus state account-for --all"
	if len(names) <= maxNamed {
		command = "cantus state account-for " + strings.Join(names, " ")
	}
	if len(planner.Implementing[planner.Inbox](w.Providers)) > 1 {
		command += " --provider " + registry.Scope.Provider
	}
	detail := fmt.Sprintf("%s has received %s from Cantus that state does not know: %s. It may hold other revisions than state records, and an apply sends nothing until that is explained.\n\n"+
		"%s\n\nIf that state is lost for good, this lets you go on, and says what may then be wrong:\n\n  %s",
		registry.Title, render.Count(len(names), "file"), firstFew(names), restore, command)
	for _, provider := range planner.Implementing[sharer](w.Providers) {
		if provider.Registry().Scope == registry.Scope {
			detail += "\n\nIf another catalogue uses this account, " + provider.SharingAdvice() + "."
		}
	}
	return schema.Place{}.Warnf("State does not know all that was sent", "%s", detail)
}
