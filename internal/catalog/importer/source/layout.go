package source

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
)

// The formats of a table.
const (
	formatEBR   = "EBR workbook"
	formatDMP   = "Django-Music-Publisher CSV"
	formatPlain = "spreadsheet"
)

// layout is what a header row says about the rows under it.
type layout struct {
	header sheet.Row
	// headings and columns are by position. A column without a field is not read.
	headings []string
	columns  []ebr.Column
	// counts holds how many columns each field has.
	counts map[ebr.Field]int
	// position is the inverse of columns.
	position map[ebr.Column]int
	// lastParty is the latest column that describes a party, and lastWriter is the
	// number of the latest writer. They say whose a bare "IPI" or "Share" is.
	lastParty  ebr.Column
	lastWriter int
	// fromEBR is set if the headings are those of SOCAN's workbook.
	fromEBR bool
	// hasOwnColumns is set if any column is one of Cantus's own.
	hasOwnColumns bool
	// namesPublishers is set if publishers have numbered columns of their own, and
	// pairsParties if each writer's publisher is the one with the same number.
	namesPublishers, pairsParties bool
	// mapped marks, by position, the columns whose fields the user gave.
	mapped map[int]bool
	// clashes and unowned are the headings that cannot be read without the user's help.
	clashes []clash
	unowned []unownedColumn
	// ambiguity says why a known layout cannot be read.
	ambiguity error
}

// clash is the positions of two headings that name one column.
type clash struct {
	first, second int
	column        ebr.Column
}

// unownedColumn is a bare "IPI" or "Share" that could be either of two parties'.
type unownedColumn struct {
	position                int
	forWriter, forPublisher ebr.Column
}

func newLayout(header sheet.Row, mapping Mapping) *layout {
	width := header.Cells[len(header.Cells)-1].Column + 1
	l := &layout{
		header: header, headings: make([]string, width), columns: make([]ebr.Column, width),
		counts: make(map[ebr.Field]int), position: make(map[ebr.Column]int), mapped: make(map[int]bool),
	}
	// The user's columns come first, so that they displace those that are recognised.
	mappedByUser := make(map[ebr.Column]bool)
	for _, cell := range header.Cells {
		l.headings[cell.Column] = cell.Text
		for _, m := range mapping {
			if m.matches(cell.Text, sheet.ColumnName(cell.Column)) {
				l.columns[cell.Column] = m.column
				l.mapped[cell.Column] = true
				mappedByUser[m.column] = true
			}
		}
		letters, numbers := splitHeading(cell.Text)
		named := cmp.Or(l.columns[cell.Column].Field, meaningOf(cell.Text, letters).field)
		l.namesPublishers = l.namesPublishers || named == ebr.PublisherName && len(numbers) > 0 && !strings.HasPrefix(letters, "writer")
	}
	for _, cell := range header.Cells {
		column := l.columns[cell.Column]
		if column.Field == "" {
			column = l.recognise(cell)
			if mappedByUser[column] {
				continue
			}
		}
		l.assignColumn(cell, column)
	}
	l.findLastNames()
	l.pairsParties = l.pairsParties || l.alternatesParties()
	return l
}

// recognise returns the column that a heading names, or the zero column.
func (l *layout) recognise(cell sheet.Cell) ebr.Column {
	if column, ok := ownColumn(cell.Text, true); ok {
		return column
	}
	if column, ok := ebr.Lookup(cell.Text); ok {
		l.fromEBR = l.fromEBR || column.Field == ebr.WriterLastName
		if column.Field == ebr.Duration {
			column.Field = durationHHMMSS
		}
		return column
	}
	// The French specification leaves the number off some headings.
	if column, ok := ebr.Lookup(cell.Text + " 1"); ok && l.fromEBR {
		return column
	}
	letters, numbers := splitHeading(cell.Text)
	m := meaningOf(cell.Text, letters)
	if m.attribute != "" {
		return l.columnOfAttribute(cell, m.attribute, numbers)
	}
	column, ok := numberedColumn(m.field, numbers)
	if !ok || column.N > 0 && subjectOf(m.field) == "" && !isRepeatable(m.field) {
		return ebr.Column{}
	}
	// "Writer 1 Publisher" holds the publisher's name, and not the IPI number or code that shows control.
	holdsName := m.field == writerPublisherName || m.field == ebr.WriterPublisher && len(numbers) < 2 && !strings.Contains(cell.Text, "_")
	switch {
	case holdsName && l.namesPublishers:
		column.Field = writerPublisherName
	case holdsName:
		column.Field = ebr.PublisherName
		l.pairsParties = true
	case l.namesPublishers && strings.HasPrefix(letters, "writer") && subjectOf(m.field) == "publisher":
		return ebr.Column{}
	}
	return column
}

// alternatesParties reports whether each of several writers is followed by a publisher
// with the same number, before the next writer.
func (l *layout) alternatesParties() bool {
	var names []ebr.Column
	for _, column := range l.columns {
		if column.Field == writerName || column.Field == ebr.WriterLastName || column.Field == ebr.PublisherName {
			names = append(names, column)
		}
	}
	for i, column := range names {
		if column.N != i/2 || (column.Field == ebr.PublisherName) != (i%2 == 1) {
			return false
		}
	}
	return len(names) >= 4 && len(names)%2 == 0
}

// isExport reports whether the headings are those that Cantus writes.
func (l *layout) isExport() bool {
	return l.fromEBR || slices.Contains(l.headings, "writer_last_name_1")
}

