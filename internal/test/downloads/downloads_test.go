package downloads

import (
	"bytes"
	"encoding/csv"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLargestCatalogueRepeatsNoTitleAndNoName(t *testing.T) {
	titles := make(map[string]bool)
	numbers := make(map[string]int)
	for w := range Works(1, 100_000) {
		if titles[w.Title] {
			t.Fatalf("two works are called %s", w.Title)
		}
		titles[w.Title] = true
		for _, writer := range w.Writers {
			if number, seen := numbers[writer.FullName()]; seen && number != writer.Number {
				t.Fatalf("two writers are called %s", writer.FullName())
			}
			numbers[writer.FullName()] = writer.Number
		}
	}
}

func TestEveryRowIsAsWideAsItsHeadings(t *testing.T) {
	for _, layout := range Layouts {
		var text bytes.Buffer
		require.NoError(t, layout.Write(&text, Works(1, 200)))
		rows, err := csv.NewReader(&text).ReadAll()
		require.NoError(t, err, layout.Name)
		require.Greater(t, len(rows), 200, layout.Name)
	}
}
