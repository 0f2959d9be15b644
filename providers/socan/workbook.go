package socan

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"strings"

	"cantus/planner"
	"cantus/schema"
)

// A file's name holds its sequence number and a digest of its cells. So a retry has
// the same name, while a file that changes a work back to an earlier value has a new one.
const (
	fileName   = "CANTUS-%06d-%X.xlsx"
	digestSize = 5
)

// Pack makes a workbook. It is assumed that a row with a work code that was sent
// before is a revision of that work.
func (p *provider) Pack(sequence int, views []*schema.Work) (planner.File, error) {
	rows := make([]*schema.Work, len(views))
	for i, view := range views {
		rows[i] = relinked(view)
		// The provider's block warns of this. A declared ISWC is an error in Check.
		if !p.layout.Has(iswcColumn) {
			rows[i].ISWC = ""
		}
	}
	var content bytes.Buffer
	if err := p.layout.Write(&content, rows); err != nil {
		return planner.File{}, err
	}
	cells := sha256.New()
	p.layout.Digest(cells, rows)
	return planner.File{Name: fmt.Sprintf(fileName, sequence, cells.Sum(nil)[:digestSize]), Content: content.Bytes()}, nil
}

// ownName recognises the name of one of our files, in upper or lower case. It returns
// that name as Pack wrote it, and its sequence number. Any other name is returned
// as it is, with zero.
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
