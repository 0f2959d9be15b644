package revision

import (
	"cmp"
	"slices"

	"cantus/planner"
	"cantus/schema"
)

func providerNamed(c *schema.Catalog, name string) *schema.Provider {
	for _, p := range c.Providers {
		if p.Name == name {
			return p
		}
	}
	return nil
}

func (c *comparer) compareProviders() {
	pairs(c.before.Providers, c.after.Providers, func(p *schema.Provider) string { return p.Name }, func(before, after *schema.Provider) {
		b, a := cmp.Or(before, &schema.Provider{}), cmp.Or(after, &schema.Provider{})
		change := planner.Change{Address: "provider." + cmp.Or(after, before).Name, Action: actionFor(before, after), Place: a.Place}
		providerType := c.types.Of(cmp.Or(after, before))
		change.Differences = diffSettings(providerType, b, a)
		switch {
		case len(change.Differences) == 0:
			return
		case before == nil:
			change.Note = "Every work goes to this registry, unless its register_with leaves it out."
		case after == nil:
			change.Note = "Works stay registered there, and are no longer kept up to date."
		case slices.ContainsFunc(change.Differences, func(d schema.Difference) bool { return providerType.Setting(d.Path).SelectsAccount }):
			change.ChangesAccount = true
			change.Note = "Another environment or account has its own state: every work that it lacks will be sent to it."
		}
		c.add(&Change{Change: change})
	})
}

func diffSettings(providerType planner.ProviderType, before, after *schema.Provider) (differences []schema.Difference) {
	var names []string
	for _, s := range slices.Concat(before.Settings, after.Settings) {
		names = append(names, s.Name)
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		d := schema.Difference{Path: name, Before: before.Get(name), After: after.Get(name)}
		if spell := providerType.Setting(name).Canonical; spell != nil {
			d.Before, d.After = spell(d.Before), spell(d.After)
		}
		differences = append(differences, d)
	}
	return differing(differences...)
}
