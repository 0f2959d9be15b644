package report

import (
	"cmp"

	"cantus/internal/generic/lists"
	"cantus/schema"
)

// figures are shares of the performing, mechanical and synchronisation rights, in
// ten-thousandths of one per cent, so that the script adds them exactly.
type figures [3]int64

func figuresOf(shares schema.Shares) figures {
	return figures{int64(shares.Performing), int64(shares.Mechanical), int64(shares.Sync)}
}

// credit is one part that a party has in a work, and what it owns by that.
type credit struct {
	Party  int     `json:"party"`
	Role   string  `json:"role"`
	Writer bool    `json:"writer,omitempty"`
	Owns   figures `json:"owns"`
	// Agent marks a sub-publisher or an administrator, which owns nothing.
	Agent bool `json:"agent,omitempty"`
	// Represented is the catalogue's "controlled".
	Represented bool `json:"represented,omitempty"`
}

// collection is what a party collects in some countries.
type collection struct {
	Party     int     `json:"party"`
	Role      string  `json:"role"`
	Territory string  `json:"territory"`
	Shares    figures `json:"shares"`
}

// roles are CWR's, for writers and then for publishers.
var roles = map[string]string{
	"": "Writer", "CA": "Composer and lyricist", "C": "Composer", "A": "Lyricist", "AR": "Arranger", "AD": "Adapter",
	"TR": "Translator", "SA": "Sub-author", "SR": "Sub-arranger",
	"E": "Publisher", "AQ": "Acquiring publisher", "PA": "Income participant",
	"SE": "Sub-publisher", "AM": "Administrator", "ES": "Substituted publisher",
}

func roleInWords(code string) string { return cmp.Or(roles[code], code) }

func (b *builder) addShares(w *work, declared *schema.Work) {
	w.SharesUnknown = declared.PlaceholderShares
	claims := declared.Claims()
	for _, claim := range claims.Writers {
		b.addClaim(w, claim, credit{Writer: true})
	}
	for _, chain := range claims.Chains {
		owners := len(chain) - len(chain.Collectors())
		for i, claim := range chain {
			b.addClaim(w, claim, credit{Agent: i >= owners})
		}
	}
}

// addClaim completes a credit that says only what kind of party has the claim.
func (b *builder) addClaim(w *work, claim schema.Claim, c credit) {
	c.Party = b.partyNumbers[claim.Party]
	c.Role = roleInWords(claim.Role)
	c.Represented = claim.Controlled
	if w.SharesUnknown {
		// A figure that only stands in for a share must not reach a reader at all.
		w.Credits = lists.AppendNew(w.Credits, b.credits.number(c))
		return
	}
	c.Owns = figuresOf(claim.Owns)
	w.Credits = append(w.Credits, b.credits.number(c))
	for _, entry := range claim.Collects {
		collected := collection{Party: c.Party, Role: c.Role, Territory: b.territory(entry.Countries), Shares: figuresOf(entry.Shares)}
		w.Collections = append(w.Collections, b.collections.number(collected))
	}
}

func (b *builder) territory(countries schema.Countries) string {
	if _, known := b.territories[countries]; !known {
		b.territories[countries] = countries.String()
	}
	return b.territories[countries]
}
