package workbook

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const maxFaults = 100

// Report is the judgement of a workbook.
type Report struct {
	// Unreadable means that the file as a whole is wrong, rather than some of its works.
	Unreadable bool
	Works      int
	// Faults holds the first hundred reasons for refusing the file.
	Faults []string
}

// Check applies SOCAN's field rules to a workbook in English or French.
func Check(data []byte, french bool) Report {
	c := checker{names: Columns(), yes: "Y", rowOfCode: map[string]int{}}
	if french {
		c.yes = "O"
	}
	headed := false
	err := readRows(data, func(row *sheetRow) error {
		if c.row = row; !headed {
			headed = true
			return c.header(french)
		}
		c.report.Works++
		c.work()
		return nil
	})
	if err == nil && c.report.Works == 0 {
		err = errors.New("the workbook holds no work")
	}
	if err != nil {
		return Report{Unreadable: true, Faults: []string{err.Error()}}
	}
	return c.report
}

// Rows returns each work's cells that are not empty, by English column name.
func Rows(data []byte) ([]map[string]string, error) {
	names := Columns()
	var rows []map[string]string
	err := readRows(data, func(row *sheetRow) error {
		cells := map[string]string{}
		for col, text := range &row.cells {
			if text != "" {
				cells[names[col]] = text
			}
		}
		rows = append(rows, cells)
		return nil
	})
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	return rows[1:], nil
}

type checker struct {
	names     []string
	yes       string
	rowOfCode map[string]int
	row       *sheetRow
	report    Report
}

func (c *checker) header(french bool) error {
	cells := &c.row.cells
	if col := slices.Index(cells[:], ""); col >= 0 {
		return fmt.Errorf("the header must name %d columns, and column %d has no name", width, col+1)
	}
	if french {
		const want = "Titre de l'œuvre"
		if strings.NewReplacer("’", "'", "oe", "œ").Replace(cells[0]) != want {
			return fmt.Errorf("column 1 is named %q, not %q", cells[0], want)
		}
		return nil
	}
	for col, want := range c.names {
		if cells[col] != want {
			return fmt.Errorf("column %d is named %q, not %q", col+1, cells[col], want)
		}
	}
	return nil
}

func (c *checker) cell(col int) string { return c.row.cells[col] }

// used reports whether any of the n columns from col holds something.
func (c *checker) used(col, n int) bool {
	return slices.ContainsFunc(c.row.cells[col:col+n], func(text string) bool { return text != "" })
}

// expect records a fault against a cell unless ok, and returns ok.
func (c *checker) expect(ok bool, col int, fault string) bool {
	if !ok && len(c.report.Faults) < maxFaults {
		c.report.Faults = append(c.report.Faults, fmt.Sprintf("row %d, %s: %q %s", c.row.number, c.names[col], c.cell(col), fault))
	}
	return ok
}

func (c *checker) required(col int) bool {
	return c.expect(strings.TrimSpace(c.cell(col)) != "", col, "is empty, and a value is required")
}

// optional checks a cell only if it holds something.
func (c *checker) optional(col int, valid func(string) bool, fault string) {
	c.expect(c.cell(col) == "" || valid(c.cell(col)), col, fault)
}

func (c *checker) oneOf(col int, codes ...string) {
	if text := c.cell(col); text != "" && !slices.Contains(codes, text) {
		c.expect(false, col, "is not one of "+strings.Join(codes, ", "))
	}
}

// flag reads a yes or no, which defaults to no.
func (c *checker) flag(col int) bool {
	c.oneOf(col, c.yes, "N")
	return c.cell(col) == c.yes
}
