package cwr

import (
	"slices"
	"strings"

	"cantus/schema"
)

const (
	whole = 100 * schema.Percent
	half  = 50 * schema.Percent
)

func checkOwnershipTotals(in *inspection) {
	totals := owned(in.all)
	for _, right := range schema.AllRights() {
		if total := totals.Of(right); total != 0 && differ(total, whole) {
			in.report(in.work.SharesPlace(), "The %s shares make %s, and must make 100 or 0. An unknown party can hold what is left.", right, total)
		}
	}
}

func checkPublishersHalf(in *inspection) {
	if total := owned(in.publishers).Performing; total > half+tolerance {
		in.report(in.at(in.publishers[0], "share"), "The publishers own %s of the performing right, and may own at most 50.", total)
	}
}

func checkWritersHalf(in *inspection) {
	if total := owned(in.writers).Performing; total > 0 && total < half-tolerance {
		in.report(in.at(in.writers[0], "share"), "The writers own %s of the performing right, and must own at least 50.", total)
	}
}

func checkPublisherOwnership(in *inspection) {
	for _, claim := range controlled(in.publishers) {
		if share := claim.Owns.Performing; share > half {
			in.report(in.at(claim, "share"), "%s owns %s of the performing right. For one publisher, the limit of 50 has no tolerance.", claim.Party, share)
		}
	}
}

func checkPublisherCollection(in *inspection) {
	for _, claim := range in.publishers {
		for _, entry := range claim.Collects {
			// An owner that collects what it owns has been told of its ownership.
			if share := entry.Shares.Performing; share > half && share != claim.Owns.Performing {
				in.report(in.at(claim, "collects"), "%s collects %s of the performing right in %s, and may collect at most 50.", claim.Party, share, entry.Countries)
			}
		}
	}
}

func checkControlledCollection(in *inspection) { in.checkCollectionTotals(controlled(in.all)) }

func checkAllCollection(in *inspection) {
	if slices.ContainsFunc(in.all, func(claim *schema.Claim) bool { return !claim.Controlled && len(claim.Collects) > 0 }) {
		in.checkCollectionTotals(in.all)
	}
}

func (in *inspection) checkCollectionTotals(claims []*schema.Claim) {
	for _, entry := range collected(claims) {
		for _, right := range schema.AllRights() {
			if total := entry.Shares.Of(right); total > whole+tolerance {
				in.report(in.work.SharesPlace(), "They collect %s of the %s right in %s.", total, right, entry.Countries)
			}
		}
	}
}

// checkChainCollection passes over the countries in which a chain collects none of
// the performing right. PRS accepts chains that are sub-published in only some.
func checkChainCollection(in *inspection) {
	if slices.ContainsFunc(in.publishers, isParticipant) {
		return
	}
	changed := sharesChange(in.claims)
	for _, chain := range in.claims.Chains {
		if uneven := unevenCountries(pointers(chain)).Except(changed); chain[0].Controlled && !uneven.IsEmpty() {
			owner := chain.Owner()
			in.report(in.at(owner, "share"),
				"%s owns %s of the performing right, and in %s it and its sub-publishers together collect another amount. "+
					"If the writers' shares change there too, say so with collects blocks in the writers.",
				owner.Party, owner.Owns.Performing, uneven)
		}
	}
}

// publicDomainNames are what catalogues call a writer whose rights have run out.
var publicDomainNames = []string{"DP", "PD", "PUBLIC DOMAIN", "DOMAINE PUBLIC", "TRAD", "TRAD.", "TRADITIONAL"}

func checkPublicDomain(in *inspection) {
	isProtected := func(writer *schema.Claim) bool {
		return !slices.Contains(publicDomainNames, strings.ToUpper(writer.Party.FullName()))
	}
	if len(in.writers) > 0 && !slices.ContainsFunc(in.writers, isProtected) && owned(in.all).Performing > 0 {
		in.report(in.at(in.writers[0], "party"),
			"Every writer is in the public domain, so nobody may own the performing right. To register an arrangement, add its arranger.")
	}
}
