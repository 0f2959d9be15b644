package editor

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cantus/internal/catalog/hcledit"
	"cantus/schema"
)

const parties = `
party "ada" { last_name = "Roy" }
party "ben" { last_name = "Li" }
party "north" { name = "North" }
party "east" { name = "East" }
party "south" { name = "South" }
party "other" { name = "Other" }
deal "abroad" {
  sub_publisher {
    party       = party.south
    territories = ["Europe"]
  }
}
`

const usualRule = `defaults { publishers_hold = ["mechanical", "sync"] }`

func load(t require.TestingT, others, works string) Target {
	c, diags := schema.Load(fstest.MapFS{"others.hcl": {Data: []byte(parties + others)}, "works.hcl": {Data: []byte(works)}}, schema.Options{})
	require.Empty(t, diags, works)
	return Target{Catalog: c}
}

// made returns works.hcl after an edit.
func made(t require.TestingT, works string, e *Edit) string {
	file, err := hcledit.Edit("works.hcl", []byte(works))
	require.NoError(t, err)
	for _, change := range e.Files["works.hcl"] {
		require.NoError(t, change(file))
	}
	change, err := file.Change()
	require.NoError(t, err)
	return string(change.After)
}

func partyIn(c *schema.Catalog, label string) *schema.Party {
	for _, p := range c.Parties {
		if p.Label == label {
			return p
		}
	}
	return nil
}

// transfer moves North's share to East in the first work.
func transfer(t require.TestingT, others, works string, how Transfer) (string, error) {
	target := load(t, others, works)
	how.From = partyIn(target.Catalog, "north")
	how.To = partyIn(target.Catalog, "east")
	e, err := TransferIn(target, target.Catalog.Works[:1], how)
	if err != nil {
		return "", err
	}
	return made(t, works, e), nil
}

const commented = `# The single.
work "aurora" {
  code  = "A1"
  title = "Aurora"

  writer {
    party = party.ada
    role  = "CA"
    share = 100 / 2
    publishers = [
      party.north, # since 2019
    ]

    agreement {
      publisher = party.north # signed in May
      number    = "77"
    }
  }

  # Ours.
  publisher {
    party      = party.north
    share      = 100 - 50 # half
    controlled = true
    deal       = deal.abroad
  }
}
`

func TestTransferKeepsCommentsAndExpressions(t *testing.T) {
	for _, lineEnd := range []string{"\n", "\r\n"} {
		source := strings.ReplaceAll(commented, "\n", lineEnd)
		after, err := transfer(t, "", source, Transfer{Ours: true, Percent: whole, Agreements: KeepAgreements})
		require.NoError(t, err)
		require.Equal(t, strings.ReplaceAll(source, "party.north", "party.east"), after)
	}
}

func TestAgreementsPassOnlyWhenAsked(t *testing.T) {
	_, err := transfer(t, "", commented, Transfer{Ours: true, Percent: whole})
	require.ErrorContains(t, err, "--agreements keep")
	for _, how := range []Transfer{{Ours: true, Agreements: DropAgreements}, {Agreements: KeepAgreements}} {
		how.Percent = whole
		after, err := transfer(t, "", commented, how)
		require.NoError(t, err)
		require.NotContains(t, after, "agreement")
		require.NotContains(t, after, "deal.")
	}
}

func TestAdministratorCollectsWhatThePublisherDid(t *testing.T) {
	after, err := transfer(t, usualRule, commented, Transfer{ControlOnly: true, Ours: true, Percent: whole})
	require.NoError(t, err)
	was := load(t, usualRule, commented).Catalog.Works[0].Claims().Chains[0]
	chain := load(t, usualRule, after).Catalog.Works[0].Claims().Chains[0]
	require.Equal(t, was[0].Owns, chain[0].Owns)
	require.Empty(t, chain[0].Collects)
	require.Equal(t, "East AM", chain[1].Party.Name+" "+chain[1].Role)
	require.Equal(t, was[0].Collects, chain[1].Collects)
	require.Equal(t, was[1].Collects, chain[2].Collects)
}

