package cwr

import (
	"slices"

	"cantus/schema"
)

// maxChains is the most that the two digits of a chain's number allow.
const maxChains = 99

// arrangerRoles are those of a writer who changes another's work.
var arrangerRoles = []string{"AR", "AD", "SR", "SA", "TR"}

func isParticipant(claim *schema.Claim) bool { return claim.Role == "PA" }

func checkChainOwns(in *inspection) {
	for _, chain := range in.claims.Chains {
		if owner := chain.Owner(); owner.Controlled && owner.Owns.IsZero() && !isParticipant(owner) {
			in.report(in.at(owner, "share"),
				"%s is controlled and owns no share of any right. If it only collects for another publisher, make it that one's sub_publisher.", owner.Party)
		}
	}
}

func checkParticipantOwnsNothing(in *inspection) {
	for _, claim := range in.publishers {
		if isParticipant(claim) && !claim.Owns.IsZero() {
			in.report(in.at(claim, "share"),
				"Only an original publisher or an acquirer may own a share. Give %s a share of 0, and a collects block for what it is paid.", claim.Party)
		}
	}
}

func checkChainIsKnown(in *inspection) {
	for _, claim := range in.publishers {
		if claim.Controlled && claim.Party.Unknown {
			in.report(in.at(claim, "party"), "Every publisher in a controlled chain must be named.")
		}
	}
}

func checkChainCount(in *inspection) {
	if chains := in.claims.Chains; len(chains) > maxChains {
		in.report(in.at(chains[maxChains].Owner(), "party"), "A work can have at most %d original publishers.", maxChains)
	}
}

func checkCollectorIPI(in *inspection) {
	for _, claim := range in.publishers {
		if claim.Controlled && len(claim.Collects) > 0 && claim.Party.IPI == "" && !claim.Party.Unknown {
			in.report(claim.Party.Place.At("ipi"), "%s is controlled and collects, so CWR 2.2 needs its ipi.", claim.Party)
		}
	}
}

func checkSenderControlled(in *inspection) {
	for _, chain := range in.claims.Chains {
		isSender := func(claim schema.Claim) bool { return claim.Party.IPI != "" && claim.Party.IPI == in.sender.ipi }
		if owner := chain.Owner(); !owner.Controlled && slices.ContainsFunc(chain, isSender) {
			in.report(in.at(owner, "controlled"),
				"The sender is in the chain of %s, which is written as somebody else's and claims nothing. To claim it, set controlled = true.", owner.Party)
		}
	}
}

func checkPartyIDs(in *inspection) {
	for _, claim := range in.all {
		party := claim.Party
		// An unknown party that is controlled breaks another rule.
		switch hasID := party.Code != "" || party.IPI != ""; {
		case party.Unknown && !claim.Controlled && len(claim.Collects) > 0:
			in.report(in.at(claim, "party"), "An unknown party has no ID, so CWR cannot say what it collects.")
		case !party.Unknown && !hasID && (claim.Controlled || len(claim.Collects) > 0):
			in.report(party.Place, "Receivers know %s by an ID that must never change. Give it its ipi, or a code of up to nine characters.", party)
		}
	}
}

func checkSomebodyControlled(in *inspection) {
	if len(controlled(in.all)) == 0 {
		in.report(in.work.SharesPlace(),
			"No publisher or writer is controlled, so there is nothing to register. Leave the provider out of register_with. "+
				"CWR cannot give up a work that was sent: for that, add a removed block, and ask the receiver.")
	}
}

func checkCreator(in *inspection) {
	if len(in.writers) > 0 && len(in.writersIn("C", "A", "CA")) == 0 {
		in.report(in.at(in.writers[0], "role"),
			"At least one writer must have the role C, A or CA. In an arrangement, add the original's writer, with a share of 0 if none is due.")
	}
}

func checkWriterLinks(in *inspection) {
	if owned(in.publishers).IsZero() {
		return
	}
	for _, writer := range in.writers {
		if writer.Controlled && len(writer.Publishers) == 0 {
			in.report(in.at(writer, "controlled"), "Unless the writers own everything, %s needs publishers in order to be controlled.", writer.Party)
		}
	}
}

func checkVersionRoles(in *inspection) {
	if in.work.IsModified() && len(in.writers) > 0 && len(in.writersIn(arrangerRoles...)) == 0 {
		in.report(in.work.Place, "The work is a version of another, so one of its writers must have the role AR, AD, SR, SA or TR.")
	}
}

func checkOriginalRoles(in *inspection) {
	if in.work.IsModified() {
		return
	}
	for _, writer := range in.writersIn(arrangerRoles...) {
		in.report(in.at(writer, "role"),
			"%s has the role %s, which only a version of another work has. Say that it is one, with derived_from, public_domain, music_arrangement or lyric_adaptation.",
			writer.Party, writer.Role)
	}
}

func checkMusicRoles(in *inspection) {
	if in.kind.TextMusic != "MUS" {
		return
	}
	for _, writer := range in.writersIn("A", "CA", "SA", "TR") {
		in.report(in.at(writer, "role"), "%s has the role %s, but text_music says that the work has no words.", writer.Party, writer.Role)
	}
}
