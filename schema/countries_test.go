package schema_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cantus/internal/codes"
	"cantus/schema"
)

func countries(t require.TestingT, names ...string) (all schema.Countries) {
	for _, name := range names {
		stored, err := schema.ParseTerritory(name)
		require.NoError(t, err)
		all = all.Union(schema.CountriesOf(stored))
	}
	return all
}

func TestGroupsAreTheirCountries(t *testing.T) {
	world := countries(t, "world")
	assert.Equal(t, 201, world.Len())
	assert.Equal(t, world, countries(t, "Africa", "America", "Asia", "Europe", "Oceania"))
	assert.Equal(t, countries(t, "benelux"), countries(t, "BE", "0528", "Luxembourg"))
	assert.Equal(t, countries(t, "EEA"), countries(t, "EU", "Iceland", "Liechtenstein", "Norway"))
	assert.Equal(t, countries(t, "276"), countries(t, "DE"), "The letters are today's country's.")
	assert.Equal(t, countries(t, "CI"), countries(t, "Côte d’Ivoire"))
	assert.False(t, world.Contains(countries(t, "280")))

	assert.Equal(t, "World except Canada and US", world.Except(countries(t, "US", "CA")).String())
	assert.Equal(t, "Benelux and France", countries(t, "FR", "NL", "BE", "LU").String())
	_, err := schema.ParseTerritory("Frnace")
	assert.ErrorContains(t, err, "France")
}

func TestEveryNameReadsBackAsItsCode(t *testing.T) {
	for _, territory := range codes.Territories() {
		stored, err := schema.ParseTerritory(territory.Name)
		require.NoError(t, err)
		assert.Equal(t, territory.Code, schema.TerritoryCode(stored), territory.Name)
		assert.Equal(t, schema.CountriesOf(stored), countries(t, schema.TerritoryAbbreviation(stored)), territory.Name)
	}
	for _, society := range codes.Societies() {
		for _, name := range append(society.Names, society.Code) {
			read, err := schema.ParseSociety(name)
			require.NoError(t, err)
			assert.Equal(t, society.Code, read.Code(), name)
		}
	}
}

func TestSocietiesOldAndNew(t *testing.T) {
	for name, code := range map[string]schema.Society{
		"The MLC": "708", "gmr": "778", "SODRAC": "020", "SOCAN RR": "020", "Harry Fox Agency": "034", "müst": "161", "No society": "",
		// CISAC lists these two as former names of other codes too.
		"SPACEM": "087", "LAA": "113",
	} {
		read, err := schema.ParseSociety(name)
		require.NoError(t, err)
		assert.Equal(t, code, read, name)
	}
}

func TestSpellingGivesTheSetBack(t *testing.T) {
	table := codes.Territories()
	territory := rapid.OneOf(rapid.SampledFrom(table), rapid.SampledFrom(table[len(table)-36:]))
	rapid.Check(t, func(t *rapid.T) {
		var set schema.Countries
		for _, next := range rapid.SliceOf(territory).Draw(t, "territories") {
			if rapid.Bool().Draw(t, "except") {
				set = set.Except(countries(t, next.Name))
			} else {
				set = set.Union(countries(t, next.Name))
			}
		}
		include, except := set.Spell()
		require.Equal(t, set, schema.CountriesOf(include...).Except(schema.CountriesOf(except...)))
		require.Equal(t, set, schema.CountriesOf(set.Cover()...))
		require.Len(t, set.List(), set.Len())
		if !set.IsEmpty() {
			require.NoError(t, schema.CheckTerritories(include, except))
		}
	})
}

func TestCommonEnglishNames(t *testing.T) {
	for name, want := range map[string]string{
		"Holland": "Netherlands", "the Netherlands": "Netherlands", "Britain": "United Kingdom", "Great Britain": "United Kingdom",
		"United States of America": "US", "America": "Americas", "Éire": "Ireland", "UAE": "United Arab Emirates", "Burma": "Myanmar",
		"Brunei": "Brunei Darussalam", "Cape Verde": "Cabo Verde", "East Timor": "Timor-Leste", "Macau": "Macao", "Swaziland": "Eswatini",
	} {
		assert.Equal(t, want, countries(t, name).String(), name)
	}
	for name, advice := range map[string]string{"England": `write "United Kingdom"`, "wales": `write "United Kingdom"`, "Korea": "South Korea"} {
		_, err := schema.ParseTerritory(name)
		assert.ErrorContains(t, err, advice)
	}
}
