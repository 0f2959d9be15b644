package render

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/stretchr/testify/assert"
)

func diagnosticsText(diags hcl.Diagnostics, source []byte) string {
	var out strings.Builder
	Diagnostics(&out, diags, func(string) []byte { return source }, Style{})
	return out.String()
}

func rangeOf(source, text string) *hcl.Range {
	at := strings.Index(source, text)
	line := 1 + strings.Count(source[:at], "\n")
	return &hcl.Range{Filename: "works.hcl", Start: hcl.Pos{Line: line, Column: 3, Byte: at}, End: hcl.Pos{Line: line, Column: 9, Byte: at + len(text)}}
}

func TestDiagnostics(t *testing.T) {
	source := "\ufeffwork \"aurora\" {\r\n\ttitle = \"曲 été\" + nope\r\n" + strings.Repeat("é", 5000) + " needle " + strings.Repeat("é", 5000)
	diags := hcl.Diagnostics{
		{Severity: hcl.DiagError, Summary: "Unknown name", Detail: "It is 100% unknown.", Subject: rangeOf(source, "nope")},
		{Severity: hcl.DiagError, Summary: "Long line", Subject: rangeOf(source, "needle")},
		{Severity: hcl.DiagError, Summary: "No offsets", Subject: &hcl.Range{Filename: "works.hcl", Start: hcl.Pos{Line: 2}}},
		{Severity: hcl.DiagError, Summary: "Past the end", Subject: &hcl.Range{Filename: "works.hcl", Start: hcl.Pos{Line: 9}, End: hcl.Pos{Line: 11}}},
		{Severity: hcl.DiagWarning, Summary: "Odd label, really", Subject: rangeOf(source, `"aurora"`)},
		{Severity: hcl.DiagError, Summary: "Work is no longer declared", Detail: "Nothing is withdrawn by omission, so restore the block, or run `cantus drift --accept work.aurora`, or add:\n\n" +
			"  removed {\n    code   = \"NS0001\"\n    reason = \"clerical error\" # or forget = true, to send nothing at all to any of the registries\n  }"},
	}
	golden(t, "diagnostics.txt", diagnosticsText(diags, []byte(source)))
	golden(t, "diagnostics.json", written(t, func(w io.Writer) error { return DiagnosticsJSON(w, diags) }))
	var out strings.Builder
	Annotations(&out, diags, "music/")
	golden(t, "annotations.txt", out.String())

	out.Reset()
	Diagnostics(&out, diags[:1], nil, Style{})
	assert.Equal(t, "Error: Unknown name\n\n  on works.hcl line 2\n\nIt is 100% unknown.\n\n", out.String())
	assert.JSONEq(t, `{"format_version": 1, "valid": true, "error_count": 0, "warning_count": 0, "diagnostics": []}`,
		written(t, func(w io.Writer) error { return DiagnosticsJSON(w, nil) }))
}

func TestManyDiagnosticsAreCounted(t *testing.T) {
	diags := slices.Repeat(hcl.Diagnostics{{Severity: hcl.DiagError, Summary: "Bad"}, {Severity: hcl.DiagWarning, Summary: "Odd"}}, 1500)
	text := diagnosticsText(append(diags, &hcl.Diagnostic{Severity: hcl.DiagWarning, Summary: "Rare"}), nil)
	assert.Equal(t, 200, strings.Count(text, "Error: Bad"))
	assert.Equal(t, 5, strings.Count(text, "Warning: Odd"))
	assert.Contains(t, text, "Warning: Rare")
	assert.Contains(t, text, "1,300 more errors not shown")
	assert.Contains(t, text, "1,495 more warnings not shown: Odd")
}
