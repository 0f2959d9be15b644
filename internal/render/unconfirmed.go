package render

import (
	"fmt"
	"strings"

	"cantus/planner"
)

// maxUnconfirmedNamed keeps the notice short after a large apply. JSON has them all.
const maxUnconfirmedNamed = 20

// unconfirmedNotice names the works and merges whose last request a registry's
// searches do not show yet, or is empty.
func unconfirmedNotice(registry planner.Registry, addresses []string) string {
	if len(addresses) == 0 {
		return ""
	}
	named := strings.Join(addresses[:min(len(addresses), maxUnconfirmedNamed)], ", ")
	if rest := len(addresses) - maxUnconfirmedNamed; rest > 0 {
		named += fmt.Sprintf(" and %d more", rest)
	}
	return fmt.Sprintf("Not yet confirmed by %s: %s. A search may take %.0f minutes to show a change, so run `cantus plan` again after that.",
		registry.Title, named, planner.SearchLag.Minutes())
}

// selectionCoverage says what a check of only some ISWCs has read.
func selectionCoverage(report *planner.DriftReport) string {
	selection := report.Selection
	text := fmt.Sprintf("The notifications mention %s, with %s of ours. %s read from %s, and no other work was checked.",
		Count(selection.ISWCs, "ISWC"), Count(selection.Works, "work"), countWere(report.Read, "work"), registryName(report.Registry))
	if report.Read < selection.Works {
		text += " Allow more requests to read them all."
	}
	return text
}
