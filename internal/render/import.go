package render

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"cantus/internal/catalog/importer"
	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

const (
	// maxExamples is how many works stand for a cause.
	maxExamples = 3
	// maxAdditions is the most new works that a dry run names.
	maxAdditions = 3
	// maxChangeLines is the number of lines after which no further changed work is shown.
	maxChangeLines = 10
)

// Import is what an import did or, in a dry run, would do.
type Import struct {
	*importer.Report
	Files  []*source.File
	DryRun bool
}

// importPrinter writes an import's report, and remembers whether it left anything out.
type importPrinter struct {
	printer
	abridged bool
}

// Text writes a report whose length depends on the number of causes, and not on
// the number of works. It returns whether [Import.Rows] has more to tell.
func (im *Import) Text(w io.Writer, style Style) (abridged bool, _ error) {
	p := &importPrinter{printer: newPrinter(w, style)}
	for _, file := range im.Files {
		p.linef("%s: %s, %s", file.Name, file.Format, Count(len(file.Drafts), "work"))
		if im.DryRun {
			p.columns(file.Columns)
		}
		p.fileNotes(file)
	}
	if im.DryRun {
		p.additions(im.Added, im.FirstAdded)
	}
	p.updates(im.Updated)
	p.causes("Repeats:", "", im.Repeated)
	p.causes("Found in several files, and declared once:", "", im.Joined)
	p.causes("Doubtful matches, left apart:", "? ", im.Doubts)
	p.causes("Disagreements:", "! ", im.Disagreements)
	p.causes("Imported with a warning:", "! ", im.Warnings)
	p.causes("Not imported:", "", im.Rejected)
	return p.abridged, p.Flush()
}

// linef writes a line, all of which is cleaned.
func (p printer) linef(format string, args ...any) { p.line(Clean(fmt.Sprintf(format, args...))) }

func (p printer) fileNotes(file *source.File) {
	for _, note := range file.Notes {
		switch note.Count {
		case 0:
			p.linef("  %s", note.Text)
		case 1:
			p.linef("  %s (%s)", note.Text, note.First)
		default:
			p.linef("  %s (%s and %s more)", note.Text, note.First, number(note.Count-1))
		}
	}
}

// limit returns how much is shown of something, which with --full is all.
func (p printer) limit(usual int) int {
	if p.Detail == Full {
		return math.MaxInt
	}
	return usual
}

// title starts a part of the report, if there is anything to put in it.
func (p *importPrinter) title(text string, entries int) {
	if entries > 0 {
		p.line()
		p.line(p.Bold(text))
	}
}

func (p *importPrinter) additions(added []importer.Outcome, first []byte) {
	if len(added) > p.limit(maxAdditions) {
		p.abridged = true
		p.title("The first of "+Count(len(added), "new work")+" would be written as:", len(first))
	} else {
		p.title("To add:", len(added))
		for _, o := range added {
			p.linef("  + work.%s %q (%s)", o.Label, o.Title, o.Code)
		}
		p.title("The first would be written as:", len(first))
	}
	for _, line := range splitLines(string(first)) {
		if line != "" {
			p.wholeLine("  ", Clean(line))
		}
	}
}

func (p *importPrinter) updates(updated []importer.Outcome) {
	p.title("Changes:", len(updated))
	for lines := 0; len(updated) > 0 && lines < p.limit(maxChangeLines); updated = updated[1:] {
		o := updated[0]
		p.linef("  ~ work.%s (%s)", o.Label, o.Code)
		for _, difference := range o.Differences {
			p.linef("      %s", describeUpdate(difference))
		}
		lines += 1 + len(o.Differences)
	}
	if len(updated) == 0 {
		return
	}
	p.abridged = true
	moved := 0
	for _, o := range updated {
		if slices.ContainsFunc(o.Differences, func(d schema.Difference) bool { return d.Gain != 0 }) {
			moved++
		}
	}
	p.linef("  and %s; shares change hands in %s of them", Count(len(updated), "more work"), number(moved))
}

func describeUpdate(d schema.Difference) string {
	return fmt.Sprintf("%s: %s -> %s", d.Path, cmp.Or(d.Before, "(none)"), cmp.Or(d.After, "(none)"))
}

