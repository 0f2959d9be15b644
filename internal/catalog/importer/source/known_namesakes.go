package source

import (
	"cmp"
	"slices"

	"cantus/internal/format/ebr"
)

// maxPartyCodeLength is the longest code for a party that CWR takes.
const maxPartyCodeLength = 9

// separateNamesakes keeps apart the parties that have one name and different numbers at
// the society. Each gets its number as a code, since nothing else would tell them apart
// in the catalogue, or when the file is read again.
func (t *table) separateNamesakes() {
	type name struct {
		key    string
		writer bool
	}
	nameOf := func(listed listedParty) name {
		return name{cmp.Or(ebr.Key(listed.party.FullName()), listed.party.FullName()), listed.capacity == asWriter}
	}
	hasOnlyNumber := func(listed listedParty) bool {
		return isDigits(listed.number) && listed.number != "" && !listed.party.Unknown && listed.party.IPI == "" && listed.party.Code == ""
	}
	numbers := make(map[name][]string)
	for _, e := range t.open {
		for _, listed := range e.listed {
			if hasOnlyNumber(listed) {
				key := nameOf(listed)
				numbers[key] = appendNew(numbers[key], listed.number)
			}
		}
	}
	for _, e := range t.open {
		for i, listed := range e.listed {
			if !hasOnlyNumber(listed) || len(numbers[nameOf(listed)]) < 2 {
				continue
			}
			coded := *listed.party
			coded.Code = t.known.prefixed(listed.number, maxPartyCodeLength)
			e.listed[i].party = t.file.party(coded)
			if slices.Contains(e.GuessedNames, listed.party) {
				e.GuessedNames = appendNew(e.GuessedNames, e.listed[i].party)
			}
			e.note("Parties that have one name and different numbers at the society are declared apart, each with its number as its code.")
		}
	}
}
