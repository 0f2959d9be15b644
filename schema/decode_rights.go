package schema

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/zclconf/go-cty/cty"

	"cantus/internal/codes"
	"cantus/internal/generic/lists"
)

var (
	writerShape = shape{
		required: []string{"party", "role", "share"},
		optional: []string{"publishers", "mechanical", "sync", "controlled", "collects_nothing"},
		blocks:   []string{"collects", "agreement"},
	}
	publisherShape = shape{
		required: []string{"party", "share"},
		optional: []string{
			"controlled", "mechanical", "sync", "collects_nothing", "agreement_number", "agreement_type",
			"acquired_from", "income_participant", "deal",
		},
		blocks: []string{"sub_publisher", "collects"},
	}
	subPublisherShape = shape{
		required: []string{"party"},
		optional: []string{"role", "territory", "share", "mechanical", "sync", "collects_nothing", "agreement_number", "agreement_type"},
		blocks:   []string{"collects"},
	}
	collectsShape  = shape{required: []string{"territories"}, optional: []string{"except", "share", "mechanical", "sync"}}
	agreementShape = shape{required: []string{"publisher", "number"}}
	dealShape      = shape{blocks: []string{"sub_publisher"}}
	memberShape    = shape{
		required: []string{"party", "territories"},
		optional: []string{"role", "except", "rights", "percent", "agreement_number", "agreement_type"},
	}
	defaultsShape = shape{required: []string{"publishers_hold"}}
)

// shareAttributes name the share of each right.
var shareAttributes = []string{"share", "mechanical", "sync"}

func (b body) has(name string) bool { return b.block.Body.Attributes[name] != nil }

// refuse reports an attribute that is well formed, but cannot be where it is.
func (b body) refuse(name, summary, format string, args ...any) {
	b.errorf(b.block.Body.Attributes[name].Range(), summary, format, args...)
}

func decodeTerms(b body) Terms {
	terms := Terms{
		Mechanical:      get(b, "mechanical", asStatedShare),
		Sync:            get(b, "sync", asStatedShare),
		Collects:        each(b, "collects", &collectsShape, decodeCollects),
		CollectsNothing: get(b, "collects_nothing", asBool),
	}
	if terms.CollectsNothing && len(terms.Collects) > 0 {
		b.refuse("collects_nothing", "Collection given twice", "A party that collects nothing has no collects block.")
	}
	return terms
}

func asStatedShare(v cty.Value) (*Share, error) {
	share, err := asShare(v)
	return &share, err
}

func decodeCollects(b body) Collects {
	c := Collects{Share: get(b, "share", asShare), Mechanical: get(b, "mechanical", asShare), Sync: get(b, "sync", asShare)}
	c.Territories, c.Except = decodeTerritories(b)
	if !slices.ContainsFunc(shareAttributes, b.has) {
		b.errorf(b.block.DefRange(), "Collection without a share", "A collects block needs share, mechanical or sync. A right that it leaves out is not collected.")
	}
	return c
}

func decodeTerritories(b body) (include, except []string) {
	before := b.faults()
	include = list(b, "territories", parsed(ParseTerritory))
	except = lists.NilIfEmpty(list(b, "except", parsed(ParseTerritory)))
	if b.faults() > before || include == nil {
		return include, except
	}
	if err := CheckTerritories(include, except); err != nil {
		b.invalid(cmp.Or(b.block.Body.Attributes["except"], b.block.Body.Attributes["territories"]), err)
	}
	return include, except
}

func decodeAgreement(b body) Agreement {
	return Agreement{Number: get(b, "agreement_number", asCode), Type: get(b, "agreement_type", parsed(codes.AgreementTypes.Parse))}
}

func decodeWriterRights(b body) *WriterRights {
	rights := WriterRights{
		Terms:      decodeTerms(b),
		Controlled: get(b, "controlled", asBool),
		Agreements: each(b, "agreement", &agreementShape, func(b body) WriterAgreement {
			return WriterAgreement{Publisher: get(b, "publisher", b.asParty), Number: get(b, "number", asCode)}
		}),
	}
	return rights.OrNil()
}

