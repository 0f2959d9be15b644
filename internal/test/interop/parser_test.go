package interop

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// only22 matches what testdata/fields.txt expects in version 2.2 alone, and only21 likewise.
var (
	only21 = regexp.MustCompile(`<2\.1:([^>]*)>`)
	only22 = regexp.MustCompile(`<2\.2:([^>]*)>`)
)

func TestAnotherReaderFindsEveryField(t *testing.T) {
	installed := os.Getenv("CANTUS_TEST_CWR_PARSER")
	if installed == "" {
		t.Skip("needs node, and CANTUS_TEST_CWR_PARSER set to a folder in which `npm install cwr-parser@2.0.5` was run")
	}
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/catalog")))
	fields, err := os.ReadFile("testdata/fields.txt")
	require.NoError(t, err)

	for provider, want := range map[string]string{
		"prs":  only21.ReplaceAllString(only22.ReplaceAllString(string(fields), ""), "$1"),
		"mcps": only22.ReplaceAllString(only21.ReplaceAllString(string(fields), ""), "$1"),
	} {
		node := exec.CommandContext(t.Context(), "node", "testdata/read.mjs", installed)
		node.Stdin = strings.NewReader(cantus(t, dir, "export", "--format", "cwr", "--provider", provider))
		got, err := node.CombinedOutput()
		require.NoError(t, err, "%s", got)
		assert.Equal(t, oneFieldALine(want), oneFieldALine(string(got)), provider)
	}
}

var betweenFields = regexp.MustCompile(`\s+(\w+=|[A-Z]{3}:)`)

// oneFieldALine lets the expected fields be laid out for reading.
func oneFieldALine(text string) string {
	return betweenFields.ReplaceAllString(strings.TrimSpace(text), "\n$1")
}
