package render

import (
	"fmt"

	"cantus/planner"
	"cantus/schema"
)

// byProvider divides changes among their providers. Those of a diff that concern
// every provider have none.
func byProvider(changes []*planner.Change) [][]*planner.Change {
	return groupBy(changes, func(c *planner.Change) string { return c.Provider })
}

// countSection stands for the works in a summary.
func countSection(r *review) section {
	groups := byProvider(r.changes)
	if len(r.registries) == 0 {
		groups = nil // The page's first line has said it all.
	}
	return section{heading: "By registry", noun: "registry", count: len(groups), item: func(i int) string {
		return fmt.Sprintf("- %s: %s.\n", inline(r.registry(groups[i][0].Provider)), tally(groups[i]))
	}}
}

func driftCountSection(drift []drifted, r *review) section {
	groups := driftGroups(drift)
	return section{heading: driftHeading, noun: "kind of drift", count: len(groups), item: func(i int) string {
		return "- " + prose(r.driftCount(groups[i], "work")) + "\n"
	}}
}

// jsonSummary is what a program gets in place of the changes.
type jsonSummary struct {
	// Works counts each work once, whatever is done to it and wherever.
	Works  int            `json:"works"`
	Counts []jsonCount    `json:"counts"`
	Shares []jsonMovement `json:"shares"`
}

type jsonCount struct {
	Provider string         `json:"provider"`
	Action   planner.Action `json:"action"`
	Works    int            `json:"works"`
	// Others counts the merges, decisions and other blocks.
	Others int `json:"others"`
}

type jsonMovement struct {
	Holder string       `json:"holder"`
	Gain   schema.Share `json:"gain"`
	Works  int          `json:"works"`
}

func newJSONSummary(changes []*planner.Change) jsonSummary {
	summary := jsonSummary{Works: subjectsOf(changes).works(), Counts: []jsonCount{}, Shares: []jsonMovement{}}
	for _, group := range groupBy(changes, func(c *planner.Change) [2]string { return [2]string{c.Provider, string(c.Action)} }) {
		s := subjectsOf(group)
		summary.Counts = append(summary.Counts, jsonCount{group[0].Provider, group[0].Action, s.works(), len(s.seen) - s.works()})
	}
	for _, m := range movements(changes) {
		summary.Shares = append(summary.Shares, jsonMovement{m.holder, m.gain, m.works})
	}
	return summary
}
