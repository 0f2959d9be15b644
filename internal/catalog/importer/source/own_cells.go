package source

import (
	"fmt"
	"strconv"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

// OwnCells calls put with each of a work's cells that is one of Cantus's own, and
// not empty. It does not look into deals, or apply the usual rule.
func OwnCells(w *schema.Work, put func(ebr.Column, string)) {
	c := cellWriter{put: put}
	c.setDetails(w)
	for n, writer := range w.Writers {
		c.at(n, 0).setWriter(writer)
	}
	for n, publisher := range w.Publishers {
		c.at(n, 0).setPublisher(publisher)
	}
}

// cellWriter writes the cells of one group of columns.
type cellWriter struct {
	put  func(ebr.Column, string)
	n, m int
}

func (c cellWriter) at(n, m int) cellWriter { return cellWriter{c.put, n, m} }

func (c cellWriter) set(field ebr.Field, text string) {
	if text != "" {
		c.put(ebr.Column{Field: field, N: c.n, M: c.m}, text)
	}
}

func (c cellWriter) setFlag(field ebr.Field, yes bool) {
	if yes {
		c.set(field, "Y")
	}
}

func setTexts[T any](c cellWriter, columns []textColumn[T], from *T) {
	for _, column := range columns {
		c.set(column.field, *column.in(from))
	}
}

func (c cellWriter) setDetails(w *schema.Work) {
	if k := w.Classification; k != nil {
		setTexts(c, classificationColumns, k)
		if k.ComponentCount != 0 {
			c.set(componentCount, strconv.Itoa(k.ComponentCount))
		}
		c.setFlag(grandRights, k.GrandRights)
	}
	c.setFlag(placeholderShares, w.PlaceholderShares)
	c.set(notes, w.Notes)
	for n := range w.Recordings {
		setTexts(c.at(n, 0), recordingColumns, &w.Recordings[n])
		c.at(n, 0).set(recordingDuration, w.Recordings[n].Duration.String())
	}
	for n, number := range w.WorkNumbers {
		c.at(n, 0).set(workNumberSociety, number.Society.Name())
		c.at(n, 0).set(workNumber, number.Number)
	}
	for n, text := range w.Tags {
		c.at(n, 0).set(tag, text)
	}
}

func (c cellWriter) setWriter(w schema.Writer) {
	c.setSocieties(ofWriter, w.Party)
	if w.Rights == nil {
		return
	}
	c.setTerms(ofWriter, w.Rights.Terms)
	c.setFlag(writerSelfPublished, w.Rights.Controlled)
	for m, publisher := range w.Publishers {
		for _, agreement := range w.Rights.Agreements {
			if agreement.Publisher == publisher {
				c.at(c.n, m).set(writerAgreement, agreement.Number)
			}
		}
	}
}

func (c cellWriter) setPublisher(p schema.Publisher) {
	c.setSocieties(ofPublisher, p.Party)
	if rights := p.Rights; rights != nil {
		c.setTerms(ofPublisher, rights.Terms)
		c.setAgreement(ofPublisher, rights.Agreement)
		c.setFlag(incomeParticipant, rights.IncomeParticipant)
		c.setSeller(rights.AcquiredFrom)
	}
	for m, sub := range p.SubPublishers {
		c := c.at(c.n, m)
		c.setSocieties(ofSubPublisher, sub.Party)
		if sub.Rights != nil {
			c.setTerms(ofSubPublisher, sub.Rights.Terms)
			c.setAgreement(ofSubPublisher, sub.Rights.Agreement)
		}
	}
}

func (c cellWriter) setSeller(p *schema.Party) {
	if p == nil {
		return
	}
	name := p.FullName()
	if p.Unknown {
		name = ebr.UnknownPublisher
	}
	c.set(ofSeller.field("name"), name)
	c.set(ofSeller.field("ipi"), string(p.IPI))
	c.set(ofSeller.field("code"), p.Code)
	c.set(ofSeller.field("society"), string(p.Society))
	c.setSocieties(ofSeller, p)
}

func (c cellWriter) setSocieties(s subject, p *schema.Party) {
	if p.MechanicalSociety != "" || p.SyncSociety != "" {
		c.set(s.field("mechanical_society"), string(p.MechanicalSociety))
		c.set(s.field("sync_society"), string(p.SyncSociety))
	}
}

func (c cellWriter) setTerms(s subject, terms schema.Terms) {
	if terms.Mechanical != nil {
		c.set(s.field("mechanical"), terms.Mechanical.String())
	}
	if terms.Sync != nil {
		c.set(s.field("sync"), terms.Sync.String())
	}
	c.set(s.field("collects"), collectsText(terms))
}

func (c cellWriter) setAgreement(s subject, a schema.Agreement) {
	c.set(s.field("agreement_number"), a.Number)
	c.set(s.field("agreement_type"), a.Type)
}

// collectsNothing is the cell of a party that says so. An empty cell is the default.
const collectsNothing = "nothing"

// collectsText writes collects blocks as in "World except US: 50/100/100; US: 25/0/0".
func collectsText(terms schema.Terms) string {
	if terms.CollectsNothing {
		return collectsNothing
	}
	list := func(territories []string) string {
		words := make([]string, len(territories))
		for i, territory := range territories {
			words[i] = schema.TerritoryAbbreviation(territory)
		}
		return strings.Join(words, ", ")
	}
	blocks := make([]string, len(terms.Collects))
	for i, block := range terms.Collects {
		where := list(block.Territories)
		if len(block.Except) > 0 {
			where += " except " + list(block.Except)
		}
		blocks[i] = fmt.Sprintf("%s: %s/%s/%s", where, block.Share, block.Mechanical, block.Sync)
	}
	return strings.Join(blocks, "; ")
}

// parseCollects reads what collectsText writes.
func parseCollects(text string) (terms schema.Terms, err error) {
	if strings.EqualFold(text, collectsNothing) {
		return schema.Terms{CollectsNothing: true}, nil
	}
	for part := range strings.SplitSeq(text, ";") {
		block, err := parseCollectsBlock(strings.TrimSpace(part))
		if err != nil {
			return schema.Terms{}, err
		}
		terms.Collects = append(terms.Collects, block)
	}
	return terms, nil
}

func parseCollectsBlock(text string) (block schema.Collects, err error) {
	where, figures, _ := strings.Cut(text, ":")
	shares := strings.Split(figures, "/")
	if len(shares) != len(schema.AllRights()) {
		return block, fmt.Errorf(`%q is not a collection, which is "nothing", or territories and the performing, mechanical and sync shares, as in "World except US: 50/100/100"`, text)
	}
	for i, into := range []*schema.Share{&block.Share, &block.Mechanical, &block.Sync} {
		if *into, err = schema.ParseShare(shares[i]); err != nil {
			return block, err
		}
	}
	include, except, hasExceptions := strings.Cut(where, " except ")
	if block.Territories, err = parseTerritories(include); err != nil {
		return block, err
	}
	if hasExceptions {
		if block.Except, err = parseTerritories(except); err != nil {
			return block, err
		}
	}
	return block, schema.CheckTerritories(block.Territories, block.Except)
}

func parseTerritories(text string) (territories []string, err error) {
	for name := range strings.SplitSeq(text, ",") {
		territory, err := parseTerritory(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		territories = appendNew(territories, territory)
	}
	return territories, nil
}
