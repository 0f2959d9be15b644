package importer

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/schema"
)

// dealUse is a publisher whose last sub-publishers could be a deal.
type dealUse struct {
	publisher *schema.Publisher
	// own is how many sub-publishers stay in its block.
	own int
}

// dealCandidate is some sub-publishers, and the publishers that have them.
type dealCandidate struct {
	deal *schema.Deal
	uses []dealUse
}

// findDeals replaces sub-publishers that the imported works repeat, or that a
// declared deal already has, with a reference to a deal. Every claim stays as
// it is. It returns the deals that are to be declared.
func findDeals(declared []*schema.Deal, works []*schema.Work) (added []*schema.Deal) {
	labels := hcledit.Taken{}
	byKey := map[string]*dealCandidate{}
	for _, deal := range slices.Backward(declared) {
		labels.Add(deal.Label)
		byKey[dealKey(deal.SubPublishers)] = &dealCandidate{deal: deal}
	}
	var candidates []*dealCandidate
	for _, w := range works {
		for use, members := range possibleDeals(w) {
			key := dealKey(members)
			if byKey[key] == nil {
				byKey[key] = &dealCandidate{deal: &schema.Deal{SubPublishers: members}}
			}
			c := byKey[key]
			if len(c.uses) == 0 {
				candidates = append(candidates, c)
			}
			c.uses = append(c.uses, use)
		}
	}
	for _, c := range candidates {
		if c.deal.Label == "" {
			if len(c.uses) < 2 || !isWorthADeal(c.deal) || len(c.deal.Check()) > 0 {
				continue
			}
			first := c.deal.SubPublishers[0]
			c.deal.Label = hcledit.Label(first.Party.String()+" "+first.Agreement.Number, labels)
			added = append(added, c.deal)
		}
		for _, use := range c.uses {
			rights := use.publisher.Rights.OrZero()
			rights.Deal = c.deal
			use.publisher.Rights = &rights
			use.publisher.SubPublishers = use.publisher.SubPublishers[:use.own]
		}
	}
	return added
}

// isWorthADeal is false for one sub-publisher in one territory, which is as
// easily read where it is used.
func isWorthADeal(deal *schema.Deal) bool {
	first := deal.SubPublishers[0]
	return len(deal.SubPublishers) <= schema.MaxDealMembers && (len(deal.SubPublishers) > 1 || len(first.Territories)+len(first.Except) > 1)
}

// possibleDeals yields, for each publisher, the longest end of its chain that a deal can state.
func possibleDeals(w *schema.Work) func(yield func(dealUse, []schema.DealMember) bool) {
	return func(yield func(dealUse, []schema.DealMember) bool) {
		if !w.StatesRights() {
			return
		}
		for i, chain := range w.Claims().Chains {
			publisher := &w.Publishers[i]
			collectors := chain.Collectors()
			if publisher.Rights.OrZero().Deal != nil || len(collectors) != len(publisher.SubPublishers) {
				continue
			}
			var members []schema.DealMember
			own := len(collectors)
			for ; own > 0; own-- {
				more := asMembers(collectors[own-1], chain.Owner().Owns)
				if len(more) == 0 {
					break
				}
				members = append(more, members...)
			}
			if len(members) > 0 && !yield(dealUse{publisher, own}, members) {
				return
			}
		}
	}
}

// asMembers states a collection as parts of what is owned. It returns nil
// unless that gives back exactly the same shares.
func asMembers(claim schema.Claim, owned schema.Shares) (members []schema.DealMember) {
	for _, entry := range claim.Collects {
		member := schema.DealMember{Party: claim.Party, Role: claim.Role, Agreement: claim.Agreement}
		for _, right := range schema.AllRights() {
			if share := entry.Shares.Of(right); share > 0 && owned.Of(right) > 0 {
				member.Rights = append(member.Rights, right)
				member.Percent = share * 100 * schema.Percent / owned.Of(right)
			}
		}
		if member.Percent > 100*schema.Percent || member.Collects(owned) != entry.Shares {
			return nil
		}
		if len(member.Rights) == len(schema.AllRights()) {
			member.Rights = nil
		}
		member.Territories, member.Except = entry.Countries.Spell()
		members = append(members, member)
	}
	return members
}

// dealKey is equal for deals that mean the same, however their territories are spelt.
func dealKey(members []schema.DealMember) string {
	whole := schema.Shares{Performing: 100 * schema.Percent, Mechanical: 100 * schema.Percent, Sync: 100 * schema.Percent}
	var key strings.Builder
	for _, m := range members {
		fmt.Fprintf(&key, "%s %s %q %v %v\n", m.Party.Label, m.Role, m.Agreement, m.Collects(whole), m.Countries().List())
	}
	return key.String()
}
