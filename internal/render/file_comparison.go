package render

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"cantus/internal/catalog/compare"
	"cantus/internal/generic/lists"
)

// maxFindings is how many findings of one kind the usual text shows.
const maxFindings = 3

// FileComparisons are the results of `cantus compare`.
type FileComparisons []*compare.Result

// Agree reports whether no file has a difference, a doubt or an unread work.
func (c FileComparisons) Agree() bool {
	return !slices.ContainsFunc(c, func(r *compare.Result) bool { return !r.Agrees() })
}

var weightHeadings = map[compare.Weight]string{
	compare.Costly:    "What may cost us money",
	compare.Different: "Other differences",
	compare.Unsure:    "Not certain",
	compare.Expected:  "No difference",
}

// Text writes the comparisons for a terminal.
func (c FileComparisons) Text(w io.Writer, style Style) error {
	p := newPrinter(w, style)
	abridged := false
	for i, r := range c {
		if i > 0 {
			p.line()
		}
		p.line(p.Bold(Clean(comparedHeading(r))))
		for j, section := range r.Sections {
			if j == 0 || section.Weight != r.Sections[j-1].Weight {
				p.line()
				p.line(p.Bold(weightHeadings[section.Weight] + ":"))
			}
			abridged = p.findings(r, section) || abridged
		}
		if len(r.Omissions) > 0 {
			p.line()
			p.line(p.Bold("Not compared:"))
		}
		for _, omission := range r.Omissions {
			p.linef("  %s", describeOmission(omission))
			abridged = p.omittedWorks(omission) || abridged
		}
		p.line()
		p.line(p.Bold(comparedSummary(r)))
	}
	if abridged {
		p.line("To see everything, add --full, or --format csv for a spreadsheet.")
	}
	return p.Flush()
}

func (p printer) findings(r *compare.Result, section compare.Section) (abridged bool) {
	p.linef("  %s", sectionHeading(section))
	shown := section.Findings
	if p.Detail != Full && len(shown) > maxFindings+1 {
		shown = shown[:maxFindings]
	}
	for _, f := range shown {
		p.linef("      %s: %s", locateFinding(r, f), withFullStop(f.Detail))
	}
	more := len(section.Findings) - len(shown)
	if more > 0 {
		p.linef("      and %s more", number(more))
	}
	return more > 0
}

func (p printer) omittedWorks(o compare.Omission) (abridged bool) {
	if p.Detail == Full {
		for _, address := range o.Addresses {
			p.linef("      %s", address)
		}
		return false
	}
	if o.Works > 0 {
		p.linef("      %s", firstAddresses(o))
	}
	return o.Works > maxFindings
}

func firstAddresses(o compare.Omission) string {
	if more := len(o.Addresses) - maxFindings; more > 0 {
		return fmt.Sprintf("%s and %s more", strings.Join(o.Addresses[:maxFindings], ", "), number(more))
	}
	return strings.Join(o.Addresses, ", ")
}

func sectionHeading(section compare.Section) string {
	return section.Heading + ": " + Count(section.Works, "work")
}

func comparedHeading(r *compare.Result) string {
	return fmt.Sprintf("%s: %s, %s", lists.InWords(r.Files), r.Format, Count(r.Works, "work"))
}

// locateFinding names the work, and says where the file has it.
func locateFinding(r *compare.Result, f compare.Finding) string {
	name := strings.TrimSpace(fmt.Sprintf("%s %.60q", findingName(f), f.Title))
	if place := findingPlace(r, f); place != "" {
		return name + " (" + place + ")"
	}
	return name
}

func findingName(f compare.Finding) string {
	if f.Address != "" {
		return f.Address
	}
	return shorten(f.Code, 40)
}

func findingPlace(r *compare.Result, f compare.Finding) string {
	var parts []string
	if f.Number != "" {
		parts = append(parts, "number "+f.Number)
	}
	if f.File != "" && len(r.Files) > 1 {
		parts = append(parts, f.File)
	}
	if f.Where != "" {
		parts = append(parts, f.Where)
	}
	return strings.Join(parts, ", ")
}

func describeOmission(o compare.Omission) string {
	if o.Works == 0 {
		return o.Text
	}
	return fmt.Sprintf("%s (%s).", strings.TrimSuffix(o.Text, "."), Count(o.Works, "work"))
}

// comparedSummary never says "no difference" without saying of how much.
func comparedSummary(r *compare.Result) string {
	text := fmt.Sprintf("Compared %s of %s.", number(r.Compared), Count(r.Works, "work"))
	switch differing := r.Count(compare.Costly, compare.Different); {
	case differing > 0:
		text += fmt.Sprintf(" Differences in %s, of which %s may cost us money.", Count(differing, "work"), number(r.Count(compare.Costly)))
	case r.Compared > 0 && r.InPart == 0:
		text += " No difference in what was compared."
	}
	if r.InPart > 0 {
		text += fmt.Sprintf(" Cannot tell for %s, compared only in part.", Count(r.InPart, "work"))
	}
	if unsure := r.Count(compare.Unsure); unsure > 0 {
		text += fmt.Sprintf(" Not certain: %s.", Count(unsure, "work"))
	}
	return text
}

