package render

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/tidwall/gjson"

	"cantus/planner"
	"cantus/schema"
)

// sale is a plan in which most changes are alike, and a few must not be missed.
func sale() *planner.Plan {
	plan := &planner.Plan{Providers: []planner.ProviderPlan{{Registry: database(), Requests: 2}, {Registry: inbox(), Requests: 1}}}
	add := func(provider string, i int, action planner.Action, note string, differences ...schema.Difference) *planner.Change {
		c := &planner.Change{
			Provider: provider, Address: fmt.Sprint("work.cue_", i), Code: fmt.Sprint("C", i), Title: fmt.Sprint("Cue ", i),
			Action: action, Sends: true, Note: note, Differences: differences, View: song("Cue", oldIPI, 25),
		}
		plan.Changes = append(plan.Changes, c)
		return c
	}
	for i := range 60 {
		sold := []schema.Difference{
			{Path: "publisher South", After: "50", Holder: "publisher South", Gain: 50 * schema.Percent},
			{Path: "publisher North", Before: "50", Holder: "publisher North", Gain: -50 * schema.Percent},
			{Path: fmt.Sprintf("writer No. %d, published by", i), Before: "North", After: "South"},
		}
		if i < 25 {
			sold = append(sold, differs("title", fmt.Sprint("Take ", i), fmt.Sprint("Cue ", i))...)
		}
		c := add("socan", i, planner.Update, "", sold...)
		switch i {
		case 7:
			c.Dangers = []planner.Danger{{Kind: planner.AnotherSong, Former: "Take 7", Note: "No writer stays."}}
		case 40:
			c.Differences = append(c.Differences, differs("duration", "00:03:00", "00:30:00")...)
		}
	}
	for i := 100; i < 105; i++ {
		add("iswc", i, planner.Delete, "Reason: sold.", differs("iswc", fmt.Sprint("T0000000", i), "")...)
		add("socan", i, planner.Manual, fmt.Sprintf("Ask its staff to withdraw work C%d.", i))
		add("iswc", i+100, planner.Forget, "It stays registered.")
		add("iswc", i+200, planner.Adopt, fmt.Sprintf("Already registered as T0000000%d.", i))
		add("iswc", i+300, planner.Create, "")
		add("socan", i+300, planner.Create, "")
	}
	for i := range 8 {
		plan.Findings = append(plan.Findings, planner.Finding{Provider: "iswc", Address: fmt.Sprint("work.old_", i), Code: fmt.Sprint("D", i), Kind: "deleted"})
	}
	return plan
}

func planText(t *testing.T, plan *planner.Plan, style Style) string {
	t.Helper()
	return written(t, func(w io.Writer) error { return PlanText(w, plan, style) })
}

func TestALargePlanIsGroupedOnlyOnATerminal(t *testing.T) {
	grouped := planText(t, sale(), Style{Width: 80})
	golden(t, "plan_grouped.txt", grouped)
	assertFits(t, grouped, 80)
	for _, style := range []Style{{}, {Width: 80, Detail: Full}} {
		assert.Equal(t, 60, strings.Count(planText(t, sale(), style), "~ update work.cue_"))
	}
}

func TestSummary(t *testing.T) {
	golden(t, "plan_summary.txt", planText(t, sale(), Style{Detail: Summary}))
	golden(t, "plan_summary.md", written(t, func(w io.Writer) error { return PlanMarkdown(w, sale(), Summary) }))

	whole := written(t, planFormats(sale())["json"])
	summary := written(t, func(w io.Writer) error { return PlanJSON(w, sale(), Summary) })
	assert.False(t, gjson.Get(summary, "changes").Exists())
	assert.False(t, gjson.Get(whole, "summary").Exists())
	assert.JSONEq(t, gjson.Get(whole, "[dangers,drift,requests]").Raw, gjson.Get(summary, "[dangers,drift,requests]").Raw)
	assert.JSONEq(t, `[80, {"provider": "socan", "action": "update", "works": 60, "others": 0}, {"holder": "publisher North", "gain": "-50", "works": 60}]`,
		gjson.Get(summary, "summary.[works,counts.0,shares.0]").Raw)
}

