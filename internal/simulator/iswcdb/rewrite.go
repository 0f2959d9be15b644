package iswcdb

import (
	"cmp"
	"slices"
	"strings"
)

// rolledUp applies MD/01. It returns "" for a role that the database drops.
func rolledUp(role string) string {
	switch role {
	case "C", "CA", "A":
		return "C"
	case "MA", "AR", "SR":
		return "MA"
	case "TA", "AD", "SA", "TR":
		return "TA"
	case "E", "AM":
		return "E"
	}
	return ""
}

func (p Party) creator() bool {
	role := rolledUp(p.Role)
	return role != "" && role != "E"
}

// rewrite returns s as the database stores it, sharing no list with s. Lists are
// put in descending order, so that a client which relies on its own order is caught.
func (db *DB) rewrite(s Submission) Submission {
	s.PreferredISWC, s.ISWC = "", ""
	s.OriginalTitle = strings.ToUpper(s.OriginalTitle)
	s.InterestedParties = db.rewriteParties(s.InterestedParties)
	kept := slices.DeleteFunc(slices.Clone(s.OtherTitles), func(t Title) bool { return t.Type == "PT" || t.Type == "CT" }) // MD/03
	s.OtherTitles = rewriteList(kept, compareTitles, func(t Title) Title {
		return Title{strings.ToUpper(t.Title), t.Type}
	})
	s.Performers = rewriteList(s.Performers, comparePerformers, func(p Performer) Performer {
		return Performer{strings.ToUpper(p.FirstName), strings.ToUpper(p.LastName)}
	})
	s.DerivedFrom = rewriteList(s.DerivedFrom, compareSources, func(d Source) Source {
		return Source{d.ISWC, strings.ToUpper(d.Title)}
	})
	s.DisambiguateFrom = descending(s.DisambiguateFrom, func(a, b Reference) int { return cmp.Compare(a.ISWC, b.ISWC) })
	s.Instrumentation = descending(s.Instrumentation, func(a, b Instrument) int { return cmp.Compare(a.Code, b.Code) })
	s.Identifiers.ISRCs = descending(s.Identifiers.ISRCs, strings.Compare)
	return s
}

func (db *DB) rewriteParties(parties []Party) []Party {
	var kept []Party
	for _, p := range parties {
		role := rolledUp(p.Role)
		if role == "" || slices.Contains(db.rules.Dropped, p.NameNumber) {
			continue
		}
		kept = append(kept, Party{p.NameNumber, role})
		if p.creator() {
			for _, member := range db.rules.Groups[p.NameNumber] { // MD/17
				kept = append(kept, Party{member, role})
			}
		}
	}
	return descending(kept, compareParties)
}

func rewriteList[T comparable](list []T, compare func(a, b T) int, rewrite func(T) T) []T {
	var out []T
	for _, item := range list {
		out = append(out, rewrite(item))
	}
	return descending(out, compare)
}

// descending returns a sorted copy of list without repeats, or nil if it is empty.
func descending[T comparable](list []T, compare func(a, b T) int) []T {
	return slices.Compact(slices.SortedFunc(slices.Values(list), func(a, b T) int { return compare(b, a) }))
}

func compareTitles(a, b Title) int {
	return cmp.Or(cmp.Compare(a.Title, b.Title), cmp.Compare(a.Type, b.Type))
}

func compareParties(a, b Party) int {
	return cmp.Or(cmp.Compare(a.NameNumber, b.NameNumber), cmp.Compare(a.Role, b.Role))
}

func comparePerformers(a, b Performer) int {
	return cmp.Or(cmp.Compare(a.LastName, b.LastName), cmp.Compare(a.FirstName, b.FirstName))
}

func compareSources(a, b Source) int {
	return cmp.Or(cmp.Compare(a.ISWC, b.ISWC), cmp.Compare(a.Title, b.Title))
}
