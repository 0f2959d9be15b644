package source

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
)

// headingKey reduces a heading to what a download does not vary: its letters, and
// whether it has a number or a number sign. It returns the number too, from zero.
func headingKey(heading string) (key string, n int) {
	key, numbers := splitHeading(heading)
	if strings.Contains(heading, "#") {
		key += "#"
	}
	if len(numbers) == 1 && numbers[0] >= 1 && numbers[0] <= maxList {
		return key + "1", numbers[0] - 1
	}
	return key + strings.Repeat("?", len(numbers)), 0
}

// findKnownLayout returns the layout of which a row has the most signs, or nil.
func findKnownLayout(header sheet.Row) (found *knownLayout) {
	keys := make(map[string]bool, len(header.Cells))
	for _, cell := range header.Cells {
		key, _ := headingKey(cell.Text)
		keys[key] = true
	}
	most := 1
	for _, known := range knownLayouts {
		signs := 0
		for _, sign := range known.signs {
			if key, _ := headingKey(sign); keys[key] {
				signs++
			}
		}
		if signs > most {
			found = known
			most = signs
		}
	}
	return found
}

// knownTable is what a table in a known layout gathers from all its rows.
type knownTable struct {
	*knownLayout
	// numberAt is the position of the column with the source's numbers, or -1. The
	// user may have that column read as the code too.
	numberAt int
	// overruled says which entries of --map are not followed.
	overruled []string
	roles     map[string]string
}

// newKnownTable gives each heading its column: the user's, or else the layout's, or
// else what any sheet would mean by it, so long as that is not about a party.
func newKnownTable(known *knownLayout, header sheet.Row, mapping Mapping) (*knownTable, *layout) {
	k := &knownTable{knownLayout: known, numberAt: -1, roles: make(map[string]string)}
	general := newLayout(header, mapping)
	listed := known.listedColumns(header)
	mapped := k.mappedColumns(header, mapping, listed)
	l := &layout{
		header: header, headings: general.headings, columns: make([]ebr.Column, len(general.columns)),
		counts: make(map[ebr.Field]int), position: make(map[ebr.Column]int),
	}
	for _, cell := range header.Cells {
		if column, ok := mapped[cell.Column]; ok {
			l.assignColumn(cell, column)
		}
	}
	for _, cell := range header.Cells {
		column, isListed := listed[cell.Column]
		if _, isMapped := mapped[cell.Column]; isListed && !isMapped && !l.hasColumn(column) {
			l.assignColumn(cell, column)
		}
		if column.Field == sourceNumber && k.numberAt < 0 && mapped[cell.Column].Field != ignore {
			k.numberAt = cell.Column
		}
	}
	for _, cell := range header.Cells {
		column := general.columns[cell.Column]
		_, isListed := listed[cell.Column]
		isParty := ofSubjects("writer", "publisher", "sub_publisher")(column.Field)
		if !isListed && !isParty && l.columns[cell.Column].Field == "" && !l.hasColumn(column) {
			l.assignColumn(cell, column)
		}
	}
	for _, field := range known.essentials() {
		if !l.has(field) && l.ambiguity == nil {
			l.ambiguity = fmt.Errorf("the headings are those of the %s, but without %q; if another column holds that, name it with --map 'HEADING=%s'",
				known.name, known.headingOf(field), field)
		}
	}
	return k, l
}

// listedColumns returns, by position, the columns that the layout has for a header.
func (k *knownLayout) listedColumns(header sheet.Row) map[int]ebr.Column {
	fields := make(map[string]ebr.Field, len(k.columns))
	for heading, field := range k.columns {
		key, _ := headingKey(heading)
		fields[key] = field
	}
	listed := make(map[int]ebr.Column)
	for _, cell := range header.Cells {
		if key, n := headingKey(cell.Text); fields[key] != "" {
			listed[cell.Column] = ebr.Column{Field: fields[key], N: n}
		}
	}
	return listed
}

// mappedColumns returns, by position, the columns that --map gives. It leaves out an
// entry that can only misread the layout: one that takes an essential column away and
// gives no other, or that takes collection for ownership where there is none.
func (k *knownTable) mappedColumns(header sheet.Row, mapping Mapping, listed map[int]ebr.Column) map[int]ebr.Column {
	mapped := make(map[int]ebr.Column)
	for _, cell := range header.Cells {
		for _, m := range mapping {
			if m.matches(cell.Text, sheet.ColumnName(cell.Column)) {
				mapped[cell.Column] = m.column
			}
		}
	}
	given := slices.Collect(maps.Values(mapped))
	for _, cell := range header.Cells {
		column, isMapped := mapped[cell.Column]
		own := listed[cell.Column]
		losesEssential := own.N == 0 && slices.Contains(k.essentials(), own.Field) && !slices.Contains(given, own)
		inventsOwnership := k.scales == nil && strings.HasSuffix(string(own.Field), collectionShare) && strings.HasSuffix(string(column.Field), "_share")
		switch {
		case isMapped && losesEssential:
			k.overruled = append(k.overruled, fmt.Sprintf("--map is not followed for %q, without which the %s cannot be read.", cell.Text, k.name))
			delete(mapped, cell.Column)
		case inventsOwnership:
			k.overruled = append(k.overruled, fmt.Sprintf("--map is not followed for %q, which is what a party collects, and not what it owns.", cell.Text))
			delete(mapped, cell.Column)
		}
	}
	return mapped
}

// essentials are the fields without which a row could not be told from another kind.
func (k *knownLayout) essentials() []ebr.Field {
	if k.rows == rowPerParty {
		return []ebr.Field{ebr.Title, writerName, ebr.WriterRole}
	}
	return []ebr.Field{ebr.Title, ebr.WriterLastName}
}

// headingOf returns the first of the layout's headings for a field.
func (k *knownLayout) headingOf(field ebr.Field) string {
	headings := slices.Sorted(maps.Keys(k.columns))
	return headings[slices.IndexFunc(headings, func(heading string) bool { return k.columns[heading] == field })]
}

// narrow corrects what the columns alone suggest that a sheet carries. No known layout
// says who is controlled, or is sure to list all of anything.
func (k *knownLayout) narrow(l *layout, c *Carries) *Carries {
	narrowed := &Carries{
		Shares:              c.Shares,
		Roles:               c.Roles && !k.omitsRoles,
		Publishers:          c.Publishers || k.rows == rowPerParty,
		OmitsIPIs:           !l.has(ebr.WriterIPI),
		OmitsParties:        k.omitsParties,
		OmitsAdministrators: k.omitsAdministrators,
		GuessesNames:        k.rows == rowPerParty && k.names != surnameThenComma,
	}
	if k.collection.Territory != "" {
		narrowed.Collection = k.collection
	}
	return narrowed
}
