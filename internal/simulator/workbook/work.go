package workbook

import (
	"fmt"
	"strings"
	"time"

	"cantus/internal/simulator/checkdigit"
)

func (c *checker) work() {
	c.text()
	c.required(colTitle)
	c.code()
	c.optional(colISWC, checkdigit.ValidISWC, "is not a valid ISWC")
	c.optional(colISRC, checkdigit.ValidISRC, "is not a valid ISRC")
	c.optional(colDuration, validDuration, "is not HHMMSS or HH:MM:SS")
	for n := range groups {
		if last := colArtists + 2*n; c.used(last, 2) {
			c.required(last)
		}
	}
	c.origin()
	c.publicDomain()
	c.parties()
}

// text applies format A to every cell.
func (c *checker) text() {
	for _, col := range c.row.notText {
		c.expect(false, col, "is not a text cell")
	}
	for col, text := range &c.row.cells {
		if !FormatA(text) {
			named := (text == "World" || text == "Canada") && strings.Contains(c.names[col], "Territory")
			c.expect(named, col, "is not upper-case ASCII")
		}
	}
}

// FormatA reports whether text is printable ASCII with no lower-case letter.
func FormatA(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || 'a' <= r && r <= 'z' })
}

func (c *checker) code() {
	if !c.required(colCode) {
		return
	}
	code := c.cell(colCode)
	c.expect(len(code) <= 14, colCode, "is longer than 14 characters")
	if first, seen := c.rowOfCode[code]; seen {
		c.expect(false, colCode, fmt.Sprintf("is also the code of row %d", first))
	} else {
		c.rowOfCode[code] = c.row.number
	}
}

// validDuration allows any two digits of hours.
func validDuration(text string) bool {
	if len(text) != 6 && len(text) != 8 || !checkdigit.Digits(text[:2]) {
		return false
	}
	layout := "0405"
	if len(text) == 8 {
		layout = ":04:05"
	}
	_, err := time.Parse(layout, text[2:])
	return err == nil
}

func (c *checker) origin() {
	c.oneOf(colPurpose, "LIB", "FIL", "TEL", "THR")
	c.expect(len(c.cell(colCut)) <= 4, colCut, "is longer than 4 characters")
	switch c.cell(colPurpose) {
	case "":
		return
	case "FIL", "TEL":
		c.required(colProduction)
		return
	case "LIB":
		if c.required(colCD) && c.cell(colCD) != "INTERNET" {
			c.required(colCut)
		}
	}
	c.expect(c.used(colProduction, 2), colPurpose, "needs a production title or a library")
}

func (c *checker) publicDomain() {
	if c.flag(colArrangement) {
		c.required(colOriginalTitle)
	} else {
		c.expect(!c.used(colOriginalTitle, colWriters-colOriginalTitle), colArrangement, "must be yes where an original is named")
	}
}
