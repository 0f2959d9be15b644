package audit

import (
	"bytes"
	"maps"
	"slices"
	"unicode"

	"cantus/internal/history/revision"
)

// versions returns the catalogue at each snapshot, as far as they need to be
// read to be compared. Most commits edit works alone, and then the files of
// other works are left out: a long history costs what it changed, and not its
// length times the size of the catalogue.
func (h *history) versions(snapshots ...*snapshot) []*revision.Version {
	versions := make([]*revision.Version, len(snapshots))
	names, partial := h.excerpt(snapshots)
	for i := 0; i < len(snapshots) && partial; i++ {
		versions[i] = revision.Load(snapshots[i].tree.Only(names), h.options)
		// The error may be no more than a file that was wrongly left out.
		partial = !versions[i].Diagnostics.HasErrors()
	}
	if !partial {
		for i, s := range snapshots {
			versions[i] = s.version()
		}
	}
	return versions
}

// excerpt names the files that differ between snapshots, and those that they
// may depend on. It reports false if all the files are needed.
func (h *history) excerpt(snapshots []*snapshot) (names []string, partial bool) {
	needed, wanted, rest := map[string]bool{}, map[string]bool{}, map[string]*outline{}
	for _, s := range snapshots {
		for name, blob := range s.blobs {
			o := h.outline(s, name)
			differs := slices.ContainsFunc(snapshots, func(other *snapshot) bool { return other.blobs[name] != blob })
			switch {
			case differs && o.shared:
				return nil, false
			case differs || o.shared || len(o.refers) > 0:
				needed[name] = true
				for _, label := range o.refers {
					wanted[label] = true
				}
			default:
				rest[name] = o
			}
		}
	}
	for name, o := range rest {
		if len(wanted) > 0 && slices.ContainsFunc(o.declares, func(label string) bool { return wanted[label] }) {
			needed[name] = true
		} else {
			partial = true
		}
	}
	return slices.Collect(maps.Keys(needed)), partial
}

// outline is what a glance at a file's text tells. Comments and titles can make
// it say too much, which costs only time.
type outline struct {
	// shared means that the file may have a block other than a work.
	shared bool
	// declares and refers are the labels of works, and their codes as "code X".
	declares, refers []string
}

func (h *history) outline(s *snapshot, name string) *outline {
	o := h.outlines[s.blobs[name]]
	if o == nil {
		text, err := s.tree.ReadFile(name)
		o = outlineOf(text)
		// Text with NULs is UTF-16, in which no keyword would be found.
		o.shared = o.shared || err != nil || bytes.IndexByte(text, 0) >= 0
		h.outlines[s.blobs[name]] = o
	}
	return o
}

func outlineOf(text []byte) *outline {
	o := &outline{}
	for _, keyword := range []string{"provider", "party", "split", "deal", "defaults", "merge", "removed", "moved", "decision", "locals"} {
		// In a work, these are attributes or references.
		afterEach(text, keyword, func(rest []byte) { o.shared = o.shared || !bytes.ContainsAny(rest[:1], "=.[_") })
	}
	afterEach(text, "work", func(rest []byte) {
		label := bytes.TrimLeft(rest, `.["`)
		if end := bytes.IndexFunc(label, endsLabel); end > 0 && (rest[0] == '.' || rest[0] == '[') {
			o.refers = append(o.refers, string(label[:end]))
		} else if end > 0 {
			o.declares = append(o.declares, string(label[:end]))
		}
	})
	// A moved block is an error without the work that it names by its code.
	afterEach(text, "code", func(rest []byte) { o.declares = appendCode(o.declares, rest) })
	if bytes.Contains(text, []byte("moved")) {
		afterEach(text, "to", func(rest []byte) { o.refers = appendCode(o.refers, rest) })
	}
	return o
}

// appendCode adds the work code that follows an argument's name, if one does.
func appendCode(names []string, rest []byte) []string {
	value, assigned := bytes.CutPrefix(rest, []byte("="))
	value, quoted := bytes.CutPrefix(bytes.TrimLeft(value, " \t"), []byte(`"`))
	if code, _, closed := bytes.Cut(value, []byte(`"`)); assigned && quoted && closed {
		return append(names, "code "+string(code))
	}
	return names
}

func endsLabel(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '-'
}

// afterEach calls visit with the text that follows each use of a word, from the
// next character that is no blank, if there is one.
func afterEach(text []byte, word string, visit func(rest []byte)) {
	for {
		_, rest, found := bytes.Cut(text, []byte(word))
		if text = bytes.TrimLeft(rest, " \t"); !found || len(text) == 0 {
			return
		}
		visit(text)
	}
}
