package cwr

import (
	"slices"

	"cantus/internal/format/cwr"
	"cantus/schema"
)

// exactClaims returns those claims of a work that the provider's version of CWR
// has records for, before they are rounded.
func (p *provider) exactClaims(w *schema.Work) schema.Claims {
	claims := w.Claims()
	if p.version == cwr.V21 {
		for _, claim := range claims.All() {
			if !claim.Controlled {
				claim.Collects = nil // OPT and OWT are new in 2.2.
			}
		}
	}
	return claims
}

// claims returns a work's claims as they are written. Its parties are as declared.
func (p *provider) claims(w *schema.Work) schema.Claims {
	claims := p.exactClaims(w)
	round(claims)
	return claims
}

// tolerance is how far CWR lets a total be from what a rule asks for.
const tolerance = 6 * cwr.Hundredth

func differ(a, b schema.Share) bool { return max(a-b, b-a) > tolerance }

func pointers(claims []schema.Claim) []*schema.Claim {
	all := make([]*schema.Claim, len(claims))
	for i := range claims {
		all[i] = &claims[i]
	}
	return all
}

// publishers returns the members of every chain.
func publishers(claims schema.Claims) []*schema.Claim { return claims.All()[len(claims.Writers):] }

func owned(claims []*schema.Claim) (total schema.Shares) {
	for _, claim := range claims {
		total = total.Plus(claim.Owns)
	}
	return total
}

func collected(claims []*schema.Claim) (total schema.Collection) {
	for _, claim := range claims {
		total = total.Plus(claim.Collects)
	}
	return total
}

func controlled(claims []*schema.Claim) []*schema.Claim {
	return slices.DeleteFunc(slices.Clone(claims), func(claim *schema.Claim) bool { return !claim.Controlled })
}

// unevenCountries returns the countries in which a writer or a chain collects some
// of the performing right, but not as much as it owns or more than that.
func unevenCountries(group []*schema.Claim) (countries schema.Countries) {
	owns := owned(group).Performing
	for _, entry := range collected(group) {
		if share := entry.Shares.Performing; share > 0 && differ(share, owns) {
			countries = countries.Union(entry.Countries)
		}
	}
	return countries
}

// sharesChange returns the countries in which sub-publishing alters the writers'
// shares: both a chain and a writer collect something other than what they own.
func sharesChange(claims schema.Claims) schema.Countries {
	var ofWriters, ofChains schema.Countries
	for i := range claims.Writers {
		ofWriters = ofWriters.Union(unevenCountries(pointers(claims.Writers[i : i+1])))
	}
	if ofWriters.IsEmpty() {
		return ofWriters
	}
	for _, chain := range claims.Chains {
		ofChains = ofChains.Union(unevenCountries(pointers(chain)))
	}
	return ofWriters.Intersect(ofChains)
}