// columnOfAttribute decides whose "IPI" or "Share" a column is: the writer's, unless it
// follows a publisher's name and the writer has one already.
func (l *layout) columnOfAttribute(cell sheet.Cell, attribute string, numbers []int) ebr.Column {
	forWriter := ebr.Column{Field: ebr.Field("writer_" + attribute), N: l.lastWriter}
	if len(numbers) == 1 {
		if column, ok := numberedColumn(forWriter.Field, numbers); ok {
			forWriter = column
		}
	}
	forParty := l.lastParty
	forParty.Field = ebr.Field(subjectOf(l.lastParty.Field) + "_" + attribute)
	known := knownHeadings().fields
	switch {
	case !known[forParty.Field] && !known[forWriter.Field]:
		return ebr.Column{}
	case !known[forParty.Field] || subjectOf(l.lastParty.Field) == "writer" || subjectOf(l.lastParty.Field) == "performer":
		return forWriter
	case l.hasColumn(forParty):
		return forWriter
	case l.hasColumn(forWriter) || !known[forWriter.Field] || attribute == "controlled":
		return forParty
	case !l.has(writerName, ebr.WriterLastName, ebr.WriterFirstName) && strings.HasSuffix(attribute, "name"), forParty.Field == publisherRoleField:
		return forWriter
	}
	l.unowned = append(l.unowned, unownedColumn{cell.Column, forWriter, forParty})
	return ebr.Column{}
}

func (l *layout) hasColumn(column ebr.Column) bool {
	_, ok := l.position[column]
	return ok
}

// assignColumn gives a heading its column, unless another heading has that column.
func (l *layout) assignColumn(cell sheet.Cell, column ebr.Column) {
	l.columns[cell.Column] = column
	if column.Field == "" || column.Field == ignore {
		return
	}
	subject := subjectOf(column.Field)
	if first, taken := l.position[column]; taken {
		if ebr.Key(l.headings[first]) != ebr.Key(cell.Text) || subject == "" && !isRepeatable(column.Field) {
			l.clashes = append(l.clashes, clash{first, cell.Column, column})
			return
		}
		// The same heading again belongs to the next party, or the next in a list.
		column.N = l.counts[column.Field]
	}
	l.columns[cell.Column] = column
	l.position[column] = cell.Column
	l.hasOwnColumns = l.hasOwnColumns || ownGroup(column.Field) != nil
	l.counts[column.Field] = max(l.counts[column.Field], column.N+1)
	if subject != "" {
		l.lastParty = column
	}
	if subject == "writer" {
		l.lastWriter = column.N
	}
}

// findLastNames takes "Name" or "Nom" for the last name where a first name stands beside it.
func (l *layout) findLastNames() {
	for i, column := range l.columns {
		if column.Field != writerName && column.Field != performerName {
			continue
		}
		first, last := column, column
		first.Field = ebr.Field(subjectOf(column.Field) + "_first_name")
		last.Field = ebr.Field(subjectOf(column.Field) + "_last_name")
		switch {
		case l.hasColumn(last):
			l.columns[i] = ebr.Column{}
		case l.hasColumn(first):
			l.columns[i] = last
		}
	}
}

func (l *layout) has(fields ...ebr.Field) bool {
	return slices.ContainsFunc(fields, func(field ebr.Field) bool { return l.counts[field] > 0 })
}

// isHeader reports whether the row names a title or code and one more field.
// A caption above the table does not.
func (l *layout) isHeader() bool { return l.has(ebr.Title, ebr.Code) && len(l.counts) >= 2 }

func (l *layout) hasWriters() bool {
	return l.has(writerName, ebr.WriterLastName, ebr.WriterIPI, ebr.WriterCode)
}

func (l *layout) hasPublishers() bool {
	return l.has(ebr.PublisherName, ebr.PublisherIPI, ebr.PublisherCode)
}

// rowPerWriter reports whether a work takes as many rows as it has writers.
func (l *layout) rowPerWriter() bool {
	return l.format() != formatEBR && max(l.counts[writerName], l.counts[ebr.WriterLastName], l.counts[ebr.WriterShare]) == 1
}

func (l *layout) format() string {
	switch {
	case l.fromEBR:
		return formatEBR
	case l.has(writerControlled) && !l.hasPublishers() && slices.ContainsFunc(l.headings, func(h string) bool { return ebr.Key(h) == "WRITER1LAST" }):
		return formatDMP
	}
	return formatPlain
}

func (l *layout) carries() *Carries {
	c := &Carries{
		ISRCs:           l.counts[ebr.ISRC],
		AlternateTitles: l.counts[ebr.AlternateTitle],
		Performers:      max(l.counts[performerName], l.counts[ebr.PerformerLastName]),
		SOCANTitle:      l.fromEBR,
		Shares:          l.has(ebr.WriterShare),
		Roles:           l.has(ebr.WriterRole),
		Publishers:      l.hasPublishers(),
		Control:         l.has(ebr.PublisherControlled),
		Links:           l.has(ebr.WriterPublisher),
		Rights:          l.hasColumn(RightsMarker),
		Recordings:      l.groupsOf(fieldsOf(recordingColumns)...),
		WorkNumbers:     l.counts[workNumber],
		Tags:            l.counts[tag],
	}
	if l.has(ebr.SubPublisherName) || c.Rights {
		c.SubPublishers = func(string) bool { return true }
	}
	return c
}

// isHeaderAgain reports whether a row is the header again, as at the top of a page.
func (l *layout) isHeaderAgain(row sheet.Row) bool { return slices.Equal(row.Cells, l.header.Cells) }
