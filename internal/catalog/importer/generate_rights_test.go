package importer

import (
	"fmt"
	"slices"

	"cantus/schema"
)

func (g *generator) details(w *schema.Work) {
	w.Classification = schema.Classification{
		Language: pick(g, "", "FR", "NA"), DistributionCategory: pick(g, "", "JAZ", "UNC"), WorkType: pick(g, "", "FM", "NA"),
		TextMusic: pick(g, "", "MTX"), MusicArrangement: pick(g, "", "ARR"), LyricAdaptation: pick(g, "", "NON"),
		CompositeType: pick(g, "", "MED"), ComponentCount: pick(g, 0, 3), ExcerptType: pick(g, "", "MOV"), GrandRights: pick(g, false, true),
	}.OrNil()
	w.Notes = pick(g, "", g.text())
	for i := range g.count(2) {
		w.Tags = append(w.Tags, fmt.Sprint(g.text(), i))
		w.WorkNumbers = append(w.WorkNumbers, schema.WorkNumber{Society: "052", Number: fmt.Sprint("00", i)})
		w.Recordings = append(w.Recordings, schema.Recording{
			ISRC: pick(g, "", "CAAAA2600001", "CAAAA2600009"), Title: pick(g, "", g.text()), Artist: pick(g, "", g.text()), Album: fmt.Sprint(g.text(), i),
			RecordLabel: pick(g, "", g.text()), CatalogNumber: pick(g, "", "0042"), EAN: pick(g, "", "0036000291452"),
			ReleaseDate: pick(g, "", "2026-03-31"), Duration: schema.Duration(g.count(400)),
		})
	}
}

// collects draws a collection of a small share, so that no country's total passes 100.
func (g *generator) collects() schema.Terms {
	block := func(include, except []string) schema.Collects {
		return schema.Collects{Territories: include, Except: except, Mechanical: pick(g, 0, schema.Percent/3), Sync: pick(g, 0, schema.Percent)}
	}
	return pick(g,
		schema.Terms{CollectsNothing: true},
		schema.Terms{Collects: []schema.Collects{block([]string{"516"}, nil)}},
		schema.Terms{Collects: []schema.Collects{block([]string{"World"}, []string{"2114", "US"}), block([]string{"Canada", "280"}, nil)}},
	)
}

func (g *generator) agreement() schema.Agreement {
	return schema.Agreement{Number: pick(g, "", "0077"), Type: pick(g, "", "PG")}
}

// claims gives a work's parties other rights. Its owners then collect no
// performing share, which leaves that right to the sub-publishers.
func (g *generator) claims(w *schema.Work) {
	mechanical := pick(g, true, false)
	for i := range w.Writers {
		writer := &w.Writers[i]
		rights := schema.WriterRights{Terms: g.collects(), Controlled: !writer.Party.Unknown && pick(g, true, false)}
		if mechanical {
			rights.Mechanical = new(writer.Share)
		}
		for _, p := range writer.Publishers[:g.count(len(writer.Publishers))] {
			rights.Agreements = append(rights.Agreements, schema.WriterAgreement{Publisher: p, Number: "0" + p.Label})
		}
		writer.Rights = &rights
	}
	for i := range w.Publishers {
		p := &w.Publishers[i]
		rights := schema.PublisherRights{Terms: g.collects(), Agreement: g.agreement()}
		if mechanical {
			rights.Mechanical = new(p.Share)
		}
		if seller := pick(g, slices.Concat(g.companies, make([]*schema.Party, 7))...); seller != p.Party {
			rights.AcquiredFrom = seller
		}
		rights.IncomeParticipant = rights.AcquiredFrom == nil && pick(g, false, true)
		p.Rights = &rights
		for j := range p.SubPublishers {
			sub := &p.SubPublishers[j]
			sub.Share /= 4
			sub.Rights = &schema.SubPublisherRights{Terms: schema.Terms{Sync: new(schema.Percent)}, Agreement: g.agreement()}
			if pick(g, true, false) {
				sub.Territory, sub.Share, sub.Rights.Terms = "", 0, g.collects()
			}
		}
	}
}
