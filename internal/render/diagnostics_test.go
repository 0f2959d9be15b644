package render

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/hashicorp/hcl/v2"
	"github.com/stretchr/testify/assert"

	"cantus/schema"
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

func at(file string, line int, summary, detail string) *hcl.Diagnostic {
	return &hcl.Diagnostic{Severity: hcl.DiagError, Summary: summary, Detail: detail, Subject: &hcl.Range{Filename: file, Start: hcl.Pos{Line: line}}}
}

func TestRepeatedDiagnosticsAreGroupedByCause(t *testing.T) {
	diags := hcl.Diagnostics{at("a.hcl", 1, "Unknown party", "No party is labelled nort. Declare it.")}
	for line := range 1200 {
		diags = append(diags, at("b.hcl", line+1, "Unknown party", "No party is labelled south. Declare it."))
	}
	diags = append(diags, at("c.hcl", 7, "Rare", "It happens once."))
	assert.Equal(t, `Error: Unknown party (1,201 times)

  on b.hcl line 1

No party is labelled south. Declare it.

Also:
  b.hcl:2, b.hcl:3, b.hcl:4 and 1,196 more: the same.
  a.hcl:1: No party is labelled nort.
`+fullHint+`

Error: Rare

  on c.hcl line 7

It happens once.

`, diagnosticsText(diags, nil))

	var full, annotations strings.Builder
	Diagnostics(&full, diags, nil, Style{Detail: Full})
	assert.Equal(t, 1202, strings.Count(full.String(), "Error: "))
	Annotations(&annotations, diags, "")
	assert.Equal(t, 1202, strings.Count(annotations.String(), "::error "))
}

func TestEveryDiagnosticIsShownOrCounted(t *testing.T) {
	var oneCause, manyCauses, named hcl.Diagnostics
	for i := range 250 {
		oneCause = append(oneCause, at("a.hcl", i+1, "Bad", fmt.Sprint("Value ", i)))
		manyCauses = append(manyCauses, at("a.hcl", i+1, fmt.Sprint("Bad ", i), ""))
		named = append(named, at("a.hcl", i+1, fmt.Sprint("Bad ", i), ""))
		named[i].Extra = schema.Cause("Bad work")
	}
	assert.Contains(t, diagnosticsText(oneCause, nil), "  a.hcl:6: Value 5\n  And 244 more, with other details.\n")
	assert.Contains(t, diagnosticsText(manyCauses, nil), "Error: 50 more not shown.")
	assert.Contains(t, diagnosticsText(named, nil), "Error: Bad work (250 times)")
	assert.Equal(t, 3, strings.Count(diagnosticsText(oneCause[:3], nil), "Error: Bad\n"))
}

func TestAGroupGivesItsExampleOnce(t *testing.T) {
	var diags hcl.Diagnostics
	for _, code := range []string{"A", "B", "C", "D"} {
		detail := fmt.Sprintf("Work %s is gone. Add:\n\n  removed {\n    code = %[1]q\n  }", code)
		diags = append(diags, &hcl.Diagnostic{Severity: hcl.DiagError, Summary: "Gone", Detail: detail})
	}
	assert.Contains(t, diagnosticsText(diags, nil), "  }\n\nAlso:\n  Work B is gone.\n  Work C is gone.\n  Work D is gone.\n")
}
