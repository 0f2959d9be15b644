package cwr

import (
	"slices"

	"cantus/internal/format/cwr"
	"cantus/schema"
)

// writeParties writes the chains and then the writers. In each, the controlled come first.
func (t *transaction) writeParties() {
	claims := t.work.Claims()
	changed := sharesChange(claims)
	chains := controlledFirst(claims.Chains, func(chain schema.Chain) bool { return chain[0].Controlled })
	for i, chain := range chains {
		for _, claim := range pointers(chain) {
			t.writePublisher(claim, i+1)
			t.writeTerritories(either(claim.Controlled, "SPT", "OPT"), &publisherTerritory, claim, changed)
		}
	}
	for _, claim := range controlledFirst(pointers(claims.Writers), func(claim *schema.Claim) bool { return claim.Controlled }) {
		t.writeWriter(claim)
		t.writeTerritories(either(claim.Controlled, "SWT", "OWT"), &writerTerritory, claim, changed)
		t.writeLinks(claim, chains)
	}
}

func controlledFirst[T any](items []T, isControlled func(T) bool) []T {
	var first, rest []T
	for _, item := range items {
		if isControlled(item) {
			first = append(first, item)
		} else {
			rest = append(rest, item)
		}
	}
	return append(first, rest...)
}

// refusal says that a party does not insist on approving a first recording. The
// catalogue cannot state that, so it is written only where a receiver needs it.
func (t *transaction) refusal(claim *schema.Claim) string {
	return either(claim.Controlled && t.receiver.needsRecordingRefusal, "N", "")
}

func (t *transaction) writePublisher(claim *schema.Claim, chain int) {
	party := claim.Party
	t.Add(either(claim.Controlled, "SPU", "OPU"),
		cwr.PublisherChain.IsNumber(chain),
		cwr.PublisherCode.Is(party.Code),
		cwr.PublisherName.Is(party.Name),
		cwr.PublisherUnknown.Is(either(party.Unknown, "Y", "")),
		cwr.PublisherRole.Is(claim.Role),
		cwr.PublisherIPI.Is(string(party.IPI)),
		cwr.PublisherSociety.Is(string(party.Society)),
		cwr.PublisherShare.IsShare(claim.Owns.Performing),
		cwr.PublisherMechanicalSociety.Is(string(party.MechanicalSociety)),
		cwr.PublisherMechanical.IsShare(claim.Owns.Mechanical),
		cwr.PublisherSyncSociety.Is(string(party.SyncSociety)),
		cwr.PublisherSync.IsShare(claim.Owns.Sync),
		cwr.PublisherRefusal.Is(t.refusal(claim)),
		cwr.PublisherAgreement.Is(claim.Agreement.Number),
		cwr.PublisherAgreementType.Is(claim.Agreement.Type),
	)
}

func (t *transaction) writeWriter(claim *schema.Claim) {
	party := claim.Party
	t.Add(either(claim.Controlled, "SWR", "OWR"),
		cwr.WriterCode.Is(party.Code),
		cwr.WriterLastName.Is(party.LastName),
		cwr.WriterFirstName.Is(party.FirstName),
		cwr.WriterUnknown.Is(either(party.Unknown, "Y", "")),
		cwr.WriterRole.Is(claim.Role),
		cwr.WriterIPI.Is(string(party.IPI)),
		cwr.WriterSociety.Is(string(party.Society)),
		cwr.WriterShare.IsShare(claim.Owns.Performing),
		cwr.WriterMechanicalSociety.Is(string(party.MechanicalSociety)),
		cwr.WriterMechanical.IsShare(claim.Owns.Mechanical),
		cwr.WriterSyncSociety.Is(string(party.SyncSociety)),
		cwr.WriterSync.IsShare(claim.Owns.Sync),
		cwr.WriterRefusal.Is(t.refusal(claim)),
	)
}

// writeLinks links a writer to the first publisher of each of its chains, which is
// the original one even where an acquirer owns the share.
func (t *transaction) writeLinks(writer *schema.Claim, chains []schema.Chain) {
	for i, chain := range chains {
		isOwner := func(party *schema.Party) bool { return party.Code == chain.Owner().Party.Code }
		if !chain[0].Controlled || !slices.ContainsFunc(writer.Publishers, isOwner) {
			continue
		}
		t.Add("PWR",
			cwr.LinkPublisher.Is(chain[0].Party.Code),
			cwr.LinkPublisherName.Is(chain[0].Party.Name),
			cwr.LinkAgreement.Is(agreementNumber(writer, isOwner)),
			cwr.LinkWriter.Is(writer.Party.Code),
			cwr.LinkChain.IsNumber(i+1),
		)
	}
}

// agreementNumber returns the number of a writer's agreement with a publisher, or "".
func agreementNumber(writer *schema.Claim, isPublisher func(*schema.Party) bool) string {
	for _, agreement := range writer.Agreements {
		if isPublisher(agreement.Publisher) {
			return agreement.Number
		}
	}
	return ""
}
