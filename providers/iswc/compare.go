package iswc

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"cantus/internal/generic/lists"
	"cantus/schema"
)

// rolledUp gives the role under which the service stores each that it keeps
// (MD/01), and unrolled a role that a catalogue can use for those it invents.
var (
	rolledUp = map[string]string{
		"C": "C", "CA": "C", "A": "C",
		"AR": "MA", "SR": "MA", "MA": "MA",
		"AD": "TA", "SA": "TA", "TR": "TA", "TA": "TA",
		"E": "E", "AM": "E",
	}
	unrolled = map[string]string{"MA": "AR", "TA": "AD"}
)

// Compare implements [planner.Database].
func (p *Provider) Compare(ours, theirs *schema.Work) []schema.Difference {
	return schema.Diff(stored(ours), p.Align(ours, theirs))
}

// Align returns what the registry holds, respelt as ours wherever the two
// differ only by what the service does to data: letter case, rolled-up roles,
// dropped titles, and the members that it adds to a group (MD/17).
func (p *Provider) Align(ours, theirs *schema.Work) *schema.Work {
	ours, w := stored(ours), stored(theirs)
	w.Title = respell(w.Title, []string{ours.Title}, fold)
	w.Category = cmp.Or(w.Category, ours.Category)
	respellAll(w.AlternateTitles, ours.AlternateTitles, titleKey)
	respellAll(w.Performers, ours.Performers, nameKey)
	if w.DerivedFrom != nil && ours.DerivedFrom != nil {
		respellAll(w.DerivedFrom.Titles, ours.DerivedFrom.Titles, fold)
		respellAll(w.DerivedFrom.Sources, ours.DerivedFrom.Sources, refKey)
	}
	if w.Disambiguation != nil && ours.Disambiguation != nil {
		respellAll(w.Disambiguation.From, ours.Disambiguation.From, refKey)
	}
	respellAll(w.Writers, ours.Writers, writerKey)
	respellAll(w.Publishers, ours.Publishers, publisherKey)
	isOurs := func(party *schema.Party) int {
		return slices.IndexFunc(ours.Writers, func(o schema.Writer) bool { return o.Party.IPI == party.IPI })
	}
	if slices.ContainsFunc(ours.Writers, func(o schema.Writer) bool { return o.Party.Group }) {
		w.Writers = slices.DeleteFunc(w.Writers, func(x schema.Writer) bool { return isOurs(x.Party) < 0 })
	}
	for i, writer := range w.Writers {
		if at := isOurs(writer.Party); at >= 0 {
			w.Writers[i].Party = ours.Writers[at].Party
		}
	}
	return w
}

// Digest implements [planner.Database].
func (p *Provider) Digest(view *schema.Work) string {
	w := stored(view)
	from, apart := cmp.Or(w.DerivedFrom, &schema.Derivation{}), cmp.Or(w.Disambiguation, &schema.Disambiguation{})
	hash := sha256.New()
	for _, set := range [][]string{
		{fold(w.Title)}, {cmp.Or(w.Category, "DOM")}, {w.BVLTR}, lists.Distinct(w.ISRCs), lists.Distinct(w.Instrumentation),
		keys(w.AlternateTitles, titleKey), keys(w.Performers, nameKey), keys(w.Writers, writerKey), keys(w.Publishers, publisherKey),
		{from.Type}, keys(from.Titles, fold), keys(from.Sources, refKey), {apart.Reason}, keys(apart.From, refKey),
	} {
		slices.Sort(set)
		fmt.Fprintln(hash, strings.Join(set, "\t"))
	}
	return hex.EncodeToString(hash.Sum(nil)[:8])
}

// stored returns a copy of a work without what the service does not keep, and
// without the ISWC, which the planner compares for itself.
func stored(work *schema.Work) *schema.Work {
	w := *work
	w.ISWC = ""
	w.AlternateTitles = slices.DeleteFunc(distinctBy(w.AlternateTitles, titleKey), ignored)
	w.Performers, w.Writers, w.Publishers = distinctBy(w.Performers, nameKey), distinctBy(w.Writers, writerKey), distinctBy(w.Publishers, publisherKey)
	for i := range w.Writers {
		w.Writers[i].Party = numbered(w.Writers[i].Party)
	}
	for i := range w.Publishers {
		w.Publishers[i].Party = numbered(w.Publishers[i].Party)
	}
	if from := w.DerivedFrom; from != nil {
		w.DerivedFrom = &schema.Derivation{Type: from.Type, Sources: distinctBy(from.Sources, refKey), Titles: distinctBy(from.Titles, fold)}
	}
	if apart := w.Disambiguation; apart != nil {
		w.Disambiguation = &schema.Disambiguation{Reason: apart.Reason, From: distinctBy(apart.From, refKey)}
	}
	return &w
}

func numbered(party *schema.Party) *schema.Party {
	return &schema.Party{KnownAs: party.String(), IPI: party.IPI, Group: party.Group}
}

func fold(text string) string {
	return strings.ToUpper(strings.ReplaceAll(strings.Join(strings.Fields(norm.NFC.String(text)), " "), "ß", "SS"))
}

// refKey is the ISWC alone where there is one: the service has no work code in
// a reference.
func refKey(r schema.Ref) string {
	if r.ISWC == "" || r.ISWC == schema.PendingISWC {
		return r.String()
	}
	return string(r.ISWC)
}

func titleKey(t schema.AlternateTitle) string { return t.Type + " " + fold(t.Title) }
func nameKey(n schema.Name) string            { return fold(n.First) + "\x00" + fold(n.Last) }
func writerKey(w schema.Writer) string        { return string(w.Party.IPI) + " " + rolledUp[w.Role] }
func publisherKey(p schema.Publisher) string  { return string(p.Party.IPI) + " E" }

func keys[T any](items []T, key func(T) string) []string {
	all := make([]string, len(items))
	for i, item := range items {
		all[i] = key(item)
	}
	return all
}

func distinctBy[T any](items []T, key func(T) string) (kept []T) {
	var seen []string
	for _, item := range items {
		if k := key(item); !slices.Contains(seen, k) {
			seen, kept = append(seen, k), append(kept, item)
		}
	}
	return kept
}

// respell returns the one of ours that has the item's key, or else the item.
func respell[T any](item T, ours []T, key func(T) string) T {
	if at := slices.Index(keys(ours, key), key(item)); at >= 0 {
		return ours[at]
	}
	return item
}

func respellAll[T any](items, ours []T, key func(T) string) {
	for i, item := range items {
		items[i] = respell(item, ours, key)
	}
}
