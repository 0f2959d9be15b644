package planner

import (
	"cmp"
	"slices"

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

// society returns who gave an answer, whichever of its codes it used.
func (all *answers) society(ack *state.Ack) schema.Society {
	if slices.Contains(all.account.aliases, ack.Society) {
		return all.account.societies[0]
	}
	return ack.Society
}

// isOwn reports whether an answer is the registry's own, as is one that names no society.
func (all *answers) isOwn(ack *state.Ack) bool {
	return ack.Society == "" || all.account.societies == nil || slices.Contains(all.account.societies, all.society(ack))
}

func (all *answers) sameSociety(x, y *state.Ack) bool {
	return all.society(x) == all.society(y) || (x.Society == "" || y.Society == "") && all.isOwn(x) && all.isOwn(y)
}

// follows reports whether one answer, which is about the last revision, is known
// to have been given after another.
func (all *answers) follows(later, earlier *state.Ack) bool {
	switch {
	case later.Date == "":
		return all.File != "" && all.predates(earlier.Date)
	case earlier.Date == "":
		// An answer without a date was given no later than it was recorded. It may
		// have been given after any that was recorded before it.
		return later.Date >= day(earlier.At) && later.At.After(earlier.At)
	}
	order := cmp.Compare(later.Date, earlier.Date)
	if !later.Written.IsZero() && !earlier.Written.IsZero() {
		order = cmp.Or(order, later.Written.Compare(earlier.Written))
	}
	return cmp.Or(order, later.At.Compare(earlier.At)) > 0
}

// certainlyFollows is [answers.follows] without the assumption that the answers of
// one day were read in the order in which they were given.
func (all *answers) certainlyFollows(later, earlier *state.Ack) bool {
	switch {
	case !all.follows(later, earlier):
		return false
	case earlier.Date == "":
		return !earlier.At.IsZero() && later.Date > day(earlier.At)
	}
	return later.Date != earlier.Date || !earlier.Written.IsZero() && later.Written.After(earlier.Written)
}

// acceptedBy reports whether the society that gave an answer has accepted the last
// revision, with an acceptance that passes a test.
func (all *answers) acceptedBy(ack *state.Ack, test func(acceptance *state.Ack) bool) bool {
	for i := range all.Acks {
		if other := &all.Acks[i]; other.Revision == state.LastRevision && isAcceptance(other) && all.sameSociety(other, ack) && test(other) {
			return true
		}
	}
	return false
}

func isAcceptance(ack *state.Ack) bool { return verdictOf(ack) == codes.Accepted }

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
	verdict := verdictOf(ack)
	own := all.isOwn(ack)
	switch {
	case ack.Revision == state.EarlierRevision:
		return weightEarlier
	case verdict.Refuses() && all.overruled(ack, isAcceptance):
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
		return slices.ContainsFunc(all.Acks, func(ack state.Ack) bool {
			return ack.Society == society && verdictOf(&ack) == codes.NoInterest && ack.Revision != state.EarlierRevision
		})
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

// iswc returns the ISWC that the societies have given the work, or "". An answer to
// an earlier revision counts only if it is no refusal, and no later one has an ISWC.
func (all *answers) iswc() schema.ISWC {
	var latest, earlier schema.ISWC
	for i := range all.Acks {
		ack, found := &all.Acks[i], &latest
		if ack.Revision == state.EarlierRevision {
			if verdictOf(ack).Refuses() {
				continue
			}
			found = &earlier
		}
		if ack.ISWC != "" && (*found == "" || all.isOwn(ack)) {
			*found = ack.ISWC
		}
	}
	return cmp.Or(latest, earlier)
}
