package downloads

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strings"
)

// Layout is one society's or library's way of writing works as CSV.
type Layout struct {
	// Name is in lower case, and can be part of a file's name.
	Name string
	// Number returns what the layout's owner calls a work. It is empty if the
	// layout has only the publisher's own code.
	Number func(Work) string

	headings []string
	rows     func(w Work, number string) [][]string
}

// Layouts are all the layouts.
var Layouts = []*Layout{ASCAP, BMI, SESAC, MLCReport, MLCBulk, SourceAudio, Harvest}

// Write writes a download, one work at a time.
func (l *Layout) Write(to io.Writer, works iter.Seq[Work]) error {
	out := csv.NewWriter(to)
	out.UseCRLF = true
	if err := out.Write(l.headings); err != nil {
		return err
	}
	for w := range works {
		for _, row := range l.rows(w, l.Number(w)) {
			if err := out.Write(row); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

// WriteFile writes a download to a new file.
func (l *Layout) WriteFile(path string, works iter.Seq[Work]) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(l.Write(file, works), file.Close())
}

func numberedFrom(first int) func(Work) string {
	return func(w Work) string { return fmt.Sprint(first + w.Serial) }
}

func unnumbered(Work) string { return "" }

func commaSeparated(headings string) []string { return strings.Split(headings, ",") }

// String writes the share as a percentage with two decimals.
func (s Share) String() string { return fmt.Sprintf("%d.%02d", s/100, s%100) }

var roleWords = map[string]string{"CA": "Composer/Author", "C": "Composer", "A": "Author"}

const registered = "03/15/2024"
