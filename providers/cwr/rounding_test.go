package cwr

import (
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cantus/internal/format/cwr"
	"cantus/planner"
	"cantus/schema"
)

// divide cuts a share into some parts.
func divide(t *rapid.T, total schema.Share) (parts []schema.Share) {
	for range rapid.IntRange(0, 4).Draw(t, "cuts") {
		part := schema.Share(rapid.Int64Range(0, int64(total)).Draw(t, "part"))
		parts = append(parts, part)
		total -= part
	}
	return append(parts, total)
}

func drawWork(t *rapid.T) *schema.Work {
	w := &schema.Work{Defaults: &schema.Defaults{PublishersHold: []schema.Right{schema.Mechanical}}}
	parties := 0
	party := func() *schema.Party {
		parties++
		return &schema.Party{Name: strconv.Itoa(parties)}
	}
	for _, share := range divide(t, half) {
		publisher := schema.Publisher{Party: party(), Share: share, Controlled: true}
		for _, part := range divide(t, share)[1:] {
			territory := rapid.SampledFrom(someTerritories).Draw(t, "territory")
			publisher.SubPublishers = append(publisher.SubPublishers, schema.SubPublisher{Party: party(), Role: "SE", Territory: territory, Share: part})
		}
		w.Publishers = append(w.Publishers, publisher)
	}
	for _, share := range divide(t, half) {
		w.Writers = append(w.Writers, schema.Writer{Party: party(), Share: share, Publishers: []*schema.Party{w.Publishers[0].Party}})
	}
	return w
}

func TestRoundingKeepsTheTotals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := drawWork(t)
		exact, rounded := w.Claims(), w.Claims()
		round(rounded)

		require.False(t, slices.ContainsFunc(rounded.All(), needsRounding))
		require.Equal(t, owned(exact.All()), owned(rounded.All()))
		require.Equal(t, half, owned(publishers(rounded)).Performing)
		require.Equal(t, collected(exact.All()), collected(rounded.All()))
		for _, chain := range rounded.Chains {
			require.Equal(t, schema.Collection(nil).Add(schema.CountriesOf(schema.World), chain.Owner().Owns), collected(pointers(chain)))
		}
		for i, before := range exact.All() {
			after := rounded.All()[i]
			require.InDelta(t, int(before.Owns.Mechanical), int(after.Owns.Mechanical), float64(cwr.Hundredth-1))
			require.InDelta(t, int(before.Collects.In(schema.US).Performing), int(after.Collects.In(schema.US).Performing), float64(cwr.Hundredth-1))
		}
	})
}

func TestRoundingIsShownAndIgnoresTheOrderOfBlocks(t *testing.T) {
	third := func(party string) string {
		return `writer { party = party.` + party + `; role = "CA"; share = 33.3333; controlled = true }`
	}
	f := sound(t, third("ada")+third("ben")+third("cy"), "")
	other := sound(t, third("cy")+third("ben")+third("ada"), "")
	assert.Empty(t, schema.Diff(f.View(f.work), other.View(other.work)))

	notes, problems := f.Review([]planner.Outgoing{{Declared: f.work}, {Declared: f.work, Sent: f.View(f.work)}})
	assert.Empty(t, problems)
	assert.Equal(t, []string{
		"Rounded to two decimals: Ada Roy, performing, 33.3333 as 33.34; Ben Öst, performing, 33.3333 as 33.33; Cy, performing, 33.3333 as 33.33.",
		"", // No share moves in this revision.
	}, notes)
}
