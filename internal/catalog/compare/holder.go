package compare

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/catalog/match"
	"cantus/internal/generic/lists"
	"cantus/schema"
)

// capacity is the part that a party plays in a work.
type capacity string

const (
	writer       capacity = "writer"
	publisher    capacity = "publisher"
	subPublisher capacity = "sub-publisher"
)

// holder is all that one party has in a work as a writer, or else in its chains.
// Files divide that into rows and chains each in its own way, so only the sums count.
type holder struct {
	party      *schema.Party
	capacity   capacity
	roles      []string
	controlled bool
	owns       schema.Shares
	collects   schema.Collection
	// statesCollection is set if collects is given in so many words, and does not
	// follow from what somebody owns.
	statesCollection bool
	// chain has the parties of the chains that it is in.
	chain []*schema.Party

	// These are from a download's remarks on the party, and mean what [source.Remark] says.
	conflict      string
	shareUnstated bool
	uncollected   schema.Share
}

func (h *holder) String() string { return string(h.capacity) + " " + h.party.String() }

func holdersOf(w *schema.Work) (holders []*holder) {
	add := func(claim *schema.Claim, as capacity, states bool, chain schema.Chain) {
		h := findHolder(holders, claim.Party, as == writer)
		if h == nil {
			h = &holder{party: claim.Party, capacity: as}
			holders = append(holders, h)
		}
		if as == publisher {
			h.capacity = publisher
		}
		h.roles = lists.AppendNew(h.roles, claim.Role)
		h.controlled = h.controlled || claim.Controlled
		h.owns = h.owns.Plus(claim.Owns)
		h.collects = h.collects.Plus(claim.Collects)
		h.statesCollection = h.statesCollection || states
		for _, member := range chain {
			h.chain = append(h.chain, member.Party)
		}
	}
	claims := w.Claims()
	for i := range claims.Writers {
		add(&claims.Writers[i], writer, statesCollection(w.Writers[i].Rights.OrZero().Terms), nil)
	}
	for i, chain := range claims.Chains {
		rights := w.Publishers[i].Rights.OrZero()
		add(chain.Owner(), publisher, statesCollection(rights.Terms), chain)
		for _, collector := range chain.Collectors() {
			// A deal takes its part of what is owned, which may be a placeholder.
			add(&collector, subPublisher, rights.Deal == nil || !hasStandInShares(w), chain)
		}
	}
	return holders
}

// holders returns those of the file's work, with its remarks on them.
func (e *entry) holders() []*holder {
	w := *e.Work
	if e.Carries.Shares && !e.Carries.Rights {
		// Only a controlled publisher's claim says what its collectors leave it.
		w.Publishers = slices.Clone(w.Publishers)
		for i := range w.Publishers {
			w.Publishers[i].Controlled = true
		}
	}
	holders := holdersOf(&w)
	for _, remark := range e.Remarks {
		if h := findHolder(holders, remark.Party, remark.Writer); h != nil {
			h.conflict = cmp.Or(h.conflict, remark.Conflict)
			h.shareUnstated = h.shareUnstated || remark.ShareUnstated
			h.uncollected += remark.Uncollected
		}
	}
	return holders
}

func findHolder(holders []*holder, party *schema.Party, isWriter bool) *holder {
	for _, h := range holders {
		if (h.capacity == writer) == isWriter && sameMention(h.party, party) {
			return h
		}
	}
	return nil
}

// hasStandInShares reports whether a work's placeholders were made up: the whole in equal
// parts, among its writers or among all its owners. Any other shares are somebody's real
// figures, which are held because they are incomplete or disputed.
func hasStandInShares(w *schema.Work) bool {
	if !w.PlaceholderShares {
		return false
	}
	var shares []schema.Share
	for _, writer := range w.Writers {
		shares = append(shares, writer.Share)
	}
	if slices.ContainsFunc(w.Publishers, func(p schema.Publisher) bool { return p.Share > 0 }) {
		for _, p := range w.Publishers {
			shares = append(shares, p.Share)
		}
	}
	var total schema.Share
	for _, share := range shares {
		total += share
	}
	return total == 0 || total.IsWhole() && slices.Max(shares)-slices.Min(shares) <= rounding
}

func statesCollection(terms schema.Terms) bool {
	return terms.CollectsNothing || len(terms.Collects) > 0
}

// sameMention reports whether one side of a comparison names a party twice. Two
// declared parties are never one, except that all who are unknown count together.
func sameMention(a, b *schema.Party) bool {
	switch {
	case a == b || a.Unknown || b.Unknown:
		return a.Unknown == b.Unknown
	case a.Label != "":
		return false
	case a.IPI != "" && b.IPI != "":
		return a.IPI == b.IPI
	case a.Code != "" && b.Code != "":
		return strings.EqualFold(a.Code, b.Code)
	}
	return strings.EqualFold(a.FullName(), b.FullName())
}

func ownsAny(holders []*holder, right schema.Right) bool {
	return slices.ContainsFunc(holders, func(h *holder) bool { return h.owns.Of(right) > 0 })
}

func collectsAny(holders []*holder, right schema.Right) bool {
	return slices.ContainsFunc(holders, func(h *holder) bool { return h.collectsStated(right) })
}

// collectsStated reports whether the holder is said to collect some of a right.
func (h *holder) collectsStated(right schema.Right) bool {
	return h.statesCollection && slices.ContainsFunc(h.collects, func(c schema.Collected) bool { return c.Shares.Of(right) > 0 })
}

// couple is one party on both sides. One side is nil if the party is not there.
type couple struct {
	ours, theirs *holder
	doubtful     bool
}

// pairHolders pairs the writers with each other, and likewise everybody else.
func pairHolders(ours, theirs []*holder) (couples []couple) {
	for _, writers := range []bool{true, false} {
		isOther := func(h *holder) bool { return (h.capacity == writer) != writers }
		here, there := slices.DeleteFunc(slices.Clone(ours), isOther), slices.DeleteFunc(slices.Clone(theirs), isOther)
		declared, read := make([]*schema.Party, len(here)), make([]*schema.Party, len(there))
		for i, h := range here {
			declared[i] = h.party
		}
		for i, h := range there {
			read[i] = byOurCodes(h.party, declared)
		}
		paired := make([]bool, len(there))
		for i, counterpart := range match.Pair(declared, read) {
			at := counterpart.Index
			if declared[i].Unknown {
				at = slices.IndexFunc(read, func(p *schema.Party) bool { return p.Unknown })
			}
			c := couple{ours: here[i], doubtful: counterpart.Verdict == match.Doubtful}
			if at >= 0 {
				c.theirs = there[at]
				paired[at] = true
			}
			couples = append(couples, c)
		}
		for i, h := range there {
			if !paired[i] {
				couples = append(couples, couple{theirs: h})
			}
		}
	}
	return couples
}

// byOurCodes prepares a file's party for matching. A code that none of the work's
// parties has may be another submitter's, so it tells nothing. One that a party
// has is enough where the file gives nothing else.
func byOurCodes(p *schema.Party, declared []*schema.Party) *schema.Party {
	if p.Code == "" {
		return p
	}
	i := slices.IndexFunc(declared, func(d *schema.Party) bool { return strings.EqualFold(d.Code, p.Code) })
	switch {
	case i < 0:
		uncoded := *p
		uncoded.Code = ""
		return &uncoded
	case p.FullName() == "" && p.IPI == "":
		return declared[i]
	}
	return p
}
