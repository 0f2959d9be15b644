package schema

import (
	"fmt"
	"strconv"
	"strings"
)

// Duration is the length of a work in seconds. Zero means that it is not given.
type Duration int

// ParseDuration reads HH:MM:SS, MM:SS or HHMMSS.
func ParseDuration(text string) (Duration, error) {
	s := strings.TrimSpace(text)
	parts := strings.Split(s, ":")
	if len(s) == 6 && allDigits(s) {
		parts = []string{s[:2], s[2:4], s[4:]}
	}
	valid := len(parts) == 2 || len(parts) == 3
	seconds := 0
	for i, part := range parts {
		n, _ := strconv.Atoi(part)
		valid = valid && allDigits(part) && len(part) <= 2 && (i == 0 || len(part) == 2 && n < 60)
		seconds = seconds*60 + n
	}
	if !valid {
		return 0, fmt.Errorf("%q is not a duration; write hours, minutes and seconds, like 00:03:30", text)
	}
	return Duration(seconds), nil
}

// String writes HH:MM:SS, or nothing for a duration that is not given.
func (d Duration) String() string {
	if d == 0 {
		return ""
	}
	return fmt.Sprintf("%02d:%02d:%02d", d/3600, d/60%60, d%60)
}

// MarshalText writes HH:MM:SS.
func (d Duration) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (d *Duration) UnmarshalText(text []byte) (err error) {
	*d, err = ParseDuration(string(text))
	return err
}