func TestNoDangerIsHidden(t *testing.T) {
	plan := sale()
	plan.Changes = append(plan.Changes, everyAction().Changes...)
	for _, style := range []Style{{Width: 1000}, {Detail: Summary}} {
		_, section, _ := strings.Cut(planText(t, plan, style), dangersHeading)
		section, _, _ = strings.Cut(section, sharesHeading)
		for _, c := range plan.Changes {
			if len(dangersOf(c)) > 0 {
				assert.Contains(t, section, labelOf(c))
			}
		}
	}
}

func TestOutcomes(t *testing.T) {
	var outcomes []*planner.Outcome
	for i, c := range sale().Changes {
		iswc := schema.ISWC(fmt.Sprintf("T%010d", i))
		o := &planner.Outcome{Change: c, Fate: planner.Applied, ISWC: iswc, Answer: "accepted as " + string(iswc)}
		switch {
		case c.Note != "":
			o.Answer = c.Note
		case c.Action == planner.Create && c.Provider == "socan":
			o.Fate, o.Answer = planner.Blocked, "the file failed"
		}
		outcomes = append(outcomes, o)
	}
	assert.Equal(t, "75 works applied, 5 works blocked (5 applied in part)", OutcomeTally(outcomes))
	var grouped, piped strings.Builder
	assert.True(t, OutcomesText(&grouped, "Registries", outcomes, Style{Width: 80}))
	golden(t, "outcomes_grouped.txt", grouped.String())
	assert.False(t, OutcomesText(&piped, "Registries", outcomes, Style{}))
	assert.Equal(t, len(outcomes), strings.Count(piped.String(), " work.cue_"))
}

func TestLikeMovesAreGrouped(t *testing.T) {
	plan := &planner.Plan{Providers: []planner.ProviderPlan{{Registry: inbox()}}}
	var outcomes []*planner.Outcome
	for i := range minAlike {
		from, to := fmt.Sprint("A", i), fmt.Sprint("B", i)
		c := planner.Change{Provider: "socan", Address: "work." + to, Code: to, Action: planner.Move, Differences: differs("code", from, to)}
		answer := fmt.Sprintf("%s registered as T000000000%d, and %s deleted", to, i, from)
		outcomes = append(outcomes, &planner.Outcome{Change: new(c), Fate: planner.Applied, Answer: answer})
		c.Note = fmt.Sprintf("Have %s changed to %s. Then run `cantus done socan/recode/%[2]s`.", from, to)
		c.Dangers = []planner.Danger{{Kind: planner.ByHand}}
		plan.Changes = append(plan.Changes, &c)
	}
	var one, two strings.Builder
	OutcomesText(&one, "Registry", outcomes[:1], Style{Detail: Summary})
	assert.Contains(t, one.String(), "move 1 work: B0 registered as T0000000000, and A0 deleted")
	OutcomesText(&two, "Registry", outcomes[:2], Style{Detail: Summary})
	assert.Contains(t, two.String(), "move 2 works: CODE registered as T…, and OLD deleted")
	text := planText(t, plan, Style{Detail: Summary})
	assert.Contains(t, text, "For each: Have OLD changed to CODE. Then run `cantus done socan/recode/CODE`.")
	assert.Contains(t, text, "code A3 → B3")
}

func TestMarkdownTellsARepeatedWarningOnce(t *testing.T) {
	plan := &planner.Plan{}
	for i := range 9 {
		plan.Warnings = append(plan.Warnings, schema.Place{File: "a.hcl", Line: i + 1}.Warnf("Odd", "It is odd."))
	}
	text := written(t, planFormats(plan)["md"])
	assert.Equal(t, 1, strings.Count(text, "It is odd."))
	assert.Contains(t, text, "8 more warnings")
	assert.Equal(t, 9, strings.Count(written(t, func(w io.Writer) error { return PlanMarkdown(w, plan, Full) }), "It is odd."))
}
