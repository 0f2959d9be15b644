package source

import (
	"slices"

	"cantus/schema"
)

// slack is the 0.06 by which shares may miss through rounding.
const slack = 6 * schema.Percent / 100

// chain is one of a work's original publishers, and those that collect for it.
type chain struct {
	owner listedParty
	// position is that of the owner among the work's listed parties.
	position             int
	owned, ownerCollects schema.Share
	collectors           []collector
}

// collector is an administrator or a sub-publisher, with the share that it collects.
type collector struct {
	listedParty
	share schema.Share
}

// unclaimed returns what the owner has that no collector has taken in a territory.
func (c *chain) unclaimed(territory string) schema.Share {
	left := c.owned
	for _, other := range c.collectors {
		if other.territory == territory || other.territory == schema.World || territory == schema.World {
			left -= other.share
		}
	}
	return left
}

// findChains puts each administrator and sub-publisher under its publisher.
func (t *table) findChains(e *sheetWork, s scale) (chains []*chain) {
	for i, listed := range e.listed {
		if listed.capacity == asPublisher {
			chains = append(chains, &chain{owner: listed, position: i, owned: e.share(s, listed.owns, s.publishers), ownerCollects: e.share(s, listed.collects, s.publishers)})
		}
	}
	collectorsOwn := e.collectorsOwn(s)
	isWhole := e.fits(s)
	for i, listed := range e.listed {
		if listed.capacity != asCollector {
			continue
		}
		if len(chains) == 0 {
			e.note("An administrator or sub-publisher that is listed without any publisher is put under an unknown one.")
			chains = append(chains, &chain{owner: listedParty{party: t.file.party(schema.Party{Unknown: true})}})
		}
		owned := e.share(s, listed.owns, s.publishers)
		c := collector{listed, owned}
		if listed.collects.given {
			c.share = e.share(s, listed.collects, s.publishers)
		}
		if !collectorsOwn {
			owned = 0
		}
		found := e.linkedChains(listed, chains)
		if len(found) == 0 && listed.links == "" {
			found = t.impliedChains(c, i, owned > 0, isWhole, chains)
		}
		if isWhole && len(found) == 1 && c.share > found[0].unclaimed(c.territory)+owned+slack {
			e.warn("%s collects more than %s owns, so it is listed without a share; enter what it collects", c.party, found[0].owner.party)
			c.share = 0
		}
		e.attach(c, owned, found)
	}
	return chains
}

// attach puts a collector in the chains that are found for it. The share that it is
// listed as owning is its publisher's.
func (e *sheetWork) attach(c collector, owned schema.Share, chains []*chain) {
	switch {
	case len(chains) == 0 || len(chains) > 1 && owned > 0:
		e.warn("%s is left out, because the file does not show for which publisher it collects; if that is one of yours, add a sub_publisher block", c.party)
	case len(chains) == 1:
		chains[0].collectors = append(chains[0].collectors, c)
		chains[0].owned += owned
		if owned > 0 {
			e.note("A share that is listed beside a sub-publisher or administrator is owned by its publisher, and collected by it.")
		}
	default:
		divisible := isSameShare(c.share, uncollected(chains, c.territory))
		if !divisible {
			e.warn("%s collects %s for several publishers, and the file does not say how much for each, so it is listed under them without a share", c.party, c.share)
		}
		for _, one := range chains {
			part := collector{listedParty: c.listedParty}
			if divisible {
				part.share = uncollected([]*chain{one}, c.territory)
			}
			one.collectors = append(one.collectors, part)
		}
	}
}

// uncollected returns what neither the owners of some chains nor their collectors collect.
func uncollected(chains []*chain, territory string) (total schema.Share) {
	for _, c := range chains {
		total += max(0, c.unclaimed(territory)-c.ownerCollects)
	}
	return total
}

func isSameShare(a, b schema.Share) bool { return max(a-b, b-a) <= slack }

// linkedChains follows a collector's links, through other collectors, to their publishers.
func (e *sheetWork) linkedChains(from listedParty, chains []*chain) (found []*chain) {
	reached := []listedParty{from}
	for i := 0; i < len(reached) && from.links != ""; i++ {
		for _, c := range chains {
			// A name that two chains have is one publisher, whose blocks are joined.
			isFound := func(o *chain) bool { return o.owner.party == c.owner.party }
			if reached[i].linksTo(c.owner) && !slices.ContainsFunc(found, isFound) {
				found = append(found, c)
			}
		}
		for _, other := range e.listed {
			if other.capacity == asCollector && reached[i].linksTo(other) {
				reached = appendNew(reached, other)
			}
		}
	}
	return found
}

// impliedChains returns the chains of a collector without links, where its position and
// the shares leave no doubt. If holdsShare is set, the file has put its publisher's
// share beside it. Unless the work's shares are whole, a 0 may only mean "not known".
func (t *table) impliedChains(c collector, position int, holdsShare, isWhole bool, chains []*chain) []*chain {
	where := func(test func(*chain) bool) []*chain {
		return slices.DeleteFunc(slices.Clone(chains), func(one *chain) bool { return !test(one) })
	}
	ownsNothing := func(one *chain) bool { return one.owner.owns.value == 0 }
	leavesShare := func(one *chain) bool { return c.share <= uncollected([]*chain{one}, c.territory)+slack }
	mayOwnAny := func(one *chain) bool { return ownsNothing(one) && !isWhole }
	ownsShare := func(one *chain) bool { return c.share <= one.unclaimed(c.territory)+slack || mayOwnAny(one) }
	if holdsShare {
		leavesShare = ownsNothing
		// A member of the society that has a share of its own needs no sub-publisher there.
		ownsShare = func(one *chain) bool {
			return c.role == "AM" || t.known.society == "" || one.owner.party.Society != t.known.society
		}
	}
	var nearest *chain
	for _, one := range chains {
		if len(chains) == 1 || t.known.collectorsFollow && one.position < position {
			nearest = one
		}
	}
	leaving := where(leavesShare)
	short := where(func(one *chain) bool { return uncollected([]*chain{one}, c.territory) > 0 })
	switch {
	case nearest != nil && leavesShare(nearest):
		return []*chain{nearest}
	case !holdsShare && c.collects.given && len(short) > 1 && isSameShare(c.share, uncollected(short, c.territory)):
		return short
	case len(leaving) == 1 && (nearest == nil || !mayOwnAny(nearest)):
		return leaving
	case nearest != nil && ownsShare(nearest):
		return []*chain{nearest}
	case len(leaving) > 1 && !slices.ContainsFunc(leaving, func(one *chain) bool { return one.owner.party != leaving[0].owner.party }):
		return leaving[:1]
	}
	return nil
}

// linksTo reports whether one of a party's links is another's id or, where the layout
// has no ids, its name.
func (p listedParty) linksTo(other listedParty) bool {
	if p.links == "" {
		return false
	}
	return slices.ContainsFunc(barSeparated(p.links), func(link string) bool {
		return wholeNumber(link) == wholeNumber(other.id) || other.id == "" && identifies(other.party, link)
	})
}

// areLinked reports whether either of two parties links to the other. The MLC leads from
// a publisher to its writers, and libraries from a writer to a publisher.
func areLinked(writer, publisher listedParty) bool {
	return writer.linksTo(publisher) || publisher.linksTo(writer)
}
