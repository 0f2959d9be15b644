package schema

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Classification says what kind of work a work is, in CWR's codes. Each field
// is empty unless it is declared.
type Classification struct {
	// Language is that of the title and text, as CISAC's two letters.
	Language string `json:"language,omitempty"`
	// DistributionCategory is POP, SER, JAZ or UNC.
	DistributionCategory string `json:"distribution_category,omitempty"`
	// WorkType is a genre, such as FM for film music.
	WorkType string `json:"work_type,omitempty"`
	// TextMusic is MUS for music, TXT for text, MTX for both, or MTN for music
	// and text that were made apart.
	TextMusic string `json:"text_music,omitempty"`
	// MusicArrangement and LyricAdaptation say how a modified version differs
	// from its original. See [Work.IsModified].
	MusicArrangement string `json:"music_arrangement,omitempty"`
	LyricAdaptation  string `json:"lyric_adaptation,omitempty"`
	// CompositeType and ComponentCount describe a work that is made of others.
	CompositeType  string `json:"composite_type,omitempty"`
	ComponentCount int    `json:"component_count,omitempty"`
	// ExcerptType is MOV for a movement, or UEX for any other excerpt.
	ExcerptType string `json:"excerpt_type,omitempty"`
	// GrandRights is set for a work that was written to be staged.
	GrandRights bool `json:"grand_rights,omitempty"`
}

// OrZero returns the classification, or an empty one for nil.
func (c *Classification) OrZero() Classification { return valueOrZero(c) }

// OrNil returns a pointer to the classification, or nil if it says nothing.
func (c Classification) OrNil() *Classification { return pointerUnless(c == Classification{}, c) }

// IsModified reports whether the work is declared as a version of another: by
// derived_from, by public_domain, or by a kind of arrangement or adaptation.
func (w *Work) IsModified() bool {
	c := w.Classification.OrZero()
	return c.MusicArrangement != "" || c.LyricAdaptation != "" || w.PublicDomain != nil ||
		w.DerivedFrom != nil && w.DerivedFrom.Type == "ModifiedVersion"
}

// Recording is a recording of a work, and the release that it is on.
type Recording struct {
	ISRC   string `json:"isrc,omitempty"`
	Title  string `json:"title,omitempty"`
	Artist string `json:"artist,omitempty"`
	Album  string `json:"album,omitempty"`
	// RecordLabel is the company that released it.
	RecordLabel   string `json:"label,omitempty"`
	CatalogNumber string `json:"catalog_number,omitempty"`
	// EAN is the release's barcode, as 13 digits.
	EAN string `json:"ean,omitempty"`
	// ReleaseDate is as in 2026-03-31.
	ReleaseDate string   `json:"release_date,omitempty"`
	Duration    Duration `json:"duration,omitempty"`
}

func (r Recording) String() string {
	labelled := func(label, value string) string {
		if value == "" {
			return ""
		}
		return label + " " + value
	}
	return joinNonEmpty(", ", r.ISRC, r.Title, labelled("by", r.Artist), labelled("album", r.Album), labelled("label", r.RecordLabel),
		labelled("number", r.CatalogNumber), labelled("EAN", r.EAN), labelled("released", r.ReleaseDate), r.Duration.String())
}

// AllISRCs returns ISRCs, and then those of the recordings that it lacks. A
// provider takes these, so that it does not matter where one is declared.
func (w *Work) AllISRCs() []string {
	all := slices.Clip(w.ISRCs)
	for _, r := range w.Recordings {
		if r.ISRC != "" && !slices.Contains(all, r.ISRC) {
			all = append(all, r.ISRC)
		}
	}
	return all
}

// WorkNumber is the number by which a society knows a work.
type WorkNumber struct {
	Society Society `json:"society"`
	Number  string  `json:"number"`
}

func (n WorkNumber) String() string { return n.Society.Name() + " " + n.Number }

// ParseDate reads a date as 2026-03-31 or 20260331, and returns the former.
func ParseDate(text string) (string, error) {
	for _, layout := range []string{time.DateOnly, "20060102"} {
		if date, err := time.Parse(layout, strings.TrimSpace(text)); err == nil {
			return date.Format(time.DateOnly), nil
		}
	}
	return "", fmt.Errorf("%q is not a date, which is written like 2026-03-31", text)
}

// ParseEAN reads a barcode of 13 digits, or a UPC of 12, and returns 13.
func ParseEAN(text string) (string, error) {
	s := compact(text)
	if len(s) == 12 {
		s = "0" + s
	}
	if len(s) != 13 || !allDigits(s) {
		return "", fmt.Errorf("%q is not a barcode, which has 13 digits, or 12 for a UPC", text)
	}
	sum := 0
	for i := range len(s) {
		sum += int(s[i]-'0') * (1 + 2*(i%2))
	}
	if sum%10 != 0 {
		return "", fmt.Errorf("barcode %s has a wrong check digit, so it is mistyped", text)
	}
	return s, nil
}
