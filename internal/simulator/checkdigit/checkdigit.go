// Package checkdigit verifies identifiers for the simulator, independently of
// the code whose output the simulator judges.
package checkdigit

import (
	"fmt"
	"strings"
)

// Digits reports whether s is one or more ASCII digits.
func Digits(s string) bool {
	return s != "" && strings.Trim(s, "0123456789") == ""
}

// ISWCShaped reports whether s is T and ten digits.
func ISWCShaped(s string) bool {
	return len(s) == 11 && s[0] == 'T' && Digits(s[1:])
}

// ValidISWC reports whether s is an ISWC with the right check digit.
func ValidISWC(s string) bool {
	return ISWCShaped(s) && s[10] == iswcDigit(s[1:10])
}

// ISWC makes the ISWC whose nine digits are the last nine of n.
func ISWC(n uint64) string {
	body := fmt.Sprintf("%09d", n%1e9)
	return "T" + body + string(iswcDigit(body))
}

func iswcDigit(body string) byte {
	sum := 1
	for i := range len(body) {
		sum += (i + 1) * int(body[i]-'0')
	}
	return byte('0' + (10-sum%10)%10)
}

// ValidIPI reports whether n is an IPI name number with the right check digits.
func ValidIPI(n int64) bool {
	if n <= 0 || n >= 1e11 {
		return false
	}
	var sum int64
	for body, weight := n/100, int64(2); body > 0; body, weight = body/10, weight+1 {
		sum += body % 10 * weight
	}
	return n%100 == (101-sum%101)%101%100
}

// ValidISRC reports whether s has the shape of an ISRC, which has no check digit.
func ValidISRC(s string) bool {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	return len(s) == 12 && strings.Trim(s[:2], letters) == "" &&
		strings.Trim(s[2:5], letters+"0123456789") == "" && Digits(s[5:])
}
