package revision

import (
	"cmp"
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

// removalAt returns what a work's removed blocks do at one provider, as a block for that
// provider alone, or nil. It thus does not matter how the blocks are divided.
func removalAt(removals []*schema.Removal, provider string) *schema.Removal {
	for _, r := range removals {
		if r.AppliesTo(provider) {
			single := *r
			single.From = []string{provider}
			return &single
		}
	}
	return nil
}

// removalWords says what a block does, with %s for its providers.
func removalWords(r *schema.Removal) string {
	switch {
	case r == nil:
		return ""
	case r.Forget:
		return "from state only, and left registered with %s"
	}
	return "from %s, for the reason: " + r.Reason
}

func describeRemovals(removals []*schema.Removal) string {
	where := map[string][]string{}
	for _, r := range removals {
		what := removalWords(r)
		where[what] = append(where[what], r.From...)
	}
	var parts []string
	for _, what := range slices.Sorted(maps.Keys(where)) {
		parts = append(parts, strings.Replace(what, "%s", strings.Join(slices.Sorted(slices.Values(where[what])), " and "), 1))
	}
	return strings.Join(parts, "; ")
}

// changedRemovals returns what a work's blocks did and what they do, at only those
// providers where that differs. A block that stays as it was asks for nothing again.
func (c *comparer) changedRemovals(code string, was, is []*schema.Removal) (dropped, added []*schema.Removal) {
	for _, p := range c.after.Providers {
		before, after := removalAt(was, p.Name), removalAt(is, p.Name)
		if removalWords(before) == removalWords(after) {
			continue
		}
		if before != nil {
			dropped = append(dropped, before)
		}
		if after != nil {
			added = append(added, after)
		}
	}
	// A block that names no provider does nothing at those which the work never went to.
	work := c.before.Work(code)
	if work == nil || slices.ContainsFunc(is, func(r *schema.Removal) bool { return len(r.From) > 0 }) || len(was) > 0 {
		return dropped, added
	}
	if reached := slices.DeleteFunc(slices.Clone(added), func(r *schema.Removal) bool { return !work.RegistersWith(r.From[0]) }); len(reached) > 0 {
		return dropped, reached
	}
	return dropped, added
}

// removalAction is the gravest of the actions that a plan gives some blocks, each for one provider.
func (c *comparer) removalAction(removals []*schema.Removal) planner.Action {
	action := planner.Forget
	for _, r := range removals {
		switch {
		case r.Forget:
		case c.types.Of(providerNamed(c.after.Catalog, r.From[0])).Files:
			action = planner.Manual
		default:
			return planner.Delete
		}
	}
	return action
}

func (c *comparer) compareRemovals() {
	was, is := removalsByCode(c.before.Catalog), removalsByCode(c.after.Catalog)
	pairs(c.before.Removals, c.after.Removals, func(r *schema.Removal) string { return r.Code }, func(before, after *schema.Removal) {
		code := cmp.Or(after, before).Code
		dropped, added := c.changedRemovals(code, was[code], is[code])
		// A work that comes back is created, and there is no more to say.
		comesBack := added == nil && c.before.Work(code) == nil && c.after.Work(code) != nil
		if dropped == nil && added == nil || comesBack {
			return
		}
		change := &Change{Change: planner.Change{Address: "removed." + code, Code: code}, Codes: []string{code}}
		if b, a := c.before.Work(code), c.after.Work(code); b != nil || a != nil {
			change = workChange(b, a)
		}
		change.Differences = []schema.Difference{{Path: "removed", Before: describeRemovals(dropped), After: describeRemovals(added)}}
		change.Removals = added
		if added == nil {
			change.DropsRemoval = true
			change.Action, change.Note = planner.Update, "The removed block is gone. That undoes nothing that it has done."
		} else {
			change.Action, change.Place = c.removalAction(added), added[0].Place
		}
		c.add(change)
	})
}
