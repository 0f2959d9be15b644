package cli

import (
	"cmp"
	"fmt"
	"strings"

	"cantus/planner"
	"cantus/schema"
)

// replyProblems says what is amiss in a reply that accepted a work.
func replyProblems(registry planner.Registry, outcome *planner.Outcome) (problems []schema.Problem) {
	c := outcome.Change
	if len(outcome.Altered) > 0 {
		lines := convert(outcome.Altered, func(d schema.Difference) string {
			return fmt.Sprintf("  %s: %s → %s", d.Path, cmp.Or(d.Before, "(none)"), cmp.Or(d.After, "(none)"))
		})
		problems = append(problems, c.Place.Warnf("Work altered by the registry",
			"%s accepted %s, but did not store it as it was sent:\n\n%s\n\nThis is drift, and the work is not sent again until it changes. "+
				"If the registry has added the members of a group, mark that party group = true; otherwise ask it why.",
			registry.Title, c.Address, strings.Join(lines, "\n")))
	}
	if outcome.Replaced != "" {
		problems = append(problems, c.Place.Warnf("ISWC has been replaced",
			"%s was sent %s as %s, and knows it as %s. If the catalogue declares the old ISWC, run `cantus drift --accept %s`.",
			registry.Title, c.Address, outcome.Replaced, outcome.ISWC, c.Address))
	}
	if outcome.Ineligible {
		problems = append(problems, c.Place.Warnf("Not eligible for the work",
			"%s has attached %s to %s, but finds that we represent none of its creators or publishers. What we send does not change what is held for that ISWC as a whole. "+
				"If we do represent one, check the IPI numbers and their affiliations.", registry.Title, c.Address, outcome.ISWC))
	}
	return problems
}
