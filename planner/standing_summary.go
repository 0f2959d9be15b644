package planner

import "math"

// StandingSummary is how the works stand at one registry, taken together.
type StandingSummary struct {
	Registry Registry `json:"registry"`
	// Counts has the number of works in each status that any work has.
	Counts map[StandingStatus]int `json:"counts"`
	// Causes are the reasons for which works need a person, commonest first.
	// MoreCauses counts those that were left out.
	Causes     []Cause `json:"causes,omitempty"`
	MoreCauses int     `json:"more_causes,omitempty"`
	// Steps are the open manual steps, by kind.
	Steps []StepGroup `json:"steps,omitempty"`
	// WouldPass counts the excluded works that break none of the provider's rules.
	WouldPass int `json:"would_pass,omitempty"`
	// AlreadyRegistered counts the works that stand as sent only because they are marked so.
	AlreadyRegistered int `json:"already_registered,omitempty"`
}

// Cause is one reason for which some works need a person. A work that breaks several
// rules is counted under each.
type Cause struct {
	Status StandingStatus `json:"status"`
	Code   string         `json:"code,omitempty"`
	Reason string         `json:"reason"`
	// Count is the number of such works, and Works names the first of them.
	Count int        `json:"count"`
	Works []WorkName `json:"works"`
}

// StepGroup is the open steps of one kind at one registry.
type StepGroup struct {
	// Count is their number, and Steps are the first of them.
	Count int          `json:"count"`
	Steps []ManualStep `json:"steps"`
}

// How many causes a summary gives, and how many works or steps it names for each.
const (
	BriefSummary = 5
	FullSummary  = math.MaxInt
)

// Summaries sums up the standings for each registry, with at most so many items in any list.
func (s *Standings) Summaries(limit int) []StandingSummary {
	summaries := make([]StandingSummary, len(s.Registries))
	for i, registry := range s.Registries {
		summary := StandingSummary{Registry: registry, Counts: map[StandingStatus]int{}, Steps: groupSteps(s.Steps[i], limit)}
		var rules map[string][]brokenRule
		if i < len(s.brokenRules) {
			rules = s.brokenRules[i]
		}
		causes := newCauseList(limit)
		for r := range s.Rows {
			row := &s.Rows[r]
			standing := &row.At[i]
			summary.count(standing)
			if standing.NeedsPerson && standing.Status != StandingManual {
				causes.addWork(standing, &row.WorkName, rules[row.Code])
			}
		}
		summary.Causes = causes.commonestFirst()
		if len(summary.Causes) > limit {
			summary.MoreCauses = len(summary.Causes) - limit
			summary.Causes = summary.Causes[:limit]
		}
		summaries[i] = summary
	}
	return summaries
}

func (s *StandingSummary) count(standing *WorkStanding) {
	s.Counts[standing.Status]++
	if standing.IsAlreadyRegistered() {
		s.AlreadyRegistered++
	}
	if standing.WouldPass {
		s.WouldPass++
	}
}

// groupSteps takes steps that are in order of kind.
func groupSteps(steps []ManualStep, limit int) (groups []StepGroup) {
	for i, step := range steps {
		if i == 0 || step.Kind != steps[i-1].Kind {
			groups = append(groups, StepGroup{})
		}
		group := &groups[len(groups)-1]
		group.Count++
		if len(group.Steps) < limit {
			group.Steps = append(group.Steps, step)
		}
	}
	return groups
}

// IsAlreadyRegistered reports whether the work stands as sent only because it is marked so.
func (s WorkStanding) IsAlreadyRegistered() bool { return s == alreadyRegisteredStanding }
