package render

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"cantus/internal/generic/parallel"
	"cantus/planner"
	"cantus/schema"
)

// List is works with their standings, as `cantus list` shows them.
type List struct {
	*planner.Standings
	// Party, if not nil, makes the list that party's statement.
	Party *schema.Party
	// Commit is the one whose catalogue this is, or empty for the working tree.
	Commit string
	// Notes say what the list cannot know.
	Notes []string
}

// workHeader and workCells are the columns that come before the standings.
func (l *List) workHeader() []string {
	header := []string{"Address", "Code", "Title", "ISWC"}
	if l.Party != nil {
		header = append(header, "Role", "Share", "Mechanical", "Sync", "Collects")
	}
	return header
}

func (l *List) workCells(cells []string, row *planner.StandingRow) []string {
	cells = append(cells, row.Address, row.Code, row.Title, string(row.ISWC))
	if l.Party != nil {
		s := newStatement(row.Work, l.Party)
		cells = append(cells, s.Role, s.Share.String(), s.Mechanical.String(), s.Sync.String(), s.collects())
	}
	return cells
}

// Text writes the list for a terminal. Each reason is given once, below the table.
func (l *List) Text(w io.Writer, style Style) error {
	p := newPrinter(w, style)
	if l.Party != nil {
		p.heading(fmt.Sprintf("Statement of %s (%s)", l.Party, l.Party.Address()))
	}
	header := l.workHeader()
	for _, registry := range l.Registries {
		header = append(header, registry.Scope.Provider)
	}
	var reasons footnotes
	rows := make([][]string, len(l.Rows))
	for i := range l.Rows {
		rows[i] = l.workCells(make([]string, 0, len(header)), &l.Rows[i])
		for _, standing := range l.Rows[i].At {
			rows[i] = append(rows[i], reasons.cell(standing))
		}
	}
	if len(rows) > 0 {
		p.table("", header, rows)
		p.line()
	}
	for _, text := range reasons.texts {
		p.line(Clean(text))
	}
	p.line(p.Bold(Count(len(rows), "work") + "."))
	p.notice(simulationNotice(l.Registries...))
	return p.Flush()
}

// footnotes numbers the distinct reasons of a table.
type footnotes struct {
	cells map[planner.WorkStanding]string
	texts []string
}

func (f *footnotes) cell(standing planner.WorkStanding) string {
	if standing.Reason == "" {
		return string(standing.Status)
	}
	if cell, known := f.cells[standing]; known {
		return cell
	}
	if f.cells == nil {
		f.cells = map[planner.WorkStanding]string{}
	}
	mark := fmt.Sprintf("[%d]", len(f.texts)+1)
	f.texts = append(f.texts, mark+" "+DescribeStanding(standing))
	f.cells[standing] = string(standing.Status) + " " + mark
	return f.cells[standing]
}

func (l *List) sheetHeader() []string {
	header := l.workHeader()
	for _, registry := range l.Registries {
		name := registry.Scope.Provider
		if registry.IsSimulated() {
			// A sheet is passed on without the notes that its command printed.
			name += " (simulated)"
		}
		header = append(header, name+" status", name+" reason")
	}
	return header
}

func (l *List) sheetCells(cells []string, row *planner.StandingRow) []string {
	cells = l.workCells(cells, row)
	for _, standing := range row.At {
		cells = append(cells, string(standing.Status), reasonWithStep(standing))
	}
	return cells
}

func (l *List) sheet() Rows {
	cells := func(cells []string, row int) []string { return l.sheetCells(cells, &l.Rows[row]) }
	return Rows{Name: "Works", Header: l.sheetHeader(), Count: len(l.Rows), Append: cells}
}

// CSV writes the list with no cell that a spreadsheet would run.
func (l *List) CSV(w io.Writer) error { return l.sheet().CSV(w) }

// Workbook writes the list as an xlsx file whose cells are all text.
func (l *List) Workbook(w io.Writer) error { return l.sheet().Workbook(w) }

type jsonListedWork struct {
	planner.WorkName
	ISWC *schema.ISWC `json:"iswc"`
	// Removed marks a work that is no longer declared.
	Removed bool `json:"removed,omitempty"`
	*statement
	Standing map[string]planner.WorkStanding `json:"standing"`
}

type jsonListedProvider struct {
	Environment string `json:"environment"`
	Account     string `json:"account"`
	Simulated   bool   `json:"simulated"`
}

// JSON writes the list for a program, with a work on each line.
func (l *List) JSON(w io.Writer) error {
	o := newObject(w)
	providers := map[string]jsonListedProvider{}
	for _, r := range l.Registries {
		providers[r.Scope.Provider] = jsonListedProvider{r.Scope.Environment, r.Scope.Account, r.IsSimulated()}
	}
	o.field("providers", providers)
	if l.Party != nil {
		o.field("party", l.Party.Address())
	}
	if l.Commit != "" {
		o.field("commit", l.Commit)
	}
	o.field("notes", append([]string{}, l.Notes...))
	_, _ = o.out.WriteString(",\n  \"works\": [")
	separator := "\n    "
	for rows := range slices.Chunk(l.Rows, jsonRowsAtOnce) {
		lines, failures := make([][]byte, len(rows)), make([]error, len(rows))
		parallel.Each(len(rows), func(i int) { lines[i], failures[i] = json.Marshal(l.jsonWork(&rows[i])) })
		if err := errors.Join(failures...); err != nil {
			return err
		}
		for _, line := range lines {
			_, _ = o.out.WriteString(separator)
			o.writeEscaped(line)
			separator = ",\n    "
		}
	}
	_, _ = o.out.WriteString("\n  ]")
	return o.close()
}

// jsonRowsAtOnce bounds the memory that encoding on all processors takes.
const jsonRowsAtOnce = 4096

func (l *List) jsonWork(row *planner.StandingRow) *jsonListedWork {
	work := &jsonListedWork{WorkName: row.WorkName, Removed: row.Work == nil, Standing: l.ByProvider(*row)}
	if row.ISWC != "" {
		work.ISWC = &row.ISWC
	}
	if l.Party != nil {
		work.statement = newStatement(row.Work, l.Party)
	}
	return work
}
