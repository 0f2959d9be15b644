package iswc

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheDocsListEveryErrorCodeAsItIsExplained(t *testing.T) {
	page, err := os.ReadFile("../../docs/iswc-errors.md")
	require.NoError(t, err)
	var want strings.Builder
	for _, known := range errorCodes {
		caught := "registry"
		if known.offline {
			caught = "offline"
		}
		fmt.Fprintf(&want, "| %s | %s | %s | %s |\n", known.code, caught, known.meaning, known.advice)
	}
	_, rows, _ := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), "|---|---|---|---|\n")
	assert.Equal(t, want.String(), rows)
}

func TestEveryDocumentedCodeIsExplainedOnce(t *testing.T) {
	want := []word{"100", "201", "202", "203", "247"}
	for code := 102; code <= 155; code++ {
		want = append(want, word(fmt.Sprint(code)))
	}
	var got []word
	for _, known := range errorCodes {
		got = append(got, known.code)
	}
	assert.ElementsMatch(t, want, got)
}
