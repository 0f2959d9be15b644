// Package codes holds the closed lists of codes that a catalogue uses.
package codes

import (
	"fmt"
	"strings"

	"cantus/internal/suggest"
)

// SimulatedISWC starts every ISWC that the simulator assigns.
const SimulatedISWC = "T99"

// Table is a closed list of codes.
type Table struct {
	Codes []string
	what  string
	// aliases are other spellings, in upper case.
	aliases map[string]string
}

// The tables.
var (
	WriterRoles = Table{what: "writer role", Codes: []string{"CA", "C", "A", "AR", "AD", "TR", "SA", "SR"}}

	SubPublisherRoles = Table{what: "sub-publisher role", Codes: []string{"SE", "AM", "ES"}}

	TitleTypes = Table{what: "title type", Codes: []string{
		"AT", "AL", "CT", "ET", "FT", "IT", "OA", "OL", "OT", "PT", "RT", "ST", "TE", "TO", "TT",
	}}

	Categories = Table{what: "category", Codes: []string{"DOM", "INT"}}

	Purposes = Table{
		what:  "purpose",
		Codes: []string{"LIB", "FIL", "TEL", "THR"},
		aliases: map[string]string{
			"LIBRARY": "LIB", "FILM": "FIL", "TELEVISION": "TEL", "TV": "TEL", "THEATRE": "THR", "THEATER": "THR",
		},
	}

	CueUses = Table{
		what:    "bvltr value",
		Codes:   []string{"Background", "Logo", "Theme", "Visual", "RolledUpCue"},
		aliases: map[string]string{"B": "Background", "L": "Logo", "T": "Theme", "V": "Visual", "R": "RolledUpCue"},
	}

	DerivationTypes = Table{what: "derived work type", Codes: []string{"ModifiedVersion", "Excerpt", "Composite"}}

	DisambiguationReasons = Table{what: "disambiguation reason", Codes: []string{"DIT", "DIA", "DIE", "DIC", "DIP", "DIV"}}

	DecisionStatuses = Table{
		what:    "decision status",
		Codes:   []string{"approved", "rejected", "cancelled"},
		aliases: map[string]string{"CANCELED": "cancelled"},
	}
)

var separators = strings.NewReplacer(" ", "", "_", "", "-", "", ".", "")

// Parse returns the canonical form of a code, whatever its case and spacing.
func (t *Table) Parse(text string) (string, error) {
	s := strings.ToUpper(separators.Replace(strings.TrimSpace(text)))
	for _, code := range t.Codes {
		if strings.EqualFold(code, s) {
			return code, nil
		}
	}
	if code, ok := t.aliases[s]; ok {
		return code, nil
	}
	return "", fmt.Errorf("%q is not a %s; use one of %s%s", text, t.what, strings.Join(t.Codes, ", "), suggest.Clause(text, t.Codes))
}
