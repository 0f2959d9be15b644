package socan

import (
	"slices"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

// asSent returns a work whose sub-publishers are those that the workbook gets,
// so that the rules judge what SOCAN will see.
func asSent(w *schema.Work) *schema.Work {
	if !slices.ContainsFunc(w.Publishers, func(p schema.Publisher) bool { return !ebr.IsPlain(p) }) {
		return w
	}
	sent := *w
	sent.Publishers = slices.Clone(w.Publishers)
	for i, p := range w.Publishers {
		sent.Publishers[i].SubPublishers = ebr.SubPublishers(p)
	}
	return &sent
}

// checkOwnCollection refuses a work that the workbook would misstate. It has no
// column for what an original publisher collects, so SOCAN is assumed to pay a
// controlled one whatever its sub-publishers in Canada leave.
func (c *checker) checkOwnCollection(declared *schema.Work) {
	saysSo := func(p schema.Publisher) bool {
		return p.Controlled && p.Rights != nil && (len(p.Rights.Collects) > 0 || p.Rights.CollectsNothing)
	}
	if !slices.ContainsFunc(declared.Publishers, saysSo) {
		return
	}
	for i, chain := range declared.Claims().Chains {
		owner := chain.Owner()
		left := owner.Owns.Performing
		for _, collector := range chain.Collectors() {
			left = max(0, left-collector.Collects.In(schema.Canada).Performing)
		}
		if owner.Controlled && owner.Collects.In(schema.Canada).Performing != left {
			c.errorf(lazyPath{"publisher[%d]", i, 0}, "Collection that SOCAN cannot be told",
				"SOCAN's workbook has a controlled publisher collect whatever its sub-publishers in Canada leave, and the work declares otherwise. "+
					"Declare who collects in Canada, or leave \"socan\" out of register_with.")
		}
	}
}
