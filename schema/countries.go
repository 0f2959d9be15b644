package schema

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"cantus/internal/generic/lists"
)

// Countries is a set of countries. Two sets are equal, by ==, if they have the
// same countries, however they were spelt. The zero value is empty.
type Countries struct{ words [4]uint64 }

func oneCountry(bit int) (c Countries) {
	c.words[bit/64] = 1 << (bit % 64)
	return c
}

// CountriesOf returns the countries of territories that [ParseTerritory]
// returned. Any other text has none.
func CountriesOf(stored ...string) (c Countries) {
	for _, name := range stored {
		if t := territories().bySpelling[name]; t != nil {
			c = c.Union(t.countries)
		}
	}
	return c
}

// CheckTerritories returns an error if some territories and their exceptions
// leave no country, or if an exception takes nothing out and so is a mistake.
func CheckTerritories(include, except []string) error {
	included := CountriesOf(include...)
	if included.Except(CountriesOf(except...)).IsEmpty() {
		return errors.New("these territories, less any exceptions, leave no country")
	}
	for _, name := range except {
		if included.Intersect(CountriesOf(name)).IsEmpty() {
			return fmt.Errorf("%s is not in %s, so it cannot be taken out", TerritoryName(name), included)
		}
	}
	return nil
}

// Union returns the countries that are in either set.
func (c Countries) Union(other Countries) Countries {
	for i, word := range other.words {
		c.words[i] |= word
	}
	return c
}

// Intersect returns the countries that are in both sets.
func (c Countries) Intersect(other Countries) Countries { return c.Except(c.Except(other)) }

// Except returns the countries that are not in the other set.
func (c Countries) Except(other Countries) Countries {
	for i, word := range other.words {
		c.words[i] &^= word
	}
	return c
}

// Contains reports whether the set has every country of the other.
func (c Countries) Contains(other Countries) bool { return other.Except(c).IsEmpty() }

// IsEmpty reports whether the set has no country.
func (c Countries) IsEmpty() bool { return c == Countries{} }

// Len returns the number of countries.
func (c Countries) Len() (n int) {
	for _, word := range c.words {
		n += bits.OnesCount64(word)
	}
	return n
}

// List returns each country as [ParseTerritory] does, in the order of their codes.
func (c Countries) List() (stored []string) {
	for ; !c.IsEmpty(); c = c.Except(oneCountry(c.first())) {
		stored = append(stored, territories().countries[c.first()].stored)
	}
	return stored
}

// first returns the lowest bit of a set that is not empty.
func (c Countries) first() int {
	i := slices.IndexFunc(c.words[:], func(word uint64) bool { return word != 0 })
	return 64*i + bits.TrailingZeros64(c.words[i])
}

// Cover returns a short list of territories that make up the set and do not
// overlap. It uses no group that countries join and leave, such as the European
// Union, because a registry's list of its members may not be ours.
func (c Countries) Cover() (stored []string) {
	for _, region := range territories().regions {
		if c.Contains(region.countries) {
			stored = append(stored, region.stored)
			c = c.Except(region.countries)
		}
	}
	return append(stored, c.List()...)
}

// Spell returns a short spelling of the set: the territories to include, and
// then those to take out again. Equal sets get the same spelling.
func (c Countries) Spell() (include, except []string) {
	include = c.Cover()
	for _, region := range territories().regions {
		if len(include)+len(except) <= 2 {
			break
		}
		// A region is worth naming only if the set has most of it.
		if 2*c.Intersect(region.countries).Len() <= region.countries.Len() {
			continue
		}
		wider := c.Union(region.countries).Cover()
		surplus := region.countries.Except(c).Cover()
		if len(wider)+len(surplus) < len(include)+len(except) {
			include, except = wider, surplus
		}
	}
	return include, except
}

// String names the set in words, as in "World except US and Canada".
func (c Countries) String() string {
	include, except := c.Spell()
	if len(except) == 0 {
		return territoryWords(include)
	}
	return territoryWords(include) + " except " + territoryWords(except)
}

// maxTerritoryNames is the longest list in which countries are named in full.
const maxTerritoryNames = 5

func territoryWords(stored []string) string {
	word := TerritoryName
	if len(stored) > maxTerritoryNames {
		word = TerritoryAbbreviation
	}
	words := make([]string, len(stored))
	for i, t := range stored {
		words[i] = word(t)
	}
	return lists.InWords(words)
}
