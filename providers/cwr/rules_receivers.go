package cwr

import (
	"slices"

	"cantus/internal/format/cwr"
	"cantus/schema"
)

// The rules that only some receivers have. The table of receivers says which.
var (
	wholeUSRule       = rule{number: "T52", summary: "US collection is not 100", check: checkWholeUS, since: cwr.V22}
	jazzRule          = rule{number: "NWR", summary: "Jazz without a duration", check: needsDuration("JAZ")}
	usWriterRule      = rule{number: "PWR", summary: "Writer and publisher in different US societies", check: checkUSWriters}
	usChainRule       = rule{number: "SPU", summary: "Chain in two US societies", check: checkUSChains}
	canadaRule        = rule{number: "SPT", summary: "Nothing is collected in Canada", check: checkCanada, warning: true}
	usMechanicalRule  = rule{number: "SPT", summary: "No mechanical claim in the US", check: checkUSMechanical, warning: true}
	writerDealRule    = rule{number: "PWR", summary: "Writer without an agreement number", check: checkWriterAgreements}
	publisherDealRule = rule{number: "SPU", summary: "Publisher without an agreement number", check: checkPublisherAgreements}
	startDateRule     = rule{number: "SPU", summary: "Sub-publisher without its agreement's start date", check: checkStartDates, warning: true}
	unknownWriterRule = rule{number: "OWR", summary: "Unknown writer", check: unknownWriters("rejects a work that has one")}
	droppedWriterRule = rule{number: "OWR", summary: "Unknown writer", check: unknownWriters("drops such a writer, and the work gets no ISWC"), warning: true}
)

// The countries whose societies have rules for their own sub-publishers, as stored.
const (
	brazil = "76"
	france = "250"
	spain  = "724"
)

var usSocieties = []schema.Society{ascap, bmi, sesac, gmr}

// concerns reports whether a society is the receiver or, since a hub passes each
// of its members their own works, that of a controlled party.
func (in *inspection) concerns(society schema.Society) bool {
	return in.receiver.society == society ||
		slices.ContainsFunc(in.all, func(claim *schema.Claim) bool { return claim.Controlled && claim.Party.Society == society })
}

func checkWholeUS(in *inspection) {
	if total := collected(in.all).In(schema.US).Performing; in.concerns(ascap) && differ(total, whole) {
		in.report(in.work.SharesPlace(),
			"%s of the performing right is collected in the US, and in CWR 2.2 ASCAP wants all of it accounted for. "+
				"Give the parties that you do not control collects blocks too, or use version 2.1.", total)
	}
}

func checkUSWriters(in *inspection) {
	for _, writer := range in.writers {
		society := writer.Party.Society
		if society != ascap && society != bmi {
			continue
		}
		for _, publisher := range writer.Publishers {
			if publisher.Society != society && slices.Contains(usSocieties, publisher.Society) {
				in.report(in.at(writer, "publishers"), "%s belongs to %s, so %s must belong to it too, or to a society outside the US, and not to %s.",
					writer.Party, society.Name(), publisher, publisher.Society.Name())
			}
		}
	}
}

func checkUSChains(in *inspection) {
	for _, chain := range in.claims.Chains {
		var first *schema.Party
		for _, claim := range controlled(pointers(chain)) {
			switch party := claim.Party; {
			case !slices.Contains(usSocieties, party.Society):
			case first == nil:
				first = party
			case party.Society != first.Society:
				in.report(in.at(claim, "party"), "%s belongs to %s, and %s in the same chain to %s.", party, party.Society.Name(), first, first.Society.Name())
			}
		}
	}
}

func checkCanada(in *inspection) {
	if in.concerns(socan) && collected(controlled(in.all)).In(schema.Canada).IsZero() {
		in.report(in.work.SharesPlace(), "SOCAN loads only the works in which a controlled party collects in Canada.")
	}
}

func checkUSMechanical(in *inspection) {
	if collected(controlled(in.publishers)).In(schema.US).Mechanical == 0 {
		in.report(in.work.SharesPlace(),
			"No controlled publisher collects a mechanical share in the US, so the registration claims nothing there. "+
				"State the mechanical shares, or the usual rule in a defaults block.")
	}
}

func checkWriterAgreements(in *inspection) {
	for _, writer := range in.writers {
		for _, publisher := range writer.Publishers {
			if agreementNumber(writer, func(party *schema.Party) bool { return party == publisher }) == "" {
				in.report(in.at(writer, "publishers"), "%s needs an agreement block, with the number under which the agreement with %s is on file.", writer.Party, publisher)
			}
		}
	}
}

const needsAgreementNumber = "%s needs an agreement_number: the one under which its agreement with the publisher before it is on file."

func checkPublisherAgreements(in *inspection) {
	for _, chain := range in.claims.Chains {
		for _, claim := range controlled(pointers(chain[1:])) {
			if claim.Agreement.Number == "" {
				in.report(in.at(claim, "party"), needsAgreementNumber, claim.Party)
			}
		}
	}
}

// localDealRule asks for the agreements of the sub-publishers in a society's own country.
func localDealRule(country string) rule {
	return rule{number: "SPU", summary: "Local sub-publisher without an agreement number", check: func(in *inspection) {
		for _, claim := range in.subPublishersIn(country) {
			if claim.Agreement.Number == "" {
				in.report(in.at(claim, "party"), needsAgreementNumber, claim.Party)
			}
		}
	}}
}

// checkStartDates asks only for eight digits, since the order of day, month and year is not documented.
func checkStartDates(in *inspection) {
	for _, claim := range in.subPublishersIn(brazil) {
		if date := claim.Agreement.Number; len(date) != cwr.RecordingReleased.Width() || cwr.RecordingReleased.Check(date) != nil {
			in.report(in.at(claim, "party"), "Brazil's societies read the agreement_number of %s as the date on which the agreement began, in eight digits.", claim.Party)
		}
	}
}

func (in *inspection) subPublishersIn(country string) []*schema.Claim {
	return slices.DeleteFunc(controlled(in.publishers), func(claim *schema.Claim) bool {
		return claim.Role != "SE" || claim.Collects.In(country).IsZero()
	})
}

func unknownWriters(consequence string) func(*inspection) {
	return func(in *inspection) {
		for _, writer := range in.writers {
			if writer.Party.Unknown {
				in.report(in.at(writer, "party"), "%s %s.", in.receiver.name, consequence)
			}
		}
	}
}
