package render

import (
	"regexp"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestWrap(t *testing.T) {
	colour := Style{Colour: true}
	for name, test := range map[string]struct{ text, want string }{
		"prose hangs": {
			"The works of a failed file are planned again by the next apply.",
			"The works of a failed file are planned\n  again by the next apply.",
		},
		"an item hangs under its words": {
			"  ! Delete: work.gale is deleted at the registry.",
			"  ! Delete: work.gale is deleted at the\n    registry.",
		},
		"a column goes on under itself": {
			"  -a  undo what was applied from a commit that is gone",
			"  -a  undo what was applied from a\n      commit that is gone",
		},
		"a command in a sentence is one word": {
			"To check it all, run `cantus plan --refresh all`.",
			"To check it all, run\n  `cantus plan --refresh all`.",
		},
		"a path is never cut": {
			"Wrote albums/2026/the-long-way-home/second-disc/works.hcl today",
			"Wrote\n  albums/2026/the-long-way-home/second-disc/works.hcl\n  today",
		},
		"HCL stays whole": {
			`    title = "The Long Way Home, Part Two # of Three"`,
			`    title = "The Long Way Home, Part Two # of Three"`,
		},
		"a command stays whole, below its comment": {
			"  cantus state account-for first.xlsx second.xlsx  # both",
			"  # both\n  cantus state account-for first.xlsx second.xlsx",
		},
		"wide characters take two columns": {
			"春の海 春の海 春の海 春の海 春の海 春の海",
			"春の海 春の海 春の海 春の海 春の海\n  春の海",
		},
		"combining marks take none": {
			strings.Repeat("e\u0301te\u0301 ", 9) + "four",
			strings.Repeat("e\u0301te\u0301 ", 9) + "four",
		},
		"colour takes none": {
			colour.Red("Error:") + " " + colour.Bold("this line has just forty columns.") + " More",
			colour.Red("Error:") + " " + colour.Bold("this line has just forty columns.") + "\n  More",
		},
		"no line is made to command a runner": {
			"A title that has room for just this one ::error::no",
			"A title that has room for just this\n  one ::error::no",
		},
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, test.want, Style{Width: 40}.Wrap(test.text))
			assert.Equal(t, test.text, Style{}.Wrap(test.text))
		})
	}
}

func TestALongExampleIsContinued(t *testing.T) {
	assert.Equal(t, "  cantus import songs.csv \\\n    --publisher 'North Star Music' \\\n    --dry-run --out new.hcl\n",
		Style{Width: 40}.ContinueCommands("  cantus import songs.csv --publisher 'North Star Music' --dry-run --out new.hcl\n"))
}

func TestATableFitsAndLosesNoWord(t *testing.T) {
	cell := rapid.StringMatching(`([a-zé曲]{1,9} ){0,6}[a-z]{0,18}`)
	rapid.Check(t, func(t *rapid.T) {
		width, columns := rapid.IntRange(30, 120).Draw(t, "width"), rapid.IntRange(1, 9).Draw(t, "columns")
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, columns, columns), 1, 4).Draw(t, "rows")
		var out strings.Builder
		Table(&out, Style{Width: width}, nil, rows)
		var want []string
		for _, row := range rows {
			want = append(want, strings.Fields(strings.Join(row, " "))...)
		}
		assert.ElementsMatch(t, want, strings.Fields(out.String()))
		assertFits(t, out.String(), width)
	})
}

func assertFits(t assert.TestingT, text string, width int) {
	for line := range strings.SplitSeq(text, "\n") {
		assert.LessOrEqual(t, displayWidth(line), width, line)
	}
}

func TestAPlanOnATerminalHasTheSameWords(t *testing.T) {
	var out strings.Builder
	require.NoError(t, PlanText(&out, everyAction(), Style{Colour: true, Width: 60}))
	assertFits(t, out.String(), 60)
	plain := regexp.MustCompile("\x1b\\[\\d+m").ReplaceAllString(out.String(), "")
	assert.ElementsMatch(t, strings.Fields(written(t, planFormats(everyAction())["txt"])), strings.Fields(plain))
}

func TestASnippetKeepsItsMarksOnATerminal(t *testing.T) {
	source := "  half = { party = party.ada, role = \"CA\", share = nope, publishers = [party.north] }\n"
	var out strings.Builder
	diags := hcl.Diagnostics{{Severity: hcl.DiagError, Summary: "Unknown name", Subject: rangeOf(source, "nope")}}
	Diagnostics(&out, diags, func(string) []byte { return []byte(source) }, Style{Width: 40})
	assert.Contains(t, out.String(), "     1 | … role = \"CA\", share = nope, …\n       |                        ^^^^\n")
}
