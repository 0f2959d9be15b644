package schema

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// ErrCheckDigit is in the error for an identifier that is well formed but
// mistyped.
var ErrCheckDigit = errors.New("wrong check digit")

// ISWC is an International Standard Musical Work Code, as T and ten digits.
type ISWC string

// PendingISWC stands in a plan for an ISWC that the apply will assign.
const PendingISWC ISWC = "(known after apply)"

// ParseISWC reads an ISWC in either case, with or without punctuation.
func ParseISWC(text string) (ISWC, error) {
	s := compact(text)
	if len(s) != 11 || s[0] != 'T' || !allDigits(s[1:]) {
		return "", fmt.Errorf("%q is not an ISWC, which is T and ten digits, like T-034.524.680-1", text)
	}
	sum := 1
	for i := 1; i <= 9; i++ {
		sum += i * int(s[i]-'0')
	}
	if int(s[10]-'0') != (10-sum%10)%10 {
		return "", fmt.Errorf("ISWC %q has the %w, so one of its digits is mistyped", text, ErrCheckDigit)
	}
	return ISWC(s), nil
}

// IPI is an IPI name number, as eleven digits. The empty IPI is none.
type IPI string

// ParseIPI reads an IPI name number, restoring leading zeros. A number of
// zeros alone means that there is none.
func ParseIPI(text string) (IPI, error) {
	s := compact(text)
	if strings.HasPrefix(s, "I") && allDigits(s[1:]) {
		return "", fmt.Errorf("%q is an IPI base number; give the name number, which is up to eleven digits", text)
	}
	if len(s) > 11 || !allDigits(s) || strings.HasPrefix(strings.TrimSpace(text), "-") {
		return "", fmt.Errorf("%q is not an IPI name number, which is up to eleven digits", text)
	}
	if strings.Trim(s, "0") == "" {
		return "", nil
	}
	s = strings.Repeat("0", 11-len(s)) + s
	sum := 0
	for i := range 9 {
		sum += (10 - i) * int(s[i]-'0')
	}
	if int(s[9]-'0')*10+int(s[10]-'0') != (101-sum%101)%101%100 {
		return "", fmt.Errorf("IPI name number %q has the %ws, so one of its digits is mistyped", text, ErrCheckDigit)
	}
	return IPI(s), nil
}

// ParseISRC reads an International Standard Recording Code in either case,
// with or without punctuation, and returns its twelve characters.
func ParseISRC(text string) (string, error) {
	s := compact(text)
	if len(s) != 12 || !allOf(s[:2], isLetter) || !allOf(s[2:5], isLetterOrDigit) || !allDigits(s[5:]) {
		return "", fmt.Errorf("%q is not an ISRC, which is two letters, three letters or digits, and seven digits", text)
	}
	return s, nil
}

// compact drops the spaces, dots and dashes that people put in identifiers.
func compact(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case 'a' <= r && r <= 'z':
			return r - 'a' + 'A'
		case r < unicode.MaxASCII && isLetterOrDigit(byte(r)):
			return r
		case r == '.' || unicode.IsSpace(r) || unicode.Is(unicode.Dash, r):
			return -1
		}
		return r
	}, text)
}

func isDigit(b byte) bool         { return '0' <= b && b <= '9' }
func isLetter(b byte) bool        { return 'A' <= b && b <= 'Z' }
func isLetterOrDigit(b byte) bool { return isLetter(b) || isDigit(b) }
func allDigits(s string) bool     { return allOf(s, isDigit) }

// allOf reports whether s is not empty and holds only bytes that pass.
func allOf(s string, pass func(byte) bool) bool {
	for i := range len(s) {
		if !pass(s[i]) {
			return false
		}
	}
	return s != ""
}
