package planner

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/codes"
	"cantus/state"
)

// standing is that of a work which has not changed since it was sent.
func (all *answers) standing() WorkStanding {
	ack, w := all.weightiest(weightRefused + 1)
	if w == weightRefused || w == weightRefusedByOther {
		return all.refusal(ack)
	}
	for i := range all.Acks {
		if other := &all.Acks[i]; all.contradicts(other) {
			reason := fmt.Sprintf("%s has ISWC %s, which contradicts ours, %s. Ours is kept.", all.sender(other), other.ISWC, all.ISWC)
			return WorkStanding{Status: StandingConflict, Reason: reason, NeedsPerson: true}
		}
	}
	switch w {
	case weightAccepted:
		return all.acceptance(ack)
	case weightAcceptedUnplaced:
		if all.predates(ack.Date) {
			return WorkStanding{Status: StandingSent, Reason: earlyAcceptance, NeedsPerson: true}
		}
		return WorkStanding{Status: StandingSent, Reason: unplacedAcceptance, NeedsPerson: true}
	case weightAcceptedByOther:
		return WorkStanding{Status: StandingSent, Reason: all.sender(ack) + " has registered it, but " + all.account.registry.Title + " has given no verdict."}
	case weightEarlier:
		return WorkStanding{Status: StandingSent, Reason: "The answers so far are about an earlier revision."}
	default:
		return WorkStanding{Status: StandingSent, Reason: "It has been acknowledged, but not yet decided."}
	}
}

const (
	unplacedAcceptance = "There is an acceptance, but Cantus cannot tell which revision it is about. " +
		"Read the acknowledgement again with --answers, to name the file that it answers."
	earlyAcceptance = "There is an acceptance, but it is dated before the work was sent, so it does not answer what Cantus sent. " +
		"If its date is wrong, correct that and read it again."
	unorderedRefusal = " (There is also an acceptance, and Cantus cannot tell which came later. " +
		"Read the acknowledgement that has no date again with --date.)"
	unorderedAcceptance = "(There is also a refusal, which is taken to be the earlier answer only because it was read first.)"
	unplacedRefusal     = " (Cantus cannot tell which revision this is about.)"
)

func (all *answers) refusal(ack *state.Ack) WorkStanding {
	standing := WorkStanding{Status: StandingRejected, Code: ack.Status, Reason: strings.Join(ack.Messages, "; "), NeedsPerson: true}
	if verdictOf(ack) == codes.Conflict {
		standing.Status = StandingConflict
	}
	if standing.Reason == "" {
		standing.Reason = "The work is " + codes.AckStatusOf(ack.Status).Meaning + ", and no reason is given."
	}
	if !all.isOwn(ack) {
		standing.Reason = "From " + all.sender(ack) + ": " + standing.Reason
	}
	switch {
	case ack.Revision == state.UnknownRevision:
		standing.Reason += unplacedRefusal
	case all.acceptedBy(ack, func(other *state.Ack) bool { return (ack.Date == "" || other.Date == "") && !all.follows(ack, other) }):
		standing.Reason += unorderedRefusal
	}
	return standing
}

// acceptance does not let the registry's acceptance hide another society's refusal,
// or one of its own that may have come later.
func (all *answers) acceptance(ack *state.Ack) WorkStanding {
	standing := WorkStanding{Status: StandingAccepted, Code: ack.Status, Reason: strings.Join(ack.Messages, "; ")}
	if len(all.Acks) == 1 {
		return standing
	}
	if slices.ContainsFunc(all.Acks, all.mayStillStand) {
		standing.Reason = strings.TrimSpace(standing.Reason + " " + unorderedAcceptance)
	}
	if other, w := all.weightiest(weightAccepted); w == weightRefusedByOther {
		refusal := all.refusal(other)
		standing.Reason = fmt.Sprintf("Another society answered %s. %s", other.Status, refusal.Reason)
		standing.NeedsPerson = true
	}
	return standing
}

// mayStillStand reports whether an answer is a refusal that is overruled only by assumption.
func (all *answers) mayStillStand(ack state.Ack) bool {
	return all.weigh(&ack) == weightNone && !all.acceptedBy(&ack, func(other *state.Ack) bool { return all.certainlyFollows(other, &ack) })
}

func (all *answers) sender(ack *state.Ack) string {
	if ack.Society == "" {
		return all.account.registry.Title
	}
	return all.society(ack).Name()
}
