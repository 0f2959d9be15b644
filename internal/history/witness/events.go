package witness

import (
	"slices"
	"strings"
	"time"

	"cantus/planner"
	"cantus/state"
)

// The actions of the events that this package records.
const (
	actionJoin    = "restore"
	actionDiscard = "discard"
)

// eventKey is the same for two copies of one event.
type eventKey struct {
	at                             int64
	run                            state.Run
	action, address, codes, answer string
}

func keyOf(e state.Event) eventKey {
	return eventKey{e.At.UnixNano(), e.Run, e.Action, e.Address, strings.Join(e.Codes, "\x00"), e.Answer}
}

// without returns the events that others lack.
func without(events, others []state.Event) []state.Event {
	known := make(map[eventKey]bool, len(others))
	for _, e := range others {
		known[keyOf(e)] = true
	}
	return slices.DeleteFunc(slices.Clone(events), func(e state.Event) bool { return known[keyOf(e)] })
}

// lastMentions returns the time of the last event about each work code and address.
func lastMentions(events []state.Event) map[string]time.Time {
	last := map[string]time.Time{}
	for _, e := range events {
		if e.Failed && sends(e) {
			continue // A request that was refused has changed nothing.
		}
		for _, subject := range append([]string{e.Address}, e.Codes...) {
			if subject != "" && !e.At.Before(last[subject]) {
				last[subject] = e.At
			}
		}
	}
	return last
}

func isAbout(e state.Event, actions ...planner.Action) bool {
	return slices.Contains(actions, planner.Action(e.Action))
}

// sends reports whether an event is an apply's, and not merely an observation.
func sends(e state.Event) bool {
	return drops(e) || isAbout(e, planner.Create, planner.Update, planner.Adopt, planner.Merge, planner.Decide, planner.Upload, planner.Move)
}

// drops reports whether an event takes a work or a merge out of state.
func drops(e state.Event) bool {
	return isAbout(e, planner.Delete, planner.Forget, planner.Manual, planner.Demerge)
}

func isMerge(address string) bool { return strings.HasPrefix(address, "merge.") }
