package cwr

import (
	"slices"

	"cantus/internal/format/cwr"
	"cantus/schema"
)

// territoryFields are the fields of a territory's record, which a writer's has in
// other columns than a publisher's.
type territoryFields struct {
	party, performing, mechanical, sync, inclusion, territory, sharesChange, number cwr.Field
}

var (
	publisherTerritory = territoryFields{
		cwr.CollectorCode, cwr.CollectionShare, cwr.CollectionMechanical, cwr.CollectionSync,
		cwr.Inclusion, cwr.Territory, cwr.SharesChange, cwr.TerritoryNumber,
	}
	writerTerritory = territoryFields{
		cwr.WriterCollectorCode, cwr.WriterCollectionShare, cwr.WriterCollectionMechanical, cwr.WriterCollectionSync,
		cwr.WriterInclusion, cwr.WriterTerritory, cwr.WriterSharesChange, cwr.WriterTerritoryNumber,
	}
)

func (t *transaction) writeTerritories(recordType string, f *territoryFields, claim *schema.Claim, changed schema.Countries) {
	for i, line := range territoryLines(claim.Collects, changed) {
		t.Add(recordType,
			f.party.Is(claim.Party.Code),
			f.performing.IsShare(line.shares.Performing),
			f.mechanical.IsShare(line.shares.Mechanical),
			f.sync.IsShare(line.shares.Sync),
			f.inclusion.Is(either(line.shares.IsZero(), "E", "I")),
			f.territory.IsNumber(schema.TerritoryCode(line.territory)),
			f.sharesChange.Is(either(line.sharesChange, "Y", "N")),
			f.number.IsNumber(i+1),
		)
	}
}

// territoryLine includes a territory with some shares or, with none, excludes it.
type territoryLine struct {
	territory    string
	shares       schema.Shares
	sharesChange bool
}

// territoryLines spells a collection. A receiver applies the lines in order, so an
// exclusion must never reach a country that an earlier entry has included. No
// country is included twice without being excluded in between, so it does not matter
// whether a receiver would add the two lines or let the second replace the first.
func territoryLines(collection schema.Collection, changed schema.Countries) (lines []territoryLine) {
	var entries []schema.Collected
	for _, entry := range collection {
		entries = append(entries,
			schema.Collected{Countries: entry.Countries.Except(changed), Shares: entry.Shares},
			schema.Collected{Countries: entry.Countries.Intersect(changed), Shares: entry.Shares},
		)
	}
	entries = slices.DeleteFunc(entries, func(entry schema.Collected) bool { return entry.Countries.IsEmpty() })
	// The widest comes first, since it gains most from being spelt with exclusions.
	slices.SortStableFunc(entries, func(a, b schema.Collected) int { return b.Countries.Len() - a.Countries.Len() })

	var earlier schema.Countries
	for _, entry := range entries {
		include, except := entry.Countries.Spell()
		if !schema.CountriesOf(except...).Intersect(earlier).IsEmpty() {
			include, except = entry.Countries.Cover(), nil
		}
		for _, territory := range include {
			lines = append(lines, territoryLine{territory, entry.Shares, changed.Contains(entry.Countries)})
		}
		for _, territory := range except {
			lines = append(lines, territoryLine{territory: territory})
		}
		earlier = earlier.Union(entry.Countries)
	}
	return lines
}
