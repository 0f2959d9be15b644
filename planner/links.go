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

// stillPreferred reports whether the ISWC into which a duplicate was merged
// still leads to the preferred work. It does if another society has merged it
// away, but not if the work was deleted and is registered anew.
func (d *draft) stillPreferred(b *book, merged schema.ISWC, preferred schema.Ref) bool {
	if preferred.ISWC == merged || preferred.ISWC == schema.PendingISWC {
		return preferred.ISWC == merged
	}
	record, err := b.ledger.Record(preferred.Code)
	return err == nil && record != nil && (record.ISWC == merged || slices.Contains(record.Former, merged))
}

// links sets the selected merge blocks against state. What is recorded and no
// longer declared is dropped.
func (d *draft) links(b *book) (declared []declaredLink, dropped []state.Link) {
	recorded := b.ledger.Links()
	// A merge is of ISWCs: a duplicate that has a new one is no longer merged.
	byDuplicate := map[schema.ISWC]*state.Link{}
	for i, link := range recorded {
		byDuplicate[link.Duplicate.ISWC] = &recorded[i]
	}
	kept, claimed := map[*state.Link]bool{}, map[schema.ISWC]bool{}
	for _, m := range d.Catalog.Merges {
		for _, duplicate := range m.Duplicates {
			link := declaredLink{merge: m, Link: state.Link{Duplicate: d.ref(b, duplicate), Preferred: d.ref(b, m.Preferred), Address: m.Address()}}
			iswc := link.Duplicate.ISWC
			if old := byDuplicate[iswc]; old != nil && d.stillPreferred(b, old.Preferred.ISWC, link.Preferred) {
				link.recorded, kept[old] = old, true
			}
			if d.selection.hasBlock(m.Address()) && (iswc == schema.PendingISWC || !claimed[iswc]) {
				declared, claimed[iswc] = append(declared, link), true
			}
		}
	}
	removals, _ := d.removals(b)
	removed := setOf(codesToDelete(removals))
	for i, link := range recorded {
		// A target takes along the demerge that must come before it.
		needed := claimed[link.Duplicate.ISWC] || removed[link.Duplicate.Code]
		if !kept[&recorded[i]] && (needed || d.selection.hasBlock(link.Address)) {
			dropped = append(dropped, link)
		}
	}
	return declared, dropped
}

// linkReads are the reads that say how some links stand.
type linkReads struct {
	codes []string
	iswcs []schema.ISWC
}

// linksToRead lists what to read for the links that would change, or for all.
func (d *draft) linksToRead(b *book, all bool) (reads linkReads) {
	if b != d.authority {
		return reads
	}
	add := func(link state.Link) {
		if w := d.Catalog.Work(link.Preferred.Code); w != nil && w.RegistersWith(b.name()) {
			reads.codes = append(reads.codes, w.Code)
		}
		code := link.Duplicate.Code
		if w := d.Catalog.Work(code); b.ledger.Has(code) || w != nil && w.RegistersWith(b.name()) {
			reads.codes = append(reads.codes, code)
		} else {
			reads.iswcs = append(reads.iswcs, link.Duplicate.ISWC)
		}
	}
	declared, dropped := d.links(b)
	for _, link := range declared {
		if all || link.recorded == nil && !link.void() || link.recorded != nil && link.recorded.Drift != nil || d.selection.names(link.Address) {
			add(link.Link)
		}
	}
	for _, link := range dropped {
		add(link)
	}
	slices.Sort(reads.iswcs)
	reads.iswcs = slices.Compact(reads.iswcs)
	return reads
}

// void reports whether the two works already have one ISWC.
func (l declaredLink) void() bool {
	return l.Duplicate.ISWC == l.Preferred.ISWC && l.Duplicate.ISWC != schema.PendingISWC
}

// standing says how a link's duplicate stands, if it was read and found.
func (s survey) standing(link state.Link) (Standing, bool) {
	sighted := s.works[link.Duplicate.Code]
	if sighted == nil || sighted.work == nil {
		standing, ok := s.iswcs[link.Duplicate.ISWC]
		return standing, ok
	}
	standing := Standing{ISWC: link.Duplicate.ISWC, Parent: sighted.remote.Parent, OurCode: link.Duplicate.Code}
	switch sighted.remote.Work.ISWC {
	case link.Preferred.ISWC:
		standing.Parent = link.Preferred.ISWC
	case link.Duplicate.ISWC:
	default:
		return Standing{}, false
	}
	return standing, true
}

// undone reports whether the registry has taken a recorded link apart.
func (s survey) undone(link state.Link) bool {
	if standing, ok := s.standing(link); ok {
		return standing.Parent == ""
	}
	return link.Drift != nil
}
