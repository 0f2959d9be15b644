package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/planner"
)

// kind is a status in plain words. Its ID also selects its icon and its pattern.
type kind struct {
	ID string `json:"id"`
	// Routine means that such a work needs no attention as a rule, so that the label
	// does not say when one does.
	Routine bool   `json:"routine,omitempty"`
	Label   string `json:"label"`
	Meaning string `json:"meaning"`
}

// registeredEarlier is the kind of a work that stands as sent only because it is
// marked as already registered. Nobody is waiting for an answer about it.
const registeredEarlier = "earlier"

// forgotten is the kind of an excluded work that was left with the registry.
const forgotten = "forgotten"

// kinds run from finished to stuck, which is their order in a chart and in a sorted list.
var kinds = []kind{
	{string(planner.StandingAccepted), true, "Registered", "The registry accepted the latest version of the work."},
	{registeredEarlier, true, "Registered earlier", "The catalogue says that it was registered some other way. The registry has not confirmed that."},
	{string(planner.StandingSent), true, "Awaiting answer", "It was delivered, and the registry has not yet accepted or rejected it."},
	{string(planner.StandingPending), true, "Waiting to be sent", "The work, or its latest change, is not known to have reached the registry."},
	{string(planner.StandingHeld), false, "On hold", "It is kept back until something that the registry requires is supplied."},
	{string(planner.StandingManual), false, "Step to take", "Somebody has to ask the registry for a change that cannot be sent automatically."},
	{string(planner.StandingDrifted), false, "Differs at registry", "What the registry has is not what the catalogue says."},
	{string(planner.StandingConflict), false, "In conflict", "The registry has another claim or another number that contradicts ours."},
	{string(planner.StandingRejected), false, "Rejected", "The work, or its latest change, was turned down."},
	{forgotten, true, "No longer managed", "It was not withdrawn, so the registry keeps what it had. Later changes are not sent there."},
	{string(planner.StandingExcluded), true, "Not sent here", "The work is not meant for this registry."},
}

// wasForgotten reports whether a work last left a registry without being withdrawn.
func wasForgotten(history []*Event, registry planner.Registry) bool {
	for _, e := range history {
		switch {
		case e.Answer == nil || e.Answer.Scope != registry.Scope || e.Answer.Failed:
		case e.Answer.Forgotten:
			return true
		case slices.Contains([]planner.Action{planner.Delete, planner.Manual, planner.Forget}, planner.Action(e.Action)):
			return false
		}
	}
	return false
}

func (b *builder) standing(row *planner.StandingRow, registry int) standing {
	at := row.At[registry]
	if at.Status == planner.StandingExcluded && wasForgotten(b.History[row.Code], b.Standings.Registries[registry]) {
		return standing{Kind: forgotten, Reason: "The registry keeps what it had, and later changes are not sent there."}
	}
	if at.IsAlreadyRegistered() {
		return standing{Kind: registeredEarlier}
	}
	s := standing{Kind: string(at.Status), Attention: at.NeedsPerson}
	switch {
	case at.Status == planner.StandingExcluded:
		// The reason only names the setting that says so.
	case at.Status == planner.StandingHeld && strings.Contains(at.Reason, "placeholder_shares"):
		// The rules that it breaks quote figures which are not real.
		s.Reason = "The registry needs the shares, and they are not known."
	default:
		s.Reason = b.wording.plain(at.Reason)
	}
	if at.Code != "" && at.Status != planner.StandingAccepted {
		s.Reason = strings.TrimSpace(fmt.Sprintf("%s [code\u00a0%s]", s.Reason, at.Code))
	}
	return s
}

// progress is how a work stands at all its registries together.
type progress string

const (
	complete    progress = "complete"
	unconfirmed progress = "unconfirmed"
	attention   progress = "attention"
	// nowhere is a work that is meant for no registry.
	nowhere progress = "nowhere"
)

func progressOf(standings []planner.WorkStanding, sharesUnknown bool) progress {
	if sharesUnknown || slices.ContainsFunc(standings, func(at planner.WorkStanding) bool { return at.NeedsPerson }) {
		return attention
	}
	var lagging, accepted progress
	for _, at := range standings {
		if at.Status == planner.StandingAccepted {
			accepted = complete
		} else if at.Status != planner.StandingExcluded {
			lagging = unconfirmed
		}
	}
	return cmp.Or(lagging, accepted, nowhere)
}
