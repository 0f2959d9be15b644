package planner

import (
	"strings"

	"cantus/schema"
)

// checkCodeCase reports each recorded code that the catalogue has only in another
// letter case, and returns those codes. A registry may or may not take the two for
// one work, so this is an error even in a plan with targets.
func (d *draft) checkCodeCase(a *account) map[string]bool {
	unrecorded := map[string]*schema.Removal{}
	_, removals := d.removals(a)
	for _, r := range removals {
		unrecorded[strings.ToUpper(r.Code)] = r
	}
	unrecordedMoves := map[string]*schema.Move{}
	for _, m := range d.Catalog.Moves {
		if !a.ledger.Has(m.From) {
			unrecordedMoves[strings.ToUpper(m.From)] = m
		}
	}
	reported := map[string]bool{}
	for _, code := range a.ledger.Codes() {
		if w := d.Catalog.WorkAnyCase(code); w != nil && w.Code != code && d.selection.hasWork(w.Code) {
			reported[code] = true
			d.problems = append(d.problems, w.At("code").Errorf("Work code has changed case",
				"%s is registered with its code written that way, and a registry may take %q for another work. Restore the code.", a.recordedName(code), w.Code))
		} else if r := unrecorded[strings.ToUpper(code)]; r != nil {
			reported[code] = true
			d.problems = append(d.problems, r.Place.At("code").Errorf("Removed code differs from a registered one only in case",
				"%s is registered with its code written that way, and this block has %q. To remove that work, write its code exactly.", a.recordedName(code), r.Code))
		} else if m := unrecordedMoves[strings.ToUpper(code)]; m != nil {
			reported[code] = true
			d.problems = append(d.problems, m.Place.At("from").Errorf("Old code differs from a registered one only in case",
				"%s is registered with its code written that way, and this block has %q. To move that work, write its code exactly.", a.recordedName(code), m.From))
		}
	}
	return reported
}
