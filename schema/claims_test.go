package schema_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/hashicorp/hcl/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

const rightsParties = `
party "ada" { last_name = "Ada" }
party "ben" { last_name = "Ben" }
party "north" { name = "North" }
party "south" { name = "South" }
party "east" { name = "East" }
`

// The blocks of these tests have a semicolon where HCL needs a new line.
const (
	adaWrites = `writer {; party = party.ada; role = "CA"; share = 50; publishers = [party.north];};`
	northOwns = `publisher {; party = party.north; share = 50; controlled = true;`
	northAll  = northOwns + `mechanical = 100; sync = 100;`
	south     = `sub_publisher {; party = party.south;`
	usualRule = `defaults { publishers_hold = ["mechanical"] };`
	abroad    = `deal "abroad" {;` + south + `territories = ["Europe"]; except = ["FR"];};
		sub_publisher {; party = party.east; role = "AM"; territories = ["JP"]; rights = ["sync"]; percent = 12.5;};};`
)

// mapCache is a cache that forgets nothing. The tests give it one file at a time.
type mapCache map[string][]byte

func (c mapCache) Get(key string) ([]byte, bool) { entry, ok := c[key]; return entry, ok }
func (c mapCache) Put(key string, entry []byte)  { c[key] = entry }

// loadRights loads a work with these shares twice, the second time from the cache.
func loadRights(shares, others string) (*schema.Catalog, hcl.Diagnostics) {
	text := rightsParties + others + `;work "w" {; code = "W"; title = "T";` + shares + ";};"
	files := fstest.MapFS{"main.hcl": {Data: []byte(strings.ReplaceAll(text, ";", "\n"))}}
	options := schema.Options{Cache: mapCache{}}
	_, _ = schema.Load(files, options)
	return schema.Load(files, options)
}

func rightsWork(t *testing.T, shares, others string) *schema.Work {
	t.Helper()
	c, diags := loadRights(shares, others)
	require.Empty(t, diags)
	return c.Works[0]
}

func describeClaims(w *schema.Work) (lines []string) {
	for _, c := range w.Claims().All() {
		lines = append(lines, fmt.Sprintf("%s %s owns %s/%s/%s, collects %s", c.Role, c.Party, c.Owns.Performing, c.Owns.Mechanical, c.Owns.Sync, c.Collects))
	}
	return lines
}

func TestClaims(t *testing.T) {
	const adaAlone = "CA Ada owns 50/0/0, collects 50 performing in World"
	for name, test := range map[string]struct {
		shares, others string
		want           []string
	}{
		"absent is no claim": {adaWrites + northOwns + "}", "", []string{adaAlone, "E North owns 50/0/0, collects 50 performing in World"}},
		"the owner collects what is left, right by right": {adaWrites + northAll + south + `territory = "US"; share = 20; sync = 100;};}`, "", []string{
			adaAlone,
			"E North owns 50/100/100, collects 50 performing, 100 mechanical and 100 sync in World except US; 30 performing and 100 mechanical in US",
			"SE South owns 0/0/0, collects 20 performing and 100 sync in US",
		}},
		"any collects block replaces the default": {
			adaWrites + northAll + `collects {; territories = ["North America"]; except = ["US"]; sync = 10;};}`, "",
			[]string{adaAlone, "E North owns 50/100/100, collects 10 sync in Canada and Mexico"},
		},
		"an acquirer that collects nothing": {
			adaWrites + northOwns + `acquired_from = party.east; collects_nothing = true;` + south + `role = "AM"; collects_nothing = true;};}`, "",
			[]string{adaAlone, "E East owns 0/0/0, collects nothing", "AQ North owns 50/0/0, collects nothing", "AM South owns 0/0/0, collects nothing"},
		},
		"a deal takes parts of what the usual rule gives": {adaWrites + northOwns + `deal = deal.abroad; collects_nothing = true; sync = 100;}`, abroad + usualRule, []string{
			adaAlone,
			"E North owns 50/100/100, collects nothing",
			"SE South owns 0/0/0, collects 50 performing, 100 mechanical and 100 sync in Europe except France",
			"AM East owns 0/0/0, collects 12.5 sync in Japan",
		}},
		"a stated zero keeps the usual rule out": {adaWrites + northOwns + "mechanical = 0;}", usualRule, []string{adaAlone, "E North owns 50/0/0, collects 50 performing in World"}},
	} {
		t.Run(name, func(t *testing.T) {
			w := rightsWork(t, test.shares, test.others)
			assert.Equal(t, test.want, describeClaims(w))

			// A view is made of the plainest blocks, and is stored as JSON.
			view := &schema.Work{Title: w.Title, Category: w.Category}
			view.Writers, view.Publishers = w.Claims().Blocks()
			text, err := json.Marshal(view)
			require.NoError(t, err)
			var stored schema.Work
			require.NoError(t, json.Unmarshal(text, &stored))
			assert.Equal(t, test.want, describeClaims(&stored))
			assert.Empty(t, schema.Diff(w, &stored))
		})
	}
}

