package planner

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestARuleIsOneCauseWhoeverBreaksIt(t *testing.T) {
	noIPI := func(who string) brokenRule { return brokenRule{"No IPI", "No IPI: Give " + who + " one."} }
	shares := brokenRule{"Shares", "Shares: They make 75."}
	held := map[string][]brokenRule{"A": {noIPI("Ada"), noIPI("Ben")}, "B": {shares, noIPI("Cy")}, "C": {noIPI("Di")}, "D": {shares}}
	standings := &Standings{Registries: []Registry{{}}, Steps: [][]ManualStep{nil}, brokenRules: []map[string][]brokenRule{held}}
	for _, code := range []string{"A", "B", "C", "D"} {
		standing := WorkStanding{Status: StandingHeld, Reason: holdReason(held[code]), NeedsPerson: true}
		standings.Rows = append(standings.Rows, StandingRow{WorkName: WorkName{Code: code}, At: []WorkStanding{standing}})
	}
	summary := standings.Summaries(2)[0]
	assert.Equal(t, []Cause{
		{
			Status: StandingHeld, Count: 3, Works: []WorkName{{Code: "A"}, {Code: "B"}},
			Reason: "No IPI. The details differ from work to work. For the first: Give Ada one. Give Ben one.",
		},
		{Status: StandingHeld, Count: 2, Works: []WorkName{{Code: "B"}, {Code: "D"}}, Reason: "Shares: They make 75."},
	}, summary.Causes)
	assert.Zero(t, summary.MoreCauses)
	assert.Equal(t, 4, summary.Counts[StandingHeld])
}
