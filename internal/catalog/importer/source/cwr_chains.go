package source

import (
	"slices"
	"strings"

	"cantus/internal/format/cwr"
	"cantus/schema"
)

// chainPublisher is one publisher in a CWR chain of title. A chain starts with an
// original publisher, and goes on with those that act for it.
type chainPublisher struct {
	record      cwr.Record
	chain, code string
	role        string
	party       *schema.Party
	share       schema.Share
	territories []collection
	// owner is the index in Work.Publishers of the publisher that it is or acts for.
	owner int
}

// collection is what a publisher collects in one territory, from an SPT or OPT record.
type collection struct {
	territory string
	excluded  bool
	share     schema.Share
}

func (t *transaction) readPublisher(r cwr.Record) {
	if len(t.chainPublishers) == maxList {
		t.fail("the work has more publishers than the limit of %d", maxList)
		return
	}
	party := schema.Party{
		Name:    copyField(r, cwr.PublisherName),
		Code:    copyField(r, cwr.PublisherCode),
		IPI:     parseField(t, r, cwr.PublisherIPI, schema.ParseIPI),
		Society: t.society(r, cwr.PublisherSociety),
	}
	t.chainPublishers = append(t.chainPublishers, &chainPublisher{
		record: r, chain: r.Get(cwr.PublisherChain), code: party.Code, role: strings.ToUpper(r.Get(cwr.PublisherRole)),
		party: t.party(r, party), share: parseField(t, r, cwr.PublisherShare, cwr.ParseShare),
	})
	t.noteMechanicalShare(r, cwr.PublisherMechanical)
}

func (t *transaction) readTerritory(r cwr.Record) {
	for _, member := range slices.Backward(t.chainPublishers) {
		if member.code == r.Get(cwr.CollectorCode) {
			member.territories = append(member.territories, collection{
				territory: strings.TrimLeft(r.Get(cwr.Territory), "0"),
				excluded:  strings.EqualFold(r.Get(cwr.Inclusion), "E"),
				share:     parseField(t, r, cwr.CollectionShare, cwr.ParseShare),
			})
			return
		}
	}
	t.fail("the %s record on line %d is for publisher %q, which does not come before it", r.Type, r.Line, r.Get(cwr.CollectorCode))
}

// foldChains folds each chain into its original publisher.
func (t *transaction) foldChains() {
	owners := make(map[string]int)
	for _, member := range t.chainPublishers {
		actsForOwner := member.role == "SE" || member.role == "AM" || member.role == "ES"
		owner, started := owners[member.chain]
		if !started || !actsForOwner && (member.share > 0 || member.role != "PA") {
			owner = len(t.Work.Publishers)
			owners[member.chain] = owner
			actsForOwner = false
			t.Work.Publishers = append(t.Work.Publishers, schema.Publisher{Party: member.party})
		}
		member.owner = owner
		p := &t.Work.Publishers[owner]
		p.Share += member.share
		p.Controlled = p.Controlled || member.record.Type == "SPU"
		switch {
		case actsForOwner && member.share > 0:
			t.warn("the share of %s that %s owns is given to its original publisher, %s", member.share, member.party, p.Party)
			fallthrough
		case actsForOwner:
			p.SubPublishers = append(p.SubPublishers, t.subPublishers(member)...)
		case len(member.territories) > 0:
			t.note("Original publishers' own collection shares are not carried.")
		}
	}
}

const worldCode = "2136"

// carriedTerritories lists, for each country that SOCAN's workbook names, the
// territory codes that cover it: its own, the world, and groups of countries.
var carriedTerritories = []struct {
	name  string
	codes []string
}{
	{schema.Canada, []string{"124", worldCode, "2101", "2102", "2104", "2114", "2126", "2129"}},
	{schema.US, []string{"840", worldCode, "2101", "2102", "2104", "2126", "2129"}},
}

func (t *transaction) subPublishers(member *chainPublisher) (subs []schema.SubPublisher) {
	sub := schema.SubPublisher{Party: member.party, Role: "SE"}
	if member.role == "AM" {
		sub.Role = "AM"
	}
	if member.record.Type == "SPU" && len(member.territories) == 1 && member.territories[0].territory == worldCode && !member.territories[0].excluded {
		sub.Territory, sub.Share = schema.World, member.territories[0].share
		return []schema.SubPublisher{sub}
	}
	for _, country := range carriedTerritories {
		covered := false
		// A later record refines an earlier one.
		for _, c := range member.territories {
			if slices.Contains(country.codes, c.territory) {
				covered = !c.excluded
				sub.Territory = country.name
				sub.Share = c.share
			}
		}
		if covered && member.record.Type == "SPU" {
			subs = append(subs, sub)
		}
	}
	if len(subs) == 0 || slices.ContainsFunc(member.territories, func(c collection) bool { return c.territory != "124" && c.territory != "840" }) {
		t.note("Sub-publishing is carried only where it is controlled, and for the whole world, Canada or the US.")
	}
	return subs
}

// readLink reads a PWR record, which links a writer to a publisher.
func (t *transaction) readLink(r cwr.Record) {
	writerCode := r.Get(cwr.LinkWriter)
	publisherCode := r.Get(cwr.LinkPublisher)
	if publisherCode == "" {
		// CWR 2.2 may link somebody else's writer to an unknown publisher.
		return
	}
	at := slices.IndexFunc(t.chainPublishers, func(member *chainPublisher) bool { return member.code == publisherCode })
	if at < 0 || !slices.Contains(t.writerCodes, writerCode) {
		t.fail("the PWR record on line %d links writer %q to publisher %q, and the work does not have both", r.Line, writerCode, publisherCode)
		return
	}
	publisher := t.Work.Publishers[t.chainPublishers[at].owner]
	if !publisher.Controlled {
		return
	}
	if writerCode == "" {
		t.fail("the PWR record on line %d does not give its writer's code", r.Line)
		return
	}
	for i, code := range t.writerCodes {
		if code == writerCode {
			writer := &t.Work.Writers[i]
			writer.Publishers = appendNew(writer.Publishers, publisher.Party)
		}
	}
}
