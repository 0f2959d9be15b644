package importer

import (
	"slices"
	"strings"
	"unicode/utf8"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

const (
	// A generated code fits the 14 characters that SOCAN and CWR allow.
	maxCodePrefix = 4
	codeDigest    = 10
	// These are the longest text and the longest list that a catalogue may hold.
	maxText = 1000
	maxList = 1000

	generatedWarning = "the work had no code, so this one is generated; put it in your own records"
)

// checkLimits rejects a work whose text or lists a catalogue could not hold.
func checkLimits(input *inputWork) {
	check := func(text string) {
		if len(text) > maxText && utf8.RuneCountInString(text) > maxText {
			input.fail("%.40q… is longer than the limit of %d characters", text, maxText)
		} else if strings.ContainsRune(text, utf8.RuneError) {
			input.fail("%q has a character that was lost when the file was saved, or that is not in the file's encoding", text)
		}
	}
	w := input.Work
	check(w.SOCANTitle)
	ebr.Cells(w, ebr.English, func(_ ebr.Column, text string) { check(text) })
	source.OwnCells(w, func(column ebr.Column, text string) {
		// A collection becomes blocks, so the limit on a text is not for it.
		if !strings.HasSuffix(string(column.Field), "_collects") {
			check(text)
		}
	})
	longest := max(len(w.ISRCs), len(w.Tags), len(w.Instrumentation), len(w.Recordings)+len(w.WorkNumbers)+len(w.AlternateTitles)+len(w.Performers)+len(w.Parties())+4)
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
		input.fail("the work has more titles, recordings or parties than the limit of %d", maxList)
	}
}

// assignCodes gives each of the user's records the code by which the catalogue knows
// it. Where several have one code, it keeps one of them or rejects them all. A work
// whose source numbers it may stay without a code, until it has been looked for.
func (im *importer) assignCodes(inputs []*inputWork) {
	im.restoreZeros(inputs)
	im.generateCodes(inputs)
	first := make(map[string]*inputWork, len(inputs))
	for _, input := range inputs {
		code := strings.ToUpper(input.Work.Code)
		switch earlier := first[code]; {
		case input.Fault != "" || input.isEvidence || code == "":
		case earlier == nil:
			first[code] = input
			im.taken[code] = true
		case earlier.Fault == "" && len(schema.Diff(earlier.Work, input.Work)) == 0:
			input.repeats = "the same as " + earlier.place()
		case input.Revises:
			earlier.repeats = "revised by " + input.place()
			first[code] = input
			input.warn("this revises %s, and replaces it", earlier.place())
		default:
			const conflict = "%s has the same work code and different details; correct or delete one of them"
			input.fail(conflict, earlier.place())
			earlier.fail(conflict, input.place())
		}
	}
}

// restoreZeros finds declared works whose codes a spreadsheet has shortened.
// To add one again under its short code would register it twice.
func (im *importer) restoreZeros(inputs []*inputWork) {
	padded := make(map[string][]*schema.Work)
	for _, w := range im.Catalog.Works {
		short := strings.TrimLeft(w.Code, "0")
		if short != w.Code && strings.Trim(short, "0123456789") == "" {
			padded[short] = append(padded[short], w)
		}
	}
	for _, input := range inputs {
		code := input.Work.Code
		if code == "" || len(padded[code]) == 0 || im.existing[code] != nil {
			continue
		}
		sameTitle := func(w *schema.Work) bool { return ebr.Key(w.Title) == ebr.Key(input.Work.Title) }
		if i := slices.IndexFunc(padded[code], sameTitle); i >= 0 {
			input.Work.Code = padded[code][i].Code
			input.warn("the code %s has lost its leading zeros, and is taken for %s, which has the same title", code, input.Work.Code)
		} else {
			input.fail("the code may be that of %s, %q, without its leading zeros; restore them, or give the work another code",
				padded[code][0].Address(), padded[code][0].Code)
		}
	}
}

// generateCodes derives a code from the title and writers, so that the same row
// gets the same code at every import, wherever it is in the file.
func (im *importer) generateCodes(inputs []*inputWork) {
	var codes map[string]string
	for _, input := range inputs {
		switch {
		case input.Work.Code != "" || input.isEvidence:
			continue
		case input.FallbackCode != "" && im.existing[strings.ToUpper(input.FallbackCode)] != nil:
			input.Work.Code = input.FallbackCode
			continue
		case input.FallbackCode != "" && im.CodePrefix == "":
			continue
		case im.CodePrefix == "" || input.Fault != "":
			input.RejectWithoutCode()
			continue
		case codes == nil:
			codes = im.codesByContent(inputs)
		}
		code := im.generatedCode(input.Work)
		other := codes[titleAndWriters(input.Work)]
		if other == "" {
			other = codes[string(input.Work.ISWC)]
		}
		if other != "" && im.existing[code] == nil {
			input.fail("there is no work code, and work %s has the same ISWC, or the same title and writers; give the row that code, or one of its own", other)
			continue
		}
		input.Work.Code = code
		if im.existing[code] == nil {
			input.warn(generatedWarning)
		}
	}
}

func (im *importer) generatedCode(w *schema.Work) string {
	return strings.ToUpper(im.CodePrefix) + generatedEnding(w)
}

// codesByContent finds the code of a declared or imported work by its ISWC, or
// by its title and writers.
func (im *importer) codesByContent(inputs []*inputWork) map[string]string {
	codes := make(map[string]string)
	works := slices.Clone(im.Catalog.Works)
	for _, input := range inputs {
		works = append(works, input.Work)
	}
	for _, w := range works {
		if w.Code != "" {
			codes[titleAndWriters(w)] = w.Code
		}
		if w.Code != "" && w.ISWC != "" {
			codes[string(w.ISWC)] = w.Code
		}
	}
	return codes
}

// titleAndWriters returns a key that two works share if they have the same title
// and their writers have the same names.
func titleAndWriters(w *schema.Work) string {
	names := make([]string, len(w.Writers))
	for i, writer := range w.Writers {
		names[i] = ebr.Key(writer.Party.FullName())
	}
	slices.Sort(names)
	return ebr.Key(w.Title) + "/" + strings.Join(slices.Compact(names), "/")
}