func TestUsualRule(t *testing.T) {
	writer := func(name, share, publishers string) string {
		return fmt.Sprintf(`writer {; party = party.%s; role = "CA"; share = %s; publishers = [%s];};`, name, share, publishers)
	}
	publisher := func(name, share string, controlled bool) string {
		return fmt.Sprintf(`publisher {; party = party.%s; share = %s; controlled = %t;};`, name, share, controlled)
	}
	const both = "party.north, party.south"
	for shares, want := range map[string]string{
		writer("ada", "66.67", "party.north") + publisher("north", "33.33", true):                                                                  "0 100",
		writer("ada", "100", "party.north") + publisher("north", "0", true):                                                                        "0 100",
		writer("ada", "25", "party.north") + writer("ben", "50", "") + publisher("north", "25", true):                                              "0 50 50",
		writer("ada", "50", "party.north") + publisher("north", "25", true) + publisher("south", "25", false):                                      "0 50 50",
		writer("ada", "25", "party.north") + writer("ben", "25", "") + publisher("north", "25", true) + publisher("south", "25", false):            "0 25 50 25",
		writer("ada", "25", "party.north") + writer("ben", "25", both) + publisher("north", "37.5", true) + publisher("south", "12.5", true):       "0 0 75 25",
		writer("ada", "70", both+", party.east") + publisher("north", "10", true) + publisher("south", "10", true) + publisher("east", "10", true): "0 33.3333 33.3333 33.3334",
	} {
		var got []string
		for _, claim := range rightsWork(t, shares, usualRule).Claims().All() {
			got = append(got, claim.Owns.Mechanical.String())
			assert.Zero(t, claim.Owns.Sync)
		}
		assert.Equal(t, want, strings.Join(got, " "), shares)
	}
}

func gains(before, after *schema.Work) (lines []string) {
	for _, gain := range schema.Gains(before, after, func(a, b *schema.Party) bool { return a.Label == b.Label }) {
		lines = append(lines, gain.Holder+" "+gain.Share.String())
	}
	return lines
}

func TestRespellingIsNoChange(t *testing.T) {
	var continents string
	for _, name := range []string{"Africa", "America", "Asia", "Europe", "Oceania"} {
		continents += south + `territory = "` + name + `"; share = 50;};`
	}
	world := rightsWork(t, adaWrites+northOwns+south+`territory = "World"; share = 50;};}`, "")
	for _, chain := range []string{
		continents,
		south + `collects {; territories = ["World"]; except = ["US"]; share = 50;}; collects {; territories = ["840"]; share = 50;};};`,
		`deal = deal.all; collects_nothing = true;`,
	} {
		respelt := rightsWork(t, adaWrites+northOwns+chain+"}", `deal "all" {;`+south+`territories = ["2136"];};}`)
		assert.Empty(t, schema.Diff(world, respelt), chain)
		assert.Empty(t, schema.Diff(respelt, world), chain)
		assert.Empty(t, gains(world, respelt), chain)
	}
}

