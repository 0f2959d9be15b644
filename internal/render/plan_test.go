package render

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"cantus/planner"
	"cantus/schema"
)

func TestGolden(t *testing.T) {
	comparison := &Comparison{Base: "main", Changes: []*planner.Change{
		revision("", "aurora", "NS0001", song("Aurora", oldIPI, 25), song("Aurora", newIPI, 30)),
		{Provider: "iswc", Address: "provider.iswc", Action: planner.Update, ChangesAccount: true, Differences: differs("environment", "uat", "production")},
	}}
	report := &planner.DriftReport{Registry: database(), Read: 100, Unread: 2500}
	report.Registry.Realm, report.Registry.Scope.Environment = planner.Simulated, "simulator"
	for _, wording := range driftWordings {
		report.Findings = append(report.Findings, planner.Finding{Provider: "iswc", Address: "work.tide", Code: "NS0005", Title: "Tide", Kind: wording.kind})
	}
	report.Findings[0].Differences, report.Findings[4].Note = differs("title", "Tide", "Tides"), "Not our writer."
	for name, all := range map[string]formats{"plan": planFormats(everyAction()), "diff": diffFormats(comparison), "drift": driftFormats(report)} {
		for extension, write := range all {
			t.Run(name+"."+extension, func(t *testing.T) {
				golden(t, name+"."+extension, written(t, write))
				assert.ErrorIs(t, write(fullDisk{}), errFull)
			})
		}
	}
}

var errFull = errors.New("disk full")

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestNothingToDo(t *testing.T) {
	plan := &planner.Plan{Providers: []planner.ProviderPlan{{Registry: database(), Unread: 1}, {Registry: inbox()}}}
	all := planFormats(plan)
	for _, write := range all {
		assert.Contains(t, written(t, write), "simulated")
	}
	assert.Regexp(t, `^No changes\.(?s:.*)1 work was not read`, written(t, all["txt"]))
	assert.Regexp(t, `^\*\*No changes\.(?s:.*)1 work was not read`, written(t, all["md"]))
	assert.JSONEq(t, `[[], [], {"iswc": 0, "socan": 0}]`, gjson.Get(written(t, all["json"]), "[changes,warnings,requests]").Raw)

	plan.Findings = everyAction().Findings
	assert.Regexp(t, `^No changes\.(?s:.*)was edited at the registry`, written(t, all["txt"]))
	assert.Regexp(t, `^No changes\.`, written(t, diffFormats(&Comparison{Base: "main"})["txt"]))

	text := written(t, driftFormats(&planner.DriftReport{Registry: database(), Complete: true})["txt"])
	assert.Regexp(t, `^No drift\.\n`, text)
	assert.NotContains(t, text, "simulated")
}

func TestColourChangesNoWords(t *testing.T) {
	coloured := written(t, func(w io.Writer) error { return PlanText(w, everyAction(), Style{Colour: true}) })
	assert.Contains(t, coloured, "\x1b[32m+ create\x1b[0m")
	assert.Equal(t, written(t, planFormats(everyAction())["txt"]), regexp.MustCompile("\x1b\\[\\d+m").ReplaceAllString(coloured, ""))
}

func TestAdviceFollowsThePlan(t *testing.T) {
	finding := planner.Finding{Address: "work.tide", Kind: "update_rejected"}
	advice := func(c planner.Change) string {
		c.Drift = &finding
		return driftOf([]planner.Finding{finding}, []*planner.Change{&c})[0].advice()
	}
	assert.Contains(t, advice(planner.Change{Action: planner.Adopt, View: &schema.Work{}}), "--target work.tide")
	assert.Equal(t, "This plan deals with it.", advice(planner.Change{Action: planner.Update, Sends: true, View: &schema.Work{}}))
	for _, wording := range driftWordings {
		finding.Kind = wording.kind
		assert.NotContains(t, advice(planner.Change{Action: planner.Adopt, View: &schema.Work{}}), "--accept")
	}
	forgotten := driftOf([]planner.Finding{{Address: "merge.m", Code: "B", Kind: "merge_rejected"}}, []*planner.Change{{Address: "merge.m", Code: "B", Action: planner.Forget}})
	assert.Equal(t, "This plan deals with it.", forgotten[0].advice())
	finding.Kind = "deleted"
	assert.Equal(t, "This plan deals with it.", advice(planner.Change{Action: planner.Forget}))
}

