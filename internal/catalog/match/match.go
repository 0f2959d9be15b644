// Package match finds the same work, and the same party, in the catalogue and in
// files that spell them differently. It never guesses: what may be the same, and
// is not surely so, is doubtful, and stays apart.
package match

import (
	"slices"
	"strings"

	"cantus/schema"
)

// Verdict says whether two works, or two parties, are one.
type Verdict uint8

// The verdicts, from the least alike.
const (
	None Verdict = iota
	Doubtful
	Same
)

// Evidence is what works have in common. Its text can follow "the same".
type Evidence string

// The kinds of evidence, from the surest.
const (
	ByCode   Evidence = "work code"
	ByNumber Evidence = "society's number"
	ByISWC   Evidence = "ISWC"
	ByTitle  Evidence = "title and writers"
)

// Reason says why two works that have something in common are not taken for one.
// Its text can follow "but".
type Reason string

// The reasons for a doubt.
const (
	TwoCodes   Reason = "they have different work codes"
	TwoNumbers Reason = "one society has them under different numbers"
	TwoISWCs   Reason = "they have different ISWCs"
	// ListedApart is the least of doubts, since two registries agree that there are two works.
	ListedApart  Reason = "they have different ISWCs, and different numbers at one society"
	AnotherSong  Reason = "neither the title nor any writer is the same"
	OtherWriters Reason = "they have no writer in common"
	SomeWriters  Reason = "only some of the writers are surely the same"
	OtherVersion Reason = "the titles are those of different versions or parts"
	NearTitle    Reason = "one title is cut short, lacks the article, or is an alternate title"
	Several      Reason = "more than one work fits"
)

// Group is one work, with all that describes it.
type Group struct {
	// Declared is the work in the catalogue, or nil if that has none that is surely this one.
	Declared *schema.Work
	// Read has the indexes of the works that were read, in order.
	Read []int
	// By is the least sure evidence that holds the group together. It is empty for
	// a work that matches no other.
	By Evidence
	// Doubt is set if a group that has no declared work may be the same as another.
	Doubt *Doubt

	records []*record
	// rank is the group's place in [byStanding].
	rank int
}

// Doubt is a match that was not made. Of two groups that may be one work, the one
// that is less well identified has the doubt, so some group always has none.
type Doubt struct {
	Other  *Group
	By     Evidence
	Reason Reason
}

// String says what the two have in common, and why that is not enough.
func (d *Doubt) String() string {
	switch d.Reason {
	case SomeWriters:
		return "they have the same title, but " + string(d.Reason)
	case NearTitle:
		return "they have the same writers, but " + string(d.Reason)
	default:
		return "they have the same " + string(d.By) + ", but " + string(d.Reason)
	}
}

// Verdict says whether the catalogue has the group's work.
func (g *Group) Verdict() Verdict {
	switch {
	case g.Declared != nil:
		return Same
	case g.Doubt != nil && g.Doubt.Other.Declared != nil:
		return Doubtful
	}
	return None
}

// Works matches the works that were read from files with the declared ones, and
// with each other. It returns the group of each work that was read. Which works
// are grouped does not depend on their order.
//
// The Code of a work that was read must be the user's own, or empty. A society's
// number for it goes in WorkNumbers. No work is modified.
func Works(declared, read []*schema.Work) []*Group {
	m := newMatcher(declared, read)
	m.joinByCode()
	for _, by := range []Evidence{ByNumber, ByISWC, ByTitle} {
		m.join(by)
	}
	m.findDoubts()
	groups := make([]*Group, len(read))
	for i, r := range m.records[len(declared):] {
		groups[i] = r.group
		r.group.Read = append(r.group.Read, i)
	}
	for _, r := range m.records {
		r.group.records = nil
	}
	return groups
}

// maxCode is the length to which a code is kept, by shortening its prefix.
const maxCode = 14

// CodeSource returns the society's number that a work's code is made of, as
// ASCAP701 is. It reports false if the code is the user's own.
func CodeSource(w *schema.Work) (schema.WorkNumber, bool) {
	code := strings.ToUpper(w.Code)
	i := slices.IndexFunc(w.WorkNumbers, func(n schema.WorkNumber) bool {
		prefix, found := strings.CutSuffix(code, plainNumber(n).Number)
		if prefix = strings.TrimRight(prefix, "-0"); !found || prefix == "" {
			return false
		}
		return slices.ContainsFunc(wordsOf(n.Society.Name()), func(word string) bool {
			return word == prefix || len(code) >= maxCode && strings.HasPrefix(word, prefix)
		})
	})
	if i < 0 {
		return schema.WorkNumber{}, false
	}
	return w.WorkNumbers[i], true
}

// SameNumber reports whether two numbers are one, but for case and for the zeros
// that a spreadsheet drops.
func SameNumber(a, b schema.WorkNumber) bool { return plainNumber(a) == plainNumber(b) }

func plainNumber(n schema.WorkNumber) schema.WorkNumber {
	n.Number = strings.TrimLeft(strings.ToUpper(n.Number), "0")
	return n
}
