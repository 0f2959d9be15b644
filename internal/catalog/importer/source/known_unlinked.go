package source

import (
	"slices"

	"cantus/schema"
)

// hasUnlinkedPublisher reports whether a controlled publisher has no writer.
func hasUnlinkedPublisher(w *schema.Work) bool {
	return slices.ContainsFunc(w.Publishers, func(p schema.Publisher) bool {
		return p.Controlled && !slices.ContainsFunc(w.Writers, func(writer schema.Writer) bool { return slices.Contains(writer.Publishers, p.Party) })
	})
}

// ImportedAs tells a draft the work that the catalogue is to have for it, in which another
// file, or the catalogue itself, may have linked the writers that this file does not.
func (d *Draft) ImportedAs(w *schema.Work) {
	d.linkedElsewhere = d.lacksLinks && !hasUnlinkedPublisher(w)
}

// ReviseNotes stops asking for the links that [Draft.ImportedAs] has found. It is called
// once, when the import is worked out.
func (f *File) ReviseNotes() {
	at := slices.IndexFunc(f.Notes, func(n Note) bool { return n.Text == noteUnlinked })
	if at < 0 {
		return
	}
	note := &f.Notes[at]
	for i := range f.Drafts {
		if f.Drafts[i].linkedElsewhere {
			note.Count--
		}
	}
	if first := slices.IndexFunc(f.Drafts, func(d Draft) bool { return d.lacksLinks && !d.linkedElsewhere }); first >= 0 {
		note.First = f.Drafts[first].Where
	}
	if note.Count == 0 {
		f.Notes = slices.Delete(f.Notes, at, at+1)
	}
}
