package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/codes"
	"cantus/schema"
	"cantus/state"
)

// answers are all the acknowledgements of one work's record. What they amount to
// is worked out from the whole set, so the order in which files are read does not matter.
type answers struct {
	state.Outline
	account *account
}

// answers returns a work's acknowledgements, each with its revision.
func (a *account) answers(code string) answers {
	all := answers{a.ledger.Outline(code), a}
	for i := range all.Acks {
		if ack := &all.Acks[i]; ack.Revision == "" {
			ack.Revision = all.revisionByDate(ack)
		}
	}
	return all
}

func verdictOf(ack *state.Ack) codes.Verdict { return codes.AckStatusOf(ack.Status).Verdict }

// isOwn reports whether an answer is the registry's own, as is one that names no society.
func (all *answers) isOwn(ack *state.Ack) bool {
	return ack.Society == "" || all.account.societies == nil || slices.Contains(all.account.societies, ack.Society)
}

func (all *answers) sameSociety(x, y *state.Ack) bool {
	return x.Society == y.Society || (x.Society == "" || y.Society == "") && all.isOwn(x) && all.isOwn(y)
}

// follows reports whether one answer, which is about the last revision, is known
// to have been given after another.
func (all *answers) follows(later, earlier *state.Ack) bool {
	switch {
	case later.Date == "":
		return all.File != "" && all.predates(earlier.Date)
	case earlier.Date == "":
		// An answer without a date was given no later than it was recorded.
		return later.Date >= day(earlier.At)
	}
	order := cmp.Compare(later.Date, earlier.Date)
	if !later.Written.IsZero() && !earlier.Written.IsZero() {
		order = cmp.Or(order, later.Written.Compare(earlier.Written))
	}
	return cmp.Or(order, later.At.Compare(earlier.At)) > 0
}

// overruled reports whether the society has since given an answer of some kind
// to the last revision.
func (all *answers) overruled(ack *state.Ack, kind func(*state.Ack) bool) bool {
	for i := range all.Acks {
		if other := &all.Acks[i]; other.Revision == state.LastRevision && kind(other) && all.sameSociety(other, ack) && all.follows(other, ack) {
			return true
		}
	}
	return false
}

// contradicts reports whether an answer has another ISWC than the one that was sent.
func (all *answers) contradicts(ack *state.Ack) bool {
	return ack.ISWC != "" && all.ISWC != "" && ack.ISWC != all.ISWC && ack.Revision != state.EarlierRevision &&
		!all.overruled(ack, func(other *state.Ack) bool { return other.ISWC == all.ISWC })
}

// weight orders answers by how much they say of a work's standing.
type weight int

const (
	weightNone weight = iota
	weightEarlier
	weightUndecided
	weightAcceptedByOther
	weightAcceptedUnplaced
	weightRefusedByOther
	weightAccepted
	weightRefused
)

func (all *answers) weigh(ack *state.Ack) weight {
	verdict, own := verdictOf(ack), all.isOwn(ack)
	switch {
	case ack.Revision == state.EarlierRevision:
		return weightEarlier
	case verdict.Refuses() && all.overruled(ack, func(other *state.Ack) bool { return verdictOf(other) == codes.Accepted }):
		return weightNone
	case verdict == codes.NoInterest && all.othersMayTake():
		return weightUndecided
	case verdict.Refuses() && own:
		return weightRefused
	case verdict.Refuses() && verdict != codes.NoInterest:
		return weightRefusedByOther
	case verdict != codes.Accepted:
		return weightUndecided
	case !own:
		return weightAcceptedByOther
	case ack.Revision == state.UnknownRevision:
		return weightAcceptedUnplaced
	}
	return weightAccepted
}

// othersMayTake reports whether several societies answer for the registry, and not all
// have disowned the work. The first of a hub's societies is the hub, which decides nothing.
func (all *answers) othersMayTake() bool {
	disowned := func(society schema.Society) bool {
		return slices.ContainsFunc(all.Acks, func(ack state.Ack) bool { return ack.Society == society && verdictOf(&ack) == codes.NoInterest })
	}
	if societies := all.account.societies; societies != nil {
		return len(societies) > 1 && slices.ContainsFunc(societies[1:], func(member schema.Society) bool { return !disowned(member) })
	}
	return slices.ContainsFunc(all.Acks, func(ack state.Ack) bool {
		return ack.Revision == state.LastRevision && verdictOf(&ack) == codes.Accepted && !disowned(ack.Society)
	})
}

// weightiest returns the answer that says most, among those below a weight, or nil.
func (all *answers) weightiest(below weight) (best *state.Ack, most weight) {
	for i := range all.Acks {
		ack := &all.Acks[i]
		if w := all.weigh(ack); w < below && (w > most || w == most && best != nil && all.follows(ack, best)) {
			best, most = ack, w
		}
	}
	return best, most
}

// deciding returns the answer on which the standing rests, or nil if none may be
// about the last revision.
func (all *answers) deciding() *state.Ack {
	if ack, w := all.weightiest(weightRefused + 1); w > weightEarlier {
		return ack
	}
	return nil
}

// rejectedOutright reports whether no acceptance can still come for any revision
// so far. A conflict does not count, because it may be resolved.
func (all *answers) rejectedOutright() bool {
	ack := all.deciding()
	return ack != nil && all.isOwn(ack) && verdictOf(ack) == codes.Rejected && ack.Revision == state.LastRevision &&
		(all.Replaced == "" || all.EarlierRejected)
}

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
	unplacedRefusal = " (Cantus cannot tell which revision this is about.)"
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
	if ack.Revision == state.UnknownRevision {
		standing.Reason += unplacedRefusal
	}
	return standing
}

// acceptance does not let the registry's acceptance hide another society's refusal.
func (all *answers) acceptance(ack *state.Ack) WorkStanding {
	standing := WorkStanding{Status: StandingAccepted, Code: ack.Status, Reason: strings.Join(ack.Messages, "; ")}
	if len(all.Acks) == 1 {
		return standing
	}
	if other, w := all.weightiest(weightAccepted); w == weightRefusedByOther {
		refusal := all.refusal(other)
		standing.Reason = fmt.Sprintf("Another society answered %s. %s", other.Status, refusal.Reason)
		standing.NeedsPerson = true
	}
	return standing
}

func (all *answers) sender(ack *state.Ack) string {
	if ack.Society == "" {
		return all.account.registry.Title
	}
	return ack.Society.Name()
}

// iswc returns the ISWC that the societies have given the work, or "". An answer to
// an earlier revision counts only if no later one has an ISWC.
func (all *answers) iswc() schema.ISWC {
	var latest, earlier schema.ISWC
	for i := range all.Acks {
		ack, found := &all.Acks[i], &latest
		if ack.Revision == state.EarlierRevision {
			found = &earlier
		}
		if ack.ISWC != "" && (*found == "" || all.isOwn(ack)) {
			*found = ack.ISWC
		}
	}
	return cmp.Or(latest, earlier)
}
