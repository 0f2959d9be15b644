package revision

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/generic/parallel"
	"cantus/planner"
	"cantus/schema"
)

const refusal = "Nothing is withdrawn by omission: once the work is registered, plan refuses this until a removed block is added."

func (c *comparer) compareWorks() {
	untouched, removals := c.untouched(), removalsByCode(c.after.Catalog)
	for _, change := range parallel.Collect(c.after.Works, func(after *schema.Work) []*Change {
		before := c.earlier(after)
		if before != nil && untouched(before, after) {
			return nil
		}
		change := workChange(before, after)
		if before == nil {
			change.View = after
			return []*Change{change}
		}
		if change.Differences = schema.Diff(c.comparable(before), c.comparable(after)); len(change.Differences) == 0 {
			return nil
		}
		if left := c.abandoned(before, after, removals); len(left) > 0 {
			change.Note = "The work leaves " + strings.Join(left, " and ") + ". " + refusal
		}
		return []*Change{change}
	}) {
		c.add(change)
	}
	for _, before := range c.before.Works {
		if c.after.Work(before.Code) == nil && !c.hasMoved(before) && (len(removals[before.Code]) == 0 || len(c.abandoned(before, nil, removals)) > 0) {
			c.add(c.vanished(before))
		}
	}
}

func workChange(before, after *schema.Work) *Change {
	w, place := before, schema.Place{}
	if after != nil {
		w, place = after, after.Place
	}
	return &Change{
		Change: planner.Change{Address: w.Address(), Code: w.Code, Title: w.Title, Action: actionFor(before, after), Place: place},
		Before: before, After: after, Codes: []string{w.Code},
	}
}

func (c *comparer) vanished(w *schema.Work) *Change {
	change := workChange(w, nil)
	change.Note = "The work's block is gone. " + refusal
	if successor := c.after.WorkLabelled(w.Label); successor != nil && c.before.Work(successor.Code) == nil {
		change.Note = fmt.Sprintf("The code is now %s, which makes it another work unless a moved block says otherwise. %s", successor.Code, refusal)
	}
	if w.RegisterWith != nil && len(w.RegisterWith) == 0 {
		change.Action, change.Note = planner.Forget, "The work's block is gone. It went to no registry."
	}
	return change
}

// abandoned returns the providers that a work leaves with no removed block.
func (c *comparer) abandoned(before, after *schema.Work, removals map[string][]*schema.Removal) []string {
	return slices.DeleteFunc(slices.Clone(c.providers), func(provider string) bool {
		return !before.RegistersWith(provider) || after != nil && after.RegistersWith(provider) ||
			slices.ContainsFunc(removals[before.Code], func(r *schema.Removal) bool { return r.AppliesTo(provider) })
	})
}

// comparable spells out the default of register_with. A provider that only one
// version has is left out, being a change to the catalogue and not to each work.
func (c *comparer) comparable(w *schema.Work) *schema.Work {
	spelt := *w
	spelt.RegisterWith = slices.DeleteFunc(slices.Clone(c.providers), func(provider string) bool { return !w.RegistersWith(provider) })
	return c.withPresentCodes(spelt)
}

// untouched returns a quick test that most works pass: that the same text
// declares both, and that nothing which it can refer to has changed.
func (c *comparer) untouched() func(before, after *schema.Work) bool {
	stable := map[string]bool{}
	note := func(place schema.Place) {
		if _, known := stable[place.File]; !known {
			text := c.after.Source(place.File)
			stable[place.File] = bytes.Equal(text, c.before.Source(place.File)) && !bytes.Contains(text, []byte("local"))
		}
	}
	for _, w := range c.after.Works {
		note(w.Place)
	}
	for _, s := range c.after.Splits {
		note(s.Place)
	}
	for _, d := range c.after.Deals {
		note(d.Place)
	}
	sameDeal := func(before, after schema.Publisher) bool {
		b, a := before.Rights.OrZero().Deal, after.Rights.OrZero().Deal
		return a == nil || b != nil && b.Place == a.Place && stable[a.Place.File]
	}
	return func(before, after *schema.Work) bool {
		return slices.Equal(before.UsualRights(), after.UsualRights()) && slices.EqualFunc(before.Publishers, after.Publishers, sameDeal) &&
			before.Place == after.Place && before.Label == after.Label && stable[after.Place.File] &&
			(after.Split == nil || before.Split != nil && before.Split.Place == after.Split.Place && stable[after.Split.Place.File]) &&
			slices.Equal(before.Refs(), after.Refs()) && slices.EqualFunc(before.Parties(), after.Parties(), sameDetails)
	}
}

func sameDetails(before, after *schema.Party) bool {
	moved := *before
	moved.Place = after.Place
	return moved == *after
}
