package planner_test

import (
	"encoding/json"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/render"
	"cantus/planner"
)

func savedPlan(t *testing.T) string {
	text, err := os.ReadFile("testdata/v1/every-field.plan")
	require.NoError(t, err)
	return string(text)
}

func TestReadPlanOpensVersion1(t *testing.T) {
	plan, err := planner.ReadPlan(strings.NewReader(savedPlan(t)))
	require.NoError(t, err)
	assert.Equal(t, fullPlan(), plan)
}

func TestReadPlanRefusesEveryCut(t *testing.T) {
	text := strings.TrimSpace(savedPlan(t))
	for n := range len(text) {
		_, err := planner.ReadPlan(strings.NewReader(text[:n]))
		require.Error(t, err, "cut after %d bytes", n)
	}
}

func TestReadPlanRefusesEdits(t *testing.T) {
	for name, edit := range map[string]struct{ old, with, want string }{
		"newer format":        {`"format_version":1,"changes":10`, `"format_version":3,"changes":[]`, "format version 3, and this Cantus reads up to 2; upgrade Cantus"},
		"no version":          {`"format_version":1,`, ``, "not a saved plan"},
		"another format":      {`"cantus plan"`, `"other"`, "not a saved plan"},
		"a line too many":     {`"changes":10`, `"changes":9`, "more lines than it should"},
		"a huge count":        {`"changes":10`, `"changes":2000000000`, "cut short"},
		"a negative count":    {`"changes":10`, `"changes":-1`, "not a saved plan"},
		"a stray bracket":     {`"society"}]}`, `"society"}]}}`, "more lines than it should"},
		"a null change":       {"\n", "\nnull\n", `change 1 has an unknown action, ""`},
		"an unknown action":   {`"forget"`, `"upload"`, `change 1 has an unknown action, "upload"`},
		"an unknown provider": {`{"provider":"socan","address"`, `{"provider":"ascap","address"`, `change 9 has an unknown provider, "ascap"`},
		"a create, no view":   {`"forget"`, `"create"`, "change 1 has no work"},
		"a writer, no party":  {`"writers":[{`, `"writers":[{},{`, "change 5 has a share without a party"},
		"deep nesting":        {`"note":"It stays`, `"x":` + strings.Repeat("[", 100_000), "damaged"},
	} {
		t.Run(name, func(t *testing.T) {
			require.Contains(t, savedPlan(t), edit.old)
			_, err := planner.ReadPlan(strings.NewReader(strings.Replace(savedPlan(t), edit.old, edit.with, 1)))
			assert.ErrorContains(t, err, edit.want)
		})
	}
}

// Each value in the file is replaced in turn. What is still read must be shown.
func TestAnyPlanThatIsReadCanBeRendered(t *testing.T) {
	text, read := savedPlan(t), 0
	for _, at := range regexp.MustCompile(`":|\[`).FindAllStringIndex(text, -1) {
		var value json.RawMessage
		if json.NewDecoder(strings.NewReader(text[at[1]:])).Decode(&value) != nil {
			continue
		}
		for _, with := range []string{`null`, `""`, `-1`, `9223372036854775807`, `{}`, `[null]`, `[{}]`} {
			edited := text[:at[1]] + with + text[at[1]+len(value):]
			plan, err := planner.ReadPlan(strings.NewReader(edited))
			if err != nil {
				continue
			}
			read++
			require.NotPanics(t, func() {
				require.NoError(t, render.PlanText(io.Discard, plan, render.Style{}))
				require.NoError(t, render.PlanMarkdown(io.Discard, plan, render.Usual))
				require.NoError(t, render.PlanJSON(io.Discard, plan, render.Usual))
			}, "%s after %s", with, text[max(0, at[1]-60):at[1]])
		}
	}
	assert.Greater(t, read, 100)
}
