package socan

import (
	"bytes"
	"crypto/sha256"
	"fmt"

	"cantus/planner"
	"cantus/schema"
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
	name := fileName{sequence, fmt.Sprintf("%X", cells.Sum(nil)[:digestSize]), p.fileTag}
	return planner.File{Name: name.String(), Content: content.Bytes()}, nil
}