func TestGainsByRightAndTerritory(t *testing.T) {
	plain := rightsWork(t, adaWrites+northOwns+"}", "")
	owner := rightsWork(t, adaWrites+northOwns+"}", usualRule)
	inUS := rightsWork(t, adaWrites+northOwns+south+`territory = "US"; mechanical = 100;};}`, usualRule)
	wider := rightsWork(t, adaWrites+northOwns+south+`territory = "North America"; mechanical = 100;};}`, usualRule)
	assert.Equal(t, []string{"publisher North, mechanical 100"}, gains(plain, owner))
	assert.Equal(t, []string{"publisher North as collector, mechanical, US -100", "sub-publisher South for North, mechanical, US 100"}, gains(owner, inUS))
	assert.Equal(t, []string{
		"publisher North as collector, mechanical, Canada and Mexico -100", "sub-publisher South for North, mechanical, Canada and Mexico 100",
	}, gains(inUS, wider))
	const path = "sub-publisher South for North, mechanical, Canada and Mexico"
	assert.Equal(t, []schema.Difference{{Path: path, Before: "0", After: "100", Holder: path, Gain: 100 * schema.Percent}}, schema.Diff(inUS, wider))

	short := func(territory string) *schema.Work {
		return rightsWork(t, adaWrites+northOwns+south+`territory = "`+territory+`"; share = 50;};}`, "")
	}
	assert.Equal(t, []string{"sub-publisher South for North, performing, World except US -50"}, gains(short("World"), short("US")))
}

func TestAnAdministratorFollowsWhoEngagedIt(t *testing.T) {
	const (
		sub   = south + `territory = "US"; share = 50;};`
		admin = `sub_publisher {; party = party.east; role = "AM"; collects_nothing = true;};`
	)
	assert.Equal(t, []schema.Difference{{Path: "sub-publisher East for North, engaged by", Before: "South", After: "North"}},
		schema.Diff(rightsWork(t, adaWrites+northOwns+sub+admin+"}", ""), rightsWork(t, adaWrites+northOwns+admin+sub+"}", "")))
}

func TestBadRightsAreReportedOnTheirLine(t *testing.T) {
	const inUS = `collects {; territories = ["US"]; share = 50;};`
	for _, test := range []struct{ shares, others, message, line string }{
		{northOwns + "mechanical = 50;}", "", "The mechanical shares make 50", `work "w"`},
		{northOwns + "sync = 101;}", "", "from 0 to 100", "sync = 101"},
		{northOwns + `collects {; territories = ["Narnia"]; share = 1;};}`, "", "not a territory", "Narnia"},
		{northOwns + `collects {; territories = []; share = 1;};}`, "", "leave no country", "territories = []"},
		{northOwns + `collects {; territories = ["Europe"]; except = ["US"]; share = 1;};}`, "", "US is not in Europe", "except"},
		{northOwns + `collects {; territories = ["US"];};}`, "", "needs share, mechanical or sync", "collects {"},
		{northOwns + inUS + `collects {; territories = ["World"]; share = 1;};}`, "", "already gives the performing share in US", "World"},
		{northOwns + inUS + "collects_nothing = true;}", "", "has no collects block", "collects_nothing"},
		{northOwns + inUS + south + `territory = "World"; share = 50;};}`, "", "collected in US make 150", `work "w"`},
		{northOwns + south + inUS + "share = 1;};}", "", "either a territory", "sub_publisher {"},
		{northOwns + south + `territory = "US";};}`, "", `needs a value for "share"`, "sub_publisher {"},
		{northOwns + south + `share = 1;};}`, "", `needs a value for "territory"`, "sub_publisher {"},
		{northOwns + "acquired_from = party.north;}", "", "Name the original publisher", "acquired_from"},
		{northOwns + "acquired_from = party.west;}", "", `No party is labelled "west"`, "acquired_from"},
		{northOwns + "agreement_number = 007;}", "", "leading zeros", "agreement_number"},
		{northOwns + "deal = deal.abraod;}", abroad, `"abroad"`, "abraod"},
		{northOwns + "deal = deal.d;}", `deal "d" {;` + south + `territories = ["US"];};` + south + `territories = ["World"];};}`, "200 per cent", "World"},
		{northOwns + "deal = deal.d;}", `deal "d" {;sub_publisher {; party = party.west; territories = ["US"];};}`, "No party", "west"},
		{northOwns + "}", `deal "d" {}`, "from 1 to 250", `deal "d"`},
		{northOwns + "}", `defaults { publishers_hold = ["performing"] }`, "the rule is for mechanical and sync", "defaults"},
		{northOwns + "}", usualRule + `defaults { publishers_hold = [] }`, "one defaults block", "[]"},
		{northOwns + `}; writer {; party = party.ben; role = "C"; share = 0; agreement {; publisher = party.north; number = "1";};}`, "", "not among the publishers", "publisher = "},
		{northOwns + `}; writer {; party = party.ben; role = "C"; share = 0; controlled = false; publishers = [party.north];}`, "", "with publishers is controlled", "false"},
		{northOwns + `}; language = "English"`, "", "not a language", "English"},
		{northOwns + `}; recording { release_date = "2026-02-30" }`, "", "not a date", "2026"},
		{northOwns + `}; recording { ean = "4006381333932" }`, "", "check digit", "ean"},
		{northOwns + `}; work_number {; society = "NS"; number = "1";}`, "", "name the society", "NS"},
	} {
		c, diags := loadRights(adaWrites+test.shares, test.others)
		require.Len(t, diags, 1, "%s: %v", test.message, diags.Errs())
		assert.Contains(t, diags[0].Detail, test.message)
		assert.Contains(t, strings.Split(string(c.Source("main.hcl")), "\n")[diags[0].Subject.Start.Line-1], test.line, test.message)
	}
}

