package importer

import (
	"crypto/sha256"
	"encoding/base32"
	"slices"
	"strings"
	"unicode/utf8"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

const (
	// A generated code fits the 14 characters that SOCAN and CWR allow.
	maxCodePrefix = 4
	codeDigest    = 10
	// A catalogue holds no longer text, and no longer list.
	maxText = 1000
	maxList = 1000
)

// checkText faults a work that a catalogue could not hold.
func checkText(it *item) {
	check := func(text string) {
		if len(text) > maxText && utf8.RuneCountInString(text) > maxText {
			it.fail("%.40q… is longer than the limit of %d characters", text, maxText)
		} else if strings.ContainsRune(text, utf8.RuneError) {
			it.fail("%q has a character that was lost when the file was saved, or that is not in the file's encoding", text)
		}
	}
	w := it.Work
	check(w.SOCANTitle)
	ebr.Cells(w, ebr.English, func(_ ebr.Column, text string) { check(text) })
	longest := max(len(w.ISRCs), len(w.AlternateTitles)+len(w.Performers)+len(w.Parties())+4)
	if w.PublicDomain != nil {
		longest = max(longest, len(w.PublicDomain.Writers))
	}
	if d := w.DerivedFrom; d != nil {
		longest = max(longest, len(d.Sources), len(d.Titles))
		for _, title := range d.Titles {
			check(title)
		}
	}
	if longest > maxList {
		it.fail("the work has more titles, recordings or parties than the limit of %d", maxList)
	}
}

// identify gives each item the code by which the catalogue knows it, and finds
// the items that share one.
func (im *importer) identify(items []*item) {
	im.restoreZeros(items)
	im.generateCodes(items)
	first := make(map[string]*item, len(items))
	for _, it := range items {
		code := strings.ToUpper(it.Work.Code)
		switch earlier := first[code]; {
		case it.Fault != "":
		case earlier == nil:
			first[code] = it
		case earlier.Fault == "" && len(schema.Diff(earlier.Work, it.Work)) == 0:
			it.repeats = "the same as " + earlier.place()
		case it.Revises:
			earlier.repeats, first[code] = "revised by "+it.place(), it
			it.warn("this revises %s, and replaces it", earlier.place())
		default:
			const conflict = "%s has the same work code and different details; correct or delete one of them"
			it.fail(conflict, earlier.place())
			earlier.fail(conflict, it.place())
		}
	}
}

// restoreZeros finds declared works whose codes a spreadsheet has shortened.
// To add one again under its short code would register it twice.
func (im *importer) restoreZeros(items []*item) {
	padded := make(map[string][]*schema.Work)
	for _, w := range im.Catalog.Works {
		if short := strings.TrimLeft(w.Code, "0"); short != w.Code && strings.Trim(short, "0123456789") == "" {
			padded[short] = append(padded[short], w)
		}
	}
	for _, it := range items {
		code := it.Work.Code
		if code == "" || len(padded[code]) == 0 || im.existing[code] != nil {
			continue
		}
		if i := slices.IndexFunc(padded[code], func(w *schema.Work) bool { return ebr.Key(w.Title) == ebr.Key(it.Work.Title) }); i >= 0 {
			it.Work.Code = padded[code][i].Code
			it.warn("the code %s has lost its leading zeros, and is taken for %s, which has the same title", code, it.Work.Code)
		} else {
			it.fail("the code may be that of %s, %q, without its leading zeros; restore them, or give the work another code",
				padded[code][0].Address(), padded[code][0].Code)
		}
	}
}

// generateCodes derives a code from the title and writers, so that the same row
// gets the same code at every import, wherever it is in the file.
func (im *importer) generateCodes(items []*item) {
	var codes map[string]string
	for _, it := range items {
		switch {
		case it.Work.Code != "":
			continue
		case im.CodePrefix == "" || it.Fault != "":
			it.fail("there is no work code; give it the one that it is registered under or, if it has never had one, use --generate-codes")
			continue
		case codes == nil:
			codes = im.codesByLikeness(items)
		}
		sum := sha256.Sum256([]byte(likeness(it.Work)))
		code := strings.ToUpper(im.CodePrefix) + base32.HexEncoding.EncodeToString(sum[:])[:codeDigest]
		other := codes[likeness(it.Work)]
		if other == "" {
			other = codes[string(it.Work.ISWC)]
		}
		if other != "" && im.existing[code] == nil {
			it.fail("there is no work code, and work %s has the same ISWC, or the same title and writers; give the row that code, or one of its own", other)
			continue
		}
		if it.Work.Code = code; im.existing[code] == nil {
			it.warn("the work had no code, so this one is generated; put it in your own records")
		}
	}
}

func (im *importer) codesByLikeness(items []*item) map[string]string {
	codes := make(map[string]string)
	works := slices.Clone(im.Catalog.Works)
	for _, it := range items {
		works = append(works, it.Work)
	}
	for _, w := range works {
		if w.Code != "" {
			codes[likeness(w)] = w.Code
		}
		if w.Code != "" && w.ISWC != "" {
			codes[string(w.ISWC)] = w.Code
		}
	}
	return codes
}

// likeness is the same for two works of one title and the same writers' names.
func likeness(w *schema.Work) string {
	names := make([]string, len(w.Writers))
	for i, writer := range w.Writers {
		names[i] = ebr.Key(writer.Party.FullName())
	}
	slices.Sort(names)
	return ebr.Key(w.Title) + "/" + strings.Join(slices.Compact(names), "/")
}
