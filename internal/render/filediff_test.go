package render

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func fileDiff(t *testing.T, before, after string) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, FileDiff(&out, "works.hcl", []byte(before), []byte(after), Style{}))
	return out.String()
}

func TestGitAppliesAFileDiff(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not installed")
	}
	var many strings.Builder
	for i := range 500 {
		fmt.Fprintf(&many, "work \"w%d\" {\n\tto = a\n\n\tshare = 50\n\tparty = a\n}\n", i)
	}
	sold := strings.ReplaceAll(many.String(), "= a", "= b")
	for name, texts := range map[string][2]string{
		"many changes":    {many.String(), sold},
		"CRLF":            {"a\r\nb\r\n", "a\r\nc\r\n"},
		"no last newline": {"a\nb", "a\nb\nc"},
		"emptied":         {"a\nb\n", ""},
	} {
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(dir, "works.hcl"), []byte(texts[0]), 0o644))
		apply := exec.Command("git", "-c", "core.autocrlf=false", "apply")
		apply.Dir = dir
		apply.Stdin = strings.NewReader(fileDiff(t, texts[0], texts[1]))
		output, err := apply.CombinedOutput()
		require.NoError(t, err, "%s: %s", name, output)
		patched, _ := os.ReadFile(filepath.Join(dir, "works.hcl"))
		require.Equal(t, texts[1], string(patched), name)
	}
	require.Equal(t, 1000, strings.Count(fileDiff(t, many.String(), sold), "\n-"), "only the changed lines are removed")
}

func TestFileDiffShowsText(t *testing.T) {
	require.Empty(t, fileDiff(t, "a\n", "a\n"))
	require.Contains(t, fileDiff(t, "a\n", "# \x1b[2J\n"), `+# \x1b[2J`)
	require.Contains(t, fileDiff(t, "\xff\xfea\x00\n\x00", "\xff\xfe\xe9\x00\n\x00"), "-a\n+é\n")
}
