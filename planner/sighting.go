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

// sighting is our submission as a database has it, with merges followed.
type sighting struct {
	// work is nil if the registry has no live submission. Its ISWC is the one
	// by which the work is known now.
	work *schema.Work
	// remote is what the registry said, or zero if work comes from state.
	remote Remote
	// aliases are the ISWCs that were merged into work's.
	aliases []schema.ISWC
}

// held is the ISWC under which the submission is kept, if that is an alias.
func (s *sighting) held() schema.ISWC {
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

// sight interprets what a search found. It makes a request only to follow a
// merge by another society that is not yet recorded.
func (b *book) sight(ctx context.Context, own ownMerges, remotes map[string]Remote) (map[string]*sighting, error) {
	sightings := make(map[string]*sighting, len(remotes))
	following := map[schema.ISWC][]*sighting{}
	for code, remote := range remotes {
		s := &sighting{remote: remote}
		if sightings[code] = s; remote.Work == nil {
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
		record, err := b.ledger.Record(code)
		if err != nil {
			return nil, err
		}
		adopted := record != nil && record.Held == work.ISWC
		switch {
		case !adopted && (own.duplicates[schema.Ref{Code: code}] || own.duplicates[schema.Ref{ISWC: work.ISWC}]):
		case adopted && slices.Contains(record.Former, remote.Parent):
			s.aliases, work.ISWC = []schema.ISWC{work.ISWC, remote.Parent}, record.ISWC
		default:
			s.aliases, work.ISWC = []schema.ISWC{work.ISWC}, remote.Parent
			if !adopted || record.ISWC != remote.Parent {
				following[remote.Parent] = append(following[remote.Parent], s)
			}
		}
	}
	return sightings, b.follow(ctx, following)
}

// follow moves sightings up their chains of merges.
func (b *book) follow(ctx context.Context, following map[schema.ISWC][]*sighting) error {
	for range maxMergeChain {
		standings, err := b.lookup(ctx, &meter{}, slices.Sorted(maps.Keys(following)))
		if errors.Is(err, allowance.ErrSpent) {
			return nil // The first step of each chain is worth keeping.
		}
		if err != nil {
			return err
		}
		next := map[schema.ISWC][]*sighting{}
		for iswc, sightings := range following {
			if parent := standings[iswc].Parent; parent != "" {
				for _, s := range sightings {
					s.aliases, s.work.ISWC = append(s.aliases, iswc), parent
				}
				next[parent] = append(next[parent], sightings...)
			}
		}
		following = next
	}
	return nil
}

// remembered is the sighting that an earlier check left in a record, or nil.
func remembered(record *state.Record) *sighting {
	if record == nil || record.Drift == nil {
		return nil
	}
	s := &sighting{work: record.Drift.Remote}
	if record.Drift.Kind == state.Merged || record.Held != "" && s.work != nil && s.work.ISWC == record.ISWC {
		s.aliases = []schema.ISWC{cmp.Or(record.Held, record.ISWC)}
	}
	return s
}

// examine compares a sighting with its record, and returns the drift or nil.
// declared is the work's view now, if it is still declared.
func (b *book) examine(record *state.Record, s *sighting, declared *schema.Work) *Finding {
	finding := &Finding{Provider: b.name(), Address: record.Address, Code: record.Code, Title: record.Sent.Title, Remote: s.work}
	if s.work == nil {
		finding.Kind = state.Deleted
		return finding
	}
	if !b.holds(record, s.work, declared) {
		finding.Differences = b.database.Compare(cmp.Or(record.Seen, record.Sent), s.work)
	}
	known := record.Drift
	switch edited := len(finding.Differences) > 0; {
	case known != nil && known.Kind == state.Rejected && known.Remote != nil && b.database.Digest(known.Remote) == b.database.Digest(s.work):
		finding.Kind, finding.Note = state.Rejected, known.Note
	case edited && record.Replaced == b.database.Digest(s.work):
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

// holds reports whether a registry still has a record's work, in any of the
// forms that mean the same to us.
func (b *book) holds(record *state.Record, remote, declared *schema.Work) bool {
	same := func(ours *schema.Work) bool { return ours != nil && len(b.database.Compare(ours, remote)) == 0 }
	return same(record.Sent) || same(record.Seen) || same(declared) && len(schema.Diff(record.Sent, declared)) == 0
}

func iswcDifference(before, after schema.ISWC) schema.Difference {
	return schema.Difference{Path: "iswc", Before: string(before), After: string(after)}
}
