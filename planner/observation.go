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
		own.duplicates[schema.Ref{ISWC: link.Duplicate.ISWC}] = true
	}
	for _, m := range c.Merges {
		for _, ref := range m.Duplicates {
			own.duplicates[schema.Ref{Code: ref.Code, ISWC: ref.ISWC}] = true
		}
	}
	return own
}

// observe interprets what a search found. It makes a request only to follow a
// merge by another society that is not yet recorded.
func (a *account) observe(ctx context.Context, own ownMerges, remotes map[string]Remote) (map[string]*observation, error) {
	observations := make(map[string]*observation, len(remotes))
	following := map[schema.ISWC][]*observation{}
	for code, remote := range remotes {
		s := &observation{remote: remote}
		observations[code] = s
		if remote.Work == nil {
			continue
		}
		work := *remote.Work
		s.work = &work
		if link, ok := own.recorded[code]; ok && work.ISWC == link.Preferred.ISWC {
			work.ISWC = link.Duplicate.ISWC
			continue
		}
		if remote.Parent == "" {
			continue
		}
		record, err := a.ledger.Record(code)
		if err != nil {
			return nil, err
		}
		adopted := record != nil && record.Held == work.ISWC
		switch {
		case !adopted && (own.duplicates[schema.Ref{Code: code}] || own.duplicates[schema.Ref{ISWC: work.ISWC}]):
		case adopted && slices.Contains(record.Former, remote.Parent):
			s.aliases = []schema.ISWC{work.ISWC, remote.Parent}
			work.ISWC = record.ISWC
		default:
			s.aliases = []schema.ISWC{work.ISWC}
			work.ISWC = remote.Parent
			if !adopted || record.ISWC != remote.Parent {
				following[remote.Parent] = append(following[remote.Parent], s)
			}
		}
	}
	return observations, a.followMerges(ctx, following)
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
	if record == nil || record.Drift == nil {
		return nil
	}
	s := &observation{work: record.Drift.Remote}
	if record.Drift.Kind == state.Merged || record.Held != "" && s.work != nil && s.work.ISWC == record.ISWC {
		s.aliases = []schema.ISWC{cmp.Or(record.Held, record.ISWC)}
	}
	return s
}

// findDrift compares an observation with its record, and returns the drift or nil.
// declared is the work's view now, if it is still declared.
func (a *account) findDrift(record *state.Record, s *observation, declared *schema.Work) *Finding {
	finding := &Finding{Provider: a.name(), Address: record.Address, Code: record.Code, Title: record.Sent.Title, Remote: s.work}
	if s.work == nil {
		finding.Kind = state.Deleted
		return finding
	}
	if !a.matchesRecord(record, s.work, declared) {
		finding.Differences = a.database.Compare(cmp.Or(record.Seen, record.Sent), s.work)
	}
	known := record.Drift
	switch edited := len(finding.Differences) > 0; {
	case known != nil && known.Kind == state.Rejected && known.Remote != nil && a.database.Digest(known.Remote) == a.database.Digest(s.work):
		finding.Kind, finding.Note = state.Rejected, known.Note
	case edited && record.Replaced == a.database.Digest(s.work):
		finding.Kind = state.Rejected
	case edited:
		finding.Kind = state.Edited
	case s.work.ISWC == record.ISWC:
		return nil
	case slices.Contains(s.aliases, record.ISWC):
		finding.Kind = state.Merged
	default:
		finding.Kind = state.ISWCChanged
	}
	if s.work.ISWC != record.ISWC {
		finding.Differences = slices.Insert(finding.Differences, 0, iswcDifference(record.ISWC, s.work.ISWC))
	}
	return finding
}

// matchesRecord reports whether a registry still has a record's work, in any of the
// forms that mean the same to us.
func (a *account) matchesRecord(record *state.Record, remote, declared *schema.Work) bool {
	same := func(ours *schema.Work) bool { return ours != nil && len(a.database.Compare(ours, remote)) == 0 }
	return same(record.Sent) || same(record.Seen) || same(declared) && len(schema.Diff(record.Sent, declared)) == 0
}

func iswcDifference(before, after schema.ISWC) schema.Difference {
	return schema.Difference{Path: "iswc", Before: string(before), After: string(after)}
}
