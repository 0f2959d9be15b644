package revision

import (
	"strings"

	"cantus/planner"
	"cantus/schema"
)

// assessWorks gives the changes to works their gains and dangers.
func (c *comparer) assessWorks(parties map[*schema.Party]*schema.Party) {
	removed := map[string]bool{}
	for _, r := range c.before.Removals {
		removed[strings.ToUpper(r.Code)] = true
	}
	var revisions []planner.Revision
	for _, change := range c.Changes {
		// A work that leaves one provider has a second change, for its removed block.
		leavesOneProvider := change.After != nil && (change.Removals != nil || change.DropsRemoval)
		if change.Action == planner.Move && change.Before.Code != change.Code && removed[strings.ToUpper(change.Code)] {
			change.Dangers = append(change.Dangers, planner.Danger{Kind: planner.ReusedCode})
		}
		if leavesOneProvider || change.Action == planner.Move {
			continue
		}
		revisions = append(revisions, planner.Revision{Change: &change.Change, Before: change.Before, After: change.After})
		if change.Before == nil && change.After != nil && removed[strings.ToUpper(change.Code)] {
			change.Dangers = append(change.Dangers, planner.Danger{Kind: planner.ReusedCode})
		}
	}
	planner.Assess(revisions, func(before, after *schema.Party) bool {
		return parties[after] == before || before.Unknown && after.Unknown
	})
}
