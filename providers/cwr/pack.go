package cwr

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"time"

	"cantus/internal/format/cwr"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// PackFile makes the file that an apply delivers.
func (p *provider) PackFile(packing planner.Packing) (planner.File, error) {
	name, err := p.unusedFileName(packing)
	if err != nil {
		return planner.File{}, err
	}
	// A view has no work numbers in CWR 2.1, so they are read from the catalogue.
	revised := p.revisions(packing.Revised, func(i int) *schema.Work { return p.declared(packing.Views[i]) })
	var content bytes.Buffer
	positions, err := p.write(&content, packing.Created, revised, func(i int) *schema.Work { return packing.Views[i] })
	if err != nil {
		return planner.File{}, err
	}
	return planner.File{Name: name, Content: content.Bytes(), Positions: positions}, nil
}

// Pack makes a file for a caller that does not know what was sent before. Every
// work is then a revision, which a receiver takes for a new work if it is one.
func (p *provider) Pack(sequence int, views []*schema.Work) (planner.File, error) {
	revised := make([]bool, len(views))
	for i := range revised {
		revised[i] = true
	}
	return p.PackFile(planner.Packing{Sequence: max(sequence, p.firstSequence), Created: p.host.Clock.Now(), Views: views, Revised: revised})
}

func (p *provider) ExportFormat() string { return "cwr" }

// WriteExport writes declared works as one file, and holds one view at a time.
func (p *provider) WriteExport(to io.Writer, works []*schema.Work, revised []bool) error {
	revised = p.revisions(revised, func(i int) *schema.Work { return works[i] })
	_, err := p.write(to, p.host.Clock.Now(), revised, func(i int) *schema.Work { return p.View(works[i]) })
	return err
}

// revisions adds, to the works that are known to be revisions, those that the receiver
// has given a number. It has accepted them, and would reject them as new (rule T13).
func (p *provider) revisions(known []bool, declared func(i int) *schema.Work) []bool {
	revised := make([]bool, len(known))
	for i := range revised {
		revised[i] = known[i] || p.receiver.hasNumbered(declared(i))
	}
	return revised
}

// declared returns the work that a view was made from, or else the view.
func (p *provider) declared(view *schema.Work) *schema.Work {
	if p.host.Work == nil {
		return view
	}
	return cmp.Or(p.host.Work(view.Code), view)
}

// write writes a group of new works and then one of revisions, and returns where
// each work is. There is an entry in revised for each view.
func (p *provider) write(to io.Writer, created time.Time, revised []bool, view func(i int) *schema.Work) ([]state.Position, error) {
	if len(revised) == 0 {
		return nil, errors.New("a CWR file needs at least one work")
	}
	file := cwr.NewWriter(to, cwr.Header{Version: p.version, SenderIPI: p.sender.ipi, SenderName: p.sender.name, Created: created})
	positions := make([]state.Position, len(revised))
	for _, transactionType := range []string{"NWR", "REV"} {
		for i, isRevision := range revised {
			if isRevision != (transactionType == "REV") {
				continue
			}
			t := transaction{Writer: file, receiver: &p.receiver, work: view(i)}
			t.write(transactionType)
			if err := file.Err(); err != nil {
				return nil, fmt.Errorf("work %s: %w", t.work.Code, err)
			}
			positions[i].Group, positions[i].Transaction = file.Position()
		}
	}
	return positions, file.Close()
}
