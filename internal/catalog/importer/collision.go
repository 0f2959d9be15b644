package importer

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// collides faults a mention whose IPI number is plainly somebody else's: that
// of a declared party or, as a spreadsheet fills downwards, of an earlier row's.
// Mentions must come in the order of the input.
func (d *directory) collides(m mention, result *match) bool {
	if m.IPI == "" || m.FullName() == "" {
		return false
	}
	owner := d.byIPI[m.IPI]
	if owner == nil || owner.FullName() == source.StandInName(m.IPI) {
		if d.firstWith[m.IPI] == nil {
			d.firstWith[m.IPI] = m.Party
		}
		owner = d.firstWith[m.IPI]
	}
	// A writer with a publisher's number, or the reverse, has a fault of its own.
	if (owner.Name == "") != (m.Name == "") || alike(owner, m.Party) {
		return false
	}
	result.collision = true
	result.fault = fmt.Sprintf("%q has the IPI number %s, which is that of %q; correct the number or, if they are one party, the name", m.FullName(), m.IPI, owner.FullName())
	return true
}

// alike reports whether two names may be spellings of one.
func alike(a, b *schema.Party) bool {
	if a == b || ebr.Key(a.FullName()) == ebr.Key(b.FullName()) {
		return true
	}
	others := nameWords(b.FullName())
	return slices.ContainsFunc(nameWords(a.FullName()), func(word string) bool { return slices.Contains(others, word) })
}

// nameWords returns the words of a name, without case, accents or initials.
func nameWords(name string) (words []string) {
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(".,-/", r) }) {
		word = ebr.Key(word)
		if first, size := utf8.DecodeRuneInString(word); size < len(word) || unicode.In(first, unicode.Han, unicode.Hangul) {
			words = append(words, word)
		}
	}
	return words
}
