package schema

import "slices"

// Collection is what one party collects in each country. No country is in two
// entries, no two entries have the same shares, none is empty, and they are in
// a fixed order. So two collections mean the same exactly if [slices.Equal] says so.
type Collection []Collected

// Collected is some shares, and the countries in which exactly those are collected.
type Collected struct {
	Countries Countries
	Shares    Shares
}

// In returns what is collected in a country, named as [ParseTerritory] returns it.
// For a group it returns zero unless the same is collected throughout.
func (c Collection) In(territory string) Shares {
	where := CountriesOf(territory)
	for _, entry := range c {
		if !where.IsEmpty() && entry.Countries.Contains(where) {
			return entry.Shares
		}
	}
	return Shares{}
}

// Countries returns the countries in which anything is collected.
func (c Collection) Countries() (all Countries) {
	for _, entry := range c {
		all = all.Union(entry.Countries)
	}
	return all
}

// Add returns the collection with more shares in some countries.
func (c Collection) Add(where Countries, shares Shares) Collection {
	return c.Change(where, shares.Plus)
}

// Plus returns the sum of two collections, country by country.
func (c Collection) Plus(other Collection) Collection {
	if len(c) == 0 {
		return other
	}
	for _, entry := range other {
		c = c.Add(entry.Countries, entry.Shares)
	}
	return c
}

// Map returns the collection with each entry's shares changed, as by rounding.
func (c Collection) Map(change func(Shares) Shares) Collection {
	return c.Change(c.Countries(), change)
}

// Only returns the part of the collection that is of one right.
func (c Collection) Only(right Right) Collection {
	return c.Map(func(all Shares) (one Shares) {
		one.Set(right, all.Of(right))
		return one
	})
}

// Change returns the collection with its shares changed in some countries. In
// a country where nothing is collected, change is given zero shares.
func (c Collection) Change(where Countries, change func(Shares) Shares) (changed Collection) {
	put := func(countries Countries, shares Shares) {
		if countries.IsEmpty() || shares.IsZero() {
			return
		}
		if i := slices.IndexFunc(changed, func(entry Collected) bool { return entry.Shares == shares }); i >= 0 {
			changed[i].Countries = changed[i].Countries.Union(countries)
		} else {
			changed = append(changed, Collected{countries, shares})
		}
	}
	for _, entry := range c {
		put(entry.Countries.Except(where), entry.Shares)
		put(entry.Countries.Intersect(where), change(entry.Shares))
	}
	put(where.Except(c.Countries()), change(Shares{}))
	slices.SortFunc(changed, func(a, b Collected) int { return a.Countries.first() - b.Countries.first() })
	return changed
}

// shift is a change to what is collected of one right in some countries.
type shift struct {
	countries     Countries
	before, after Share
}

// shifts compares two collections of one right, country by country.
func shifts(before, after Collection, right Right) (found []shift) {
	// The two sides are laid over each other as if they were two rights.
	var both Collection
	for _, entry := range before {
		both = both.Add(entry.Countries, Shares{Performing: entry.Shares.Of(right)})
	}
	for _, entry := range after {
		both = both.Add(entry.Countries, Shares{Mechanical: entry.Shares.Of(right)})
	}
	for _, entry := range both {
		if s := (shift{entry.Countries, entry.Shares.Performing, entry.Shares.Mechanical}); s.before != s.after {
			found = append(found, s)
		}
	}
	return found
}
