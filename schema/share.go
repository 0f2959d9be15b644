package schema

import (
	"fmt"
	"strconv"
	"strings"
)

// Share is an exact percentage, counted in ten-thousandths of one per cent.
type Share int64

// Percent is a share of one per cent.
const Percent Share = 10_000

const shareDecimals = 4

// ParseShare reads a percentage from 0 to 100 with up to four decimals, such
// as "16.67" or "50%".
func ParseShare(text string) (Share, error) {
	s := strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(text), "%"))
	whole, fraction, _ := strings.Cut(s, ".")
	if !allDigits(whole + fraction) {
		return 0, fmt.Errorf("%q is not a share, which is a number from 0 to 100, like 16.67", text)
	}
	if fraction = strings.TrimRight(fraction, "0"); len(fraction) > shareDecimals {
		return 0, fmt.Errorf("share %s has more than %d decimals; round it", s, shareDecimals)
	}
	n, err := strconv.ParseInt(whole+fraction+"0000"[len(fraction):], 10, 64)
	if err != nil || Share(n) > 100*Percent {
		return 0, fmt.Errorf("share %s is more than 100", s)
	}
	return Share(n), nil
}

// IsWhole reports whether a total is 100, give or take what CWR allows for
// thirds and sevenths that were rounded.
func (s Share) IsWhole() bool { return max(s-100*Percent, 100*Percent-s) <= shareTolerance }

// String writes the share with as few decimals as it needs.
func (s Share) String() string { return string(s.append(nil)) }

func (s Share) append(b []byte) []byte {
	if s < 0 {
		b, s = append(b, '-'), -s
	}
	b = strconv.AppendInt(b, int64(s/Percent), 10)
	if s %= Percent; s != 0 {
		b = append(b, '.')
	}
	for unit := Percent / 10; s != 0; s, unit = s%unit, unit/10 {
		b = append(b, '0'+byte(s/unit))
	}
	return b
}

// MarshalText writes the share as a decimal, so that JSON readers cannot
// turn it into a float.
func (s Share) MarshalText() ([]byte, error) { return s.append(make([]byte, 0, 8)), nil }

// UnmarshalText reads what MarshalText writes.
func (s *Share) UnmarshalText(text []byte) (err error) {
	digits, negative := strings.CutPrefix(string(text), "-")
	if *s, err = ParseShare(digits); negative {
		*s = -*s
	}
	return err
}
