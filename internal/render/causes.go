package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"cantus/schema"
)

const (
	// maxWordings is the most differing details that are given for one cause.
	maxWordings = 6
	fullHint    = "Add `--full` to see each one."
)

// cause is the diagnostics that one rule has raised. Those whose details are the
// same too are together, and the commonest come first.
type cause []hcl.Diagnostics

// causeOf is what the rule that raised a diagnostic calls it. That is its summary,
// unless the rule has said otherwise.
func causeOf(d *hcl.Diagnostic) schema.Cause {
	if named, ok := hcl.DiagnosticExtra[schema.Cause](d); ok {
		return named
	}
	return schema.Cause(d.Summary)
}

// causesOf groups diagnostics of one severity. Each stays in its place and by
// itself, unless its cause is repeated.
func causesOf(diags hcl.Diagnostics, detail Detail) (causes []cause) {
	repeated := map[schema.Cause]hcl.Diagnostics{}
	for _, alike := range groupBy(diags, causeOf) {
		if detail != Full && len(alike) >= minAlike {
			repeated[causeOf(alike[0])] = alike
		}
	}
	told := map[schema.Cause]bool{}
	for _, d := range diags {
		switch name := causeOf(d); {
		case repeated[name] == nil:
			causes = append(causes, cause{{d}})
		case !told[name]:
			causes = append(causes, newCause(repeated[name]))
			told[name] = true
		}
	}
	return causes
}

func newCause(alike hcl.Diagnostics) (c cause) {
	for _, same := range groupBy(alike, func(d *hcl.Diagnostic) string { return d.Detail }) {
		c = append(c, same)
	}
	slices.SortStableFunc(c, func(a, b hcl.Diagnostics) int { return cmp.Compare(len(b), len(a)) })
	return c
}

// first is the diagnostic that is shown whole.
func (c cause) first() *hcl.Diagnostic { return c[0][0] }

func (c cause) count() (n int) {
	for _, same := range c {
		n += len(same)
	}
	return n
}

// heading is the summary, with the count if there are several.
func (c cause) heading() string {
	if c.count() == 1 {
		return c.first().Summary
	}
	return fmt.Sprintf("%s (%s)", causeOf(c.first()), Count(c.count(), "time"))
}

// others say where else the cause is found, and what is different there.
func (c cause) others() (lines []string) {
	if rest := c[0][1:]; len(rest) > 0 {
		lines = append(lines, placesOf(rest)+": the same.")
	}
	shown := c[:min(len(c), maxWordings)]
	for _, same := range shown[1:] {
		text := whatDiffers(same[0].Detail, c.first().Detail)
		if len(same) > 1 || same[0].Subject != nil {
			text = placesOf(same) + ": " + text
		}
		lines = append(lines, text)
	}
	if rest := c.count() - shown.count(); rest > 0 {
		lines = append(lines, "And "+number(rest)+" more, with other details.")
	}
	return lines
}

// placesOf gives the first few places, and counts the rest.
func placesOf(diags hcl.Diagnostics) string {
	var places []string
	for _, d := range diags[:min(len(diags), examples)] {
		if at := d.Subject; at != nil && at.Filename != "" {
			places = append(places, schema.Place{File: at.Filename, Line: at.Start.Line}.String())
		}
	}
	switch rest := len(diags) - len(places); {
	case places == nil:
		return number(rest) + " more"
	case rest > 0:
		return strings.Join(places, ", ") + " and " + number(rest) + " more"
	}
	return strings.Join(places, ", ")
}

// whatDiffers leaves out the sentences that have been said, so that advice is given
// once. An indented example goes too, unless nothing else differs.
func whatDiffers(detail, said string) string {
	var prose, indented []string
	for _, line := range splitLines(detail) {
		fresh := slices.DeleteFunc(sentencesOf(line), func(s string) bool { return slices.Contains(sentencesOf(said), s) })
		if indentOf(line) > 0 {
			indented = append(indented, fresh...)
		} else {
			prose = append(prose, fresh...)
		}
	}
	return cmp.Or(strings.Join(prose, " "), strings.Join(indented, " "), detail)
}

func sentencesOf(text string) (sentences []string) {
	for _, line := range splitLines(text) {
		for _, s := range strings.SplitAfter(line, ". ") {
			if s = strings.TrimSpace(s); s != "" {
				sentences = append(sentences, s)
			}
		}
	}
	return sentences
}

// groupedWarningTexts is [warningTexts] with each repeated cause told once.
func groupedWarningTexts(problems []schema.Problem) (texts []string) {
	for _, alike := range groupBy(problems, func(p schema.Problem) string { return p.Summary }) {
		each := warningTexts(alike)
		if len(each) >= minAlike {
			each = []string{fmt.Sprintf("%s (And %s like it. %s)", each[0], Count(len(each)-1, "more warning"), fullHint)}
		}
		texts = append(texts, each...)
	}
	return texts
}
