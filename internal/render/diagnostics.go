package render

import (
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"

	"github.com/hashicorp/hcl/v2"
)

// maxCauses is the most errors that are shown unless all are asked for, and also
// the most warnings.
const maxCauses = 200

func bySeverity(diags hcl.Diagnostics) (errs, warnings hcl.Diagnostics) {
	for _, d := range diags {
		if d.Severity == hcl.DiagWarning {
			warnings = append(warnings, d)
		} else {
			errs = append(errs, d)
		}
	}
	return errs, warnings
}

// Diagnostics writes warnings and then errors, each with the line that it is
// about. A cause that is repeated is told once, with its count and some of its
// places. source returns a file's content, or nil; it may be nil itself.
func Diagnostics(w io.Writer, diags hcl.Diagnostics, source func(file string) []byte, style Style) {
	p, files := newPrinter(w, style), sources{read: source, lines: map[string]*sourceLines{}}
	errs, warnings := bySeverity(diags)
	p.causes(warnings, "Warning:", p.Yellow, files)
	p.causes(errs, "Error:", p.Red, files)
	_ = p.Flush()
}

func (p printer) causes(diags hcl.Diagnostics, severity string, paint func(string) string, files sources) {
	left := len(diags)
	for i, c := range causesOf(diags, p.Detail) {
		if i == maxCauses && p.Detail != Full {
			p.line(paint(severity), " ", p.Bold(number(left)+" more not shown."), " ", fullHint)
			p.line()
			return
		}
		left -= c.count()
		p.line(paint(severity), " ", p.Bold(Clean(c.heading())))
		p.line()
		p.diagnostic(c.first(), paint, files)
		if others := c.others(); len(others) > 0 {
			p.line("Also:")
			for _, other := range others {
				p.line(itemIndent, Clean(other))
			}
			p.line(fullHint)
			p.line()
		}
	}
}

// diagnostic writes the place and the detail.
func (p printer) diagnostic(d *hcl.Diagnostic, paint func(string) string, files sources) {
	if at := d.Subject; at != nil && at.Filename != "" {
		where := "  on " + Clean(at.Filename)
		if at.Start.Line > 0 {
			where += fmt.Sprintf(" line %d", at.Start.Line)
		}
		if s, ok := files.snippet(*at); ok {
			p.wholeLine(where, ":")
			p.snippet(s, at.Start.Line, paint)
		} else {
			p.wholeLine(where)
		}
		p.line()
	}
	if d.Detail == "" {
		return
	}
	p.wholeLine(p.WrapParagraphs(CleanLines(strings.TrimRight(d.Detail, "\n"))))
	p.line()
}

// Annotations writes every diagnostic as a GitHub workflow command, which puts it
// on its line of a pull request. dir leads from the repository to the catalogue.
func Annotations(w io.Writer, diags hcl.Diagnostics, dir string) {
	p := newPrinter(w, Style{})
	message := strings.NewReplacer("%", "%25", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	errs, warnings := bySeverity(diags)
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
