package planner

import (
	"fmt"
	"slices"

	"cantus/schema"
	"cantus/state"
)

func (d *draft) planMerges(a *account, seen readings) (changes []*Change) {
	declared, dropped := d.links(a)
	demerges := map[schema.ISWC]*Change{}
	for _, link := range dropped {
		c := d.planDemerge(a, link.Link, seen)
		if link.forgotten {
			c.Action = Forget
			c.Sends = false
			c.step = nil
			c.Note = "The merge is forgotten with its works, and stands at the registry."
		}
		if c.Action == Manual && link.Duplicate.Code != "" && slices.ContainsFunc(declared, func(l declaredLink) bool { return l.Duplicate.Code == link.Duplicate.Code }) {
			c.Action = Forget
			c.Note = fmt.Sprintf("The work has left %s, which stays merged into %s.", link.Duplicate.ISWC, link.Preferred.ISWC)
		}
		demerges[link.Duplicate.ISWC] = c
		changes = append(changes, c)
	}
	type group struct {
		merge  *schema.Merge
		action Action
	}
	grouped := map[group]*Change{}
	for _, link := range declared {
		action := d.planLink(a, link, seen, demerges[link.Duplicate.ISWC])
		if action == "" {
			continue
		}
		c := grouped[group{link.merge, action}]
		if c == nil {
			c = d.mergeChange(link, action)
			grouped[group{link.merge, action}] = c
			changes = append(changes, c)
		}
		c.links = append(c.links, link.Link)
		c.Differences = append(c.Differences, schema.Difference{Path: "duplicate", After: d.describeRef(link.Duplicate)})
		c.needs = append(c.needs, d.needs([]schema.Ref{link.Duplicate})...)
		if old := demerges[link.Duplicate.ISWC]; old != nil {
			c.needs = append(c.needs, old.key())
		}
	}
	return changes
}

// describeRef names a work for the reader who must judge whether it is the right one.
func (d *draft) describeRef(ref schema.Ref) string {
	if w := d.Catalog.Work(ref.Code); w != nil {
		return fmt.Sprintf(`"%s" (%s) %s`, w.Title, w.Code, ref.ISWC)
	}
	return ref.String()
}

func (d *draft) mergeChange(link declaredLink, action Action) *Change {
	c := &Change{
		Address: link.Address, Code: link.Preferred.Code, Action: action, Sends: action == Merge, Place: link.merge.Place,
		Differences: []schema.Difference{{Path: "preferred", After: d.describeRef(link.Preferred)}},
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
func (d *draft) planLink(a *account, link declaredLink, seen readings, demerges *Change) Action {
	insist := d.selection.names(link.Address)
	if link.recorded != nil {
		if !seen.undone(*link.recorded) {
			return ""
		}
		d.result.Findings = append(d.result.Findings, linkFinding(d.Catalog, a, *link.recorded))
		if insist {
			return Merge
		}
		d.warn(link.merge.Place, "Merge rejected by another society",
			"%s is no longer merged into %s, and the merge is not sent again. To insist, use --target %s; to take the registry's side, run `cantus drift --accept %s`.",
			link.Duplicate, link.Preferred, link.Address, link.Address)
		return ""
	}
	switch standing, _ := seen.duplicateStanding(link.Link); {
	case link.sharesISWC():
		return ""
	case standing.Parent == link.Preferred.ISWC || d.hadISWC(a, link.Preferred, standing.Parent, seen):
		return Adopt
	case standing.Parent == "" || insist || demerges != nil && demerges.Action == Demerge:
		return Merge
	default:
		d.warn(link.merge.Place, "Duplicate is merged elsewhere",
			"%s has %s merged into %s, so it is not merged into %s. Once it is taken out of there, the next plan merges it.",
			a.registry.Title, link.Duplicate, standing.Parent, link.Preferred)
		return ""
	}
}

// hadISWC reports whether a work had an ISWC until that was merged away.
func (d *draft) hadISWC(a *account, ref schema.Ref, iswc schema.ISWC, seen readings) bool {
	if s := seen.works[ref.Code]; s != nil {
		return slices.Contains(s.aliases, iswc)
	}
	record, err := a.ledger.Record(ref.Code)
	return err == nil && record != nil && slices.Contains(record.Former, iswc)
}

func linkFinding(c *schema.Catalog, a *account, link state.Link) Finding {
	finding := Finding{
		Provider: a.name(), Address: link.Address, Code: link.Duplicate.Code, Kind: state.MergeRejected,
		Differences: []schema.Difference{{Path: "duplicate", Before: link.Duplicate.String()}},
		Remote:      &schema.Work{ISWC: link.Duplicate.ISWC},
	}
	if link.Drift != nil {
		finding.Note = link.Drift.Note
	}
	// The block may have been renamed, and only its present address can be targeted.
	isDuplicate := func(ref schema.Ref) bool {
		return ref.Code != "" && ref.Code == link.Duplicate.Code || ref.ISWC == link.Duplicate.ISWC
	}
	for _, m := range c.Merges {
		if m.Preferred.Code == link.Preferred.Code && slices.ContainsFunc(m.Duplicates, isDuplicate) {
			finding.Address = m.Address()
		}
	}
	return finding
}

// planDemerge plans a link that is no longer declared. The registry takes a
// duplicate back out by the code of a work of ours under it.
func (d *draft) planDemerge(a *account, link state.Link, seen readings) *Change {
	standing, found := seen.duplicateStanding(link)
	if found {
		link.Duplicate.Code = standing.OurCode
	} else if seen.works[link.Duplicate.Code] != nil || !a.ledger.Has(link.Duplicate.Code) {
		link.Duplicate.Code = ""
	}
	c := &Change{
		Address: link.Address, Code: link.Duplicate.Code, Action: Demerge, Sends: true, links: []state.Link{link},
		Differences: []schema.Difference{{Path: "duplicate", Before: d.describeRef(link.Duplicate)}},
		Note:        fmt.Sprintf("It is taken back out of %s.", d.describeRef(link.Preferred)),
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
		c.step = &state.Step{
			Kind: state.DemergeStep, Subject: string(link.Duplicate.ISWC), Address: link.Address,
			Detail: fmt.Sprintf("Take %s out of %s.", link.Duplicate.ISWC, link.Preferred.ISWC),
		}
	}
	return c
}
