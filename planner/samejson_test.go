package planner

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/fieldtest"
	"cantus/schema"
	"cantus/state"
)

// If the quick encoder left out a field that state stores, a change to it would never be planned.
func TestQuickComparisonAgreesWithWhatStateStores(t *testing.T) {
	stored := func(w *schema.Work) state.Summary {
		text, err := json.Marshal(w)
		require.NoError(t, err)
		return state.Summary{Sent: text}
	}
	for _, field := range fieldtest.Fields() {
		set, unset := field.Set(), field.Unset()
		assert.True(t, sameJSON(stored(set), set), field)
		assert.True(t, sameJSON(stored(unset), unset), field)
	}
	awkward := &schema.Work{Title: "<Aurore> & \"bor\u00e9ale\"\t\u2028\\", RegisterWith: []string{}}
	assert.True(t, sameJSON(stored(awkward), awkward))
	assert.False(t, sameJSON(stored(awkward), &schema.Work{Title: awkward.Title}))
}
