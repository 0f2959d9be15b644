package render

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestClean(t *testing.T) {
	for text, want := range map[string]string{
		"Aurore boréale 曲": "Aurore boréale 曲",
		"می\u200cروم":      "می\u200cروم",
		"a\x1b[2J\r\nb":    `a\x1b[2J\r\nb`,
		"a\u202eb\xff":     `a\u202eb\xff`,
		"  ::error::x":     `  :\:error::x`,
		"a ##[error] b::c": `a ##\[error] b::c`,
	} {
		assert.Equal(t, want, Clean(text))
	}
	assert.Equal(t, "a\n :\\:b\\r", CleanLines("a\r\n ::b\r"))
}

func TestCount(t *testing.T) {
	assert.Equal(t,
		[]string{"1 work", "0 works", "1,234,567 works", "100 parties", "2 days", "2 matches"},
		[]string{Count(1, "work"), Count(0, "work"), Count(1234567, "work"), Count(100, "party"), Count(2, "day"), Count(2, "match")})
}

func TestDuration(t *testing.T) {
	for d, want := range map[time.Duration]string{
		0:                        "less than a second",
		6 * time.Second:          "about 6 seconds",
		59700 * time.Millisecond: "about 1 minute",
		10 * time.Minute:         "about 10 minutes",
		1000 * time.Minute:       "about 17 hours",
	} {
		assert.Equal(t, want, Duration(d))
	}
}

func TestTableAlignsByDisplayWidth(t *testing.T) {
	var out strings.Builder
	Table(&out, Style{}, []string{"Title", "Code"}, [][]string{{"曲曲曲", "A"}, {"e\u0301", "B", "extra"}, {"a\nb"}})
	assert.Equal(t, "Title   Code\n曲曲曲  A\ne\u0301       B     extra\na\\nb\n", out.String())
}
