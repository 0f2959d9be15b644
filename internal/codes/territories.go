package codes

import (
	_ "embed"
	"strconv"
	"strings"
)

// TerritoryKind says what a territory's code stands for.
type TerritoryKind string

// The kinds of territory.
const (
	Country TerritoryKind = "country"
	// FormerCountry is a country that has ceased to exist. No group has it.
	FormerCountry TerritoryKind = "former"
	// Region is a group whose members geography decides.
	Region TerritoryKind = "region"
	// Treaty is a group that countries join and leave.
	Treaty TerritoryKind = "treaty"
)

// Territory is an entry of CISAC's Territory Information System.
type Territory struct {
	Code int
	// Letters are a country's ISO code, or a group's three characters. A former
	// country has none, because its letters may have passed to another.
	Letters string
	Name    string
	Kind    TerritoryKind
	// Members are the codes of a group's countries.
	Members []int
}

//go:embed territories.tsv
var territoryTable string

// Territories returns every territory, in the order of their codes.
func Territories() (all []Territory) {
	for _, row := range rows(territoryTable) {
		t := Territory{Code: mustNumber(row[0]), Letters: strings.Trim(row[1], "-"), Name: row[2], Kind: TerritoryKind(row[3])}
		for member := range strings.FieldsSeq(strings.Join(row[4:], " ")) {
			t.Members = append(t.Members, mustNumber(member))
		}
		all = append(all, t)
	}
	return all
}

// rows splits an embedded table into its cells, and skips its comments.
func rows(table string) (all [][]string) {
	for line := range strings.Lines(table) {
		if !strings.HasPrefix(line, "#") {
			all = append(all, strings.Split(strings.TrimSpace(line), "\t"))
		}
	}
	return all
}

func mustNumber(cell string) int {
	n, err := strconv.Atoi(cell)
	if err != nil {
		panic("an embedded table is damaged: " + err.Error())
	}
	return n
}
