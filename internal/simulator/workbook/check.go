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
	err := readWorks(data, french, func(row *workRow) {
		c.row = row
		c.report.Works++
		c.work()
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
func Rows(data []byte, french bool) ([]map[string]string, error) {
	names := Columns()
	var rows []map[string]string
	err := readWorks(data, french, func(row *workRow) {
		cells := map[string]string{}
		for col, text := range &row.cells {
			if text != "" {
				cells[names[col]] = text
			}
		}
		rows = append(rows, cells)
	})
	if err != nil {
		return nil, err
	}
	return rows, nil
}

type checker struct {
	names     []string
	yes       string
	rowOfCode map[string]int
	row       *workRow
	report    Report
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
