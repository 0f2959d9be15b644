package schema

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"cantus/internal/codes"
	"cantus/internal/suggest"
)

// The territories that are stored by name. Any other is stored as its code.
const (
	World  = "World"
	US     = "US"
	Canada = "Canada"
)

var storedByName = map[int]string{2136: World, 840: US, 124: Canada}

// territoryAliases are spellings beside those of the table, as [territoryKey] leaves them.
var territoryAliases = map[string]string{
	"MONDE": World, "WORLDWIDE": World, "USA": US, "UK": "826", "EU": "2123", "EEA": "2121",
	"RUSSIA": "643", "IVORYCOAST": "384", "TURKEY": "792", "TURKIYE": "792", "CZECHIA": "203", "CZECHREPUBLIC": "203",
	"HOLLAND": "528", "THENETHERLANDS": "528", "BRITAIN": "826", "GREATBRITAIN": "826", "UNITEDSTATESOFAMERICA": US,
	"EIRE": "372", "REPUBLICOFIRELAND": "372", "UAE": "784", "BRUNEI": "96", "BURMA": "104", "CAPEVERDE": "132",
	"EASTTIMOR": "626", "MACAU": "446", "SWAZILAND": "748", "VATICAN": "336", "THEAMERICAS": "2101",
	// This is CISAC's name for both continents, and so it cannot stand for the US.
	"AMERICA": "2101",
}

const partOfUK = `it is part of the United Kingdom, which CISAC does not divide, so write "United Kingdom" if you mean all of that`

// territoryAdvice is for common names that no one territory answers to, by their [territoryKey].
var territoryAdvice = map[string]string{
	"ENGLAND": partOfUK, "SCOTLAND": partOfUK, "WALES": partOfUK, "NORTHERNIRELAND": partOfUK,
	"KOREA": `write "South Korea" or "North Korea"`,
}

// territoryKey drops the case, accents and punctuation of a name.
func territoryKey(text string) string {
	return compact(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) || strings.ContainsRune("'’,()", r) {
			return -1
		}
		return r
	}, norm.NFD.String(text)))
}

// territory is a country or a group of them.
type territory struct {
	codes.Territory
	// stored is the form that [ParseTerritory] returns.
	stored    string
	countries Countries
}

// territoryIndex is the table of territories, ready for looking up.
type territoryIndex struct {
	// countries are in the order of their codes, which is that of their bits in a [Countries].
	countries []*territory
	// regions are the groups that geography decides, largest first.
	regions []*territory
	// bySpelling has each territory under its stored form and the keys of its spellings.
	bySpelling map[string]*territory
	names      []string
	world      Countries
}

var territories = sync.OnceValue(func() *territoryIndex {
	index := &territoryIndex{bySpelling: map[string]*territory{}}
	// The table has the countries before the groups that they are in.
	for _, row := range codes.Territories() {
		index.add(row)
	}
	for alias, stored := range territoryAliases {
		index.bySpelling[alias] = index.bySpelling[stored]
	}
	slices.SortStableFunc(index.regions, func(a, b *territory) int { return b.countries.Len() - a.countries.Len() })
	index.world = index.bySpelling[World].countries
	return index
})

func (index *territoryIndex) add(row codes.Territory) {
	code := strconv.Itoa(row.Code)
	t := &territory{Territory: row, stored: code}
	if name, ok := storedByName[row.Code]; ok {
		t.stored = name
	}
	for _, member := range row.Members {
		t.countries = t.countries.Union(index.bySpelling[strconv.Itoa(member)].countries)
	}
	switch row.Kind {
	case codes.Country, codes.FormerCountry:
		t.countries = oneCountry(len(index.countries))
		index.countries = append(index.countries, t)
	case codes.Region:
		index.regions = append(index.regions, t)
	case codes.Treaty:
		// It is read, and never used to spell a set.
	}
	for _, spelling := range []string{t.stored, code, row.Letters, territoryKey(row.Name)} {
		if spelling != "" {
			index.bySpelling[spelling] = t
		}
	}
	index.names = append(index.names, row.Name)
}

// ParseTerritory reads a country or a group of countries by its name, its two
// letters or its CISAC code. It returns World, US, Canada, or the code of any other.
func ParseTerritory(text string) (string, error) {
	s := territoryKey(text)
	if code, err := strconv.Atoi(s); err == nil {
		s = strconv.Itoa(code)
	}
	t := territories().bySpelling[s]
	if advice := territoryAdvice[s]; advice != "" {
		return "", fmt.Errorf("%q is not a territory; %s", text, advice)
	}
	if t == nil {
		return "", fmt.Errorf("%q is not a territory; use a name, two letters or a CISAC territory code, such as France, FR or 250%s",
			text, suggest.Clause(text, territories().names))
	}
	return t.stored, nil
}

// TerritoryCode returns the CISAC code of a territory that [ParseTerritory]
// returned, and zero for any other text.
func TerritoryCode(stored string) int {
	if t := territories().bySpelling[stored]; t != nil {
		return t.Code
	}
	return 0
}

// TerritoryName returns the name of a territory that [ParseTerritory] returned.
func TerritoryName(stored string) string {
	if t := territories().bySpelling[stored]; t != nil && stored != US {
		return t.Name
	}
	return stored
}

// TerritoryAbbreviation is as [TerritoryName], but gives a country its two letters.
func TerritoryAbbreviation(stored string) string {
	if t := territories().bySpelling[stored]; t != nil && t.Kind == codes.Country {
		return t.Letters
	}
	return TerritoryName(stored)
}