func TestCollectingMoreThanIsOwned(t *testing.T) {
	// North has half of the mechanical right, and nobody has the synchronisation right.
	const half = `writer {; party = party.ada; role = "CA"; share = 25; publishers = [party.north];};
		writer {; party = party.ben; role = "CA"; share = 50; mechanical = 50;};
		publisher {; party = party.north; share = 25; mechanical = 50; controlled = true;`
	const inUS = south + `territory = "US";`
	for chain, want := range map[string][]string{
		inUS + `share = 25; mechanical = 50;}`:    nil,
		inUS + `share = 25; mechanical = 50.06;}`: nil,
		inUS + `share = 25; mechanical = 100; sync = 100;}`: {
			"mechanical = 100: The controlled parties collect 100 of the mechanical right in US, but own 50 of it",
			"sync = 100: The controlled parties collect 100 of the sync right in US, but own 0 of it",
		},
		inUS + `share = 30;}`: {"share = 30: The controlled parties collect 55 of the performing right in US, but own 50 of it"},
		`collects {; territories = ["World"]; mechanical = 50;};` + inUS + `mechanical = 20;}`: {
			"mechanical = 20: The controlled parties collect 70 of the mechanical right in US, but own 50 of it",
		},
		`collects {; territories = ["FR"]; mechanical = 75;}`: {
			"collects {: The controlled parties collect 75 of the mechanical right in France, but own 50 of it",
		},
	} {
		c, diags := loadRights(half+chain+";}", "")
		require.False(t, diags.HasErrors(), "%v", diags)
		var got []string
		for _, d := range diags {
			line := strings.Split(string(c.Source("main.hcl")), "\n")[d.Subject.Start.Line-1]
			sentence, _, _ := strings.Cut(d.Detail, ". ")
			got = append(got, strings.TrimSpace(line)+": "+sentence)
		}
		assert.Equal(t, want, got, chain)
	}
}

func TestAPublisherMayCollectForItsWriter(t *testing.T) {
	rightsWork(t, `writer {; party = party.ada; role = "CA"; share = 50; mechanical = 50; publishers = [party.north];
		collects {; territories = ["World"]; share = 50;};};`+
		northOwns+`mechanical = 50; collects {; territories = ["World"]; share = 50; mechanical = 100;};}`, "")
}
