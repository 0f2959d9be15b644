package importer

import (
	"slices"
	"strings"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/generic/lists"
	"cantus/schema"
)

// resolve returns a work of the input with the catalogue's parties in place of the
// file's. Where that leaves a party in a work twice, its shares are summed.
func (pm *partyMatcher) resolve(input *inputWork) *schema.Work {
	party := func(p *schema.Party, writer bool) *schema.Party {
		found := pm.matches[mention{p, writer}]
		if found.anothersIPI && input.IPICell(p) != "" {
			input.fail("cell %s: %s", input.IPICell(p), found.fault)
		}
		if found.fault.Text != "" {
			input.Reject(found.fault)
			return p
		}
		return found.party
	}
	w := *input.Work
	w.Writers, w.Publishers = withParties(input.Work, party)
	for _, link := range input.Unlinked {
		input.ruledOut = append(input.ruledOut, source.Link{Writer: party(link.Writer, true), Publisher: party(link.Publisher, false)})
	}
	if w.StatesRights() {
		joinClaims(input, &w)
	} else {
		joinPerformingShares(input, &w)
	}
	return &w
}

// joinPerformingShares is as [joinClaims], for a work with performing shares alone.
func joinPerformingShares(input *inputWork, w *schema.Work) {
	writers, publishers := w.Writers, w.Publishers
	w.Writers, w.Publishers = nil, nil
	for _, read := range writers {
		into := findOrAppend(&w.Writers, schema.Writer{Party: read.Party, Role: read.Role}, func(o schema.Writer) bool {
			return o.Party == read.Party && o.Role == read.Role && !o.Party.Unknown
		})
		into.Share += read.Share
		into.Publishers = lists.AppendNew(into.Publishers, read.Publishers...)
	}
	for _, read := range publishers {
		publisher := schema.Publisher{Party: read.Party, Controlled: read.Controlled}
		into := findOrAppend(&w.Publishers, publisher, func(o schema.Publisher) bool { return o.Party == publisher.Party && !o.Party.Unknown })
		if into.Controlled != read.Controlled {
			failControlledAndNot(input, into.Party)
		}
		into.Share += read.Share
		for _, sub := range read.SubPublishers {
			share := sub.Share
			sub.Share = 0
			total := findOrAppend(&into.SubPublishers, sub, func(o schema.SubPublisher) bool { return o.Party == sub.Party && o.Territory == sub.Territory })
			total.Share += share
			checkShare(input, total.Party, total.Share)
		}
		checkShare(input, into.Party, into.Share)
	}
	for _, writer := range w.Writers {
		checkShare(input, writer.Party, writer.Share)
	}
}

// checkShare rejects a sum that is just over 100. The tolerance on a work's total
// would let it pass, but HCL cannot declare it.
func checkShare(input *inputWork, p *schema.Party, share schema.Share) {
	if share > 100*schema.Percent {
		input.fail("the shares of %s add up to %s", p, share)
	}
}

// findOrAppend returns the first entry of a list that matches. If none does, it
// appends entry and returns that.
func findOrAppend[T any](list *[]T, entry T, matches func(T) bool) *T {
	i := slices.IndexFunc(*list, matches)
	if i < 0 {
		i = len(*list)
		*list = append(*list, entry)
	}
	return &(*list)[i]
}

// markUsed records that a work is imported, so that its parties will be declared.
// It returns the warnings about them.
func (pm *partyMatcher) markUsed(input *inputWork, w *schema.Work) (warnings []source.Finding) {
	for _, m := range mentionsOf(input.Work) {
		warnings = lists.AppendNew(warnings, pm.matches[m].warnings...)
	}
	for _, m := range mentionsOf(w) {
		if before, gained := pm.beforeImport[m.Party]; gained {
			warnings = lists.AppendNew(warnings, source.Findingf("%s gains %s, in all its works", m.Address(), describeGains(before, *m.Party)))
		}
		if isNew(m.Party) && !pm.used[m.Party] {
			pm.added = append(pm.added, m.Party)
		}
		pm.used[m.Party] = true
	}
	return warnings
}

func describeGains(before, after schema.Party) string {
	var gained []string
	if before.FullName() != after.FullName() {
		gained = append(gained, "the name "+after.FullName())
	} else if before.LastName != after.LastName {
		gained = append(gained, "the last name "+after.LastName)
	}
	if before.IPI != after.IPI {
		gained = append(gained, "the IPI number "+string(after.IPI))
	}
	if before.Society != after.Society {
		gained = append(gained, "the society "+after.Society.Name())
	}
	if before.MechanicalSociety != after.MechanicalSociety {
		gained = append(gained, "the mechanical society "+after.MechanicalSociety.Name())
	}
	if before.SyncSociety != after.SyncSociety {
		gained = append(gained, "the sync society "+after.SyncSociety.Name())
	}
	if before.Code != after.Code {
		gained = append(gained, "the code "+after.Code)
	}
	return strings.Join(gained, " and ")
}