func TestAFailedFileIsToldOnce(t *testing.T) {
	plan := largePlan(3, 100)
	for _, c := range plan.Changes {
		c.Drift = &planner.Finding{Provider: "socan", Address: c.Address, Kind: "file_failed", Note: "a.xlsx ended with status 1030."}
		plan.Findings = append(plan.Findings, *c.Drift)
	}
	for _, extension := range []string{"txt", "md"} {
		text := written(t, planFormats(plan)[extension])
		assert.Equal(t, 1, strings.Count(text, "status 1030. That leaves 3 works"))
		assert.NotContains(t, text, "Drift")
	}
}

func TestMarkdownKeepsATitleWhole(t *testing.T) {
	const title = `=HYPERLINK("x") now`
	plan := everyAction()
	for _, c := range plan.Changes {
		c.Title, c.Differences = title, append(c.Differences, differs("title", "Old", title)...)
	}
	plan.Findings[0].Title = title
	text := written(t, planFormats(plan)["md"])
	assert.Contains(t, text, "`work.gale` `\""+title+"\"` (NS0007) at")
	assert.Contains(t, text, "title: Old → `"+title+"`")
	assert.NotContains(t, text, "x`")
}

func TestSharesAreNettedWithinAWork(t *testing.T) {
	c := &planner.Change{Code: "A", Action: planner.Update, Differences: []schema.Difference{
		{Holder: "writer Ada", Gain: 5}, {Holder: "writer Ada", Gain: -5}, {Holder: "writer Ben", Gain: 2}, {Holder: "writer Ben", Gain: 1},
	}}
	found := movements([]*planner.Change{c})
	require.Len(t, found, 1)
	assert.Equal(t, stake{holder: "writer Ben", gain: 3}, found[0].stake)
}

func TestMarkdownFitsAComment(t *testing.T) {
	render := func(plan *planner.Plan) string {
		text := written(t, planFormats(plan)["md"])
		assert.LessOrEqual(t, len(text), 65536-500)
		assert.Equal(t, strings.Count(text, "<details>"), strings.Count(text, "</details>"))
		assert.NotRegexp(t, `(?m)^\|.*[^|\n]$`, text)
		assert.Contains(t, text, "SOCAN (simulated): 1 upload")
		return text
	}
	text := render(largePlan(4000, 100))
	assert.Equal(t, 40, strings.Count(text, "- **Delete:**"))
	assert.Regexp(t, `Left out to fit in a comment:.* of 4,000 works\. To see everything`, text)
	assert.Contains(t, text, "<details>")

	text = render(largePlan(4000, 2))
	assert.Contains(t, text, "of 2,000 dangerous changes")
	assert.NotContains(t, text, "<details>")

	renumbered := largePlan(4000, 5000)
	for _, c := range renumbered.Changes {
		c.Action, c.Differences = planner.Update, schema.DiffParty(&schema.Party{IPI: oldIPI}, &schema.Party{IPI: newIPI})
	}
	text = render(renumbered)
	assert.Contains(t, text, "in 4,000 works at SOCAN")
	assert.Contains(t, text, "of 4,000 party-only updates")

	huge := largePlan(2, 100)
	huge.Changes[1].Differences = slices.Repeat(differs("title", "", strings.Repeat("é", 100_000)), 200)
	text = render(huge)
	assert.Contains(t, text, "more lines left out")
	assert.Equal(t, 2, strings.Count(text, "<details>"))
}

func BenchmarkPlan(b *testing.B) {
	for extension, write := range planFormats(largePlan(200_000, 1000)) {
		b.Run(extension, func(b *testing.B) {
			for b.Loop() {
				require.NoError(b, write(io.Discard))
			}
		})
	}
}