// Markdown writes the comparisons for an issue or a job summary. If they do not fit
// a comment, each kind of finding gets its part of the room.
func (c FileComparisons) Markdown(w io.Writer) error {
	summary := "No difference in what was compared."
	switch {
	case !c.Agree():
		summary = "The catalogue and the files do not agree."
	case slices.ContainsFunc(c, func(r *compare.Result) bool { return r.InPart > 0 }):
		summary = "Cannot tell whether the catalogue and the files agree: some works were compared only in part."
	}
	page := newPage(summary, "", "cantus compare --full")
	var sections []section
	for _, r := range c {
		sections = append(sections, overviewSection(r))
		for _, s := range r.Sections {
			sections = append(sections, findingsSection(r, s))
		}
	}
	for i, s := range sections {
		page.add(s, page.room()/(len(sections)-i))
	}
	return page.writeTo(w)
}

func overviewSection(r *compare.Result) section {
	text := comparedSummary(r) + "\n"
	if len(r.Omissions) > 0 {
		text += "\nNot compared:\n\n"
	}
	for _, omission := range r.Omissions {
		text += "- " + prose(strings.TrimSpace(describeOmission(omission)+" "+firstAddresses(omission))) + "\n"
	}
	return section{heading: inline(comparedHeading(r)), noun: "file's summary", count: 1, item: func(int) string { return text }}
}

func findingsSection(r *compare.Result, s compare.Section) section {
	lead := "| Work | Title | In the file | Finding |\n|---|---|---|---|\n"
	if s.Weight == compare.Costly {
		lead = "This may cost us money.\n\n" + lead
	}
	return section{heading: sectionHeading(s), lead: lead, noun: "finding", count: len(s.Findings), item: func(i int) string {
		f := s.Findings[i]
		return fmt.Sprintf("| %s | %s | %s | %s |\n", cell(findingName(f)), cell(f.Title), proseCell(findingPlace(r, f)), proseCell(f.Detail))
	}}
}

// proseCell is [cell] for a sentence, of which only the words that need it are code.
func proseCell(text string) string {
	if strings.Contains(text, "|") {
		return cell(text)
	}
	return inline(text)
}

type jsonFileComparison struct {
	Files    []string `json:"files"`
	Format   string   `json:"format"`
	Society  string   `json:"society,omitempty"`
	Works    int      `json:"works"`
	Compared int      `json:"compared"`
	InPart   int      `json:"compared_in_part"`
	// Counts has the number of works with each kind of finding.
	Counts      map[compare.Kind]int `json:"counts"`
	NotCompared []compare.Omission   `json:"not_compared"`
}

type jsonFileFinding struct {
	// Comparison is an index into the comparisons.
	Comparison int            `json:"comparison"`
	Weight     compare.Weight `json:"weight"`
	*compare.Finding
}

func (c FileComparisons) allFindings() (all []jsonFileFinding) {
	for i, r := range c {
		for _, section := range r.Sections {
			for j := range section.Findings {
				all = append(all, jsonFileFinding{i, section.Weight, &section.Findings[j]})
			}
		}
	}
	return all
}

// JSON writes the comparisons for a program.
func (c FileComparisons) JSON(w io.Writer) error {
	o := newObject(w)
	o.field("agrees", c.Agree())
	o.array("comparisons", len(c), func(i int) any {
		r := c[i]
		summary := jsonFileComparison{
			Files: r.Files, Format: r.Format, Works: r.Works, Compared: r.Compared, InPart: r.InPart,
			Counts: map[compare.Kind]int{}, NotCompared: append([]compare.Omission{}, r.Omissions...),
		}
		if r.Society != "" {
			summary.Society = r.Society.Name()
		}
		for _, section := range r.Sections {
			summary.Counts[section.Kind] = section.Works
		}
		return summary
	})
	findings := c.allFindings()
	o.array("findings", len(findings), func(i int) any { return findings[i] })
	return o.close()
}

// Rows has a row for each finding, and then one for each thing that was not
// compared and each work that it was left out of, since a sheet is passed on without the rest of the output.
func (c FileComparisons) Rows() Rows {
	rows := c.allFindings()
	for i, r := range c {
		for _, omission := range r.Omissions {
			addresses := omission.Addresses
			if addresses == nil {
				addresses = []string{""}
			}
			for _, address := range addresses {
				rows = append(rows, jsonFileFinding{Comparison: i, Finding: &compare.Finding{Kind: "not_compared", Address: address, Detail: omission.Text}})
			}
		}
	}
	header := []string{"File", "Weight", "Kind", "Address", "Code", "Title", "Number", "Place", "Party", "Field", "Ours", "Theirs", "Lower by", "Higher by", "Detail"}
	return Rows{Name: "Comparison", Header: header, Count: len(rows), Append: func(cells []string, row int) []string {
		f := rows[row]
		file := f.File
		if file == "" {
			file = strings.Join(c[f.Comparison].Files, ", ")
		}
		// A minus sign would have the number guarded as text, so each sign has a column.
		lower, higher := "", ""
		if f.Gap < 0 {
			lower = (-f.Gap).String()
		} else if f.Gap > 0 {
			higher = f.Gap.String()
		}
		return append(cells, file, string(f.Weight), string(f.Kind), f.Address, f.Code, f.Title, f.Number, f.Where, f.Party, f.Field, f.Ours, f.Theirs, lower, higher, f.Detail)
	}}
}
