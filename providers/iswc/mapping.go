package iswc

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/codes"
	"cantus/schema"
)

// submission turns a view into the API's form. Assumed: the API spells the
// values of category, bvltr and disambiguationReason as a catalogue does.
func (p *Provider) submission(view *schema.Work) submission {
	s := submission{
		Agency: word(p.agency), SourceDB: loose(p.sourceDB), WorkCode: word(view.Code), Category: view.Category, OriginalTitle: view.Title,
		PreferredISWC: string(view.ISWC), BVLTR: view.BVLTR, AdditionalIdentifiers: identifiers{ISRCs: view.ISRCs},
	}
	for _, t := range view.AlternateTitles {
		s.OtherTitles = append(s.OtherTitles, title(t))
	}
	for _, writer := range view.Writers {
		s.InterestedParties = append(s.InterestedParties, interestedParty{NameNumber: nameNumber(writer.Party.IPI), Role: writer.Role})
	}
	for _, publisher := range view.Publishers {
		s.InterestedParties = append(s.InterestedParties, interestedParty{NameNumber: nameNumber(publisher.Party.IPI), Role: cmp.Or(publisher.Role, "E")})
	}
	for _, name := range view.Performers {
		s.Performers = append(s.Performers, performer{FirstName: name.First, LastName: name.Last})
	}
	for _, code := range view.Instrumentation {
		s.Instrumentation = append(s.Instrumentation, instrument{code})
	}
	if from := view.DerivedFrom; from != nil {
		s.DerivedWorkType, s.DerivedFromISWCs = from.Type, sources(from.Sources)
		for _, text := range from.Titles {
			s.DerivedFromISWCs = append(s.DerivedFromISWCs, source{Title: text})
		}
	}
	if apart := view.Disambiguation; apart != nil {
		s.Disambiguation, s.DisambiguationReason, s.DisambiguateFrom = true, apart.Reason, sources(apart.From)
	}
	return s
}

func sources(refs []schema.Ref) (all []source) {
	for _, ref := range refs {
		all = append(all, source{ISWC: string(ref.ISWC)})
	}
	return all
}

func nameNumber(ipi schema.IPI) loose {
	n, _ := strconv.ParseInt(string(ipi), 10, 64)
	return loose(n)
}

// work turns a reply's submission into a work, with its parties' names.
func (s *submission) work(code string, iswc schema.ISWC) *schema.Work {
	w := &schema.Work{
		Code: code, ISWC: iswc, Title: s.OriginalTitle,
		Category: canonical(&codes.Categories, s.Category), BVLTR: canonical(&codes.CueUses, s.BVLTR),
	}
	for _, text := range s.AdditionalIdentifiers.ISRCs {
		isrc, _ := schema.ParseISRC(text)
		w.ISRCs = append(w.ISRCs, cmp.Or(isrc, text))
	}
	for _, t := range s.OtherTitles {
		// A reply may repeat the original title among the others.
		if kind := strings.ToUpper(t.Type); kind != "OT" {
			w.AlternateTitles = append(w.AlternateTitles, schema.AlternateTitle{Title: t.Title, Type: kind})
		}
	}
	for _, party := range s.InterestedParties {
		party.addTo(w)
	}
	for _, name := range s.Performers {
		w.Performers = append(w.Performers, schema.Name{First: name.FirstName, Last: name.LastName})
	}
	for _, instrument := range s.Instrumentation {
		w.Instrumentation = append(w.Instrumentation, strings.ToUpper(instrument.Code))
	}
	if s.DerivedWorkType != "" {
		w.DerivedFrom = &schema.Derivation{Type: canonical(&codes.DerivationTypes, s.DerivedWorkType), Sources: refs(s.DerivedFromISWCs)}
		for _, source := range s.DerivedFromISWCs {
			if source.ISWC == "" && source.Title != "" {
				w.DerivedFrom.Titles = append(w.DerivedFrom.Titles, source.Title)
			}
		}
	}
	if from := refs(s.DisambiguateFrom); s.Disambiguation || from != nil {
		w.Disambiguation = &schema.Disambiguation{Reason: canonical(&codes.DisambiguationReasons, s.DisambiguationReason), From: from}
	}
	return w
}

// canonical keeps a code that is not in the table as it is, so that it shows.
func canonical(table *codes.Table, text string) string {
	if text == "" {
		return ""
	}
	code, _ := table.Parse(text)
	return cmp.Or(code, text)
}

func refs(sources []source) (all []schema.Ref) {
	for _, source := range sources {
		if source.ISWC != "" {
			all = append(all, schema.Ref{ISWC: cmp.Or(lenientISWC(source.ISWC), schema.ISWC(source.ISWC))})
		}
	}
	return all
}

func (ip interestedParty) addTo(w *schema.Work) {
	party := &schema.Party{}
	if ip.NameNumber != 0 {
		party.IPI = schema.IPI(fmt.Sprintf("%011d", ip.NameNumber))
	}
	if ip.Affiliation != "" {
		party.Society, _ = schema.ParseSociety(string(ip.Affiliation))
	}
	switch role := strings.ToUpper(strings.TrimSpace(ip.Role)); rolledUp[role] {
	case "":
	case "E":
		party.Name = cmp.Or(ip.Name, ip.LastName)
		w.Publishers = append(w.Publishers, schema.Publisher{Party: party, Role: strings.TrimPrefix(role, "E")})
	default:
		party.LastName = cmp.Or(ip.LastName, ip.Name)
		party.FirstName = firstName(ip.Name, party.LastName)
		w.Writers = append(w.Writers, schema.Writer{Party: party, Role: cmp.Or(unrolled[role], role)})
	}
}

// firstName returns a whole name without its last name, which is taken out once
// and only as whole words. Assumed: it comes first or, failing that, last.
func firstName(whole, last string) string {
	words := func(name string) []string { return strings.Fields(strings.ReplaceAll(name, ",", " ")) }
	all, surname := words(whole), words(last)
	switch rest := len(all) - len(surname); {
	case rest < 0:
	case slices.EqualFunc(all[:len(surname)], surname, strings.EqualFold):
		all = all[len(surname):]
	case slices.EqualFunc(all[rest:], surname, strings.EqualFold):
		all = all[:rest]
	}
	return strings.Join(all, " ")
}
