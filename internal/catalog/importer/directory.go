package importer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/catalog/importer/source"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// mention is one spelling of a party, as a writer or as a publisher.
type mention struct {
	*schema.Party
	writer bool
}

// match is what a mention turned out to be.
type match struct {
	party *schema.Party
	// fault stops the works that have the mention; conflicts are said once.
	fault     string
	conflicts []string
	// collision means that the fault is in the IPI number.
	collision bool
}

type nameKey struct {
	name   string
	writer bool
}

func (m mention) key() nameKey { return nameKey{cmp.Or(ebr.Key(m.FullName()), m.FullName()), m.writer} }

// directory finds the one party for each mention: by IPI number, then by code,
// then by name.
type directory struct {
	byIPI   map[schema.IPI]*schema.Party
	byCode  map[string]*schema.Party
	byName  map[nameKey][]*schema.Party
	unknown map[bool]*schema.Party
	matches map[mention]*match
	// firstWith holds the first party in the input to have each IPI number.
	firstWith map[schema.IPI]*schema.Party
	// numbers holds, for each name, the first two IPI numbers or codes that go with it.
	numbers map[nameKey][]string
	// unaffiliated holds the names that are said to belong to no society.
	unaffiliated map[nameKey]bool

	labels hcledit.Taken
	// declared holds a copy of each existing party that gains a detail.
	declared map[*schema.Party]schema.Party
	used     map[*schema.Party]bool
	added    []*schema.Party
}

// newDirectory matches the best-identified mentions first, so that the result
// does not depend on the order of the rows.
func newDirectory(catalog *schema.Catalog, items []*item) *directory {
	d := &directory{
		byIPI: map[schema.IPI]*schema.Party{}, byCode: map[string]*schema.Party{}, byName: map[nameKey][]*schema.Party{},
		unknown: map[bool]*schema.Party{}, matches: map[mention]*match{}, numbers: map[nameKey][]string{}, unaffiliated: map[nameKey]bool{},
		labels: hcledit.Taken{}, declared: map[*schema.Party]schema.Party{}, used: map[*schema.Party]bool{}, firstWith: map[schema.IPI]*schema.Party{},
	}
	d.index(catalog)
	var mentions []mention
	registry := make(map[mention]bool)
	for _, it := range items {
		if it.Fault != "" || it.repeats != "" {
			continue
		}
		for _, m := range mentionsOf(it.Work) {
			if d.matches[m] != nil {
				continue
			}
			// A registry knows better than a name whose number it is.
			if d.matches[m] = new(match); it.Carries.Registry || !d.collides(m, d.matches[m]) {
				mentions, registry[m] = append(mentions, m), it.Carries.Registry
				d.survey(m)
			}
		}
	}
	slices.SortStableFunc(mentions, func(a, b mention) int { return a.rank() - b.rank() })
	for _, m := range mentions {
		if d.find(m, d.matches[m]); registry[m] {
			d.matches[m].conflicts = nil // a registry's spelling is no news
		}
	}
	return d
}

func mentionsOf(w *schema.Work) []mention {
	parties := w.Parties()
	mentions := make([]mention, len(parties))
	for i, p := range parties {
		mentions[i] = mention{p, i < len(w.Writers)}
	}
	return mentions
}

// rank orders mentions. Writers go before publishers, because a person may be a
// publisher too, and a company cannot be a writer.
func (m mention) rank() (rank int) {
	for _, lacks := range []bool{m.FullName() == "", m.IPI == "", m.IPI == "" && m.Code == "", !m.writer, m.Society == ""} {
		if rank *= 2; lacks {
			rank++
		}
	}
	return rank
}

func (d *directory) index(catalog *schema.Catalog) {
	for _, p := range catalog.Parties {
		d.labels.Add(p.Label)
		d.enter(p, p.Name == "")
	}
	for _, w := range catalog.Works {
		for _, m := range mentionsOf(w) {
			switch {
			case m.Unknown:
				d.unknown[m.writer] = cmp.Or(d.unknown[m.writer], m.Party)
			case !m.writer && m.Name == "":
				d.enter(m.Party, false)
			}
		}
	}
}

func (d *directory) enter(p *schema.Party, writer bool) {
	if p.IPI != "" {
		d.byIPI[p.IPI] = p
	}
	if p.Code != "" {
		d.byCode[strings.ToUpper(p.Code)] = p
	}
	if key := (mention{p, writer}).key(); !p.Unknown && !slices.Contains(d.byName[key], p) && len(d.byName[key]) < maxList {
		d.byName[key] = append(d.byName[key], p)
	}
}

func (d *directory) survey(m mention) {
	key, number := m.key(), cmp.Or(string(m.IPI), strings.ToUpper(m.Code))
	if known := d.numbers[key]; number != "" && len(known) < 2 && !slices.Contains(known, number) {
		d.numbers[key] = append(known, number)
	}
	if m.Society == source.NoSociety {
		d.unaffiliated[key] = true
	}
}

