package source

import "cantus/internal/format/sheet"

// Column says how one column of a sheet was understood.
type Column struct {
	// Sheet is empty for a text file.
	Sheet   string
	Letter  string
	Heading string
	// Field is as --map takes it, such as writer_share_2. It is empty if the column is not read.
	Field string
}

// describeColumns lists the columns that have a heading or hold a value. It must
// follow the reading of the rows.
func (t *table) describeColumns() (columns []Column) {
	for i, heading := range t.headings {
		column := Column{Sheet: t.sheet.Name, Letter: sheet.ColumnName(i), Heading: heading}
		if field := t.columns[i].Field; field != "" && field != ignore {
			column.Field = Heading(t.columns[i])
		}
		if heading != "" || t.ignored[i] {
			columns = append(columns, column)
		}
	}
	return columns
}
