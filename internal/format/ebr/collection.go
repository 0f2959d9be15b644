package ebr

import (
	"slices"

	"cantus/schema"
)

// SubPublishers returns a publisher's sub-publishers as the workbook has them:
// each with a performing share in one territory. The short form is that already.
// Of a collects block or a deal it takes what is collected in the whole world,
// or else in Canada and in the US, which are all that the column is said to take.
// So each entry is true, and sub-publishing elsewhere sends SOCAN nothing.
func SubPublishers(p schema.Publisher) (subs []schema.SubPublisher) {
	if IsPlain(p) {
		return p.SubPublishers
	}
	long := p
	long.SubPublishers = nil
	for _, sub := range p.SubPublishers {
		switch {
		case sub.Territory == "":
			long.SubPublishers = append(long.SubPublishers, sub)
		case sub.Share > 0 || sub.Rights == nil:
			subs = append(subs, subPublisher(sub.Party, sub.Role, sub.Territory, sub.Share))
		}
	}
	if !p.Controlled {
		// SOCAN takes no sub-publisher of somebody else's publisher.
		return subs
	}
	chain := (&schema.Work{Publishers: []schema.Publisher{long}}).Claims().Chains[0]
	for _, claim := range chain.Collectors() {
		performing := claim.Collects.Only(schema.Performing)
		territories := []string{schema.Canada, schema.US}
		if performing.In(schema.World).Performing > 0 {
			territories = []string{schema.World}
		}
		for _, territory := range territories {
			if share := performing.In(territory).Performing; share > 0 {
				subs = append(subs, subPublisher(claim.Party, claim.Role, territory, share))
			}
		}
	}
	return subs
}

// IsPlain reports whether [SubPublishers] returns the declared list as it is.
func IsPlain(p schema.Publisher) bool {
	return (p.Rights == nil || p.Rights.Deal == nil) &&
		!slices.ContainsFunc(p.SubPublishers, func(sub schema.SubPublisher) bool { return sub.Rights != nil || sub.Role == "ES" })
}

// subPublisher calls a substituted publisher a sub-publisher, as the workbook
// has no other word for it.
func subPublisher(party *schema.Party, role, territory string, share schema.Share) schema.SubPublisher {
	if role == "ES" {
		role = "SE"
	}
	return schema.SubPublisher{Party: party, Role: role, Territory: territory, Share: share}
}
