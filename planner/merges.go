package planner

import (
	"fmt"
	"slices"

	"cantus/schema"
	"cantus/state"
)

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
		c.Differences = append(c.Differences, schema.Difference{Path: "duplicate", After: d.titled(link.Duplicate)})
		c.needs = append(c.needs, d.needs([]schema.Ref{link.Duplicate})...)
		if old := leaving[link.Duplicate.ISWC]; old != nil {
			c.needs = append(c.needs, old.key())
		}
	}
	return changes
}

// titled names a work for the reader who must judge whether it is the right one.
func (d *draft) titled(ref schema.Ref) string {
	if w := d.Catalog.Work(ref.Code); w != nil {
		return fmt.Sprintf(`"%s" (%s) %s`, w.Title, w.Code, ref.ISWC)
	}
	return ref.String()
}

func (d *draft) mergeChange(link declaredLink, action Action) *Change {
	c := &Change{
		Address: link.Address, Code: link.Preferred.Code, Action: action, Sends: action == Merge, Place: link.merge.Place,
		Differences: []schema.Difference{{Path: "preferred", After: d.titled(link.Preferred)}},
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
		Differences: []schema.Difference{{Path: "duplicate", Before: d.titled(link.Duplicate)}},
		Note:        fmt.Sprintf("It is taken back out of %s.", d.titled(link.Preferred)),
	}
	if w := d.Catalog.Work(c.Code); w != nil {
		c.Title = w.Title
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
