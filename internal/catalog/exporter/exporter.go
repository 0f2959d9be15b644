// Package exporter writes a catalogue's works in the formats that other
// programs read.
package exporter

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"slices"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/format/ebr"
	"cantus/internal/format/sheet"
	"cantus/schema"
)

// Omission is a work that a format cannot hold.
type Omission struct {
	Work  *schema.Work
	Cause error
}

var errPlaceholders = errors.New("its shares are placeholders, and a society would pay by them")

// EBR writes the workbook that the SOCAN provider would send for the works. It
// leaves out, and returns, those that do not fit it or have placeholder shares.
func EBR(out io.Writer, layout *ebr.Layout, works []*schema.Work) (omitted []Omission, err error) {
	var viewer ebr.Viewer
	views := make([]*schema.Work, 0, len(works))
	for _, w := range works {
		view := viewer.View(w)
		if w.PlaceholderShares {
			omitted = append(omitted, Omission{w, errPlaceholders})
		} else if err := layout.Check(view); err != nil {
			omitted = append(omitted, Omission{w, err})
		} else {
			views = append(views, view)
		}
	}
	return omitted, layout.Write(out, views)
}

// CSV writes a row for each work, with the columns that the works need. Text
// keeps its accents and case, and no list is too long.
func CSV(out io.Writer, works []*schema.Work) error {
	position := map[ebr.Column]int{{Field: ebr.Title}: 0, {Field: ebr.Code}: 0}
	for _, w := range works {
		cells(w, func(column ebr.Column, _ string) { position[column] = 0 })
		if w.StatesRights() {
			position[source.RightsMarker] = 0
		}
	}
	if _, published := position[ebr.Column{Field: ebr.PublisherName}]; published {
		// Even empty, this column says that no writer has a publisher.
		position[ebr.Column{Field: ebr.WriterPublisher}] = 0
	}
	columns := slices.SortedFunc(maps.Keys(position), workbookOrder())
	row := make([]string, len(columns))
	for i, column := range columns {
		position[column] = i
		row[i] = source.Heading(column)
	}
	// Without a byte-order mark, Excel takes the file for Windows-1252.
	if _, err := io.WriteString(out, "\ufeff"); err != nil {
		return err
	}
	table := csv.NewWriter(out)
	err := table.Write(row)
	for i := 0; i < len(works) && err == nil; i++ {
		clear(row)
		cells(works[i], func(column ebr.Column, text string) { row[position[column]] = sheet.Guard(text) })
		err = table.Write(row)
	}
	table.Flush()
	return cmp.Or(err, table.Error())
}

func cells(w *schema.Work, put func(ebr.Column, string)) {
	w = spelledOut(w)
	source.OwnCells(w, put)
	ebr.Cells(w, ebr.English, func(column ebr.Column, text string) {
		if column.Field == ebr.Duration {
			text = w.Duration.String() // a spreadsheet would take the zeros off HHMMSS
		}
		put(column, text)
	})
	if w.SOCANTitle != "" {
		put(ebr.Column{Field: source.SOCANTitle}, w.SOCANTitle)
	}
	for n, title := range w.AlternateTitles {
		put(ebr.Column{Field: source.AlternateTitleType, N: n}, title.Type)
	}
}

// workbookOrder sorts columns as the workbook has them, however long the lists.
func workbookOrder() func(a, b ebr.Column) int {
	// A field's place is that of its first column. A run of fields that repeats
	// ends where the next column is the first of another.
	type place struct{ run, inner, field int }
	places := make(map[ebr.Field]place)
	all := ebr.Columns()
	repeats := make(map[ebr.Field]bool)
	nested := make(map[ebr.Field]int)
	for _, c := range all {
		repeats[c.Field] = c.N > 0
		nested[c.Field] = min(c.M, 1)
	}
	run := 0
	for i, c := range all {
		if i > 0 && c.N == 0 && (all[i-1].N > 0 || !repeats[all[i-1].Field]) {
			run++
		}
		if c.N == 0 && c.M == 0 {
			places[c.Field] = place{run, nested[c.Field], i}
		}
	}
	places[source.SOCANTitle] = place{places[ebr.Title].run, 0, len(all)}
	places[source.AlternateTitleType] = place{places[ebr.AlternateTitle].run, 0, len(all)}
	next := len(all)
	for _, group := range source.OwnGroups {
		run++
		at, ofParty := places[group.Beside]
		if !ofParty {
			at = place{run: run}
		}
		for _, field := range group.Fields {
			next++
			places[field] = place{at.run, at.inner, next}
		}
	}
	return func(a, b ebr.Column) int {
		x, y := places[a.Field], places[b.Field]
		return cmp.Or(x.run-y.run, a.N-b.N, x.inner-y.inner, a.M-b.M, x.field-y.field)
	}
}

// JSON writes everything that is declared about the works, one to a line.
func JSON(out io.Writer, works []*schema.Work) error {
	buffered := bufio.NewWriter(out) // keeps its first error for Flush
	_, _ = buffered.WriteString(`{"format_version":1,"works":[`)
	for i, w := range works {
		line, err := json.Marshal(struct {
			Address string `json:"address"`
			*schema.Work
		}{w.Address(), w})
		if err != nil {
			return err
		}
		if i > 0 {
			_ = buffered.WriteByte(',')
		}
		_ = buffered.WriteByte('\n')
		_, _ = buffered.Write(line)
	}
	_, _ = buffered.WriteString("\n]}\n")
	return buffered.Flush()
}
