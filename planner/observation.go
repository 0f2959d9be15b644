package planner

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"cantus/internal/allowance"
	"cantus/schema"
	"cantus/state"
)

// observation is our submission as a database has it, with merges followed.
type observation struct {
	// work is nil if the registry has no live submission. Its ISWC is the one
	// by which the work is known now.
	work *schema.Work
	// remote is what the registry said, or zero if work comes from state.
	remote Remote
	// aliases are the ISWCs that were merged into work's.
	aliases []schema.ISWC
	// record is what state had when the work was read, or nil.
	record *state.Record

	// Each of these is set for a work that we have demerged. It is part of another
	// ISWC again; it is part of the same one; and we have not asked for that.
	mergedAfterDemerge, rejoined, demergeUndone bool
}

// storedUnder is the ISWC under which the submission is kept, if that is an alias.
func (s *observation) storedUnder() schema.ISWC {
	if len(s.aliases) == 0 {
		return ""
	}
	return s.aliases[0]
}

// maxMergeChain bounds how many merges are followed from one ISWC.
const maxMergeChain = 8

// ownMerges knows which works and ISWCs we have merged away, or mean to. Such
// a work keeps its own ISWC, so that dropping the merge takes nothing else back.
type ownMerges struct {
	recorded   map[string]state.Link
	duplicates map[schema.Ref]bool
}

func newOwnMerges(c *schema.Catalog, ledger *state.Ledger) ownMerges {
	own := ownMerges{recorded: map[string]state.Link{}, duplicates: map[schema.Ref]bool{}}
	for _, link := range ledger.Links() {
		own.recorded[link.Duplicate.Code] = link
		for _, former := range c.FormerCodes(link.Duplicate.Code) {
			own.recorded[former] = link
		}
		own.duplicates[schema.Ref{ISWC: link.Duplicate.ISWC}] = true
	}
	// A merge that had no answer may have been made.
	for _, u := range ledger.AllUnconfirmed() {
		if !u.Accepted && Action(u.Request.Action) == Merge {
			own.duplicates[schema.Ref{ISWC: u.Request.Links[0].Duplicate.ISWC}] = true
		}
	}
	for _, m := range c.Merges {
		for _, ref := range m.Duplicates {
			own.duplicates[schema.Ref{Code: ref.Code, ISWC: ref.ISWC}] = true
			for _, former := range c.FormerCodes(ref.Code) {
				own.duplicates[schema.Ref{Code: former}] = true
			}
		}
	}
	return own
}

func (o ownMerges) has(code string, iswc schema.ISWC) bool {
	return o.duplicates[schema.Ref{Code: code}] || o.duplicates[schema.Ref{ISWC: iswc}]
}

// observe interprets what a search found. It makes a request only to follow a
// merge by another society that is not yet recorded.
func (a *account) observe(ctx context.Context, own ownMerges, remotes map[string]Remote) (map[string]*observation, error) {
	observations := make(map[string]*observation, len(remotes))
	following := map[schema.ISWC][]*observation{}
	for code, remote := range remotes {
		record, err := a.ledger.Record(code)
		if err != nil {
			return nil, err
		}
		s := &observation{remote: remote, record: record}
		observations[code] = s
		if remote.Work == nil {
			continue
		}
		s.work = new(*remote.Work)
		link, merged := own.recorded[code]
		if !merged && record != nil && record.Demerged != nil {
			s.compareWithDemerge(*record.Demerged, own)
		}
		switch {
		case merged && s.work.ISWC == link.Preferred.ISWC:
			s.work.ISWC = link.Duplicate.ISWC
		case s.rejoined && !isAttachment(*record.Demerged):
			// The merge that is active again is our own, so the work keeps its ISWC.
			s.work.ISWC = record.Demerged.Duplicate.ISWC
		case remote.Parent != "" && s.moveToParent(own):
			following[remote.Parent] = append(following[remote.Parent], s)
		}
	}
	return observations, a.followMerges(ctx, following)
}

func (s *observation) compareWithDemerge(link state.Link, own ownMerges) {
	from := link.Preferred.ISWC
	s.rejoined = s.work.ISWC == from || s.remote.Parent == from && s.work.ISWC == link.Duplicate.ISWC
	s.mergedAfterDemerge = s.rejoined || s.remote.Parent != ""
	s.demergeUndone = s.rejoined && (isAttachment(link) || !own.has(s.work.Code, link.Duplicate.ISWC))
}

// moveToParent gives a merged work the ISWC by which it is known, unless the merge
// is our own. It reports whether the registry must be asked where that one leads.
func (s *observation) moveToParent(own ownMerges) (follow bool) {
	held, parent := s.work.ISWC, s.remote.Parent
	adopted := s.record != nil && s.record.Held == held
	if !adopted && own.has(s.work.Code, held) {
		return false
	}
	current := parent
	switch {
	case s.remote.Overall != "":
		current = s.remote.Overall
	case adopted && slices.Contains(s.record.Former, parent):
		current = s.record.ISWC
	default:
		follow = !adopted || s.record.ISWC != parent
	}
	s.work.ISWC = current
	s.aliases = []schema.ISWC{held}
	if parent != current {
		s.aliases = append(s.aliases, parent)
	}
	// The registry names only the two ends of a long chain, and state may know its middle.
	if adopted && slices.Contains(s.record.Former, parent) && s.record.ISWC != current && parent != current {
		s.aliases = append(s.aliases, s.record.ISWC)
	}
	return follow
}

// followMerges moves observations up their chains of merges.
func (a *account) followMerges(ctx context.Context, following map[schema.ISWC][]*observation) error {
	for range maxMergeChain {
		standings, err := a.lookup(ctx, &meter{}, slices.Sorted(maps.Keys(following)))
		if errors.Is(err, allowance.ErrSpent) {
			return nil // What has been learnt of each chain so far is still worth recording.
		}
		if err != nil {
			return err
		}
		next := map[schema.ISWC][]*observation{}
		for iswc, observations := range following {
			if parent := standings[iswc].Parent; parent != "" {
				for _, s := range observations {
					s.aliases = append(s.aliases, iswc)
					s.work.ISWC = parent
				}
				next[parent] = append(next[parent], observations...)
			}
		}
		following = next
	}
	return nil
}

// recordedObservation is the observation that an earlier check left in a record, or nil.
func recordedObservation(record *state.Record) *observation {
	if record == nil || record.KnownDrift() == nil {
		return nil
	}
	drift := record.KnownDrift()
	s := &observation{work: drift.Remote, demergeUndone: drift.Kind == state.DemergeRejected && record.Demerged != nil}
	if drift.Kind == state.Merged || record.Held != "" && s.work != nil && s.work.ISWC == record.ISWC {
		s.aliases = []schema.ISWC{cmp.Or(record.Held, record.ISWC)}
	}
	return s
}
