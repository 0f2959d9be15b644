package cli_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/cli"
)

// variants are the files of a catalogue, each in the forms that it can take.
// The first forms make a valid catalogue; some others break it from afar.
var variants = map[string][]string{
	"parties.hcl": {
		party("ada", "Roy", 199), party("ada", "Gagné", 199), party("ada", "Roy", 297), party("ada", "Roy", 198), party("eve", "Roy", 199),
	},
	"deal.hcl": {
		split("local.share", "100 - local.share"), split("60", "40"), split("local.share", "50"), split("local.missing", "50"),
	},
	"locals.hcl": {
		`locals { share = 50 }`, `locals { share = 70 }`, "locals {\n  share = 25 * local.two\n  two = 2\n}", `locals { share = local.share }`, "",
	},
	"words.hcl": {
		`locals { word = "Dawn" }`, `locals { word = "Dusk" }`, `locals { word = "At ${local.share}" }`, `locals { word = `,
	},
	"works.hcl": {
		cue("a", `"${local.word} I"`) + cue("b", `"Plain"`), cue("b", `"Plain"`) + cue("renamed", `"${local.word} I"`), cue("a", `"Fixed"`) + cue("b", `"Plain"`),
	},
}

func party(label, name string, ipi int) string {
	return fmt.Sprintf("party %q {\n  last_name = %q\n  ipi = %d\n}\nparty \"north\" { name = \"North\" }\n", label, name, ipi)
}

func split(writer, publisher string) string {
	return fmt.Sprintf("split \"deal\" {\n  writer {\n    party = party.ada\n    role = \"C\"\n    share = %s\n  }\n"+
		"  publisher {\n    party = party.north\n    share = %s\n  }\n}\n", writer, publisher)
}

func cue(label, title string) string {
	return fmt.Sprintf("work %q {\n  code = %q\n  title = %s\n  split = split.deal\n}\n", label, strings.Replace(label, "renamed", "a", 1), title)
}

// run runs a command in this process, and returns all that a user would see.
func run(t *testing.T, cacheDir string, args ...string) string {
	t.Helper()
	var output bytes.Buffer
	system := cli.NewSystem()
	system.Args, system.Stdout, system.Stderr, system.Network = args, &output, &output, loopbackOnly{}
	system.Getenv = func(name string) string { return map[string]string{"CANTUS_CACHE_DIR": cacheDir}[name] }
	code := cli.Run(t.Context(), system)
	return fmt.Sprint("exit ", code, "\n", output.String())
}

func TestTheCacheNeverChangesAPlan(t *testing.T) {
	dir, cacheDir := t.TempDir(), t.TempDir()
	// A cache inside the catalogue is refused, so this run has none.
	noCache := filepath.Join(dir, "cache")
	write := func(name, text string) {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	providers, err := os.ReadFile("../../examples/catalog/providers.hcl")
	require.NoError(t, err)
	write("providers.hcl", string(providers))
	names := []string{"parties.hcl", "deal.hcl", "locals.hcl", "words.hcl", "works.hcl"}
	for _, name := range names {
		write(name, variants[name][0])
	}
	require.Contains(t, run(t, cacheDir, "-C", dir, "apply", "--auto-approve"), "exit 0")

	random, seen := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for range 400 {
		name := names[random.IntN(len(names))]
		write(name, variants[name][random.IntN(len(variants[name]))*random.IntN(2)])
		args := []string{"-C", dir, "plan", "--refresh", "none", "--detailed-exitcode"}
		want := run(t, noCache, args...)
		require.Equal(t, want, run(t, cacheDir, args...))
		seen[want[:len("exit 0")]]++
	}
	for _, outcome := range []string{"exit 0", "exit 1", "exit 2"} {
		assert.Greater(t, seen[outcome], 20, outcome)
	}
	assert.NoDirExists(t, noCache)
	assert.DirExists(t, filepath.Join(cacheDir, "parsed"))
}
