package schema

import (
	"fmt"

	"cantus/internal/codes"
)

// ParseWriterRole reads a creator's CISAC role code.
func ParseWriterRole(text string) (string, error) { return codes.WriterRoles.Parse(text) }

// ParseTitleType reads a CISAC title type.
func ParseTitleType(text string) (string, error) { return codes.TitleTypes.Parse(text) }

// ParsePurpose reads the kind of production for which a work was written.
func ParsePurpose(text string) (string, error) { return codes.Purposes.Parse(text) }

// ParseInstrument reads an instrumentation code. CISAC's list of them is not
// public, so only the form is checked.
func ParseInstrument(text string) (string, error) {
	s := compact(text)
	if len(s) != 3 || !allOf(s, isLetterOrDigit) {
		return "", fmt.Errorf("%q is not an instrumentation code, which is three letters or digits", text)
	}
	return s, nil
}
