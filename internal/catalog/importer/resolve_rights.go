package importer

import (
	"cmp"
	"slices"

	"cantus/internal/generic/lists"
	"cantus/schema"
)

// withParties returns a copy of a work's writers and publishers, in which
// replace has been applied to every party.
func withParties(w *schema.Work, replace func(p *schema.Party, writer bool) *schema.Party) ([]schema.Writer, []schema.Publisher) {
	writers := slices.Clone(w.Writers)
	publishers := slices.Clone(w.Publishers)
	for i := range writers {
		writer := &writers[i]
		writer.Party = replace(writer.Party, true)
		links := writer.Publishers
		writer.Publishers = nil
		for _, p := range links {
			writer.Publishers = lists.AppendNew(writer.Publishers, replace(p, false))
		}
		rights := writer.Rights.OrZero()
		rights.Agreements = slices.Clone(rights.Agreements)
		for j, agreement := range rights.Agreements {
			rights.Agreements[j].Publisher = replace(agreement.Publisher, false)
		}
		writer.Rights = rights.OrNil()
	}
	for i := range publishers {
		publisher := &publishers[i]
		publisher.Party = replace(publisher.Party, false)
		publisher.SubPublishers = slices.Clone(publisher.SubPublishers)
		for j, sub := range publisher.SubPublishers {
			publisher.SubPublishers[j].Party = replace(sub.Party, false)
		}
		if rights := publisher.Rights.OrZero(); rights.AcquiredFrom != nil {
			rights.AcquiredFrom = replace(rights.AcquiredFrom, false)
			publisher.Rights = &rights
		}
	}
	return writers, publishers
}

// joinClaims sums the claims of a party that a work has twice, right by right
// and country by country. A work that has none twice keeps its spelling.
func joinClaims(input *inputWork, w *schema.Work) {
	read := w.Claims()
	var joined schema.Claims
	for _, claim := range read.Writers {
		at := slices.IndexFunc(joined.Writers, func(o schema.Claim) bool { return o.Party == claim.Party && o.Role == claim.Role && !o.Party.Unknown })
		if at < 0 {
			joined.Writers = append(joined.Writers, claim)
		} else {
			addClaim(input, &joined.Writers[at], claim)
		}
	}
	for _, chain := range read.Chains {
		party := chain.Owner().Party
		at := slices.IndexFunc(joined.Chains, func(o schema.Chain) bool { return o.Owner().Party == party && !party.Unknown })
		if at < 0 {
			joined.Chains = append(joined.Chains, chain)
		} else {
			joined.Chains[at] = addChain(input, joined.Chains[at], chain)
		}
	}
	if len(joined.Writers) < len(w.Writers) || len(joined.Chains) < len(w.Publishers) {
		w.Writers, w.Publishers = joined.Blocks()
	}
	for _, claim := range joined.All() {
		for _, right := range schema.AllRights() {
			checkShare(input, claim.Party, claim.Owns.Of(right))
			for _, entry := range claim.Collects {
				checkShare(input, claim.Party, entry.Shares.Of(right))
			}
		}
	}
}

func addChain(input *inputWork, into, chain schema.Chain) schema.Chain {
	owner := chain.Owner()
	switch {
	case into.Owner().Controlled != owner.Controlled:
		failControlledAndNot(input, owner.Party)
	case into.Owner().Role != owner.Role || into[0].Party != chain[0].Party:
		input.warn("publisher %s has two shares that it came by in different ways, which are imported as one, like the first", owner.Party)
	}
	addClaim(input, into.Owner(), *owner)
	for _, claim := range chain.Collectors() {
		collectors := into.Collectors()
		at := slices.IndexFunc(collectors, func(o schema.Claim) bool {
			return o.Party == claim.Party && o.Role == claim.Role && o.Agreement == claim.Agreement
		})
		if at < 0 {
			into = append(into, claim)
		} else {
			addClaim(input, &collectors[at], claim)
		}
	}
	return into
}

func addClaim(input *inputWork, into *schema.Claim, claim schema.Claim) {
	into.Owns = into.Owns.Plus(claim.Owns)
	into.Collects = into.Collects.Plus(claim.Collects)
	into.Controlled = into.Controlled || claim.Controlled
	into.Publishers = lists.AppendNew(into.Publishers, claim.Publishers...)
	into.Agreement = cmp.Or(into.Agreement, claim.Agreement)
	lost := claim.Agreement != schema.Agreement{} && claim.Agreement != into.Agreement
	for _, agreement := range claim.Agreements {
		kept := findOrAppend(&into.Agreements, agreement, func(o schema.WriterAgreement) bool { return o.Publisher == agreement.Publisher })
		lost = lost || *kept != agreement
	}
	if lost {
		input.warn("%s is listed twice under different agreements, and only the first agreement is kept", claim.Party)
	}
}

func failControlledAndNot(input *inputWork, p *schema.Party) {
	input.fail("publisher %s is listed twice, as controlled and as not, and a catalogue has it one way or the other", p)
}
