package hcledit

import (
	"slices"
	"strconv"
	"strings"

	"cantus/schema"
)

// Deal returns the block that declares a deal.
func Deal(d *schema.Deal) []byte {
	b := &block{kind: "deal", label: d.Label}
	for _, member := range d.SubPublishers {
		inner := b.addBlock("sub_publisher", member.Party.Label)
		inner.set("party", member.Party.Address())
		inner.setTextUnlessDefault("role", member.Role, "SE")
		inner.setTerritories(member.Territories, member.Except)
		setList(inner, "rights", member.Rights, func(right schema.Right) string { return quote(string(right)) })
		if member.Percent != 100*schema.Percent {
			inner.set("percent", member.Percent.String())
		}
		inner.setAgreement(member.Agreement)
	}
	return b.appendTo(nil, "")
}

func (b *block) addWriter(writer schema.Writer) {
	rights := writer.Rights.OrZero()
	inner := b.addBlock("writer", writer.Party.Label)
	inner.set("party", writer.Party.Address())
	inner.setText("role", writer.Role)
	inner.set("share", writer.Share.String())
	inner.setTerms(rights.Terms)
	inner.setFlag("controlled", rights.Controlled)
	setList(inner, "publishers", writer.Publishers, (*schema.Party).Address)
	for _, agreement := range rights.Agreements {
		if agreement.Publisher != nil {
			innermost := inner.addBlock("agreement", agreement.Publisher.Label)
			innermost.set("publisher", agreement.Publisher.Address())
			innermost.setText("number", agreement.Number)
		}
	}
}

func (b *block) addPublisher(publisher schema.Publisher, ordered bool) {
	rights := publisher.Rights.OrZero()
	inner := b.addBlock("publisher", publisher.Party.Label)
	inner.set("party", publisher.Party.Address())
	inner.set("share", publisher.Share.String())
	inner.setTerms(rights.Terms)
	inner.setFlag("controlled", publisher.Controlled)
	if rights.AcquiredFrom != nil {
		inner.set("acquired_from", rights.AcquiredFrom.Address())
	}
	inner.setFlag("income_participant", rights.IncomeParticipant)
	inner.setAgreement(rights.Agreement)
	if rights.Deal != nil {
		inner.set("deal", rights.Deal.Address())
	}
	order := ""
	// An administrator follows whoever engaged it.
	if ordered && slices.ContainsFunc(publisher.SubPublishers, func(sub schema.SubPublisher) bool { return sub.Role == "AM" }) {
		for _, sub := range publisher.SubPublishers {
			order += " " + sub.Party.Label
		}
	}
	for _, sub := range publisher.SubPublishers {
		inner.addSubPublisher(sub).order = order
	}
}

func (b *block) addSubPublisher(sub schema.SubPublisher) *block {
	rights := sub.Rights.OrZero()
	inner := b.addBlock("sub_publisher", sub.Party.Label)
	inner.set("party", sub.Party.Address())
	inner.setTextUnlessDefault("role", sub.Role, "SE")
	if len(rights.Collects) == 0 && !rights.CollectsNothing {
		inner.setText("territory", schema.TerritoryName(sub.Territory))
		inner.set("share", sub.Share.String())
	}
	inner.setTerms(rights.Terms)
	inner.setAgreement(rights.Agreement)
	return inner
}

func (b *block) setTerms(terms schema.Terms) {
	if terms.Mechanical != nil {
		b.set("mechanical", terms.Mechanical.String())
	}
	if terms.Sync != nil {
		b.set("sync", terms.Sync.String())
	}
	b.setFlag("collects_nothing", terms.CollectsNothing)
	for _, collects := range terms.Collects {
		inner := b.addBlock("collects", strings.Join(collects.Territories, " "))
		inner.setTerritories(collects.Territories, collects.Except)
		// A block needs some share, so one that collects nothing says share = 0.
		if collects.Share != 0 || collects.Shares().IsZero() {
			inner.set("share", collects.Share.String())
		}
		inner.setShare("mechanical", collects.Mechanical)
		inner.setShare("sync", collects.Sync)
	}
}

func (b *block) setShare(name string, share schema.Share) {
	if share != 0 {
		b.set(name, share.String())
	}
}

// maxTerritoryNames is the longest list in which countries are named in full.
const maxTerritoryNames = 5

func (b *block) setTerritories(include, except []string) {
	spell := schema.TerritoryName
	if len(include)+len(except) > maxTerritoryNames {
		spell = schema.TerritoryAbbreviation
	}
	quoted := func(territory string) string { return quote(spell(territory)) }
	setList(b, "territories", include, quoted)
	setList(b, "except", except, quoted)
}

func (b *block) setAgreement(a schema.Agreement) {
	b.setText("agreement_number", a.Number)
	b.setText("agreement_type", a.Type)
}

func (b *block) setSociety(name string, society schema.Society) {
	if society != "" {
		b.setText(name, society.Name())
	}
}

func (b *block) setClassification(c schema.Classification) {
	b.setText("language", c.Language)
	b.setText("distribution_category", c.DistributionCategory)
	b.setText("work_type", c.WorkType)
	b.setText("text_music", c.TextMusic)
	b.setText("music_arrangement", c.MusicArrangement)
	b.setText("lyric_adaptation", c.LyricAdaptation)
	b.setText("composite_type", c.CompositeType)
	if c.ComponentCount != 0 {
		b.set("component_count", strconv.Itoa(c.ComponentCount))
	}
	b.setText("excerpt_type", c.ExcerptType)
	b.setFlag("grand_rights", c.GrandRights)
}

func (b *block) addRecordingsAndNumbers(w *schema.Work) {
	for _, r := range w.Recordings {
		inner := b.addBlock("recording", r.ISRC+" "+r.Album)
		inner.setText("isrc", r.ISRC)
		inner.setText("title", r.Title)
		inner.setText("artist", r.Artist)
		inner.setText("album", r.Album)
		inner.setText("label", r.RecordLabel)
		inner.setText("catalog_number", r.CatalogNumber)
		inner.setText("ean", r.EAN)
		inner.setText("release_date", r.ReleaseDate)
		inner.setText("duration", r.Duration.String())
	}
	for _, n := range w.WorkNumbers {
		inner := b.addBlock("work_number", string(n.Society))
		inner.setSociety("society", n.Society)
		inner.setText("number", n.Number)
	}
}