// causes gives each cause once, with its count, its examples and its way out.
func (p *importPrinter) causes(title, mark string, outcomes []importer.Outcome) {
	p.title(title, len(outcomes))
	for _, g := range importer.ByCause(outcomes, p.limit(maxExamples)) {
		p.abridged = p.abridged || !g.Complete
		first := g.Examples[0]
		switch {
		case g.Works > 1 || !g.Alike:
			p.group(mark, g)
		case mark == "":
			p.linef("  %s: %s", locateOutcome(first), withFullStop(first.Detail))
		default:
			p.linef("  %s%s", mark, withFullStop(first.Detail))
			p.linef("      %s", locateOutcome(first))
		}
	}
}

func (p printer) group(mark string, g importer.Group) {
	works := mark + Count(g.Works, "work")
	if g.Alike {
		p.linef("  %s: %s", works, withFullStop(g.Examples[0].Detail))
		for _, o := range g.Examples {
			p.linef("      %s", locateOutcome(o))
		}
		return
	}
	switch {
	case g.Heading != "":
		p.linef("  %s: %s", works, withFullStop(g.Heading))
	case g.Works == 1:
		p.linef("  %s:", works)
	case g.Complete:
		p.linef("  %s with one cause:", works)
	default:
		p.linef("  %s with one cause, such as:", works)
	}
	for _, o := range g.Examples {
		p.linef("      %s: %s", locateOutcome(o), withFullStop(o.Particulars()))
	}
	if g.WayOut != "" {
		p.linef("    %s", withFullStop(strings.ToUpper(g.WayOut[:1])+g.WayOut[1:]))
	}
}

func withFullStop(text string) string { return strings.TrimSuffix(text, ".") + "." }

func locateOutcome(o importer.Outcome) string {
	work := "no code"
	if o.Code != "" {
		work = fmt.Sprintf("work %.40s", o.Code)
	}
	if o.Title != "" {
		work += fmt.Sprintf(" %.60q", o.Title)
	}
	return o.File + ", " + o.Where + ", " + work
}

// Rows lists what became of every work, and every warning. The Cause column has a
// number for each cause, by which a spreadsheet can be filtered.
func (im *Import) Rows() Rows {
	added, updated := "added", "updated"
	if im.DryRun {
		added, updated = "to add", "to update"
	}
	type entry struct {
		*importer.Outcome
		result, cause string
	}
	var entries []entry
	numbered := 0
	addByCause := func(result string, outcomes []importer.Outcome) {
		numbers := make(map[source.Cause]string)
		for _, g := range importer.ByCause(outcomes, 0) {
			numbered++
			numbers[g.Cause] = number(numbered)
		}
		for i := range outcomes {
			entries = append(entries, entry{&outcomes[i], result, numbers[outcomes[i].Cause]})
		}
	}
	add := func(result string, outcomes []importer.Outcome) {
		for i := range outcomes {
			entries = append(entries, entry{&outcomes[i], result, ""})
		}
	}
	addByCause("not imported", im.Rejected)
	addByCause("doubtful", im.Doubts)
	addByCause("disagreement", im.Disagreements)
	addByCause("warning", im.Warnings)
	add("repeated", im.Repeated)
	add("joined", im.Joined)
	add(updated, im.Updated)
	add(added, im.Added)
	add("unchanged", im.Unchanged)
	return Rows{
		Name: "Import", Header: []string{"Result", "Cause", "File", "Place", "Code", "Title", "Address", "Detail"}, Count: len(entries),
		Append: func(cells []string, row int) []string {
			e := entries[row]
			address := ""
			if e.Label != "" {
				address = "work." + e.Label
			}
			return append(cells, e.result, e.cause, e.File, e.Where, e.Code, e.Title, address, outcomeDetail(e.Outcome))
		},
	}
}

func outcomeDetail(o *importer.Outcome) string {
	changes := make([]string, len(o.Differences))
	for i, difference := range o.Differences {
		changes[i] = describeUpdate(difference)
	}
	return cmp.Or(o.Detail, strings.Join(changes, "; "))
}
