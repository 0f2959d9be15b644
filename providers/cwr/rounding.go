package cwr

import (
	"cmp"
	"slices"

	"cantus/internal/format/cwr"
	"cantus/schema"
)

// round brings every share to two decimals, and moves none by a hundredth or more.
// It keeps the totals that CWR's rules look at: that of each right, those of the
// writers and of the publishers, and what is collected in each country. A writer or
// a chain that collects exactly what it owns still does.
func round(claims schema.Claims) {
	if !slices.ContainsFunc(claims.All(), needsRounding) {
		return
	}
	// Ties go by party, so that the order of the blocks changes nothing.
	byParty := func(a, b *holder) int { return compareClaims(a.members[0], b.members[0]) }
	var writers, chains []*holder
	for i := range claims.Writers {
		writers = append(writers, newHolder(claims.Writers[i:i+1]))
	}
	for _, chain := range claims.Chains {
		chains = append(chains, newHolder(chain))
	}
	slices.SortStableFunc(writers, byParty)
	slices.SortStableFunc(chains, byParty)

	for _, right := range schema.AllRights() {
		sides := [][]*schema.Share{ownedShares(writers, right), ownedShares(chains, right)}
		totals := []*schema.Share{new(sum(sides[0])), new(sum(sides[1]))}
		apportion(totals, nearest(sum(totals)))
		for i, side := range sides {
			apportion(side, *totals[i])
		}
	}
	roundCollection(slices.Concat(writers, chains), areas(claims.All()))
}

func needsRounding(claim *schema.Claim) bool {
	fine := func(s schema.Shares) bool {
		return s.Performing%cwr.Hundredth != 0 || s.Mechanical%cwr.Hundredth != 0 || s.Sync%cwr.Hundredth != 0
	}
	return fine(claim.Owns) || slices.ContainsFunc(claim.Collects, func(entry schema.Collected) bool { return fine(entry.Shares) })
}

func compareClaims(a, b *schema.Claim) int {
	return cmp.Or(cmp.Compare(a.Party.IPI, b.Party.IPI), cmp.Compare(a.Party.String(), b.Party.String()), cmp.Compare(a.Role, b.Role))
}

// holder is a writer or a chain: the claims that collect one owner's shares.
type holder struct {
	members []*schema.Claim
	// exact is what it owns before rounding.
	exact schema.Shares
}

func newHolder(claims []schema.Claim) *holder {
	members := pointers(claims)
	slices.SortStableFunc(members, compareClaims)
	return &holder{members, owned(members)}
}

func ownedShares(holders []*holder, right schema.Right) (shares []*schema.Share) {
	for _, h := range holders {
		for _, claim := range h.members {
			shares = append(shares, shareOf(&claim.Owns, right))
		}
	}
	return shares
}

func shareOf(shares *schema.Shares, right schema.Right) *schema.Share {
	switch right {
	case schema.Mechanical:
		return &shares.Mechanical
	case schema.Sync:
		return &shares.Sync
	default:
		return &shares.Performing
	}
}

// areas divides the countries into sets within which no claim's collection varies.
func areas(claims []*schema.Claim) []schema.Countries {
	all := []schema.Countries{collected(claims).Countries()}
	for _, claim := range claims {
		for _, entry := range claim.Collects {
			for i, area := range all {
				if inside := area.Intersect(entry.Countries); !inside.IsEmpty() && inside != area {
					all[i] = inside
					all = append(all, area.Except(inside))
				}
			}
		}
	}
	return slices.DeleteFunc(all, schema.Countries.IsEmpty)
}

// roundCollection rounds what is collected, once ownership has been rounded.
func roundCollection(holders []*holder, areas []schema.Countries) {
	for _, area := range areas {
		here := make(map[*schema.Claim]*schema.Shares)
		for _, h := range holders {
			for _, claim := range h.members {
				here[claim] = new(sharesIn(claim.Collects, area))
			}
		}
		for _, right := range schema.AllRights() {
			roundArea(holders, right, here)
		}
		for claim, shares := range here {
			claim.Collects = claim.Collects.Change(area, func(schema.Shares) schema.Shares { return *shares })
		}
	}
}

func sharesIn(collection schema.Collection, area schema.Countries) schema.Shares {
	for _, entry := range collection {
		if entry.Countries.Contains(area) {
			return entry.Shares
		}
	}
	return schema.Shares{}
}

// roundArea rounds what each claim collects of one right in one area.
func roundArea(holders []*holder, right schema.Right, here map[*schema.Claim]*schema.Shares) {
	var exact, settled schema.Share
	var rest []*schema.Share
	for _, h := range holders {
		var shares []*schema.Share
		for _, claim := range h.members {
			shares = append(shares, shareOf(here[claim], right))
		}
		exact += sum(shares)
		if sum(shares) != h.exact.Of(right) {
			rest = append(rest, shares...)
			continue
		}
		apportion(shares, owned(h.members).Of(right))
		settled += sum(shares)
	}
	apportion(rest, nearest(exact)-settled)
}

// apportion rounds shares down, and then rounds up those that lost most until they
// reach the total. Among equals, the earlier one is rounded up.
func apportion(shares []*schema.Share, total schema.Share) {
	byLoss := slices.Clone(shares)
	slices.SortStableFunc(byLoss, func(a, b *schema.Share) int { return cmp.Compare(*b%cwr.Hundredth, *a%cwr.Hundredth) })
	for _, share := range shares {
		total -= *share - *share%cwr.Hundredth
	}
	for _, share := range byLoss {
		loss := *share % cwr.Hundredth
		*share -= loss
		if loss > 0 && total > 0 {
			*share += cwr.Hundredth
			total -= cwr.Hundredth
		}
	}
}

func sum(shares []*schema.Share) (total schema.Share) {
	for _, share := range shares {
		total += *share
	}
	return total
}

func nearest(share schema.Share) schema.Share {
	return (share + cwr.Hundredth/2) / cwr.Hundredth * cwr.Hundredth
}
