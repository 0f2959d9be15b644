package report_test

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/render/report"
	"cantus/internal/test/browsertest"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// hostile would be markup, script, a template or a change of direction, were it not text.
var hostile = `</script></noscript></title><!--<script><img src=x onerror="console.log(1)">'" &amp; {{.}} ${x} \ ` +
	"\u2028\u2029 \u202eשיר הים " + strings.Repeat("Long", 60)

const hostileCode = `a/b?c#d%e "<f>`

var hostileWork = "#/work/" + url.PathEscape(hostileCode)

// oneWorkReport has the same text everywhere. It is not made from HCL, whose rules
// would refuse some text and so hide a fault of the page's.
func oneWorkReport(text string) *report.Report {
	party := &schema.Party{Label: "odd", Name: text}
	work := &schema.Work{
		Code: hostileCode, Title: text, Notes: text, Tags: []string{text},
		Writers: []schema.Writer{{Party: party, Role: "C", Share: 100 * schema.Percent, Rights: &schema.WriterRights{Controlled: true}}},
	}
	scope := state.Scope{Provider: "odd"}
	return &report.Report{
		Title: text, Parties: []*schema.Party{party}, Recipient: party, Warnings: []string{text},
		Standings: &planner.Standings{
			Registries: []planner.Registry{{Scope: scope, Title: text}},
			Steps:      [][]planner.ManualStep{{{Name: "step", Instruction: text, Step: state.Step{Title: text, Detail: text}}}},
			Rows: []planner.StandingRow{{
				Work: work, WorkName: planner.WorkName{Code: work.Code, Title: text},
				At: []planner.WorkStanding{{Status: planner.StandingRejected, Reason: text, NeedsPerson: true}},
			}},
		},
		History: map[string][]*report.Event{work.Code: {
			{Action: text, Text: text, Answer: &report.Answer{Scope: scope}},
			{Change: &report.Change{Commit: "1", Author: text, Subject: text, Differences: []schema.Difference{{Path: text, Before: text, After: text}}}},
		}},
	}
}

func write(t *testing.T, r *report.Report) (name string) {
	file, err := os.Create(filepath.Join(t.TempDir(), "report.html"))
	require.NoError(t, err)
	defer file.Close()
	require.NoError(t, r.Write(file))
	return file.Name()
}

func testHostileText(t *testing.T, tab *browsertest.Tab, p pages) {
	exactly := func(selector string) {
		assert.Equal(t, hostile, browsertest.Eval[string](tab, `document.querySelector("`+selector+`").textContent`), selector)
		assert.Equal(t, 2, browsertest.Eval[int](tab, `document.querySelectorAll("script, img").length`), "the page has only its own two scripts")
	}
	tab.Open(p.hostile, "")
	exactly(".brand")
	exactly(".concern p a")
	follow(tab, ".concern p a")
	for _, selector := range []string{"#view h1", ".registrations .reason", "#owners th a", ".differences b"} {
		exactly(selector)
	}
	visit(tab, "#/works?q="+url.QueryEscape(hostile))
	exactly("[role=status] bdi")
	follow(tab, "tbody th a")
	exactly("#view h1")
	visit(tab, "#/party/odd")
	exactly("#view h1")
}

// testPolicy also shows that a tab would notice the errors which no other test causes.
func testPolicy(t *testing.T, tab *browsertest.Tab, p pages) {
	tab.Open(p.whole, "")
	refused := browsertest.Eval[[]string](tab, `new Promise(done => {
		const refused = [];
		addEventListener("securitypolicyviolation", (event) => refused.push(event.effectiveDirective) === 3 && done(refused));
		document.body.setAttribute("style", "display: none");
		new Image().src = "beside-the-report.png";
		try { document.body.innerHTML = "<b>"; } catch {}
	})`)
	assert.ElementsMatch(t, []string{"style-src-attr", "img-src", "require-trusted-types-for"}, refused)
	assert.Len(t, tab.Texts("h1"), 1)
	assert.NotEmpty(t, tab.TakeIncidents())
}
