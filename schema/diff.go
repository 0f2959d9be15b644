package schema

import (
	"cmp"
	"slices"
	"strings"
)

// Difference is one way in which two versions of a work differ, in the
// trade's words.
type Difference struct {
	// Path says what differs, such as "title" or "writer Ada Roy".
	Path string `json:"path"`
	// Before is empty for something added, and After for something dropped.
	Before string `json:"before,omitempty"`
	After  string `json:"after,omitempty"`

	// Party is set, with Field, where what differs is a party's own details,
	// and so differs alike in each of the party's works.
	Party string `json:"party,omitempty"`
	Field string `json:"field,omitempty"`

	// Holder is set where a share changes hands. It names the party and the
	// capacity, and Gain is what it gains or, if negative, loses.
	Holder string `json:"holder,omitempty"`
	Gain   Share  `json:"gain,omitempty"`
	// HolderID is set, to the party's [Party.Identifier], where a share changes and
	// another party of the work has the same name.
	HolderID string `json:"holder_id,omitempty"`
}

// noWork stands for a side that has no work. It is never written to.
var noWork Work

// usualFields is the number of fields, other than shares, that most works have.
const usualFields = 3

// Diff compares two versions of a work by meaning: labels, the order of lists
// and the works' codes do not count. Nil is a work with nothing in it.
func Diff(before, after *Work) []Difference {
	b, a := cmp.Or(before, &noWork), cmp.Or(after, &noWork)
	d := differ{after: a}
	if before == nil && after != nil {
		// A first plan lists every work whole, so this saves it most of its garbage.
		d.found = make([]Difference, 0, usualFields+len(a.Writers)+len(a.Publishers))
	}
	d.value("title", b.Title, a.Title)
	d.value("socan_title", b.SOCANTitle, a.SOCANTitle)
	d.value("iswc", string(b.ISWC), string(a.ISWC))
	d.set("isrc", b.AllISRCs(), a.AllISRCs())
	d.value("duration", b.Duration.String(), a.Duration.String())
	d.value("category", b.Category, a.Category)
	d.value("bvltr", b.BVLTR, a.BVLTR)
	d.set("instrumentation", b.Instrumentation, a.Instrumentation)
	d.set("alternate title", describe(b.AlternateTitles), describe(a.AlternateTitles))
	d.names("performer", b.Performers, a.Performers)
	d.shares(b, a)
	d.origin(cmp.Or(b.Origin, &Origin{}), cmp.Or(a.Origin, &Origin{}))
	d.publicDomain(cmp.Or(b.PublicDomain, &PublicDomain{}), cmp.Or(a.PublicDomain, &PublicDomain{}))
	d.derivation(cmp.Or(b.DerivedFrom, &Derivation{}), cmp.Or(a.DerivedFrom, &Derivation{}))
	d.disambiguation(cmp.Or(b.Disambiguation, &Disambiguation{}), cmp.Or(a.Disambiguation, &Disambiguation{}))
	d.details(b, a)
	d.set("register_with", b.RegisterWith, a.RegisterWith)
	d.set("already_registered", b.AlreadyRegistered, a.AlreadyRegistered)
	d.set("hold_until_valid", b.HoldUntilValid, a.HoldUntilValid)
	d.value("placeholder_shares", yesNo(b.PlaceholderShares), yesNo(a.PlaceholderShares))
	return d.found
}

type differ struct {
	after *Work
	found []Difference
}

func (d *differ) value(path, before, after string) {
	if before != after {
		d.found = append(d.found, Difference{Path: path, Before: before, After: after})
	}
}

func (d *differ) set(path string, before, after []string) {
	for _, item := range without(before, after) {
		d.value(path, item, "")
	}
	for _, item := range without(after, before) {
		d.value(path, "", item)
	}
}

// without returns, once each, the items that are not among others.
func without(items, others []string) (rest []string) {
	for _, item := range items {
		if !slices.Contains(others, item) && !slices.Contains(rest, item) {
			rest = append(rest, item)
		}
	}
	return rest
}

func (d *differ) origin(b, a *Origin) {
	d.value("origin purpose", b.Purpose, a.Purpose)
	d.value("production title", b.ProductionTitle, a.ProductionTitle)
	d.value("library", b.Library, a.Library)
	d.value("CD identifier", b.CDIdentifier, a.CDIdentifier)
	d.value("cut", b.Cut, a.Cut)
}

func (d *differ) publicDomain(b, a *PublicDomain) {
	d.value("public-domain title", b.OriginalTitle, a.OriginalTitle)
	d.names("public-domain writer", b.Writers, a.Writers)
}

func (d *differ) derivation(b, a *Derivation) {
	d.value("derived work type", b.Type, a.Type)
	d.set("derived from", describe(b.Sources), describe(a.Sources))
	d.set("derived from title", b.Titles, a.Titles)
}

func (d *differ) disambiguation(b, a *Disambiguation) {
	d.value("disambiguation reason", b.Reason, a.Reason)
	d.set("kept apart from", describe(b.From), describe(a.From))
}

func (t AlternateTitle) String() string {
	if t.Type == "" {
		return t.Title
	}
	return t.Title + " (" + t.Type + ")"
}

func describe[T interface{ String() string }](items []T) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return texts
}

// names also tells apart names that read the same but are divided differently.
func (d *differ) names(path string, before, after []Name) {
	found := len(d.found)
	d.set(path, describe(before), describe(after))
	if len(d.found) == found {
		d.set(path+"'s last name", lastNames(before), lastNames(after))
	}
}

func lastNames(names []Name) []string {
	texts := make([]string, len(names))
	for i, name := range names {
		texts[i] = name.Last
	}
	return texts
}

// joinNonEmpty joins the parts that are not empty.
func joinNonEmpty(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), separator)
}
