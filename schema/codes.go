package schema

import (
	"fmt"
	"strings"

	"cantus/internal/suggest"
)

// codeTable is a closed list of codes.
type codeTable struct {
	what  string
	codes []string
	// aliases are other spellings, in upper case.
	aliases map[string]string
}

var (
	writerRoles = codeTable{what: "writer role", codes: []string{"CA", "C", "A", "AR", "AD", "TR", "SA", "SR"}}

	subPublisherRoles = codeTable{what: "sub-publisher role", codes: []string{"SE", "AM"}}

	titleTypes = codeTable{what: "title type", codes: []string{
		"AT", "AL", "CT", "ET", "FT", "IT", "OA", "OL", "OT", "PT", "RT", "ST", "TE", "TO", "TT",
	}}

	categories = codeTable{what: "category", codes: []string{"DOM", "INT"}}

	purposes = codeTable{
		what:  "purpose",
		codes: []string{"LIB", "FIL", "TEL", "THR"},
		aliases: map[string]string{
			"LIBRARY": "LIB", "FILM": "FIL", "TELEVISION": "TEL", "TV": "TEL", "THEATRE": "THR", "THEATER": "THR",
		},
	}

	cueUses = codeTable{
		what:    "bvltr value",
		codes:   []string{"Background", "Logo", "Theme", "Visual", "RolledUpCue"},
		aliases: map[string]string{"B": "Background", "L": "Logo", "T": "Theme", "V": "Visual", "R": "RolledUpCue"},
	}

	derivationTypes = codeTable{what: "derived work type", codes: []string{"ModifiedVersion", "Excerpt", "Composite"}}

	disambiguationReasons = codeTable{what: "disambiguation reason", codes: []string{"DIT", "DIA", "DIE", "DIC", "DIP", "DIV"}}

	decisionStatuses = codeTable{
		what:    "decision status",
		codes:   []string{"approved", "rejected", "cancelled"},
		aliases: map[string]string{"CANCELED": "cancelled"},
	}
)

// parse returns the canonical form of a code, whatever its case and spacing.
func (t *codeTable) parse(text string) (string, error) {
	s := strings.ReplaceAll(compact(text), "_", "")
	for _, code := range t.codes {
		if strings.EqualFold(code, s) {
			return code, nil
		}
	}
	if code, ok := t.aliases[s]; ok {
		return code, nil
	}
	return "", fmt.Errorf("%q is not a %s; use one of %s%s", text, t.what, strings.Join(t.codes, ", "), suggest.Clause(text, t.codes))
}

// ParseWriterRole reads a creator's CISAC role code.
func ParseWriterRole(text string) (string, error) { return writerRoles.parse(text) }

// ParseSubPublisherRole reads SE (sub-publisher) or AM (administrator).
func ParseSubPublisherRole(text string) (string, error) { return subPublisherRoles.parse(text) }

// ParseTitleType reads a CISAC title type.
func ParseTitleType(text string) (string, error) { return titleTypes.parse(text) }

// ParsePurpose reads the kind of production for which a work was written.
func ParsePurpose(text string) (string, error) { return purposes.parse(text) }

// parseInstrument reads an instrumentation code. CISAC's list of them is not
// public, so only the form is checked.
func parseInstrument(text string) (string, error) {
	s := compact(text)
	if len(s) != 3 || !allOf(s, isLetterOrDigit) {
		return "", fmt.Errorf("%q is not an instrumentation code, which is three letters or digits", text)
	}
	return s, nil
}
