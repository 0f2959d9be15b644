package render

import (
	"fmt"
	"strings"

	"cantus/planner"
)

// driftGroups gathers findings of one kind at one registry.
func driftGroups(drift []drifted) [][]drifted {
	return groupBy(drift, func(d drifted) [2]string { return [2]string{d.Provider, string(d.Kind)} })
}

// driftCount is a sentence such as "ISWC Database: 40 works, each of which was edited at the registry."
func (r *review) driftCount(group []drifted, noun string) string {
	which := "each of which"
	if len(group) == 1 {
		which = "which"
	}
	if !concernsWork(&planner.Change{Address: group[0].Address, Code: group[0].Code}) {
		noun = strings.Replace(noun, "work", "merge", 1)
	}
	return fmt.Sprintf("%s: %s, %s %s.", r.registry(group[0].Provider), Count(len(group), noun), which, group[0].wording().happened)
}

// groupedDrift shows a few findings of each kind whole, and names the rest. A
// summary only counts them.
func (p printer) groupedDrift(r *review, drift []drifted) {
	for _, group := range driftGroups(drift) {
		if p.Detail == Summary {
			p.line(itemIndent, p.Yellow("*"), " ", Clean(r.driftCount(group, "work")))
			continue
		}
		whole := len(group)
		if whole >= examples+minAlike {
			whole = examples
		}
		for _, d := range group[:whole] {
			p.finding(d, r.registry(d.Provider))
		}
		if rest := group[whole:]; len(rest) > 0 {
			p.line(itemIndent, p.Yellow("*"), " ", p.Bold(Clean(r.driftCount(rest, "more work"))))
			addresses := make([]string, len(rest))
			for i, d := range rest {
				addresses[i] = d.Address
			}
			p.line(detailIndent, Clean(strings.Join(addresses, ", ")))
			p.line()
		}
	}
	if p.Detail == Summary {
		p.line()
	}
}
