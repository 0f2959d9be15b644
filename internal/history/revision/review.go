package revision

import (
	"slices"
	"strings"

	"cantus/planner"
	"cantus/schema"
)

// AsPlan returns the changes in the shape that a plan has, so that they are
// shown as a plan's are.
func (c Comparison) AsPlan() []*planner.Change {
	carried := map[schema.Difference]bool{}
	for _, change := range c.Changes {
		for _, d := range change.Differences {
			if d.Party != "" {
				carried[d] = true
			}
		}
	}
	var changes []*planner.Change
	for _, change := range c.Changes {
		// A plan shows a party's change once, through the works that it reaches.
		if change.PartyBefore != nil && change.PartyAfter != nil {
			details := schema.DiffParty(change.PartyBefore, change.PartyAfter)
			if len(details) == len(change.Differences) && !slices.ContainsFunc(details, func(d schema.Difference) bool { return !carried[d] }) {
				continue
			}
		}
		shown := change.Change
		// A plan lists no differences for what comes or goes whole.
		if whole := []planner.Action{planner.Create, planner.Delete, planner.Forget, planner.Manual}; slices.Contains(whole, shown.Action) {
			shown.Note, shown.Differences = strings.TrimSpace(sentence(shown.Differences)+" "+shown.Note), nil
		}
		changes = append(changes, &shown)
	}
	return changes
}

func sentence(differences []schema.Difference) string {
	if len(differences) == 0 {
		return ""
	}
	var parts []string
	for _, d := range differences {
		value := d.After
		if value == "" {
			value = d.Before
		}
		parts = append(parts, d.Path+" "+value)
	}
	text := strings.Join(parts, ", ")
	return strings.ToUpper(text[:1]) + strings.TrimSuffix(text[1:], ".") + "."
}
