package render

import (
	"encoding/json"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/planner"
	"cantus/schema"
)

func hostileText(random *rand.Rand) string {
	pieces := []string{
		" ", " ", " ", "    ", "\n", "\r", "\t", "`", "``", strings.Repeat("`", 90), `\`, "|", `\|`, "*", "_", "~~", "#", "[", "(", ")", `"`, ":", ".", "!", "-", "1.", "Été", "曲",
		"<img src=x>", "</details>", "</code>", "<!--", "&lt;", "[x](https://example.com)", "https://example.com", "www.example.com", "ada@example.com",
		"@octocat", "#123", "GH-123", "a5c3785ed8d6", ":smile:", "$x$", "::error::x", "##[error]", "\x1b[2J", "\u009b", "\u202e", "\u2028", "\xff",
	}
	var b strings.Builder
	for range 1 + random.IntN(5) {
		b.WriteString(pieces[random.IntN(len(pieces))])
	}
	return b.String()
}

// hostilePlan is the plan with every action, with every text that a user or a
// registry supplies replaced.
func hostilePlan(text func() string) *planner.Plan {
	plan := everyAction()
	spoil := func(fields ...*string) {
		for _, field := range fields {
			if *field != "" {
				*field = text()
			}
		}
	}
	for _, c := range plan.Changes {
		spoil(&c.Title, &c.Note, &c.Code, &c.Address)
		for i := range c.Differences {
			d := &c.Differences[i]
			spoil(&d.Path, &d.Before, &d.After, &d.Party, &d.Holder)
		}
	}
	update := plan.Changes[slices.IndexFunc(plan.Changes, alters)]
	update.Gains = []schema.Gain{{Holder: text(), ID: text(), Namesake: true, Share: 1}}
	for _, kind := range []planner.DangerKind{planner.AnotherSong, planner.WorkLetGo, planner.WriterLetGo, planner.AnotherAccount} {
		update.Dangers = append(update.Dangers, planner.Danger{Kind: kind, Former: text(), Note: text()})
	}
	plan.Changes[0].Dangers = []planner.Danger{{Kind: planner.ReusedCode, Former: text(), Note: text()}}
	f := &plan.Findings[0]
	f.Address, f.Title, f.Note = text(), text(), text()
	plan.Providers[0].Registry.Scope.Account = text()
	plan.Warnings = []schema.Problem{{Place: schema.Place{File: text()}, Summary: text(), Detail: text()}}
	return plan
}

// outsideCode drops what Markdown or HTML would show as code from a line.
func outsideCode(t *testing.T, line string) string {
	if strings.HasPrefix(line, "<details>") || line == "</details>" {
		line = regexp.MustCompile(`<code>[^<]*</code>`).ReplaceAllString(line, "code")
		return regexp.MustCompile(`^<details><summary>|</?b>|</summary>$|^</details>$|&#34;|&amp;`).ReplaceAllString(line, "")
	}
	var outside strings.Builder
	fence := ""
	for _, token := range backtickRuns.FindAllString(line, -1) {
		switch {
		case fence == "" && token[0] == '`':
			fence = token
			require.Less(t, len(fence), 80)
			outside.WriteString("code")
		case fence == "":
			outside.WriteString(token)
		case token == fence:
			fence = ""
		}
	}
	require.Empty(t, fence, line)
	return outside.String()
}

var (
	backtickRuns = regexp.MustCompile("`+|[^`]+")
	liveMarkup   = regexp.MustCompile(`[<@$\\\[_~]|&\w|#\d|GH-\d|://|www\.|:\w+:|a5c3785|^(- )?(\d+[.)] |    )`)
	logControl   = regexp.MustCompile(`(?m)^\s*::|##\[|[\x00-\x09\x0b-\x1f\x7f-\x9f\x{202e}\x{2028}]`)
)

func TestHostileTextStaysText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := func() string { return hostileText(random) }
	for range 60 {
		plan := hostilePlan(text)
		for _, all := range []formats{
			planFormats(plan),
			diffFormats(&Comparison{Base: text(), Head: text(), Changes: plan.Changes, Warnings: plan.Warnings}),
			driftFormats(&planner.DriftReport{Registry: plan.Providers[0].Registry, Findings: plan.Findings}),
		} {
			for extension, write := range all {
				out := written(t, write)
				require.True(t, utf8.ValidString(out))
				require.Empty(t, logControl.FindString(out), out)
				if extension == "md" {
					checkMarkdown(t, out)
				}
			}
		}
		var decoded struct{ Changes []struct{ Title string } }
		require.NoError(t, json.Unmarshal([]byte(written(t, planFormats(plan)["json"])), &decoded))
		assert.Equal(t, string([]rune(plan.Changes[0].Title)), decoded.Changes[0].Title)
	}
}

func checkMarkdown(t *testing.T, out string) {
	for _, line := range splitLines(out) {
		require.Empty(t, liveMarkup.FindString(outsideCode(t, line)), line)
		if strings.HasPrefix(line, "|") {
			require.Equal(t, 4, strings.Count(line, "|")-strings.Count(line, `\|`), line)
			require.NotContains(t, line, `\\|`)
		}
	}
}

func TestHostileDiagnosticsStayText(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	text := func() string { return hostileText(random) }
	for range 500 {
		source, at := []byte(text()+text()), random.IntN(20)
		diags := hcl.Diagnostics{{Summary: text(), Detail: strings.Repeat(text(), 9), Subject: &hcl.Range{
			Filename: text(), Start: hcl.Pos{Line: 1, Byte: at}, End: hcl.Pos{Line: 1, Byte: at + random.IntN(20)},
		}}}
		out := diagnosticsText(diags, source) + written(t, func(w io.Writer) error { return DiagnosticsJSON(w, diags) })
		require.Empty(t, logControl.FindString(out), out)

		var annotation strings.Builder
		Annotations(&annotation, diags, text())
		require.Regexp(t, `^::error file=[^:,\n]+,line=1,title=[^:,\n]+::[^\r\n]*\n$`, annotation.String())

		clean := Clean(text())
		require.Equal(t, clean, Clean(clean))
	}
}
