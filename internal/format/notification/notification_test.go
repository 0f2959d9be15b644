package notification

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

func read(t *testing.T, content string) ([]schema.ISWC, error) {
	name := filepath.Join(t.TempDir(), "notifications")
	require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
	return ReadFiles([]string{name})
}

func TestISWCsAreFoundInAnyLayout(t *testing.T) {
	const list = "T9000000022\r\nT9000000011"
	for layout, content := range map[string]string{
		"JSON":          `{"toIswc":"T9000000022","fromIswc":"T9000000011","iswc":"T9000000011","at":"2030-01-02T03:04:05"}`,
		"fixed width":   "CSN0000000100000000101NIGHTT9000000011T900000002220300102",
		"punctuated":    "t-900.000.001-1;T 900 000 002 2",
		"mistyped":      list + " T9000000034 T900000003",
		"UTF-16":        "\xff\xfe" + strings.Join(strings.Split(list, ""), "\x00") + "\x00",
		"one long line": strings.Repeat("x", 3<<20) + list,
	} {
		found, err := read(t, content)
		require.NoError(t, err)
		assert.Equal(t, []schema.ISWC{"T9000000011", "T9000000022"}, found, layout)
	}
}

func TestACompressedFileIsNotTakenForAnEmptyOne(t *testing.T) {
	_, err := read(t, "PK\x03\x04")
	require.ErrorContains(t, err, "unpack it first")

	found, err := read(t, "")
	require.NoError(t, err)
	assert.Empty(t, found)
}
