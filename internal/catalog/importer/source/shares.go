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
	percent bool
	// given is false for an empty cell.
	given bool
}

const (
	billion = 1_000_000_000
	// tolerance is the 0.06 by which CWR lets a total miss.
	tolerance = 6 * billion / 100
)

func parseAmount(text string) (amount, error) { return parseAmountUpTo(text, 100) }

// parseLargeAmount is for a layout that may count to 200.
func parseLargeAmount(text string) (amount, error) { return parseAmountUpTo(text, 200) }

func parseAmountUpTo(text string, most int64) (amount, error) {
	number, percent := strings.CutSuffix(text, "%")
	number = strings.Replace(strings.TrimSpace(number), ",", ".", 1)
	if strings.ContainsAny(number, "Ee") {
		if value, err := strconv.ParseFloat(number, 64); err == nil {
			number = strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	whole, fraction, _ := strings.Cut(number, ".")
	value, err := strconv.ParseInt(whole+(fraction + "000000000")[:9], 10, 64)
	if !isDigits(whole+fraction) || err != nil || value > most*billion {
		return amount{}, fmt.Errorf("%q is not a share, which is a number from 0 to %d", text, most)
	}
	return amount{value: value, percent: percent, given: true}, nil
}

// scale is one of the ways in which sheets count shares.
type scale struct {
	// fractions is set where 0.5 is a half.
	fractions bool
	// The shares of writers and of publishers are divided by these.
	writers, publishers int64
}

var (
	percentages    = scale{writers: 1, publishers: 1}
	fractionsOfOne = scale{fractions: true, writers: 1, publishers: 1}
	twoHundreds    = scale{writers: 2, publishers: 2}
	writersHalved  = scale{writers: 2, publishers: 1}
)

// notes says how shares on this scale are converted.
func (s scale) notes() (notes []string) {
	switch {
	case s.publishers > 1:
		notes = append(notes, "Writers and publishers each add up to 100, so all shares are halved.")
	case s.writers > 1:
		notes = append(notes, "Writers add up to 100 and publishers to 50, so writers' shares are halved.")
	}
	if s.fractions {
		notes = append(notes, "Shares without a per cent sign add up as fractions, so 0.5 is read as 50.")
	}
	return notes
}

// isNear reports whether a total in billionths is some percentage, but for rounding.
func isNear(total, want int64) bool { return max(total-want*billion, want*billion-total) <= tolerance }

// billionths returns an amount in billionths of one per cent.
func (s scale) billionths(a amount) int64 {
	if s.fractions && !a.percent {
		return a.value * 100
	}
	return a.value
}

// share converts an amount from the sheet's scale, rounding it to the nearest share.
func (e *sheetWork) share(s scale, a amount, divisor int64) schema.Share {
	unit := billion / int64(schema.Percent) * divisor
	value := s.billionths(a)
	if value%unit != 0 {
		e.note("Shares are rounded to four decimals.")
	}
	return schema.Share((value + unit/2) / unit)
}

func (e *sheetWork) totals(s scale) (writers, publishers int64) {
	for _, w := range e.writers {
		writers += s.billionths(w.share)
	}
	for _, p := range e.publishers {
		publishers += s.billionths(p.share)
	}
	return writers, publishers
}

// findScale works out the scale from the totals of the work's shares. It rejects
// a work whose totals fit no scale.
func (e *sheetWork) findScale() scale {
	for _, s := range []scale{percentages, fractionsOfOne} {
		writers, publishers := e.totals(s)
		switch {
		case isNear(writers+publishers, 100):
		case isNear(writers, 100) && isNear(publishers, 100):
			s.writers, s.publishers = 2, 2
		case isNear(writers, 100) && isNear(publishers, 50):
			s.writers = 2
		default:
			continue
		}
		for _, text := range s.notes() {
			e.note(text)
		}
		return s
	}
	s := percentages
	writers, publishers := e.totals(s)
	e.fail("writers' shares add up to %s and publishers' to %s; they must make 100 together, or 100 each, or 100 and 50",
		e.share(s, amount{value: writers}, 1), e.share(s, amount{value: publishers}, 1))
	return s
}

// setShares gives the work its writers and publishers, once all its rows are read.
func (t *table) setShares(e *sheetWork) {
	s := percentages
	if len(e.writers) > 0 && t.carries.Shares && !e.Work.PlaceholderShares {
		if t.lacksPublisherShares() {
			e.checkManuscriptShares()
		}
		e.checkCollectors()
		s = e.findScale()
	}
	for _, p := range e.publishers {
		publisher := schema.Publisher{Party: p.party, Share: e.share(s, p.share, s.publishers), Controlled: t.isControlled(e, p), Rights: p.rights}
		for _, sub := range p.subs {
			sub.Share = e.share(s, sub.share, s.publishers)
			publisher.SubPublishers = append(publisher.SubPublishers, sub.SubPublisher)
		}
		e.Work.Publishers = append(e.Work.Publishers, publisher)
	}
	for _, w := range e.writers {
		if w.role == "" {
			e.guessRole()
		}
		publishers := t.publishersOf(e, &w)
		e.Work.Writers = append(e.Work.Writers, schema.Writer{
			Party: w.party, Role: cmp.Or(w.role, defaultRole), Share: e.share(s, w.share, s.writers), Publishers: publishers, Rights: w.rights.OrNil(),
		})
	}
	switch {
	case !t.carries.Shares && len(e.writers) > 0:
		t.inventShares(e)
		t.addOwnPublisher(e)
	case t.lacksPublisherShares():
		t.payWritersPublishers(e)
	case !t.carries.Publishers && len(e.publishers) == 0 && t.carries.Shares:
		t.splitManuscriptShares(e)
	}
	t.linkWriters(e)
	t.findUnlinked(e)
}

// isControlled reports whether the user controls a publisher. If no cell says so,
// it is controlled when --publisher names it or a writer is linked to it.
func (t *table) isControlled(e *sheetWork, p sheetPublisher) bool {
	if p.controlled != "" {
		return p.controlled == "Y"
	}
	own := t.options.Publisher
	if t.options.own(p.party) != nil {
		return true
	}
	if own == nil && !t.carries.Control && !t.carries.Links && !t.has(writerControlled) {
		e.ControlUnknown = true
		e.note("The sheet does not say which publishers you control, so none is. Name yours with --publisher.")
	}
	return slices.ContainsFunc(e.writers, func(w sheetWriter) bool {
		return w.rowPublisher == p.party && w.controlled == "Y" || slices.ContainsFunc(w.links, p.isNamedBy)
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
	return identifies(p, own.Code) || identifies(p, own.Name)
}

// identifies reports whether text is a party's IPI number, code or name.
func identifies(p *schema.Party, text string) bool {
	if text == "" {
		return false
	}
	// Text that is not an IPI number may still be a code or a name.
	ipi, _ := parseIPI(text)
	if ipi != "" && ipi == p.IPI || strings.EqualFold(text, p.Code) {
		return true
	}
	return p.Name != "" && ebr.Key(text) != "" && ebr.Key(text) == ebr.Key(p.Name)
}

// isNamedBy reports whether a writer's link names this publisher or one of its
// sub-publishers. SOCAN asks for the sub-publisher if the writer belongs to a
// foreign society.
func (p sheetPublisher) isNamedBy(l link) bool {
	return identifies(p.party, l.text) || slices.ContainsFunc(p.subs, func(sub sheetSubPublisher) bool { return identifies(sub.Party, l.text) })
}

// publishersOf returns the controlled publishers of a writer. If the sheet has
// no column for them, it infers them where that can be done without a guess.
// It gives the writer the agreements that go with its links.
func (t *table) publishersOf(e *sheetWork, w *sheetWriter) (parties []*schema.Party) {
	for _, l := range w.links {
		i := slices.IndexFunc(e.publishers, func(p sheetPublisher) bool { return identifies(p.party, l.text) })
		if i < 0 {
			i = slices.IndexFunc(e.publishers, func(p sheetPublisher) bool { return p.isNamedBy(l) })
		}
		if i < 0 {
			e.fail("cell %s gives the writer's publisher as %q, which is not the IPI number or code of a publisher of the work", l.cell, l.text)
			return nil
		}
		parties = appendNew(parties, e.publishers[i].party)
		if l.agreement != "" {
			w.rights.Agreements = appendNew(w.rights.Agreements, schema.WriterAgreement{Publisher: e.publishers[i].party, Number: l.agreement})
		}
	}
	if t.carries.Links || w.controlled == "N" {
		return parties
	}
	for _, p := range e.Work.Publishers {
		switch {
		case !p.Controlled:
		case w.rowPublisher == p.Party, w.rowPublisher == nil && (w.controlled == "Y" || len(e.writers) == 1):
			parties = appendNew(parties, p.Party)
		}
	}
	return parties
}

// splitManuscriptShares turns manuscript shares, which the writers hold whole, into
// performing-right shares: the user's publisher takes its part of each
// controlled writer's. A writer who is listed again as not controlled has a
// co-publisher for that part, whom the sheet does not name.
func (t *table) splitManuscriptShares(e *sheetWork) {
	controlled := t.isControlledWriter
	first := slices.IndexFunc(e.writers, controlled)
	if first < 0 {
		return
	}
	if p := t.options.Publisher; p == nil || p.IPI == "" && p.Code == "" {
		e.fail("writer %s is controlled, and the file does not say by whom; give --publisher, with --publisher-ipi or --publisher-code", e.writers[first].party)
		return
	}
	e.ControlAssumed = !t.has(writerControlled)
	own := schema.Publisher{Party: t.file.party(*t.options.Publisher), Controlled: true}
	coPublisher := schema.Publisher{Party: t.file.party(schema.Party{Unknown: true})}
	for i, w := range e.writers {
		writer := &e.Work.Writers[i]
		part := writer.Share * t.options.PublisherShare / (100 * schema.Percent)
		switch {
		case controlled(w):
			own.Share += part
			writer.Share -= part
			writer.Publishers = []*schema.Party{own.Party}
		case !w.party.Unknown && slices.ContainsFunc(e.writers, func(o sheetWriter) bool { return o.party == w.party && controlled(o) }):
			coPublisher.Share += part
			writer.Share -= part
			e.note("A writer listed as both controlled and not has a co-publisher, which is imported as unknown.")
		}
	}
	e.note(fmt.Sprintf("The shares are manuscript shares, so %s takes %s%% of each controlled writer's.", own.Party, t.options.PublisherShare))
	e.Work.Publishers = []schema.Publisher{own}
	if coPublisher.Share > 0 {
		e.Work.Publishers = append(e.Work.Publishers, coPublisher)
	}
}
