package planner

import (
	"slices"

	"cantus/schema"
)

// withoutRepeats takes out of an inbox's changes, and reports as done, each row that
// was planned only for another ISWC and has turned out to be the row last sent.
func (s *sender) withoutRepeats(changes []*Change) []*Change {
	return slices.DeleteFunc(changes, func(c *Change) bool {
		planned := schema.Ref{Code: c.Code, ISWC: c.View.ISWC}
		if c.asked || s.withAssignedISWC(s.account, planned) == planned {
			return false
		}
		// A record with drift was in a file that failed.
		last, err := s.ledger.Record(c.Code)
		if err != nil || last == nil || last.Drift != nil || len(schema.Diff(last.Sent, s.recordOf(s.account, c).Sent)) > 0 {
			return false
		}
		*s.outcomes[c] = Outcome{Change: c, Fate: Applied, ISWC: last.ISWC, Answer: "not sent again, because it kept its ISWC and nothing else has changed"}
		return true
	})
}
