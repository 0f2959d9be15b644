package source

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

// amount is a share as a sheet has it, in billionths.
type amount struct {
	value int64
	// percent is set if it has a per cent sign, and so is no fraction of one.
	percent, given bool
}

const (
	billion = 1_000_000_000
	// tolerance is the 0.06 by which CWR lets a total miss.
	tolerance = 6 * billion / 100
)

func parseAmount(text string) (amount, error) {
	number, percent := strings.CutSuffix(text, "%")
	number = strings.Replace(strings.TrimSpace(number), ",", ".", 1)
	if strings.ContainsAny(number, "Ee") {
		if value, err := strconv.ParseFloat(number, 64); err == nil {
			number = strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	whole, fraction, _ := strings.Cut(number, ".")
	value, err := strconv.ParseInt(whole+(fraction + "000000000")[:9], 10, 64)
	if !isDigits(whole+fraction) || err != nil || value > 100*billion {
		return amount{}, fmt.Errorf("%q is not a share, which is a number from 0 to 100", text)
	}
	return amount{value, percent, true}, nil
}

// scale is a way in which sheets count shares.
type scale struct {
	// fractions is set where 0.5 is a half.
	fractions bool
	// The shares of writers and of publishers are divided by these.
	writers, publishers int64
}

func (s scale) billionths(a amount) int64 {
	if s.fractions && !a.percent {
		return a.value * 100
	}
	return a.value
}

func (e *entry) share(s scale, a amount, divisor int64) schema.Share {
	unit := billion / int64(schema.Percent) * divisor
	value := s.billionths(a)
	if value%unit != 0 {
		e.note("Shares are rounded to four decimals.")
	}
	return schema.Share((value + unit/2) / unit)
}

func (e *entry) totals(s scale) (writers, publishers int64) {
	for _, w := range e.writers {
		writers += s.billionths(w.share)
	}
	for _, p := range e.publishers {
		publishers += s.billionths(p.share)
	}
	return writers, publishers
}

// findScale tells the scale from the totals. Totals that fit none are a fault.
func (e *entry) findScale() scale {
	near := func(total, want int64) bool { return max(total-want*billion, want*billion-total) <= tolerance }
	for _, s := range []scale{{false, 1, 1}, {true, 1, 1}} {
		switch writers, publishers := e.totals(s); {
		case near(writers+publishers, 100):
		case near(writers, 100) && near(publishers, 100):
			s.writers, s.publishers = 2, 2
			e.note("Writers and publishers each add up to 100, so all shares are halved.")
		case near(writers, 100) && near(publishers, 50):
			s.writers = 2
			e.note("Writers add up to 100 and publishers to 50, so writers' shares are halved.")
		default:
			continue
		}
		if s.fractions {
			e.note("Shares without a per cent sign add up as fractions, so 0.5 is read as 50.")
		}
		return s
	}
	s := scale{false, 1, 1}
	writers, publishers := e.totals(s)
	e.fail("writers' shares add up to %s and publishers' to %s; they must make 100 together, or 100 each, or 100 and 50",
		e.share(s, amount{value: writers}, 1), e.share(s, amount{value: publishers}, 1))
	return s
}

// settle gives the work its writers and publishers, once all its rows are read.
func (t *table) settle(e *entry) {
	s := scale{false, 1, 1}
	if len(e.writers) > 0 && t.carries.Shares {
		s = e.findScale()
	}
	for _, p := range e.publishers {
		publisher := schema.Publisher{Party: p.party, Share: e.share(s, p.share, s.publishers), Controlled: t.controls(e, p)}
		for _, sub := range p.subs {
			sub.Share = e.share(s, sub.share, s.publishers)
			publisher.SubPublishers = append(publisher.SubPublishers, sub.SubPublisher)
		}
		e.Work.Publishers = append(e.Work.Publishers, publisher)
	}
	for _, w := range e.writers {
		if w.role == "" {
			e.note(noteNoRole)
		}
		e.Work.Writers = append(e.Work.Writers, schema.Writer{
			Party: w.party, Role: cmp.Or(w.role, defaultRole), Share: e.share(s, w.share, s.writers), Publishers: t.publishersOf(e, w),
		})
	}
	if !t.hasPublishers() && len(e.publishers) == 0 && t.carries.Shares {
		t.publish(e)
	}
}

// controls reports whether a publisher is the user's. Where the sheet does not
// say so outright, a writer's link to it does, or the user's own word.
func (t *table) controls(e *entry, p publisherEntry) bool {
	if p.controlled != "" {
		return p.controlled == "Y"
	}
	own := t.options.Publisher
	if isOwn(p.party, own) {
		return true
	}
	if own == nil && !t.carries.Control && !t.carries.Links && !t.has(writerControlled) {
		e.note("The sheet does not say which publishers you control, so none is. Name yours with --publisher.")
	}
	return slices.ContainsFunc(e.writers, func(w writerEntry) bool {
		return w.beside == p.party && w.controlled == "Y" || slices.ContainsFunc(w.links, p.answersTo)
	})
}

// isOwn reports whether a publisher is the one that the user named, if any.
func isOwn(p, own *schema.Party) bool {
	switch {
	case own == nil:
		return false
	case p.IPI != "" && own.IPI != "":
		return p.IPI == own.IPI
	}
	return names(p, own.Code) || names(p, own.Name)
}

// names reports whether text is a party's IPI number, code or name.
func names(p *schema.Party, text string) bool {
	if text == "" {
		return false
	}
	ipi, _ := parseIPI(text) // what is no IPI number may be a code
	return ipi != "" && ipi == p.IPI || strings.EqualFold(text, p.Code) || p.Name != "" && ebr.Key(text) != "" && ebr.Key(text) == ebr.Key(p.Name)
}

// answersTo also takes the name of a sub-publisher, which SOCAN asks for where
// the writer belongs to a foreign society.
func (p publisherEntry) answersTo(l link) bool {
	return names(p.party, l.text) || slices.ContainsFunc(p.subs, func(sub subEntry) bool { return names(sub.Party, l.text) })
}

func (t *table) publishersOf(e *entry, w writerEntry) (parties []*schema.Party) {
	for _, l := range w.links {
		i := slices.IndexFunc(e.publishers, func(p publisherEntry) bool { return names(p.party, l.text) })
		if i < 0 {
			i = slices.IndexFunc(e.publishers, func(p publisherEntry) bool { return p.answersTo(l) })
		}
		if i < 0 {
			e.fail("cell %s gives the writer's publisher as %q, which is not the IPI number or code of a publisher of the work", l.cell, l.text)
			return nil
		}
		parties = appendNew(parties, e.publishers[i].party)
	}
	if t.carries.Links || w.controlled == "N" {
		return parties
	}
	for _, p := range e.Work.Publishers {
		switch {
		case !p.Controlled:
		case w.beside == p.Party, w.beside == nil && (w.controlled == "Y" || len(e.writers) == 1):
			parties = appendNew(parties, p.Party)
		case w.beside == nil && !t.rowPerWriter():
			e.note("The sheet does not say which writers your publishers represent. Add publishers to those writer blocks.")
		}
	}
	return parties
}

// publish turns manuscript shares, which the writers hold whole, into
// performing-right shares: the user's publisher takes its part of each
// controlled writer's. A writer who is listed again as not controlled has a
// co-publisher for that part, whom the sheet does not name.
func (t *table) publish(e *entry) {
	controlled := func(w writerEntry) bool {
		return w.controlled == "Y" || !t.has(writerControlled) && t.options.Publisher != nil && !w.party.Unknown
	}
	first := slices.IndexFunc(e.writers, controlled)
	if first < 0 {
		return
	}
	if p := t.options.Publisher; p == nil || p.IPI == "" && p.Code == "" {
		e.fail("writer %s is controlled, and the file does not say by whom; give --publisher, with --publisher-ipi or --publisher-code", e.writers[first].party)
		return
	}
	own := schema.Publisher{Party: t.file.party(*t.options.Publisher), Controlled: true}
	other := schema.Publisher{Party: t.file.party(schema.Party{Unknown: true})}
	for i, w := range e.writers {
		writer := &e.Work.Writers[i]
		part := writer.Share * t.options.PublisherShare / (100 * schema.Percent)
		switch {
		case controlled(w):
			own.Share, writer.Share, writer.Publishers = own.Share+part, writer.Share-part, []*schema.Party{own.Party}
		case !w.party.Unknown && slices.ContainsFunc(e.writers, func(o writerEntry) bool { return o.party == w.party && controlled(o) }):
			other.Share, writer.Share = other.Share+part, writer.Share-part
			e.note("A writer listed as both controlled and not has a co-publisher, which is imported as unknown.")
		}
	}
	e.note(fmt.Sprintf("The shares are manuscript shares, so %s takes %s%% of each controlled writer's.", own.Party, t.options.PublisherShare))
	e.Work.Publishers = []schema.Publisher{own}
	if other.Share > 0 {
		e.Work.Publishers = append(e.Work.Publishers, other)
	}
}