func decodePublisherRights(b body) *PublisherRights {
	rights := PublisherRights{
		Terms:             decodeTerms(b),
		Agreement:         decodeAgreement(b),
		AcquiredFrom:      get(b, "acquired_from", b.asParty),
		IncomeParticipant: get(b, "income_participant", asBool),
		Deal:              get(b, "deal", asDeal),
	}
	return rights.OrNil()
}

func decodeSubPublisher(b body) SubPublisher {
	before := b.faults()
	rights := SubPublisherRights{Terms: decodeTerms(b), Agreement: decodeAgreement(b)}
	share := get(b, "share", asStatedShare)
	sub := SubPublisher{
		Party:     get(b, "party", b.asParty),
		Role:      decodeCollectorRole(b),
		Territory: get(b, "territory", parsed(ParseTerritory)),
		Share:     valueOrZero(share),
		Rights:    rights.OrNil(),
	}
	hasShare := share != nil || rights.Mechanical != nil || rights.Sync != nil
	switch long := rights.statesCollection(); {
	case b.faults() > before:
	case long && (sub.Territory != "" || hasShare):
		b.errorf(b.block.DefRange(), "Collection given twice",
			"A sub-publisher has either a territory with its shares, or collects blocks, or collects_nothing = true.")
	case !long && sub.Territory == "":
		b.missing(b.block, "territory")
	case !long && !hasShare:
		b.missing(b.block, "share")
	}
	return sub
}

func decodeCollectorRole(b body) string {
	return cmp.Or(get(b, "role", parsed(codes.SubPublisherRoles.Parse)), "SE")
}

func asDeal(v cty.Value) (*Deal, error) {
	label, err := asLabel("deal", v)
	if err != nil {
		return nil, err
	}
	return &Deal{Label: label}, nil
}

// MaxDealMembers bounds a deal, which each of its works multiplies. It has room
// for a sub-publisher in every country.
const MaxDealMembers = 250

func decodeDeal(b body, label string, place Place) *Deal {
	before := b.faults()
	deal := &Deal{Label: label, Place: place, SubPublishers: each(b, "sub_publisher", &memberShape, decodeMember)}
	if n := len(deal.SubPublishers); n == 0 || n > MaxDealMembers {
		b.errorf(b.block.DefRange(), "Wrong size of deal", "A deal has from 1 to %d sub_publisher blocks.", MaxDealMembers)
	}
	if b.faults() > before {
		b.broken[place] = true
	}
	return deal
}

func decodeMember(b body) DealMember {
	before := b.faults()
	m := DealMember{
		Party:     get(b, "party", b.asParty),
		Role:      decodeCollectorRole(b),
		Rights:    list(b, "rights", parsed(parseRight)),
		Percent:   100 * Percent,
		Agreement: decodeAgreement(b),
	}
	if m.Rights != nil && len(m.Rights) == 0 && b.faults() == before {
		b.refuse("rights", "No right", "Name the rights that the sub-publisher collects, or leave this out for all three.")
	}
	if percent := get(b, "percent", asStatedShare); percent != nil {
		m.Percent = *percent
	}
	m.Territories, m.Except = decodeTerritories(b)
	return m
}

func parseRight(text string) (Right, error) {
	for _, right := range AllRights() {
		if strings.EqualFold(text, string(right)) {
			return right, nil
		}
	}
	return "", fmt.Errorf("%q is not a right; use performing, mechanical or sync", text)
}

func decodeDefaults(b body, place Place) *Defaults {
	return &Defaults{Place: place, PublishersHold: list(b, "publishers_hold", parsed(func(text string) (Right, error) {
		right, err := parseRight(text)
		if right == Performing {
			return "", errors.New("every work states its performing shares; the rule is for mechanical and sync")
		}
		return right, err
	}))}
}
