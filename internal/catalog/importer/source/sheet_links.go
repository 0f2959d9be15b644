package source

import (
	"slices"

	"cantus/schema"
)

// This file finds which publisher is whose, in a sheet of no known layout.

// writersPublisher returns the publisher that the sheet puts with the current writer, or
// nil. The row's publishers are those from an index on.
func (r *row) writersPublisher(from int) *schema.Party {
	inRow := r.publishers[from:]
	named := r.cell(writerPublisherName).Text
	for _, p := range inRow {
		switch {
		case named != "" && identifies(p.party, named):
			return p.party
		case named == "" && (r.table.rowPerWriter() && len(inRow) == 1 && p.group >= 0 || r.table.pairsParties && p.group == r.group):
			return p.party
		}
	}
	return nil
}

// linkWriters links the writers of a controlled publisher that has none yet, where the
// shares leave no doubt, and otherwise says that it has not.
func (t *table) linkWriters(e *sheetWork) {
	w := e.Work
	isUnlinked := func(p schema.Publisher) bool {
		return p.Controlled && !slices.ContainsFunc(w.Writers, func(writer schema.Writer) bool { return slices.Contains(writer.Publishers, p.Party) })
	}
	if t.carries.Links || len(w.Writers) == 0 || !slices.ContainsFunc(w.Publishers, isUnlinked) {
		return
	}
	saysNothing := func(writer sheetWriter) bool { return writer.controlled == "" && writer.rowPublisher == nil }
	if t.carries.Shares && !slices.ContainsFunc(e.writers, func(writer sheetWriter) bool { return !saysNothing(writer) }) {
		e.links = make([][]*schema.Party, len(w.Writers))
		e.inferLinks()
		e.linkControlled()
		e.links = nil
	}
	if slices.ContainsFunc(w.Publishers, isUnlinked) {
		e.note(noteUnlinked)
	}
}

// findUnlinked records the links that the sheet rules out, so that an update drops them.
func (t *table) findUnlinked(e *sheetWork) {
	// Of manuscript shares, a publisher has only what its own writers give it.
	isManuscript := t.carries.Shares && (t.lacksPublisherShares() || !t.carries.Publishers)
	for _, p := range e.Work.Publishers {
		hasWriter := slices.ContainsFunc(e.writers, func(w sheetWriter) bool { return w.rowPublisher == p.Party })
		for _, w := range e.writers {
			isItsWriter := func(row sheetWriter) bool { return row.party == w.party && row.rowPublisher == p.Party }
			isElsewhere := (isManuscript || hasWriter && w.rowPublisher != nil) && !slices.ContainsFunc(e.writers, isItsWriter)
			if w.controlled == "N" || isElsewhere && !isLinked(e.Work, Link{w.party, p.Party}) {
				e.Unlinked = append(e.Unlinked, Link{w.party, p.Party})
			}
		}
	}
}

func isLinked(w *schema.Work, l Link) bool {
	return slices.ContainsFunc(w.Writers, func(writer schema.Writer) bool {
		return writer.Party == l.Writer && slices.Contains(writer.Publishers, l.Publisher)
	})
}
