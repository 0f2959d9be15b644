package cwr

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"cantus/internal/format/ascii"
)

// Characters is one of CWR's character sets.
type Characters struct {
	allowed [256]bool
	// standIns replaces ASCII characters that the set lacks.
	standIns *strings.Replacer
}

const alphanumeric = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 "

// The character sets. Titles also serves for all text that is not a name.
var (
	Titles = newCharacters(alphanumeric + "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{}~")
	// Names has no comma, which is part of many a company's name.
	Names = newCharacters(alphanumeric+"!#$%&'()+-./?@`", ", ", " ", ",", " ", `"`, "'")
)

func newCharacters(allowed string, standIns ...string) *Characters {
	c := &Characters{standIns: strings.NewReplacer(standIns...)}
	for _, b := range []byte(allowed) {
		c.allowed[b] = true
	}
	return c
}

// transliterations are those of CISAC's that do more than drop an accent.
var transliterations = strings.NewReplacer("Ä", "AE", "Å", "AA", "Ö", "OE", "Ø", "OE", "Ü", "UE", "£", "GBP", "€", "EUR")

// Spell returns text as CWR writes it. A character that has no such spelling
// stays in the result, where [Characters.Foreign] finds it.
func (c *Characters) Spell(text string) string {
	if _, found := c.Foreign(text); found {
		text = transliterations.Replace(strings.ToUpper(norm.NFC.String(text)))
		text, _ = ascii.Upper(text)
		text = c.standIns.Replace(text)
	}
	return strings.Trim(text, " ")
}

// Foreign returns the first character of a text that is not in the set.
func (c *Characters) Foreign(text string) (character rune, found bool) {
	for _, r := range text {
		if r >= rune(len(c.allowed)) || !c.allowed[r] {
			return r, true
		}
	}
	return 0, false
}
