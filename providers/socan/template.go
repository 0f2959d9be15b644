package socan

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/planner"
	"cantus/schema"
)

var iswcColumn = ebr.Column{Field: ebr.ISWC}

var _ planner.ISWCOmitter = (*provider)(nil)

// OmitsISWCs implements [planner.ISWCOmitter].
func (p *provider) OmitsISWCs() bool { return !p.layout.Has(iswcColumn) }

func readTemplate(host planner.Host, name, language string) (*ebr.Layout, error) {
	if !fs.ValidPath(name) {
		return nil, errors.New("must be a path inside the catalogue's folder")
	}
	file, err := host.Open(name)
	if err != nil {
		return nil, fmt.Errorf("must be a file inside the catalogue's folder: %w", err)
	}
	defer file.Close()
	layout, err := ebr.ReadTemplate(file, language)
	if err != nil {
		return nil, fmt.Errorf("cannot be used: %w", err)
	}
	return layout, nil
}

// templateWarnings reports what a template loses that no work's own lines can show.
func templateWarnings(place schema.Place, layout *ebr.Layout) (problems []schema.Problem) {
	if unknown := layout.UnknownHeadings(); len(unknown) > 0 {
		problems = append(problems, place.Warnf("Template columns that stay empty", "Cantus does not know what belongs under %s.", quotedList(unknown)))
	}
	// An ISWC is assigned during apply, when it is too late for an error.
	if !layout.Has(iswcColumn) {
		problems = append(problems, place.Warnf("Template without an ISWC column", "SOCAN is not told the ISWCs that works are assigned. To tell it, add a column \"ISWC\"."))
	}
	return problems
}

// quotedList names the first few headings, and counts the rest.
func quotedList(headings []string) string {
	const limit = 8
	var quoted []string
	for _, heading := range headings[:min(len(headings), limit)] {
		quoted = append(quoted, strconv.Quote(heading))
	}
	if len(headings) > limit {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(headings)-limit)
	}
	return strings.Join(quoted, ", ")
}

// missingColumns returns an error for each attribute or block of a work that
// needs columns which the template lacks.
func (p *provider) missingColumns(w *schema.Work) (problems []schema.Problem) {
	view := relinked(p.View(w))
	var paths []string
	headings := make(map[string][]string)
	for _, column := range p.layout.Missing(view) {
		path := declaringPath(w, view, column)
		if headings[path] == nil {
			paths = append(paths, path)
		}
		headings[path] = append(headings[path], p.layout.Heading(column))
	}
	for _, path := range paths {
		problems = append(problems, w.At(path).Errorf("Column missing from the template",
			"This needs %s in %s. Add what is missing to the template's header, or leave this out.", quotedList(headings[path]), p.template))
	}
	return problems
}

// fieldPaths gives the attribute or block that each field comes from. The first
// %d is the column's N, and the second its M.
var fieldPaths = []struct {
	path   string
	fields []ebr.Field
}{
	{"iswc", []ebr.Field{ebr.ISWC}},
	{"isrcs", []ebr.Field{ebr.ISRC}},
	{"duration", []ebr.Field{ebr.Duration}},
	{"alternate_title[%d]", []ebr.Field{ebr.AlternateTitle}},
	{"performer[%d]", []ebr.Field{ebr.PerformerLastName, ebr.PerformerFirstName}},
	{"origin", []ebr.Field{ebr.Purpose, ebr.ProductionTitle, ebr.Library, ebr.CDIdentifier, ebr.Cut}},
	{"public_domain", []ebr.Field{ebr.PublicDomain, ebr.PublicDomainTitle}},
	{"public_domain.writer[%d]", []ebr.Field{ebr.PublicDomainLastName, ebr.PublicDomainFirstName}},
	{"writer[%d]", []ebr.Field{
		ebr.WriterLastName, ebr.WriterFirstName, ebr.WriterRole, ebr.WriterSociety, ebr.WriterShare, ebr.WriterCode, ebr.WriterIPI, ebr.WriterPublisher,
	}},
	{"publisher[%d]", []ebr.Field{
		ebr.PublisherName, ebr.PublisherSociety, ebr.PublisherShare, ebr.PublisherCode, ebr.PublisherIPI, ebr.PublisherControlled,
	}},
	{"publisher[%d].sub_publisher[%d]", []ebr.Field{
		ebr.SubPublisherName, ebr.SubPublisherRole, ebr.SubPublisherSociety, ebr.SubPublisherTerritory,
		ebr.SubPublisherShare, ebr.SubPublisherCode, ebr.SubPublisherIPI,
	}},
}

// declaringPath returns where a work declares the value of a column of its view.
func declaringPath(w, view *schema.Work, column ebr.Column) string {
	if column.Field == ebr.AlternateTitle {
		// The view has each title once, so its numbers may be lower than the work's.
		column.N = slices.IndexFunc(w.AlternateTitles, func(declared schema.AlternateTitle) bool {
			title, _ := ebr.ASCII(declared.Title)
			return title == view.AlternateTitles[column.N].Title
		})
	}
	for _, entry := range fieldPaths {
		if slices.Contains(entry.fields, column.Field) {
			return lazyPath{entry.path, column.N, column.M}.String()
		}
	}
	return ""
}
