package cwr

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

func TestNewWorksAndRevisionsHaveTheirOwnGroups(t *testing.T) {
	f := sound(t, ada+north, "")
	view := f.View(f.work)
	file, err := f.PackFile(planner.Packing{Sequence: 7, Created: testTime, Views: []*schema.Work{view, view, view}, Revised: []bool{true, false, true}})
	require.NoError(t, err)
	assert.Equal(t, "CW260007NS_052.V21", file.Name)
	assert.Equal(t, []state.Position{{Group: 2}, {Group: 1}, {Group: 2, Transaction: 1}}, file.Positions)
	var types []string
	for line := range strings.Lines(string(file.Content)) {
		types = append(types, line[:3])
	}
	const parties = " SPU SPT SWR SWT PWR "
	assert.Equal(t, "HDR GRH NWR"+parties+"GRT GRH REV"+parties+"REV"+parties+"GRT TRL", strings.Join(types, " "))
	assert.Equal(t, "20260304050607", string(file.Content[64:78]))
}

func TestAStoredViewIsWrittenAlike(t *testing.T) {
	f := sound(t, openAda+`agreement { publisher = party.north; number = "a1" } }`+
		openNorth+`acquired_from = party.west; sub_publisher { party = party.south; territory = "US"; share = 50 } }`, "")
	view := f.View(f.work)
	text, err := json.Marshal(view)
	require.NoError(t, err)
	stored := new(schema.Work)
	require.NoError(t, json.Unmarshal(text, stored))
	assert.Empty(t, schema.Diff(stored, view))

	pack := func(w *schema.Work) string {
		file, err := f.PackFile(planner.Packing{Sequence: 1, Created: testTime, Views: []*schema.Work{w}, Revised: []bool{false}})
		require.NoError(t, err)
		return string(file.Content)
	}
	assert.Equal(t, pack(view), pack(stored))
	assert.Equal(t, []string{"PWR P3 WEST STAR A1 IPI000001"}, f.records(t, "PWR"), "the link names the original publisher, not the acquirer")
}

func TestPackRefusesAPendingISWC(t *testing.T) {
	f := sound(t, ada+north, "")
	view := f.View(f.work)
	view.ISWC = schema.PendingISWC
	_, err := f.PackFile(planner.Packing{Sequence: 1, Created: testTime, Views: []*schema.Work{view}, Revised: []bool{false}})
	assert.ErrorContains(t, err, "work W1: the iswc")
}

func TestNumbersComeRoundOnlyInAnotherYear(t *testing.T) {
	p := configured(t, "first_sequence", "9999")
	lastYear := testTime.AddDate(-1, 0, 0)
	name := func(sequence int, earlier ...state.Submission) (string, error) {
		for i, file := range earlier {
			earlier[i].Name = configured(t).fileName(file.Sequence, file.Created)
		}
		return p.unusedFileName(planner.Packing{Sequence: sequence, Created: testTime, Earlier: earlier})
	}
	got, err := name(10_000, state.Submission{Sequence: 1, Created: lastYear}, state.Submission{Sequence: 9999, Created: testTime})
	require.NoError(t, err)
	assert.Equal(t, "CW260001NS_052.V21", got)

	_, err = name(10_000, state.Submission{Sequence: 9999, Created: testTime})
	require.ErrorContains(t, err, "run out in 2026", "the files before first_sequence may be of this year")
	_, err = name(10_001, state.Submission{Sequence: 1, Created: lastYear}, state.Submission{Sequence: 2, Created: testTime})
	require.ErrorContains(t, err, "CW260002NS_052.V21 may have been sent")

	p.sender.code = "NSM"
	got, err = name(10_000, state.Submission{Sequence: 9999, Created: testTime})
	require.NoError(t, err)
	assert.Equal(t, "CW260001NSM_052.V21", got)
}

func TestDefaultsClaimNothing(t *testing.T) {
	const arranger = `writer { party = party.cy; role = "AR"; share = 0 }`
	for body, want := range map[string]string{
		``: "NWR AURORA W1 00000000 UNC000000U ORI N00000000000",
		`isrcs = ["CAAAA2600001"]; grand_rights = true;`:                                  "NWR AURORA W1 00000000 UNC000000Y ORI Y00000000000",
		`derived_from { type = "Excerpt"; titles = ["Suite"] }`:                           "NWR AURORA W1 00000000 UNC000000U ORIUEX N00000000000|EWT SUITE",
		`derived_from { type = "Composite"; titles = ["A", "B", "C"] }`:                   "NWR AURORA W1 00000000 UNC000000U UCOORI N00300000000",
		`derived_from { type = "ModifiedVersion"; sources = [work.old] }` + arranger:      "NWR AURORA W1 00000000 UNC000000U MOD UNSUNS N00000000000|VER VIEL AIR T0345246801",
		`derived_from { type = "ModifiedVersion"; sources = ["T0000000010"] }` + arranger: "NWR AURORA W1 00000000 UNC000000U MOD UNSUNS N00000000000",
	} {
		f := sound(t, body+ada+north, `work "old" { code = "old"; title = "Viel air"; iswc = "T0345246801";`+ada+north+"}")
		assert.Equal(t, want, strings.Join(f.records(t, "NWR EWT VER COM"), "|"))
	}
}

