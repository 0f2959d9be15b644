package schema_test

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

// everything returns a copy of a work with every field set, sharing nothing.
func everything(t *testing.T) *schema.Work {
	t.Helper()
	text, err := os.ReadFile("testdata/everything.hcl")
	require.NoError(t, err)
	stored, err := json.Marshal(mustLoad(t, string(text)).Work("0042"))
	require.NoError(t, err)
	var w schema.Work
	require.NoError(t, json.Unmarshal(stored, &w))
	w.Writers[0].Publishers[0] = w.Publishers[0].Party
	return &w
}

func described(differences []schema.Difference) (lines []string) {
	for _, d := range differences {
		lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s: %s → %s", d.Path, d.Before, d.After)))
	}
	return lines
}

func TestDiffSpeaksTheTrade(t *testing.T) {
	for want, edit := range map[string]func(*schema.Work){
		"title: Aurore boréale → Aurora":                          func(w *schema.Work) { w.Title = "Aurora" },
		"writer Ada Roy: 66.6667 → 30":                            func(w *schema.Work) { w.Writers[0].Share = 30 * schema.Percent },
		"writer Ada Roy, role: CA → C":                            func(w *schema.Work) { w.Writers[0].Role = "C" },
		"isrc: CAAAA2600002 →":                                    func(w *schema.Work) { w.ISRCs = w.ISRCs[:1] },
		"writer Ada Roy, published by: North Star →":              func(w *schema.Work) { w.Writers[0].Publishers = nil },
		"party Ada Gagné, last name: Roy → Gagné":                 func(w *schema.Work) { w.Writers[0].Party.LastName = "Gagné" },
		"party North Star, IPI name number:  → 00000000493":       func(w *schema.Work) { w.Publishers[0].Party.IPI = "00000000493" },
		"sub-publisher South Star for North Star in US: 0.3 → 25": func(w *schema.Work) { w.Publishers[0].SubPublishers[0].Share = 25 * schema.Percent },
	} {
		after := everything(t)
		edit(after)
		assert.Equal(t, []string{want}, described(schema.Diff(everything(t), after)))
	}
}

func TestDiffSaysWhoGainsAndLoses(t *testing.T) {
	after := everything(t)
	after.Writers[0].Party = &schema.Party{LastName: "Okafor", IPI: "00000000395"}
	gains := map[string]schema.Share{}
	for _, d := range schema.Diff(everything(t), after) {
		gains[d.Holder] += d.Gain
	}
	assert.Equal(t, map[string]schema.Share{"writer Okafor": 666_667, "writer Ada Roy": -666_667}, gains)
}

func TestDiffIgnoresOrderAndLabels(t *testing.T) {
	after := everything(t)
	after.Label, after.Writers[0].Party.Label = "other", "other"
	slices.Reverse(after.ISRCs)
	slices.Reverse(after.AlternateTitles)
	slices.Reverse(after.DerivedFrom.Sources)
	slices.Reverse(after.Publishers[0].SubPublishers)
	assert.Empty(t, schema.Diff(everything(t), after))
}
