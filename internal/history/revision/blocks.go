package revision

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"cantus/planner"
	"cantus/schema"
)

func removalsByCode(c *schema.Catalog) map[string][]*schema.Removal {
	byCode := map[string][]*schema.Removal{}
	for _, r := range c.Removals {
		byCode[r.Code] = append(byCode[r.Code], r)
	}
	return byCode
}

// describeRemovals says what a work's removed blocks do at each provider, so
// that it does not matter how they are divided.
func (c *comparer) describeRemovals(removals []*schema.Removal) string {
	where := map[string][]string{}
	for _, r := range removals {
		what := "from %s, for the reason: " + r.Reason
		if r.Forget {
			what = "from state only, and left registered with %s"
		}
		for _, p := range c.after.Providers {
			if r.AppliesTo(p.Name) {
				where[what] = append(where[what], p.Name)
			}
		}
	}
	var parts []string
	for _, what := range slices.Sorted(maps.Keys(where)) {
		parts = append(parts, strings.Replace(what, "%s", strings.Join(slices.Sorted(slices.Values(where[what])), " and "), 1))
	}
	return strings.Join(parts, "; ")
}

func (c *comparer) compareRemovals() {
	was, is := removalsByCode(c.before.Catalog), removalsByCode(c.after.Catalog)
	pairs(c.before.Removals, c.after.Removals, func(r *schema.Removal) string { return r.Code }, func(before, after *schema.Removal) {
		code := cmp.Or(after, before).Code
		differences := differing(schema.Difference{Path: "removed", Before: c.describeRemovals(was[code]), After: c.describeRemovals(is[code])})
		// A work that comes back is created, and there is no more to say.
		comesBack := after == nil && c.before.Work(code) == nil && c.after.Work(code) != nil
		if len(differences) == 0 || comesBack {
			return
		}
		change := &Change{Change: planner.Change{Address: "removed." + code, Code: code}, Codes: []string{code}}
		if b, a := c.before.Work(code), c.after.Work(code); b != nil || a != nil {
			change = workChange(b, a)
		}
		change.Differences, change.Removals = differences, is[code]
		switch {
		case after == nil:
			change.DropsRemoval = true
			change.Action, change.Note = planner.Update, "The removed block is gone. That undoes nothing that it has done."
		case slices.ContainsFunc(is[code], func(r *schema.Removal) bool { return !r.Forget }):
			change.Action, change.Place = planner.Delete, after.Place
		default:
			change.Action, change.Place = planner.Forget, after.Place
		}
		c.add(change)
	})
}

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
