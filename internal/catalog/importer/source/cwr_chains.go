package source

import (
	"slices"
	"strings"

	"cantus/internal/format/cwr"
	"cantus/schema"
)

// holder is a publisher in a CWR chain of title: an original publisher, then
// those that act for it.
type holder struct {
	record      cwr.Record
	chain, code string
	role        string
	party       *schema.Party
	share       schema.Share
	territories []collection
	// owner is the index in Work.Publishers of the publisher that it is or acts for.
	owner int
}

// collection is an SPT record.
type collection struct {
	territory string
	excluded  bool
	share     schema.Share
}

func (t *transaction) holder(r cwr.Record) {
	if len(t.holders) == maxList {
		t.fail("the work has more publishers than the limit of %d", maxList)
		return
	}
	party := schema.Party{
		Name:    keep(r, cwr.PublisherName),
		Code:    keep(r, cwr.PublisherCode),
		IPI:     field(t, r, cwr.PublisherIPI, schema.ParseIPI),
		Society: t.society(r, cwr.PublisherSociety),
	}
	t.holders = append(t.holders, &holder{
		record: r, chain: r.Get(cwr.PublisherChain), code: party.Code, role: strings.ToUpper(r.Get(cwr.PublisherRole)),
		party: t.party(r, party), share: field(t, r, cwr.PublisherShare, parseHundredths),
	})
	t.mechanical(r, cwr.PublisherMechanical)
}

func (t *transaction) territory(r cwr.Record) {
	for _, h := range slices.Backward(t.holders) {
		if h.code == r.Get(cwr.CollectorCode) {
			h.territories = append(h.territories, collection{
				territory: strings.TrimLeft(r.Get(cwr.Territory), "0"),
				excluded:  strings.EqualFold(r.Get(cwr.Inclusion), "E"),
				share:     field(t, r, cwr.CollectionShare, parseHundredths),
			})
			return
		}
	}
	t.fail("the %s record on line %d is for publisher %q, which does not come before it", r.Type, r.Line, r.Get(cwr.CollectorCode))
}

// publishers folds each chain into its original publisher.
func (t *transaction) publishers() {
	owners := make(map[string]int)
	for _, h := range t.holders {
		acts := h.role == "SE" || h.role == "AM" || h.role == "ES"
		owner, started := owners[h.chain]
		if !started || !acts && (h.share > 0 || h.role != "PA") {
			owner, owners[h.chain], acts = len(t.Work.Publishers), len(t.Work.Publishers), false
			t.Work.Publishers = append(t.Work.Publishers, schema.Publisher{Party: h.party})
		}
		h.owner = owner
		p := &t.Work.Publishers[owner]
		p.Share += h.share
		p.Controlled = p.Controlled || h.record.Type == "SPU"
		switch {
		case acts && h.share > 0:
			t.warn("the share of %s that %s owns is given to its original publisher, %s", h.share, h.party, p.Party)
			fallthrough
		case acts:
			p.SubPublishers = append(p.SubPublishers, t.subPublishers(h)...)
		case len(h.territories) > 0:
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

func (t *transaction) subPublishers(h *holder) (subs []schema.SubPublisher) {
	sub := schema.SubPublisher{Party: h.party, Role: "SE"}
	if h.role == "AM" {
		sub.Role = "AM"
	}
	if h.record.Type == "SPU" && len(h.territories) == 1 && h.territories[0].territory == worldCode && !h.territories[0].excluded {
		sub.Territory, sub.Share = schema.World, h.territories[0].share
		return []schema.SubPublisher{sub}
	}
	for _, country := range carriedTerritories {
		covered := false
		for _, c := range h.territories { // a later record refines an earlier one
			if slices.Contains(country.codes, c.territory) {
				covered, sub.Territory, sub.Share = !c.excluded, country.name, c.share
			}
		}
		if covered && h.record.Type == "SPU" {
			subs = append(subs, sub)
		}
	}
	if len(subs) == 0 || slices.ContainsFunc(h.territories, func(c collection) bool { return c.territory != "124" && c.territory != "840" }) {
		t.note("Sub-publishing is carried only where it is controlled, and for the whole world, Canada or the US.")
	}
	return subs
}

func (t *transaction) link(r cwr.Record) {
	writerCode, publisherCode := r.Get(cwr.LinkWriter), r.Get(cwr.LinkPublisher)
	h := slices.IndexFunc(t.holders, func(h *holder) bool { return h.code == publisherCode })
	w := slices.Index(t.writerCodes, writerCode)
	switch {
	case publisherCode == "": // CWR 2.2 may link somebody else's writer to an unknown publisher
	case h < 0 || w < 0:
		t.fail("the PWR record on line %d links writer %q to publisher %q, and the work does not have both", r.Line, writerCode, publisherCode)
	case t.Work.Publishers[t.holders[h].owner].Controlled && writerCode != "":
		for i, code := range t.writerCodes {
			if writer := &t.Work.Writers[i]; code == writerCode {
				writer.Publishers = appendNew(writer.Publishers, t.Work.Publishers[t.holders[h].owner].Party)
			}
		}
	case t.Work.Publishers[t.holders[h].owner].Controlled:
		t.fail("the PWR record on line %d does not give its writer's code", r.Line)
	}
}
