package render

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/codes"
	"cantus/schema"
)

// credit is one part that a party has in a work.
type credit struct {
	Role string `json:"role"`
	// Share is what the party owns or, in a Territory, collects.
	Share      schema.Share `json:"share"`
	Mechanical schema.Share `json:"mechanical,omitempty"`
	Sync       schema.Share `json:"sync,omitempty"`
	Territory  string       `json:"territory,omitempty"`
}

func newCredit(role string, shares schema.Shares, territory string) credit {
	return credit{Role: role, Share: shares.Performing, Mechanical: shares.Mechanical, Sync: shares.Sync, Territory: territory}
}

// statement is a party's part in one work.
type statement struct {
	Role string `json:"role"`
	// The shares are all that the party owns, and leave out what it only collects.
	Share      schema.Share `json:"share"`
	Mechanical schema.Share `json:"mechanical"`
	Sync       schema.Share `json:"sync"`
	Credits    []credit     `json:"credits"`
}

func newStatement(w *schema.Work, party *schema.Party) *statement {
	s := new(statement)
	var roles []string
	for _, claim := range w.Claims().All() {
		if claim.Party != party {
			continue
		}
		s.Share += claim.Owns.Performing
		s.Mechanical += claim.Owns.Mechanical
		s.Sync += claim.Owns.Sync
		if !slices.Contains(roles, claim.Role) {
			roles = append(roles, claim.Role)
		}
		if !slices.Contains(codes.SubPublisherRoles.Codes, claim.Role) || len(claim.Collects) == 0 {
			s.Credits = append(s.Credits, newCredit(claim.Role, claim.Owns, ""))
			continue
		}
		for _, entry := range claim.Collects {
			s.Credits = append(s.Credits, newCredit(claim.Role, entry.Shares, entry.Countries.String()))
		}
	}
	s.Role = strings.Join(roles, ", ")
	return s
}

func (s *statement) collects() string {
	var parts []string
	for _, c := range s.Credits {
		switch {
		case c.Territory == "":
		case c.Mechanical+c.Sync == 0:
			parts = append(parts, fmt.Sprintf("%s in %s", c.Share, c.Territory))
		default:
			parts = append(parts, fmt.Sprintf("%s in %s", schema.Shares{Performing: c.Share, Mechanical: c.Mechanical, Sync: c.Sync}, c.Territory))
		}
	}
	return strings.Join(parts, "; ")
}
