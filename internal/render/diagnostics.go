package render

import (
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"

	"github.com/hashicorp/hcl/v2"
)

const (
	// maxShown is the most errors shown, and also the most warnings.
	maxShown = 200
	// maxAlike is the most warnings shown with one summary.
	maxAlike  = 5
	wrapWidth = 78
)

// triage chooses the diagnostics to show. A last one of each kind counts the rest.
func triage(diags hcl.Diagnostics) (errs, warnings hcl.Diagnostics) {
	var errorCount, otherWarnings int
	var repeated []string
	alike := map[string]int{}
	for _, d := range diags {
		switch {
		case d.Severity != hcl.DiagWarning:
			if errorCount++; errorCount <= maxShown {
				errs = append(errs, d)
			}
		case alike[d.Summary] >= maxAlike:
			if alike[d.Summary]++; alike[d.Summary] == maxAlike+1 {
				repeated = append(repeated, d.Summary)
			}
		case len(warnings) < maxShown:
			alike[d.Summary]++
			warnings = append(warnings, d)
		default:
			otherWarnings++
		}
	}
	rest := func(severity hcl.DiagnosticSeverity, n int, noun, suffix string) *hcl.Diagnostic {
		return &hcl.Diagnostic{Severity: severity, Summary: Count(n, noun) + " not shown" + suffix}
	}
	for _, summary := range repeated {
		warnings = append(warnings, rest(hcl.DiagWarning, alike[summary]-maxAlike, "more warning", ": "+summary))
	}
	if otherWarnings > 0 {
		warnings = append(warnings, rest(hcl.DiagWarning, otherWarnings, "other warning", ""))
	}
	if errorCount > maxShown {
		errs = append(errs, rest(hcl.DiagError, errorCount-maxShown, "more error", ""))
	}
	return errs, warnings
}

// Diagnostics writes warnings and then errors, each with the line that it is
// about. source returns a file's content, or nil; it may be nil itself.
func Diagnostics(w io.Writer, diags hcl.Diagnostics, source func(file string) []byte, style Style) {
	p, files := newPrinter(w, style), sources{read: source, lines: map[string]*sourceLines{}}
	errs, warnings := triage(diags)
	for _, d := range warnings {
		p.diagnostic(d, "Warning:", p.Yellow, files)
	}
	for _, d := range errs {
		p.diagnostic(d, "Error:", p.Red, files)
	}
	_ = p.Flush()
}

func (p printer) diagnostic(d *hcl.Diagnostic, severity string, paint func(string) string, files sources) {
	p.line(paint(severity), " ", p.Bold(Clean(d.Summary)))
	p.line()
	if at := d.Subject; at != nil && at.Filename != "" {
		where := "  on " + Clean(at.Filename)
		if at.Start.Line > 0 {
			where += fmt.Sprintf(" line %d", at.Start.Line)
		}
		if s, ok := files.snippet(*at); ok {
			p.line(where, ":")
			p.snippet(s, at.Start.Line, paint)
		} else {
			p.line(where)
		}
		p.line()
	}
	if d.Detail == "" {
		return
	}
	for _, paragraph := range splitLines(strings.TrimRight(d.Detail, "\n")) {
		for _, line := range wrap(paragraph) {
			p.line(Clean(line))
		}
	}
	p.line()
}

// wrap breaks a paragraph between words. An indented line and a command in
// backticks are there to be copied, and stay whole.
func wrap(paragraph string) (lines []string) {
	if strings.HasPrefix(paragraph, " ") || strings.HasPrefix(paragraph, "\t") {
		return []string{paragraph}
	}
	start, end, used, quoted := 0, 0, 0, false
	pairs := strings.Count(paragraph, "`")%2 == 0
	for i, r := range paragraph + " " {
		quoted = quoted != (r == '`' && pairs)
		if r != ' ' || quoted {
			continue
		}
		word := displayWidth(paragraph[end:i])
		if used+word > wrapWidth && end > start {
			lines, start, used = append(lines, paragraph[start:end]), end+1, -1
		}
		end, used = i, used+word
	}
	return append(lines, paragraph[start:])
}

// Annotations writes diagnostics as GitHub workflow commands, which put each on
// its line of a pull request. dir leads from the repository to the catalogue.
func Annotations(w io.Writer, diags hcl.Diagnostics, dir string) {
	p := newPrinter(w, Style{})
	message := strings.NewReplacer("%", "%25", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	errs, warnings := triage(diags)
	for _, d := range append(errs, warnings...) {
		var where string
		if at := d.Subject; at != nil && at.Filename != "" {
			file := path.Join(filepath.ToSlash(dir), filepath.ToSlash(at.Filename))
			where = "file=" + property.Replace(Clean(file)) + annotationRange(*at) + ","
		}
		// A job's log shows the message without the title.
		text := d.Summary
		if d.Detail != "" {
			text += ": " + d.Detail
		}
		p.line("::", severityOf(d), " ", where, "title=", property.Replace(Clean(d.Summary)), "::", message.Replace(CleanLines(text)))
	}
	_ = p.Flush()
}

// annotationRange has columns only within one line, as GitHub requires.
func annotationRange(at hcl.Range) string {
	switch {
	case at.Start.Line < 1:
		return ""
	case at.End.Line > at.Start.Line:
		return fmt.Sprintf(",line=%d,endLine=%d", at.Start.Line, at.End.Line)
	case at.Start.Column < 1:
		return fmt.Sprintf(",line=%d", at.Start.Line)
	}
	return fmt.Sprintf(",line=%d,col=%d,endColumn=%d", at.Start.Line, at.Start.Column, max(at.End.Column, at.Start.Column))
}

func severityOf(d *hcl.Diagnostic) string {
	if d.Severity == hcl.DiagWarning {
		return "warning"
	}
	return "error"
}

type jsonDiagnostic struct {
	Severity  string `json:"severity"`
	Summary   string `json:"summary"`
	Detail    string `json:"detail"`
	File      string `json:"file,omitempty"`
	Line      int    `json:"line,omitempty"`
	Column    int    `json:"column,omitempty"`
	EndLine   int    `json:"end_line,omitempty"`
	EndColumn int    `json:"end_column,omitempty"`
}

// DiagnosticsJSON writes every diagnostic for a program.
func DiagnosticsJSON(w io.Writer, diags hcl.Diagnostics) error {
	warnings := 0
	for _, d := range diags {
		if d.Severity == hcl.DiagWarning {
			warnings++
		}
	}
	o := newObject(w)
	o.field("valid", warnings == len(diags))
	o.field("error_count", len(diags)-warnings)
	o.field("warning_count", warnings)
	o.array("diagnostics", len(diags), func(i int) any {
		d := diags[i]
		var at hcl.Range
		if d.Subject != nil {
			at = *d.Subject
		}
		return jsonDiagnostic{severityOf(d), d.Summary, d.Detail, at.Filename, at.Start.Line, at.Start.Column, at.End.Line, at.End.Column}
	})
	return o.close()
}
