package socan

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/planner"
	"cantus/schema"
)

// A file is named for its sequence number and its cells: a retry then has the
// same name, and a work changed back to an earlier value has a new one.
const (
	fileName   = "CANTUS-%06d-%X.xlsx"
	digestSize = 5
)

// Pack makes a workbook. Assumed: a row with a work code that was sent before
// is a revision of that work.
func (p *provider) Pack(sequence int, views []*schema.Work) (planner.File, error) {
	header := p.header
	if header == nil {
		header = ebr.Header(p.contact.Language)
	}
	views = slices.Clone(views)
	for i, view := range views {
		views[i] = relinked(view)
	}
	var content bytes.Buffer
	if err := ebr.Write(&content, header, p.contact.Language, views); err != nil {
		return planner.File{}, err
	}
	// The cells, not the bytes, which another version of a library could change.
	cells := sha256.New()
	fmt.Fprintln(cells, strings.Join(header, "\t"))
	for _, view := range views {
		ebr.Cells(view, p.contact.Language, func(column ebr.Column, value string) {
			fmt.Fprintln(cells, column.Field, column.N, column.M, value)
		})
	}
	return planner.File{Name: fmt.Sprintf(fileName, sequence, cells.Sum(nil)[:digestSize]), Content: content.Bytes()}, nil
}

// ownName returns the name of one of our files as Pack wrote it, whatever has
// become of its case, with its sequence number. Another's name has none.
func ownName(name string) (string, int) {
	var sequence int
	var digest []byte
	_, err := fmt.Sscanf(strings.ToUpper(name), "CANTUS-%9d-%X.XLSX", &sequence, &digest)
	own := fmt.Sprintf(fileName, sequence, digest)
	if err != nil || sequence < 1 || len(digest) != digestSize || !strings.EqualFold(name, own) {
		return name, 0
	}
	return own, sequence
}
