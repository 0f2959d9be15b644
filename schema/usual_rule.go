package schema

import "slices"

// UsualRights returns the rights whose shares come from the usual rule: those
// that the catalogue's defaults name, and of which no owner states a share.
func (w *Work) UsualRights() (rights []Right) {
	if w.Defaults == nil {
		return nil
	}
	for _, right := range w.Defaults.PublishersHold {
		if !w.States(right) {
			rights = append(rights, right)
		}
	}
	return rights
}

// States reports whether any writer or publisher states its share of a right,
// even as zero.
func (w *Work) States(right Right) bool {
	return right == Performing ||
		slices.ContainsFunc(w.Writers, func(x Writer) bool { return x.Rights.OrZero().stated(right) != nil }) ||
		slices.ContainsFunc(w.Publishers, func(x Publisher) bool { return x.Rights.OrZero().stated(right) != nil })
}

// applyUsualRule gives each owner as much of a right as it has of the
// performing right, and then moves writers' shares to their publishers.
func (c Claims) applyUsualRule(right Right) {
	for _, claim := range c.All() {
		claim.Owns.Set(right, claim.Owns.Performing)
	}
	var others []*Claim
	for _, chain := range c.Chains {
		if owner := chain.Owner(); !owner.Controlled && owner.Owns.Performing > 0 {
			others = append(others, owner)
		}
	}
	for _, group := range c.publishingGroups() {
		moved := performingTotal(group.writers)
		for _, writer := range group.writers {
			writer.Owns.Set(right, 0)
		}
		// A catalogue does not say whom another publisher publishes, and it may be
		// these writers. Ours then take no more than a half-and-half deal gives them.
		if surplus := moved - performingTotal(group.publishers); surplus > 0 && len(others) > 0 {
			apportion(surplus, others, right)
			moved -= surplus
		}
		apportion(moved, group.publishers, right)
	}
}

// publishingGroup is some writers and publishers that are linked, directly or
// through each other. A publisher has one share for all its writers, so the
// group is the smallest unit within which shares can be traced.
type publishingGroup struct{ writers, publishers []*Claim }

func (c Claims) publishingGroups() (groups []publishingGroup) {
	for i := range c.Writers {
		writer := &c.Writers[i]
		group := publishingGroup{writers: []*Claim{writer}}
		for _, chain := range c.Chains {
			owner := chain.Owner()
			if !slices.ContainsFunc(writer.Publishers, func(p *Party) bool { return identical(p, owner.Party) }) || slices.Contains(group.publishers, owner) {
				continue
			}
			joined := publishingGroup{publishers: []*Claim{owner}}
			if at := slices.IndexFunc(groups, func(g publishingGroup) bool { return slices.Contains(g.publishers, owner) }); at >= 0 {
				joined = groups[at]
				groups = slices.Delete(groups, at, at+1)
			}
			group.writers = append(group.writers, joined.writers...)
			group.publishers = append(group.publishers, joined.publishers...)
		}
		if len(group.publishers) > 0 {
			groups = append(groups, group)
		}
	}
	return groups
}

func performingTotal(claims []*Claim) (total Share) {
	for _, claim := range claims {
		total += claim.Owns.Performing
	}
	return total
}

// apportion divides a share of a right in proportion to the performing shares,
// or equally if there are none. What rounding leaves goes to the largest, and
// among equals by name, so that the order of the blocks changes nothing.
func apportion(amount Share, among []*Claim, right Right) {
	total := performingTotal(among)
	largest := among[0]
	left := amount
	for _, claim := range among {
		part := amount / Share(len(among))
		if total > 0 {
			part = amount * claim.Owns.Performing / total
		}
		claim.Owns.Set(right, claim.Owns.Of(right)+part)
		left -= part
		if gap := claim.Owns.Performing - largest.Owns.Performing; gap > 0 || gap == 0 && claim.Party.String() < largest.Party.String() {
			largest = claim
		}
	}
	largest.Owns.Set(right, largest.Owns.Of(right)+left)
}
