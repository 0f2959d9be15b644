package render

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cantus/planner"
	"cantus/state"
)

func listOfText(text string) *List {
	return &List{Standings: &planner.Standings{
		Registries: []planner.Registry{{Scope: state.Scope{Provider: "socan"}, Title: "SOCAN", Realm: planner.Production}},
		Steps:      make([][]planner.ManualStep, 1),
		Rows: []planner.StandingRow{{
			WorkName: planner.WorkName{Address: "work.a", Code: "007", Title: text},
			At:       []planner.WorkStanding{{Status: planner.StandingRejected, Reason: text, NeedsPerson: true}},
		}},
	}}
}

func TestListWorkbookHasOnlyText(t *testing.T) {
	const formula = `=HYPERLINK("http://example.com")`
	var out bytes.Buffer
	require.NoError(t, listOfText(formula).Workbook(&out))
	file, err := excelize.OpenReader(&out)
	require.NoError(t, err)
	rows, err := file.GetRows("Works")
	require.NoError(t, err)
	assert.Equal(t, [][]string{
		{"Address", "Code", "Title", "ISWC", "socan status", "socan reason"},
		{"work.a", "007", formula, "", "rejected", formula},
	}, rows)
	for _, cell := range []string{"B2", "C2", "F2"} {
		kind, err := file.GetCellType("Works", cell)
		require.NoError(t, err)
		assert.Equal(t, excelize.CellTypeSharedString, kind, cell)
	}
}

func TestStandingKeepsASocietysWordsAsText(t *testing.T) {
	list := listOfText("No\x1b[2J\n::error::@all <img src=x>")
	plan := &planner.Plan{Standing: list.Summaries(planner.BriefSummary)}
	var out, markdown strings.Builder
	require.NoError(t, list.Text(&out, Style{}))
	require.NoError(t, list.JSON(&out))
	require.NoError(t, PlanText(&out, plan, Style{}))
	require.NoError(t, PlanMarkdown(&markdown, plan, Usual))
	assert.NotContains(t, out.String()+markdown.String(), "\x1b")
	assert.NotRegexp(t, `(?m)^\s*::`, out.String()+markdown.String())
	assert.Contains(t, markdown.String(), "`<img` `src=x>`")
}

func TestDoneCommandQuotesAnUnusualCode(t *testing.T) {
	assert.Equal(t, `cantus done 'socan/withdraw/A $(b) '\''c'`, DoneCommand("socan/withdraw/A $(b) 'c"))
}
