package planner

import (
	"slices"

	"cantus/schema"
	"cantus/state"
)

// declaredLink is one duplicate of a merge block.
type declaredLink struct {
	state.Link
	merge *schema.Merge
	// recorded is the same link in state, or nil.
	recorded *state.Link
}

// droppedLink is a link that state has, and that no merge block declares.
type droppedLink struct {
	state.Link
	// forgotten means that this plan forgets its works, so the merge is left standing.
	forgotten bool
}

// stillPreferred reports whether the ISWC into which a duplicate was merged
// still leads to the preferred work. It does if another society has merged it
// away, but not if the work was deleted and is registered anew.
func (d *draft) stillPreferred(a *account, merged schema.ISWC, preferred schema.Ref) bool {
	if preferred.ISWC == merged || preferred.ISWC == schema.PendingISWC {
		return preferred.ISWC == merged
	}
	record, err := a.ledger.Record(preferred.Code)
	return err == nil && record != nil && (record.ISWC == merged || slices.Contains(record.Former, merged))
}

// links sets the selected merge blocks against state. What is recorded and no
// longer declared is dropped.
func (d *draft) links(a *account) (declared []declaredLink, dropped []droppedLink) {
	recorded := a.ledger.Links()
	// The registry merges ISWCs and not works, so a duplicate that has been given a
	// new ISWC is no longer merged.
	byDuplicate := map[schema.ISWC]*state.Link{}
	for i, link := range recorded {
		byDuplicate[link.Duplicate.ISWC] = &recorded[i]
	}
	kept := map[*state.Link]bool{}
	claimed := map[schema.ISWC]bool{}
	for _, m := range d.Catalog.Merges {
		for _, duplicate := range m.Duplicates {
			link := declaredLink{merge: m, Link: state.Link{Duplicate: d.ref(a, duplicate), Preferred: d.ref(a, m.Preferred), Address: m.Address()}}
			iswc := link.Duplicate.ISWC
			if old := byDuplicate[iswc]; old != nil && d.stillPreferred(a, old.Preferred.ISWC, link.Preferred) {
				link.recorded, kept[old] = old, true
			}
			if d.selection.hasBlock(m.Address()) && a.heldMember(m, duplicate) == "" && (iswc == schema.PendingISWC || !claimed[iswc]) {
				declared = append(declared, link)
				claimed[iswc] = true
			}
		}
	}
	removals, _ := d.removals(a)
	removed := setOf(codesToDelete(removals))
	forgets := setOf(codesToForget(removals))
	for i, link := range recorded {
		// A targeted merge or removal brings with it the demerge that must come first.
		needed := claimed[link.Duplicate.ISWC] || removed[link.Duplicate.Code]
		// A duplicate that stays in state needs its link, or it would seem merged by somebody else.
		leaves := forgets[link.Duplicate.Code] || forgets[link.Preferred.Code] && !a.ledger.Has(link.Duplicate.Code)
		forgotten := leaves && !needed && !removed[link.Preferred.Code]
		if !kept[&recorded[i]] && (needed || forgotten || d.selection.hasBlock(link.Address)) {
			dropped = append(dropped, droppedLink{link, forgotten})
		}
	}
	return declared, dropped
}

func codesToForget(removals []*schema.Removal) (codes []string) {
	for _, r := range removals {
		if r.Forget {
			codes = append(codes, r.Code)
		}
	}
	return codes
}

// linkReads are the reads that say how some links stand.
type linkReads struct {
	codes []string
	iswcs []schema.ISWC
}

// linksToRead lists what to read for the links that would change, or for all.
func (d *draft) linksToRead(a *account, all bool) (reads linkReads) {
	if a != d.iswcSource {
		return reads
	}
	add := func(link state.Link) {
		if w := d.Catalog.Work(link.Preferred.Code); w != nil && w.RegistersWith(a.name()) {
			reads.codes = append(reads.codes, w.Code)
		}
		code := link.Duplicate.Code
		if w := d.Catalog.Work(code); a.ledger.Has(code) || w != nil && w.RegistersWith(a.name()) {
			reads.codes = append(reads.codes, code)
		} else {
			reads.iswcs = append(reads.iswcs, link.Duplicate.ISWC)
		}
	}
	declared, dropped := d.links(a)
	for _, link := range declared {
		if all || link.recorded == nil && !link.sharesISWC() || link.recorded != nil && link.recorded.Drift != nil || d.selection.names(link.Address) {
			add(link.Link)
		}
	}
	for _, link := range dropped {
		if !link.forgotten {
			add(link.Link)
		}
	}
	slices.Sort(reads.iswcs)
	reads.iswcs = slices.Compact(reads.iswcs)
	return reads
}

// sharesISWC reports whether the two works already have one ISWC.
func (l declaredLink) sharesISWC() bool {
	return l.Duplicate.ISWC == l.Preferred.ISWC && l.Duplicate.ISWC != schema.PendingISWC
}

// duplicateStanding says how a link's duplicate stands, if it was read and found.
func (s readings) duplicateStanding(link state.Link) (Standing, bool) {
	standing, ok := s.duplicateAsRead(link)
	if parent := s.stillMerged[link.Duplicate.ISWC]; ok && parent != "" {
		standing.Parent = parent
	}
	return standing, ok
}

func (s readings) duplicateAsRead(link state.Link) (Standing, bool) {
	observed := s.works[link.Duplicate.Code]
	// A move may stand in for a search with what state has, which says nothing of merges.
	if observed == nil || observed.remote.Work == nil {
		standing, ok := s.iswcs[link.Duplicate.ISWC]
		return standing, ok
	}
	standing := Standing{ISWC: link.Duplicate.ISWC, Parent: observed.remote.Parent, OurCode: link.Duplicate.Code}
	switch observed.remote.Work.ISWC {
	case link.Preferred.ISWC:
		standing.Parent = link.Preferred.ISWC
	case link.Duplicate.ISWC:
	default:
		return Standing{}, false
	}
	return standing, true
}

// undone reports whether the registry has taken a recorded link apart.
func (s readings) undone(link state.Link) bool {
	if standing, ok := s.duplicateStanding(link); ok {
		return standing.Parent == ""
	}
	return link.Drift != nil
}
