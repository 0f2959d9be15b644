package scaffold_test

import (
	"flag"
	"os"
	"path"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/catalog/scaffold"
)

var update = flag.Bool("update", false, "rewrite examples/ci from the templates")

func TestExamplesAreWhatInitWrites(t *testing.T) {
	for _, host := range []string{"github", "gitlab"} {
		files, err := scaffold.CI{Host: host}.Workflows()
		require.NoError(t, err)
		for _, file := range files {
			example := filepath.Join("../../../examples/ci", host, path.Base(file.Name))
			if *update {
				require.NoError(t, os.WriteFile(example, file.Content, 0o644))
			}
			content, err := os.ReadFile(example)
			require.NoError(t, err)
			assert.Equal(t, string(file.Content), string(content), "run go test ./internal/catalog/scaffold -update")
		}
	}
}

func TestWorkflowsForASubfolder(t *testing.T) {
	files, err := scaffold.CI{Host: "github", Source: "rights/cantus@v1", Directory: `music/"été": #1`}.Workflows()
	require.NoError(t, err)
	assert.Equal(t, ".github/workflows/cantus-check-music-été-1.yml", files[0].Name)
	assert.Contains(t, string(files[0].Content), `directory: "music/\"été\": #1"`)
	assert.Contains(t, string(files[0].Content), "uses: rights/cantus@v1")
}

func TestWorkflowsRefuse(t *testing.T) {
	for reason, ci := range map[string]scaffold.CI{
		`none for "jenkins"`: {Host: "jenkins"},
		"OWNER/NAME@REF":     {Host: "github", Source: "rights/cantus"},
		"rename the folder":  {Host: "gitlab", Directory: "$HOME"},
	} {
		_, err := ci.Workflows()
		assert.ErrorContains(t, err, reason)
	}
}

func TestWriteNeverOverwrites(t *testing.T) {
	dir := t.TempDir()
	for _, content := range []string{"first", "second"} {
		written, err := scaffold.File{Name: "a/b.yml", Content: []byte(content)}.Write(dir)
		require.NoError(t, err)
		assert.Equal(t, content == "first", written)
	}
	content, err := os.ReadFile(filepath.Join(dir, "a/b.yml"))
	require.NoError(t, err)
	assert.Equal(t, "first", string(content))
}
