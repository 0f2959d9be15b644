package iswc

import (
	"fmt"
	"unicode/utf8"

	"cantus/schema"
)

const maxCodeLength = 20

// sourceRequired gives the error for a derived work that names no source. A
// modified version need not name one (IV/34, at its initial setting).
var sourceRequired = map[string]string{"Composite": "121", "Excerpt": "147"}

// Check implements [planner.Provider] with the service's rules that need no
// data of its own. Those about the form of a value are applied as it is read.
func (p *Provider) Check(w *schema.Work) (problems []schema.Problem) {
	if n := utf8.RuneCountInString(w.Code); n > maxCodeLength {
		problems = append(problems, w.At("code").Errorf("Work code too long for the ISWC Database", "It has %d characters, and the limit is %d.", n, maxCodeLength))
	}
	for i, writer := range w.Writers {
		if writer.Party.IPI == "" { // IV/19
			remedy := "Give " + writer.Party.Address() + " an ipi"
			if writer.Party.Unknown {
				remedy = "Name the writer"
			}
			problems = append(problems, w.At(fmt.Sprintf("writer[%d].party", i)).Errorf("Creator without an IPI number",
				"The ISWC Database needs every creator's IPI name number (ISWC error 102), and to leave %s out would identify another work. %s.",
				writer.Party, remedy))
		}
	}
	for i, title := range w.AlternateTitles {
		if title.Type == "OT" { // IV/06
			problems = append(problems, w.At(fmt.Sprintf("alternate_title[%d].type", i)).Errorf("Second original title",
				"A work has one original title, which is its title (ISWC error 110). Use another type, such as AT."))
		}
	}
	if from := w.DerivedFrom; from != nil && len(from.Sources)+len(from.Titles) == 0 { // IV/34, IV/36, IV/38
		if code, required := sourceRequired[from.Type]; required {
			problems = append(problems, w.At("derived_from").Errorf("Derived work without a source",
				"A work of type %s needs at least one entry in sources or titles (ISWC error %s).", from.Type, code))
		} else if from.Type != "" {
			problems = append(problems, w.At("derived_from").Warnf("Modified version without a source",
				"Name the original in sources or titles if it is known. The ISWC Database can be set to require that (ISWC error 118)."))
		}
	}
	if apart := w.Disambiguation; apart != nil && len(apart.From) == 0 { // IV/40
		problems = append(problems, w.At("disambiguation.from").Errorf("Disambiguation from nothing",
			"Name in from at least one work or ISWC that this work is distinct from (ISWC error 124)."))
	}
	return problems
}