func (d *directory) find(m mention, result *match) {
	if m.Unknown {
		if d.unknown[m.writer] == nil {
			d.unknown[m.writer] = d.newParty(m)
		}
		result.party = d.unknown[m.writer]
		return
	}
	p, by := d.byIPI[m.IPI], "IPI number "+string(m.IPI)
	if p == nil {
		p, by = d.withCode(m), "code "+m.Code
	}
	if p == nil {
		p, by = d.withName(m, result), "name"
	}
	if p != nil && m.FullName() != "" && p.FullName() == source.StandInName(p.IPI) && m.writer == (p.Name == "") {
		d.amend(p, func() { p.Name, p.FirstName, p.LastName = m.Name, m.FirstName, m.LastName })
	}
	sameName := p != nil && (m.FullName() == "" || (mention{p, m.writer}).key() == m.key())
	switch {
	case p == nil && m.FullName() == "":
		result.fault = fmt.Sprintf("the party %s has no name, here or in the catalogue", m.Party)
		return
	case p == nil:
		p = d.newParty(m)
	case m.writer && p.Name != "":
		result.fault = fmt.Sprintf("writer %s has the %s, which is that of the publisher %s", m.Party, by, p)
		return
	case !m.writer && p.Name == "" && !sameName:
		result.fault = fmt.Sprintf("publisher %s has the %s, which is that of the writer %s", m.Party, by, p)
		return
	case !sameName && d.byIPI[m.IPI] == nil && !alike(p, m.Party):
		result.fault = fmt.Sprintf("%q has the %s, which is that of %q; correct the code or, if they are one party, the name", m.FullName(), by, p.FullName())
		return
	case !sameName:
		result.conflict("%q has the %s, which is that of %q, and is imported as that party", m.FullName(), by, p.FullName())
	}
	result.party = p
	d.amend(p, func() { d.complete(p, m, result) })
	d.enter(p, m.writer)
}

// newParty makes a party, which is declared only if a work that has it is imported.
func (d *directory) newParty(m mention) *schema.Party {
	text := m.FullName()
	if m.Unknown && m.writer {
		text = ebr.UnknownWriter
	} else if m.Unknown {
		text = ebr.UnknownPublisher
	}
	return &schema.Party{Label: hcledit.Label(text, d.labels), Name: m.Name, FirstName: m.FirstName, LastName: m.LastName, Unknown: m.Unknown}
}

func isNew(p *schema.Party) bool { return p.Place.File == "" }

func (r *match) conflict(format string, args ...any) {
	r.conflicts = append(r.conflicts, fmt.Sprintf(format, args...))
}

// withCode passes over a party that another IPI number shows to be somebody
// else, and one of the other kind: writers and publishers are often numbered apart.
func (d *directory) withCode(m mention) *schema.Party {
	p := d.byCode[strings.ToUpper(m.Code)]
	if p == nil || m.IPI != "" && p.IPI != "" {
		return nil
	}
	if m.writer != (p.Name == "") && (m.writer || (mention{p, false}).key() != m.key()) {
		return nil
	}
	return p
}

// withName returns the party of that name with which nothing in the mention
// disagrees, if there is just one, or else one with no more details than it.
func (d *directory) withName(m mention, result *match) *schema.Party {
	code := m.Code
	if d.byCode[strings.ToUpper(code)] != nil {
		code = "" // it is somebody else's
	}
	var candidates []*schema.Party
	for _, p := range d.byName[m.key()] {
		switch {
		case m.IPI != "" && p.IPI != "", code != "" && p.Code != "", d.otherSociety(m, p):
		case m.IPI == "" && code == "" && p.IPI == "" && p.Code == "":
			return p
		default:
			candidates = append(candidates, p)
		}
	}
	switch numbered := m.IPI != "" || code != ""; {
	case len(candidates) == 0:
		return nil
	case len(candidates) > 1 || numbered && len(d.numbers[m.key()]) > 1:
		result.conflict("several parties are called %s, and nothing says that this is one of them, so it is declared apart", m.Party)
		return nil
	case !numbered && isNew(candidates[0]):
		result.conflict("%s has no IPI number or code here, and is taken for the party of that name that has", m.Party)
	}
	return candidates[0]
}

// otherSociety reports whether a mention and a party disagree on the society.
// A party without one disagrees only if some mention says that it has none.
func (d *directory) otherSociety(m mention, p *schema.Party) bool {
	if p.Society == "" {
		return m.Society != "" && m.Society != source.NoSociety && d.unaffiliated[m.key()]
	}
	return m.Society != "" && m.Society != p.Society
}

// complete gives a party the details that it lacks. It changes none that it has.
func (d *directory) complete(p *schema.Party, m mention, result *match) {
	p.IPI = cmp.Or(p.IPI, m.IPI)
	switch {
	case m.Society == "" || m.Society == cmp.Or(p.Society, source.NoSociety):
	case p.Society == "":
		p.Society = m.Society
	default:
		result.conflict("%s belongs to %s here, and to %s elsewhere, which is kept", p, m.Society.Name(), p.Society.Name())
	}
	switch holder := d.byCode[strings.ToUpper(m.Code)]; {
	case m.Code == "" || holder == p:
	case holder != nil:
		result.conflict("%s has the code %s, which is that of %s, so it is imported without it", p, m.Code, holder)
	case p.Code == "":
		p.Code = m.Code
	default:
		d.byCode[strings.ToUpper(m.Code)] = p
		result.conflict("%s has the code %s here, and %s elsewhere, which is kept", p, m.Code, p.Code)
	}
}

// amend changes a party, and remembers how the catalogue declares it.
func (d *directory) amend(p *schema.Party, change func()) {
	before := *p
	change()
	if _, seen := d.declared[p]; !isNew(p) && *p != before && !seen {
		d.declared[p] = before
	}
}
