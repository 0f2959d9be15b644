package render

import (
	"strconv"
	"strings"
	"time"
)

// Count writes a number of things, such as "1 work" or "10,000 works".
func Count(n int, noun string) string {
	stem, endsInY := strings.CutSuffix(noun, "y")
	switch {
	case n == 1:
	case endsInY && strings.TrimRight(stem, "aeiou") == stem:
		noun = stem + "ies"
	case strings.HasSuffix(noun, "ch"), strings.HasSuffix(noun, "s"):
		noun += "es"
	default:
		noun += "s"
	}
	return number(n) + " " + noun
}

func number(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Duration writes an estimate, such as "about 10 minutes".
func Duration(d time.Duration) string {
	about := func(unit time.Duration, noun string) string { return "about " + Count(int(d.Round(unit)/unit), noun) }
	switch {
	case d < time.Second:
		return "less than a second"
	case d.Round(time.Second) < time.Minute:
		return about(time.Second, "second")
	case d < 2*time.Hour:
		return about(time.Minute, "minute")
	}
	return about(time.Hour, "hour")
}

// shorten cuts text to at most limit characters, and marks the cut.
func shorten(s string, limit int) string {
	n, cut := 0, 0
	for i := range s {
		if n++; n == limit {
			cut = i
		} else if n > limit {
			return s[:cut] + "…"
		}
	}
	return s
}
