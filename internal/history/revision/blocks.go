package revision

import (
	"cmp"
	"fmt"
	"slices"

	"cantus/planner"
	"cantus/schema"
)

// link is one duplicate of a merge block, without labels.
type link struct{ duplicate, preferred string }

func (c *comparer) compareMerges() {
	if len(c.before.Merges)+len(c.after.Merges) == 0 {
		return
	}
	// A work can be named by its label or by the ISWC that it declares.
	codes := map[schema.ISWC]string{}
	for _, w := range slices.Concat(c.before.Works, c.after.Works) {
		if w.ISWC != "" {
			codes[w.ISWC] = w.Code
		}
	}
	identity := func(ref schema.Ref) string {
		return cmp.Or(c.after.PresentCode(cmp.Or(ref.Code, codes[ref.ISWC])), string(ref.ISWC))
	}
	linkOf := func(m *schema.Merge, duplicate schema.Ref) link {
		return link{identity(duplicate), identity(m.Preferred)}
	}
	c.linksOnlyIn(c.before, c.after, planner.Demerge, linkOf)
	c.linksOnlyIn(c.after, c.before, planner.Merge, linkOf)
}

// linksOnlyIn adds a change for each merge block that has links which the other
// version lacks, however it groups them.
func (c *comparer) linksOnlyIn(v, other *Version, action planner.Action, linkOf func(*schema.Merge, schema.Ref) link) {
	shared := map[link]bool{}
	for _, m := range other.Merges {
		for _, duplicate := range m.Duplicates {
			shared[linkOf(m, duplicate)] = true
		}
	}
	for _, m := range v.Merges {
		change := &Change{Change: planner.Change{Address: m.Address(), Action: action}, Codes: []string{m.Preferred.Code}}
		for _, duplicate := range m.Duplicates {
			if shared[linkOf(m, duplicate)] {
				continue
			}
			d := schema.Difference{Path: "duplicate", After: v.name(duplicate) + " of " + v.name(m.Preferred)}
			if action == planner.Demerge {
				d.Before, d.After = d.After, ""
			}
			change.Differences, change.Codes = append(change.Differences, d), append(change.Codes, duplicate.Code)
			change.Duplicates = append(change.Duplicates, duplicate)
		}
		if action == planner.Merge {
			change.Place = m.Place
		}
		if change.Codes = slices.DeleteFunc(change.Codes, func(code string) bool { return code == "" }); len(change.Differences) > 0 {
			c.add(change)
		}
	}
}

func (v *Version) name(ref schema.Ref) string {
	if w := v.Work(ref.Code); w != nil {
		return fmt.Sprintf(`"%s" (%s)`, w.Title, w.Code)
	}
	return ref.String()
}

func (c *comparer) compareDecisions() {
	pairs(c.before.Decisions, c.after.Decisions, func(d *schema.Decision) int64 { return d.Task }, func(before, after *schema.Decision) {
		b, a := cmp.Or(before, &schema.Decision{}), cmp.Or(after, &schema.Decision{})
		change := planner.Change{Address: cmp.Or(after, before).Address(), Action: planner.Decide, Place: a.Place, Differences: differing(
			schema.Difference{Path: "status", Before: b.Status, After: a.Status},
			schema.Difference{Path: "reason", Before: b.Reason, After: a.Reason},
		)}
		if after == nil {
			change.Action, change.Note = planner.Forget, "The block is gone. A decision that has been sent stands."
		}
		if len(change.Differences) > 0 {
			c.add(&Change{Change: change})
		}
	})
}