func TestFieldsThatOnlySomeReceiversNeed(t *testing.T) {
	const body = `isrcs = ["CAAAA2600001"];` + ada + north
	assert.Equal(t, []string{"SWR IPI000001ROY ADA CA 0000000019910105000 00000 00000 N 000000000000", "REC 00000000 000000 CAAAA2600001"},
		sound(t, body, "").records(t, "SWR REC"))
	assert.Equal(t, []string{"SWR IPI000001ROY ADA CA 0000000019910105000 00000 00000 000000000000", "REC 00000000 000000 CAAAA2600001AU"},
		sound(t, body, "", "receiver", "071").records(t, "SWR REC"))
}

func TestSharesChangeWhereSubPublishingAltersTheWriters(t *testing.T) {
	f := sound(t, `
		writer { party = party.ada; role = "CA"; share = 66.67; publishers = [party.north]
			collects { territories = ["Canada"]; share = 66.67 } collects { territories = ["France"]; share = 50 } }
		publisher { party = party.north; share = 33.33; controlled = true
			collects { territories = ["Canada"]; share = 33.33 } sub_publisher { party = party.south; territory = "France"; share = 50 } }`, "")
	assert.Equal(t, []string{
		"SPT P1 033330000000000I0124N001", "SPT P2 050000000000000I0250Y001",
		"SWT IPI000001066670000000000I0124N001", "SWT IPI000001050000000000000I0250Y002",
	}, f.records(t, "SPT SWT"))
}

var someTerritories = []string{schema.World, schema.US, schema.Canada, "250", "276", "826", "392", "2100", "2101", "2114", "2120", "2123"}

func drawCountries(t *rapid.T) schema.Countries {
	some := rapid.SliceOfN(rapid.SampledFrom(someTerritories), 1, 3)
	return schema.CountriesOf(some.Draw(t, "in")...).Except(schema.CountriesOf(some.Draw(t, "out")[1:]...))
}

func TestTerritoryLinesAppliedInOrderGiveTheCollection(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var want schema.Collection
		for range rapid.IntRange(1, 5).Draw(t, "blocks") {
			want = want.Add(drawCountries(t), schema.Shares{Performing: schema.Share(rapid.IntRange(1, 3).Draw(t, "share"))})
		}
		var got schema.Collection
		for i, line := range territoryLines(want, drawCountries(t)) {
			countries := schema.CountriesOf(line.territory)
			if line.shares.IsZero() {
				require.Positive(t, i, "the first line must include")
			} else {
				require.True(t, got.Countries().Intersect(countries).IsEmpty(), "%s is included twice", line.territory)
			}
			got = got.Change(countries, func(schema.Shares) schema.Shares { return line.shares })
		}
		require.Equal(t, want, got)
	})
}

func TestAWorkThatTheReceiverHasNumberedIsARevision(t *testing.T) {
	for _, test := range []struct{ receiver, numberedBy, want string }{
		{"PRS", "PRS", "REV"}, {"PRS", "GEMA", "NWR"},
		{"MusicMark", "BMI", "REV"}, {"MusicMark", "PRS", "NWR"},
		{"ICE", "PRS", "REV"},
	} {
		f := load(t, ada+north+`work_number { society = "`+test.numberedBy+`"; number = "1" }`, "")
		var err error
		f.receiver, err = parseReceiver(test.receiver)
		require.NoError(t, err)
		assert.Len(t, f.records(t, test.want), 1, "%v", test)

		var export strings.Builder
		f.host.Clock = stoppedClock{}
		require.NoError(t, f.WriteExport(&export, []*schema.Work{f.work}, []bool{false}))
		assert.Contains(t, export.String(), "\nGRH"+test.want, "%v", test)
	}
}

type stoppedClock struct{ planner.Clock }

func (stoppedClock) Now() time.Time { return testTime }
