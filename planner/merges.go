package planner

import (
	"fmt"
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
	for i, link := range recorded {
		if !kept[&recorded[i]] && d.selection.hasBlock(link.Address) {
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

func (d *draft) planMerges(b *book, seen survey) (changes []*Change) {
	declared, dropped := d.links(b)
	leaving := map[schema.ISWC]*Change{}
	for _, link := range dropped {
		c := d.planDemerge(b, link, seen)
		if c.Action == Manual && link.Duplicate.Code != "" && slices.ContainsFunc(declared, func(l declaredLink) bool { return l.Duplicate.Code == link.Duplicate.Code }) {
			c.Action, c.Note = Forget, fmt.Sprintf("The work has left %s, which stays merged into %s.", link.Duplicate.ISWC, link.Preferred.ISWC)
		}
		leaving[link.Duplicate.ISWC], changes = c, append(changes, c)
	}
	type group struct {
		merge  *schema.Merge
		action Action
	}
	grouped := map[group]*Change{}
	for _, link := range declared {
		action := d.planLink(b, link, seen, leaving[link.Duplicate.ISWC])
		if action == "" {
			continue
		}
		c := grouped[group{link.merge, action}]
		if c == nil {
			c = d.mergeChange(link, action)
			grouped[group{link.merge, action}], changes = c, append(changes, c)
		}
		c.links = append(c.links, link.Link)
		c.Differences = append(c.Differences, schema.Difference{Path: "duplicate", After: link.Duplicate.String()})
		c.needs = append(c.needs, d.needs([]schema.Ref{link.Duplicate})...)
		if old := leaving[link.Duplicate.ISWC]; old != nil {
			c.needs = append(c.needs, old.key())
		}
	}
	return changes
}

func (d *draft) mergeChange(link declaredLink, action Action) *Change {
	c := &Change{
		Address: link.Address, Code: link.Preferred.Code, Action: action, Sends: action == Merge, Place: link.merge.Place,
		Differences: []schema.Difference{{Path: "preferred", After: link.Preferred.String()}},
		needs:       d.needs([]schema.Ref{link.Preferred}),
	}
	if w := d.Catalog.Work(c.Code); w != nil {
		c.Title = w.Title
	}
	if action == Adopt {
		c.Note = "The registry has already merged these."
	}
	return c
}

// planLink returns what a declared link needs: Merge, Adopt or nothing.
// leaving is the change that takes its duplicate out of another merge, or nil.
func (d *draft) planLink(b *book, link declaredLink, seen survey, leaving *Change) Action {
	insist := d.selection.names(link.Address)
	if link.recorded != nil {
		if !seen.undone(*link.recorded) {
			return ""
		}
		d.result.Findings = append(d.result.Findings, linkFinding(b, *link.recorded))
		if insist {
			return Merge
		}
		d.warn(link.merge.Place, "Merge rejected by another society",
			"%s is no longer merged into %s, and the merge is not sent again. To insist, use --target %s; to take the registry's side, run `cantus drift --accept %s`.",
			link.Duplicate, link.Preferred, link.Address, link.Address)
		return ""
	}
	switch standing, _ := seen.standing(link.Link); {
	case link.void():
		return ""
	case standing.Parent == link.Preferred.ISWC || d.replaced(b, link.Preferred, standing.Parent, seen):
		return Adopt
	case standing.Parent == "" || insist || leaving != nil && leaving.Action == Demerge:
		return Merge
	default:
		d.warn(link.merge.Place, "Duplicate is merged elsewhere",
			"%s has %s merged into %s, so it is not merged into %s. Once it is taken out of there, the next plan merges it.",
			b.registry.Title, link.Duplicate, standing.Parent, link.Preferred)
		return ""
	}
}

// replaced reports whether a work had an ISWC until that was merged away.
func (d *draft) replaced(b *book, ref schema.Ref, iswc schema.ISWC, seen survey) bool {
	if s := seen.works[ref.Code]; s != nil {
		return slices.Contains(s.aliases, iswc)
	}
	record, err := b.ledger.Record(ref.Code)
	return err == nil && record != nil && slices.Contains(record.Former, iswc)
}

func linkFinding(b *book, link state.Link) Finding {
	finding := Finding{
		Provider: b.name(), Address: link.Address, Code: link.Duplicate.Code, Kind: state.MergeRejected,
		Differences: []schema.Difference{{Path: "duplicate", Before: link.Duplicate.String()}},
		Remote:      &schema.Work{ISWC: link.Duplicate.ISWC},
	}
	if link.Drift != nil {
		finding.Note = link.Drift.Note
	}
	return finding
}

// planDemerge plans a link that is no longer declared. The registry takes a
// duplicate back out by the code of a work of ours under it.
func (d *draft) planDemerge(b *book, link state.Link, seen survey) *Change {
	standing, found := seen.standing(link)
	if found {
		link.Duplicate.Code = standing.OurCode
	} else if seen.works[link.Duplicate.Code] != nil || !b.ledger.Has(link.Duplicate.Code) {
		link.Duplicate.Code = ""
	}
	c := &Change{
		Address: link.Address, Code: link.Duplicate.Code, Action: Demerge, Sends: true, links: []state.Link{link},
		Differences: []schema.Difference{{Path: "duplicate", Before: link.Duplicate.String()}},
		Note:        fmt.Sprintf("It is taken back out of %s.", link.Preferred),
	}
	switch {
	case found && standing.Parent == "" || !found && link.Drift != nil:
		c.Action, c.Sends, c.Note = Forget, false, "The registry has already taken the merge apart."
	case c.Code == "":
		c.Action, c.Sends = Manual, false
		c.Note = fmt.Sprintf("%s holds no work of ours, so the API cannot name it. Take it out of %s in the registry's web portal.", link.Duplicate.ISWC, link.Preferred.ISWC)
	}
	return c
}
