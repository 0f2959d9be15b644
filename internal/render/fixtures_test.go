package render

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func golden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(got), 0o644))
	}
	want, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, string(want), got)
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, write(&out))
	return out.String()
}

// formats are the three ways of writing one thing, by file extension.
type formats map[string]func(io.Writer) error

func planFormats(plan *planner.Plan) formats {
	return formats{
		"txt":  func(w io.Writer) error { return PlanText(w, plan, Style{}) },
		"md":   func(w io.Writer) error { return PlanMarkdown(w, plan, Usual) },
		"json": func(w io.Writer) error { return PlanJSON(w, plan, Usual) },
	}
}

func diffFormats(c *Comparison) formats {
	return formats{
		"txt":  func(w io.Writer) error { return DiffText(w, c, Style{}) },
		"md":   func(w io.Writer) error { return DiffMarkdown(w, c, Usual) },
		"json": func(w io.Writer) error { return DiffJSON(w, c, Usual) },
	}
}

func driftFormats(report *planner.DriftReport) formats {
	return formats{
		"txt":  func(w io.Writer) error { return DriftText(w, report, Style{}) },
		"md":   func(w io.Writer) error { return DriftMarkdown(w, report) },
		"json": func(w io.Writer) error { return DriftJSON(w, report) },
	}
}

func database() planner.Registry {
	return planner.Registry{
		Scope: state.Scope{Provider: "iswc", Environment: "uat", Account: "101"},
		Title: "ISWC Database", Realm: planner.Test, BatchSize: 100, RequestsPerMinute: 10,
	}
}

func inbox() planner.Registry {
	return planner.Registry{Scope: state.Scope{Provider: "socan", Environment: "simulator", Account: "9999999"}, Title: "SOCAN", Files: true, BatchSize: 1000}
}

// song is a work that Ada Roy, with this number and share, wrote with Ben Oak.
func song(title string, ipi schema.IPI, share schema.Share) *schema.Work {
	return &schema.Work{Title: title, Writers: []schema.Writer{
		{Party: &schema.Party{FirstName: "Ada", LastName: "Roy", IPI: ipi}, Role: "CA", Share: share * schema.Percent},
		{Party: &schema.Party{FirstName: "Ben", LastName: "Oak"}, Role: "C", Share: (100 - share) * schema.Percent},
	}}
}

const oldIPI, newIPI = "00000000199", "00000000297"

func revision(provider, name, code string, before, after *schema.Work) *planner.Change {
	return &planner.Change{
		Provider: provider, Address: "work." + name, Code: code, Title: after.Title,
		Action: planner.Update, Sends: true, View: after, Differences: schema.Diff(before, after),
	}
}

func differs(path, before, after string) []schema.Difference {
	return []schema.Difference{{Path: path, Before: before, After: after}}
}

func everyAction() *planner.Plan {
	dawn := song("Dawn & Dusk", newIPI, 50)
	dawn.ISWC = schema.PendingISWC
	edited := planner.Finding{Provider: "iswc", Address: "work.tide", Code: "NS0005", Title: "Tide", Kind: state.Edited, Differences: differs("title", "Tide", "Tides")}
	aurora := func(provider string) *planner.Change {
		return revision(provider, "aurora", "NS0001", song("Aurora", oldIPI, 25), song("Aurore boréale", newIPI, 30))
	}
	return &planner.Plan{
		Providers: []planner.ProviderPlan{{Registry: database(), Requests: 100, Duration: 10 * time.Minute, Read: 9, Unread: 1200}, {Registry: inbox(), Requests: 1}},
		Findings:  []planner.Finding{edited},
		Warnings:  []schema.Problem{schema.Place{File: "works.hcl", Line: 7}.Warnf("Likely duplicate", "To see which, run `cantus duplicates`.")},
		Changes: []*planner.Change{
			{Provider: "iswc", Address: "work.ember", Code: "NS0008", Title: "Ember", Action: planner.Forget, Note: "It stays registered."},
			{Provider: "iswc", Address: "decision.4711", Action: planner.Decide, Sends: true, Differences: differs("status", "outstanding", "approved")},
			{Provider: "iswc", Address: "merge.old", Code: "NS0009", Action: planner.Demerge, Sends: true, Differences: differs("duplicate", "work NS0009 T0000000010", ""), Note: "It is taken back out of T0345246801."},
			aurora("iswc"),
			{Provider: "iswc", Address: "work.dawn", Code: "NS0002", Title: dawn.Title, Action: planner.Create, Sends: true, View: dawn},
			revision("iswc", "frost", "NS0003", song("Frost", oldIPI, 50), song("Frost", newIPI, 50)),
			{Provider: "iswc", Address: "work.haze", Code: "NS0004", Title: "Haze", Action: planner.Adopt, View: &schema.Work{}, Note: "Already registered as T0000000021."},
			{Provider: "iswc", Address: "work.tide", Code: "NS0005", Title: "Tide", Action: planner.Update, Sends: true, View: &schema.Work{}, Drift: &edited, Differences: differs("title", "Tides", "Tide")},
			revision("iswc", "reed", "NS0006", &schema.Work{Title: "Reed", ISWC: "T0000000032", ISRCs: []string{"CAAAA2600001"}}, &schema.Work{Title: "Reed", ISWC: "T0000000043"}),
			{Provider: "iswc", Address: "merge.aurora", Code: "NS0001", Title: "Aurore boréale", Action: planner.Merge, Sends: true, Wave: 1,
				Differences: append(differs("preferred", "", "work NS0001 T0345246801"), differs("duplicate", "", "T0000000054")...)},
			{Provider: "iswc", Address: "work.gale", Code: "NS0007", Title: "Gale", Action: planner.Delete, Sends: true, Differences: differs("iswc", "T0000000065", ""), Note: "Reason: clerical error."},
			{Provider: "socan", Address: "work.gale", Code: "NS0007", Title: "Gale", Action: planner.Manual, Note: "Ask its staff to withdraw work NS0007."},
			aurora("socan"),
			revision("socan", "moss", "NS0010", song("Moss", newIPI, 45), song("Moss", newIPI, 50)),
		},
	}
}

// largePlan has n changes: one deletion in every so many, and otherwise as
// many creations as changes of share.
func largePlan(n, deleteEvery int) *planner.Plan {
	plan := &planner.Plan{Providers: []planner.ProviderPlan{{Registry: inbox(), Requests: 1}}}
	for i := range n {
		c := revision("socan", fmt.Sprint("cue", i), fmt.Sprint("C", i), song("Été", oldIPI, 1), song("Été", oldIPI, schema.Share(2+i%97)))
		switch {
		case (i+1)%deleteEvery == 0:
			c.Action, c.View, c.Differences = planner.Delete, nil, nil
		case i%2 == 0:
			c.Action, c.Differences = planner.Create, nil
		}
		plan.Changes = append(plan.Changes, c)
	}
	return plan
}