// drawShares draws the writers and publishers of a work of North's, and says whether East is controlled in it.
func drawShares(t *rapid.T, eastControlled bool) string {
	some := func(name string, options ...string) string { return rapid.SampledFrom(options).Draw(t, name) }
	stated := rapid.Bool().Draw(t, "stated")
	mechanical := func(share string) string {
		if stated {
			return "mechanical = " + share + "\n"
		}
		return ""
	}
	second := some("second publisher", "east", "other")
	secondControlled := second == "east" && eastControlled
	bensPublishers := some("Ben's publishers", "", "party.north")
	secondTerms := ""
	if secondControlled {
		bensPublishers = some("Ben's publishers", "party.east", "party.east, party.north")
		secondTerms = some("East's terms", "", "deal = deal.abroad\n", "collects_nothing = true\n",
			"sub_publisher {\nparty = party.south\nterritory = \"US\"\nshare = 16.67\n}\n")
	}
	northTerms := some("North's terms", "", "agreement_number = \"1\"\n", "deal = deal.abroad\n",
		"sub_publisher {\nparty = party.south\nterritory = \"US\"\nshare = 33.33\n}\n", "collects {\nterritories = [\"Canada\"]\nshare = 33.33\n}\n")
	return fmt.Sprintf(`writer {
party = party.ada
role = "C"
share = 33.33
publishers = [party.north]
}
writer {
party = party.ben
role = "A"
share = 16.67
%spublishers = [%s]
}
publisher {
party = party.north
share = 33.33
controlled = true
%s%s}
publisher {
party = party.%s
share = 16.67
controlled = %t
%s%s}
`, mechanical("10"), bensPublishers, mechanical("66.6667"), northTerms, second, secondControlled, mechanical("23.3333"), secondTerms)
}

func ownedByName(w *schema.Work) map[string]schema.Shares {
	owned := map[string]schema.Shares{}
	for _, claim := range w.Claims().All() {
		if !claim.Owns.IsZero() {
			owned[claim.Party.Label] = owned[claim.Party.Label].Plus(claim.Owns)
		}
	}
	return owned
}

func collectedInAll(w *schema.Work) (total schema.Collection) {
	for _, claim := range w.Claims().All() {
		total = total.Plus(claim.Collects)
	}
	return total
}

// The edited text is loaded again, so this also tests the HCL that is written.
func TestOnlyTheSellerAndTheReceiverGainOrLose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		how := Transfer{Ours: rapid.Bool().Draw(t, "ours"), Percent: whole, Agreements: KeepAgreements}
		how.ControlOnly = !how.Ours && rapid.Bool().Draw(t, "control only")
		if !how.ControlOnly {
			how.Percent = rapid.SampledFrom([]schema.Share{whole, whole / 2, 333333, 1}).Draw(t, "percent")
		}
		rule := rapid.SampledFrom([]string{"", usualRule}).Draw(t, "rule")
		shares := drawShares(t, how.Ours)
		source := "work \"a\" {\ncode = \"A\"\ntitle = \"A\"\n" + shares + "}\n"
		if rapid.Bool().Draw(t, "split") {
			source = "work \"a\" {\ncode = \"A\"\ntitle = \"A\"\nsplit = split.s\n}\nsplit \"s\" {\n" + shares + "}"
			source = strings.Replace(source, "split \"s\"", "work \"b\" {\ncode = \"B\"\ntitle = \"B\"\nsplit = split.s\n}\nsplit \"s\"", rapid.IntRange(0, 1).Draw(t, "shared"))
		}
		text, err := transfer(t, rule, source, how)
		if err != nil {
			require.ErrorContains(t, err, "cannot take a deal for a part")
			return
		}
		before := load(t, rule, source).Catalog.Works
		after := load(t, rule, text).Catalog.Works
		for i := 1; i < len(before); i++ {
			require.Empty(t, schema.Diff(before[i], after[i]), "a work that is not selected")
		}

		expected := ownedByName(before[0])
		if !how.ControlOnly {
			moved := partOfAll(expected["north"], how.Percent)
			expected["north"] = minus(expected["north"], moved)
			expected["east"] = expected["east"].Plus(moved)
		}
		owned := ownedByName(after[0])
		for _, label := range []string{"ada", "ben", "north", "east", "other"} {
			require.Equal(t, expected[label], owned[label], "%s in\n%s", label, text)
		}
		if how.Ours && how.Percent == whole && !strings.Contains(source, "deal.") {
			require.Equal(t, collectedInAll(before[0]), collectedInAll(after[0]), text)
		}
		require.Equal(t, how.Ours || how.Percent < whole, controlsAnybody(after[0]), text)
	})
}
