package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"
)

// sendingSection is the section of the page that the recipes share.
const sendingSection = "sending-a-change"

var fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")

type pageBlock struct{ language, text string }

// readRecipes returns the fenced blocks of each section of the page, by the section's anchor.
func readRecipes(t *testing.T) map[string][]pageBlock {
	page, err := os.ReadFile("../../docs/recipes.md")
	require.NoError(t, err)
	sections := map[string][]pageBlock{}
	for _, section := range strings.Split(strings.ReplaceAll(string(page), "\r\n", "\n"), "\n## ")[1:] {
		heading, _, _ := strings.Cut(section, "\n")
		var blocks []pageBlock
		for _, match := range fencedBlock.FindAllStringSubmatch(section, -1) {
			blocks = append(blocks, pageBlock{match[1], match[2]})
		}
		sections[strings.ReplaceAll(strings.ToLower(heading), " ", "-")] = blocks
	}
	return sections
}

// TestRecipes follows docs/recipes.md. Each section has a script of its name in
// testdata/recipes, which takes every block from the page and checks the outcome.
func TestRecipes(t *testing.T) {
	for _, program := range []string{"sh", "git"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
	sections := readRecipes(t)
	params := scriptParams(t)
	params.Dir = ""
	for anchor := range sections {
		if anchor != sendingSection {
			params.Files = append(params.Files, filepath.Join("testdata", "recipes", anchor+".txtar"))
		}
	}
	setup := params.Setup
	params.Setup = func(env *testscript.Env) error {
		r := &recipe{left: sections[filepath.Base(env.T().(testing.TB).Name())], sending: sections[sendingSection][0]}
		env.Values[recipeKey{}] = r
		env.Defer(func() {
			if script := env.T().(testing.TB); len(r.left) > 0 && !script.Failed() && !script.Skipped() {
				script.Errorf("the script did not take this block of the page:\n%s", r.left[0].text)
			}
		})
		env.Setenv("YES", filepath.Join(env.WorkDir, "yes"))
		if err := os.WriteFile(env.Getenv("YES"), []byte("yes\n"), 0o600); err != nil {
			return err
		}
		return setup(env)
	}
	params.Cmds["start"] = startCommand
	params.Cmds["next"] = nextCommand
	params.Cmds["send"] = sendCommand
	testscript.Run(t, params)
}

type recipeKey struct{}

// recipe has the blocks of its section that a script has yet to take.
type recipe struct {
	left    []pageBlock
	sending pageBlock
}

// start makes the current folder a repository with the recipes' catalogue, applied.
func startCommand(ts *testscript.TestScript, _ bool, _ []string) {
	testdata := filepath.Join(ts.Getenv("PROJECT"), "internal", "cli", "testdata")
	ts.Check(os.CopyFS(ts.MkAbs("."), os.DirFS(filepath.Join(testdata, "fixture"))))
	ts.Check(os.WriteFile(ts.MkAbs("providers.hcl"), []byte(ts.ReadFile(filepath.Join(testdata, "recipes", "providers.hcl"))), 0o600))
	runShell(ts, `echo .cantus/ > .gitignore; git init -q; git add -A; git commit -qm Start
		cantus apply --auto-approve; cantus status; git add -A; git commit -qm "Record the apply"`)
}

// next takes the section's next block. It runs commands; it adds anything else to
// the file that is named, except for a diff, whose change it makes there.
func nextCommand(ts *testscript.TestScript, _ bool, args []string) {
	r := ts.Value(recipeKey{}).(*recipe)
	if len(r.left) == 0 {
		ts.Fatalf("the page has no more blocks in this section")
	}
	block := r.left[0]
	r.left = r.left[1:]
	switch {
	case (block.language == "sh") != (len(args) == 0):
		ts.Fatalf("the next block is in %s, and only one of commands takes no file", block.language)
	case block.language == "sh":
		runShell(ts, block.text)
	case block.language == "diff":
		replaceCommand(ts, false, []string{args[0], sideOf(block.text, '-'), sideOf(block.text, '+')})
	default:
		held, _ := os.ReadFile(ts.MkAbs(args[0]))
		ts.Check(os.WriteFile(ts.MkAbs(args[0]), append(held, block.text...), 0o600))
	}
}

// sideOf returns the text before a diff, or after it.
func sideOf(diff string, mark byte) string {
	var text strings.Builder
	for line := range strings.Lines(diff) {
		if line[0] == mark || line[0] == ' ' {
			text.WriteString(line[1:])
		}
	}
	return text.String()
}

// send runs the commands that the recipes share. It follows `ttyin -stdin $YES`, which answers apply.
func sendCommand(ts *testscript.TestScript, _ bool, _ []string) {
	runShell(ts, ts.Value(recipeKey{}).(*recipe).sending.text)
}

// runShell fails if any command does. A shell would pass over one that fails before &&.
func runShell(ts *testscript.TestScript, commands string) {
	ts.Logf("%s", commands)
	ts.Check(ts.Exec("sh", "-e", "-c", strings.ReplaceAll(commands, " && ", "; ")))
}
