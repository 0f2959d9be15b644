package source

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"cantus/internal/codes/partyname"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// maxCompaniesNamed is how many doubtful writers a question lists.
const maxCompaniesNamed = 10

// doubtfulWriter is a writer who is named like a company.
type doubtfulWriter struct{ name, where string }

// checkWriterNames remembers the writers in a row of an unknown layout who are named like
// companies. Every row is checked, because one publisher among the composers is too many.
func (r *row) checkWriterNames(writers []sheetWriter) {
	t := r.table
	for _, w := range writers {
		if t.format != formatPlain || t.isExport() || w.party.Unknown || t.checkedWriters[w.party] {
			continue
		}
		if t.checkedWriters == nil {
			t.checkedWriters = make(map[*schema.Party]bool)
		}
		t.checkedWriters[w.party] = true
		name := r.nameAsWritten(w.party)
		isSame := func(other string) bool { return other == "*" || sameWords(other, name) }
		isListed := func(d doubtfulWriter) bool { return isSame(d.name) }
		if partyname.LooksLikeCompany(name) && !slices.ContainsFunc(t.options.People, isSame) &&
			len(t.doubtfulWriters) <= maxCompaniesNamed && !slices.ContainsFunc(t.doubtfulWriters, isListed) {
			t.doubtfulWriters = append(t.doubtfulWriters, doubtfulWriter{name, t.sheet.Where(r.Number)})
		}
	}
}

// nameAsWritten returns "Music, Ada" if the row says which is the surname, and otherwise the whole name.
func (r *row) nameAsWritten(p *schema.Party) string {
	for column, cell := range r.cells {
		if column.Field == writerName && sameWords(cell.Text, p.FullName()) {
			return strings.Clone(cell.Text)
		}
	}
	if p.FirstName == "" || r.table.has(writerName) && !r.table.has(ebr.WriterFirstName) {
		return p.FullName()
	}
	return p.LastName + ", " + p.FirstName
}

// sameWords reports whether two names have the same words, in any order.
func sameWords(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values(keyWords(a))), slices.Sorted(slices.Values(keyWords(b))))
}

// askAboutCompanies returns the question about the writers who are named like companies, if there are any.
func (t *table) askAboutCompanies() error {
	if len(t.doubtfulWriters) == 0 {
		return nil
	}
	lines := []string{"nothing was read, because these writers are named like companies. Are they publishers?"}
	var flags []string
	for _, d := range t.doubtfulWriters[:min(len(t.doubtfulWriters), maxCompaniesNamed)] {
		lines = append(lines, fmt.Sprintf("  - %q (%s)", d.name, d.where))
		flags = append(flags, "--person "+shellQuote(d.name))
	}
	if len(t.doubtfulWriters) > maxCompaniesNamed {
		lines = append(lines, "  - and more")
		flags = []string{"--person '*'"}
	}
	advice := "If so, move them to columns headed Publisher and Publisher Share."
	if t.rowPerWriter() {
		advice = "If so, give their rows the role Publisher, in a column headed Role."
	}
	return errors.New(strings.Join(append(lines, advice+" If they are people, add these flags:", "  "+strings.Join(flags, " ")), "\n"))
}

// companySeparator may stand between two companies, and slashedLetters are as "A/S" and "d/b/a".
var (
	companySeparator = regexp.MustCompile(`[;|/]`)
	slashedLetters   = regexp.MustCompile(`\b\pL(?:/\pL)+\b`)
)

// checkPublisherName returns the name of a publisher that has no number or code, or the
// empty string if it says that there is none. It rejects a cell that names several.
func (r *row) checkPublisherName(p schema.Party, share amount) string {
	if p.IPI != "" || p.Code != "" || r.table.isExport() || r.table.options.own(&p) != nil {
		return p.Name
	}
	if share.value == 0 && hasWord(noPublisherWords, ebr.Key(p.Name)) {
		return ""
	}
	parts := companySeparator.Split(slashedLetters.ReplaceAllString(p.Name, " "), -1)
	_, companies := columnValues(parts).count(partyname.LooksLikeCompany)
	isOurs := func(name string) bool { return r.table.options.own(&schema.Party{Name: name}) != nil }
	if len(parts) > 1 && (companies > 1 || slices.ContainsFunc(parts, isOurs)) {
		r.fail("%s: %q may be several publishers; give each a row or columns of its own or, if it is one, its IPI number", r.describeCell(r.cell(ebr.PublisherName)), p.Name)
	}
	return p.Name
}
