package audit

import (
	"context"
	"slices"
	"strings"

	"cantus/internal/history/git"
	"cantus/internal/history/revision"
	"cantus/planner"
)

// Unreadable is the action of a commit whose catalogue has errors.
const Unreadable planner.Action = "unreadable"

// changes returns the subject's changes since the query's period began, newest first.
// It stops at the end of the commit that reaches the limit.
func (h *history) changes(ctx context.Context, s *subject, query Query) (entries []*Entry, _ error) {
	if len(h.commits) == 0 {
		return nil, nil
	}
	touching, err := h.repository.Touching(ctx)
	if err != nil {
		return nil, err
	}
	inPeriod := 0
	for i := range h.commits {
		commit := &h.commits[i]
		// Where a shallow clone ends, everything would seem to be created.
		if !touching[commit.ID] || len(commit.Parents) == 0 && h.repository.Shallow {
			continue
		}
		// An older commit is read only to find out what the address names.
		early := query.Period.startsAfter(commit.Committed)
		if early && (s.address == "" || s.declared) {
			continue
		}
		versions, changes, err := h.madeBy(ctx, commit)
		if err != nil {
			return nil, err
		}
		if versions == nil {
			continue
		}
		for _, v := range versions {
			s.follow(v.Catalog)
		}
		after := versions[0]
		var providers []string
		for _, p := range after.Providers {
			providers = append(providers, p.Name)
		}
		for _, change := range s.choose(after, changes) {
			if !early {
				entries = append(entries, &Entry{Commit: commit, Change: change, providers: providers})
			}
			if query.Period.has(commit.Committed) {
				inPeriod++
			}
		}
		if s.missedLater {
			s.missedLater = false
			return h.changes(ctx, s, query)
		}
		if query.Limit > 0 && inPeriod >= query.Limit {
			break
		}
	}
	return entries, ctx.Err()
}

// madeBy returns the changes that a commit made, and the versions that it
// compared, the commit's own first. There are none if it has no edits of its own.
func (h *history) madeBy(ctx context.Context, commit *git.Commit) ([]*revision.Version, []*revision.Change, error) {
	after, err := h.at(ctx, commit.ID)
	if err != nil {
		return nil, nil, err
	}
	if len(commit.Parents) > 1 {
		return h.madeByMerge(ctx, commit, after)
	}
	before, err := h.at(ctx, h.firstParent(commit.ID))
	if err != nil || before.same(after) {
		return nil, nil, err
	}
	versions := h.versions(after, before)
	if !versions[1].HidesAny() {
		return versions, revision.Compare(versions[1], versions[0], h.types).Changes, nil
	}
	changes, err := h.compare(ctx, before, versions[0])
	return versions, changes, err
}

// compare looks past commits with errors: what they hide is compared with the
// nearest ancestor that shows it.
func (h *history) compare(ctx context.Context, before *snapshot, after *revision.Version) (changes []*revision.Change, err error) {
	comparison := revision.Compare(before.version(), after, h.types)
	changes = comparison.Changes
	var passed []func(*revision.Change) bool
	for before.version().HidesAny() && (len(comparison.Unread) > 0 || !after.HidesAny()) {
		passed = append(passed, before.version().Hides)
		if before, err = h.at(ctx, h.firstParent(before.commit)); err != nil {
			return nil, err
		}
		comparison = revision.Compare(before.version(), after, h.types)
		for _, change := range comparison.Changes {
			if !slices.ContainsFunc(passed, func(hides func(*revision.Change) bool) bool { return !hides(change) }) {
				change.Note = strings.TrimSpace("The commit before this has errors, and may have made the change. " + change.Note)
				changes = append(changes, change)
			}
		}
	}
	return changes, nil
}

// unreadable tells of a version whose errors hide something.
func unreadable(v *revision.Version) *revision.Change {
	return &revision.Change{Change: planner.Change{Action: Unreadable, Note: v.FirstError() + " What the errors hide is shown at the commit that mends them."}}
}
