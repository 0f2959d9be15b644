package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// findDrift compares an observation with its record, and returns the drift or nil.
// declared is the work's view now, if it is still declared.
func (a *account) findDrift(record *state.Record, s *observation, declared *schema.Work) *Finding {
	finding := &Finding{Provider: a.name(), Address: record.Address, Code: record.Code, Title: record.Sent.Title, Remote: s.work}
	if s.work == nil {
		finding.Kind = state.Deleted
		finding.Note = s.foreignNote()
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
	case a.isAltered(record, s.work, declared):
		finding.Kind = state.Altered
		finding.Differences = a.database.Compare(record.Sent, s.work)
	case s.demergeUndone && (declared == nil || insistsOnDemerge(declared, *record.Demerged)):
		finding.Kind = state.DemergeRejected
		if known != nil && known.Kind == finding.Kind {
			finding.Note = known.Note
		}
		if s.work.ISWC == record.ISWC {
			finding.Differences = []schema.Difference{{Path: "part of", After: string(record.Demerged.Preferred.ISWC)}}
		}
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

// foreignNote says where a work code is registered that is not ours, or is empty.
func (s *observation) foreignNote() string {
	if trace := s.remote.trace; trace != nil && trace.Source != "" {
		return fmt.Sprintf("Its work code is registered by %s, under %s.", trace.Source, trace.ISWC)
	}
	return ""
}

// isAltered reports whether a registry has what it made of a record's work when
// it accepted that, and this is not what was sent.
func (a *account) isAltered(record *state.Record, remote, declared *schema.Work) bool {
	return record.Seen != nil && !a.matchesRecord(&state.Record{Sent: record.Sent}, remote, declared)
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

// findings returns the drift that state remembers.
func (p *Planner) findings(a *account) (findings []Finding, _ error) {
	for _, code := range a.ledger.Codes() {
		if summary, _ := a.ledger.Peek(code); !summary.Drifted {
			continue
		}
		record, err := a.ledger.Record(code)
		if err != nil {
			return nil, err
		}
		drift := record.KnownDrift()
		finding := &Finding{Provider: a.name(), Address: record.Address, Code: code, Title: record.Sent.Title, Kind: drift.Kind, Note: drift.Note}
		if a.database != nil {
			finding = cmp.Or(a.findDrift(record, recordedObservation(record), nil), finding)
		}
		if w := p.Catalog.Work(code); w != nil {
			finding.Address = w.Address()
			finding.Title = w.Title
		}
		findings = append(findings, *finding)
	}
	for _, link := range a.ledger.Links() {
		if link.Drift != nil {
			findings = append(findings, linkFinding(p.Catalog, a, link))
		}
	}
	return findings, nil
}

// recordRejections records the rejections that a plan has found and that no change
// follows from, so that the works' standing shows them without a drift check.
func (r *applyRun) recordRejections(ctx context.Context, a *account, findings []Finding, changes []*Change) error {
	changed := map[string]bool{}
	for _, c := range changes {
		changed[c.Code], changed[c.Address] = true, true
	}
	var entry state.Entry
	for _, finding := range findings {
		if finding.Provider != a.name() {
			continue
		}
		switch finding.Kind {
		case state.MergeRejected:
			if link, ok := a.ledger.Link(finding.Remote.ISWC); ok && link.Drift == nil && !changed[finding.Address] {
				link.Drift = &state.Drift{Kind: finding.Kind}
				entry.Links = append(entry.Links, link)
				entry.Events = append(entry.Events, r.driftEvent(link.Address, finding.Code, link.Drift))
			}
		case state.Rejected, state.DemergeRejected:
			record, err := a.ledger.Record(finding.Code)
			if err != nil {
				return err
			}
			if record != nil && !changed[finding.Code] {
				r.addWorkDrift(&entry, record, &state.Drift{Kind: finding.Kind, Remote: finding.Remote, Note: finding.Note})
			}
		default: // State has an altered work already, and a change follows from any other drift.
		}
	}
	if entry.Events == nil {
		return nil
	}
	return r.appendEntry(ctx, a, entry)
}
