package ebr

import (
	"slices"
	"strconv"
	"strings"
	"sync"
)

// heading names a field. {n} stands for the number of its group, and {m} for
// the ordinal of its group within that.
type heading struct {
	field           Field
	english, french string
}

// group is a run of columns that repeats, each time followed by the repeats
// of an inner run.
type group struct {
	times      int
	headings   []heading
	innerTimes int
	inner      []heading
}

// groups holds the columns in their English order. The French here is regular:
// every repeat is worded as the specification words the first, and ends in its
// number, which the specification leaves off some headings.
var groups = []group{
	{times: 1, headings: []heading{
		{Title, "Work Title", "Titre de l'œuvre"},
		{Code, "Submitter Work ID", "Code de l'œuvre du demandeur"},
		{ISWC, "ISWC", "ISWC"},
		{ISRC, "ISRC", "ISRC"},
		{Duration, "Work Title Duration (HHMMSS)", "Durée de l'œuvre (HHMMSS)"},
	}},
	{times: MaxAlternateTitles, headings: []heading{
		{AlternateTitle, "Alt Title {n}", "Titre alternatif {n}"},
	}},
	{times: MaxPerformers, headings: []heading{
		{PerformerLastName, "Artist LN {n}", "Artiste LN {n}"},
		{PerformerFirstName, "Artist FN {n}", "Artiste FN {n}"},
	}},
	{times: 1, headings: []heading{
		{Purpose, "Intended Purpose", "Usage désiré"},
		{ProductionTitle, "Production Title", "Titre de la production"},
		{Library, "Library", "Musicothèque"},
		{CDIdentifier, "CD Identifier", "Identifiant du CD"},
		{Cut, "Work Title CD Cut#", "# de pièce CD de l'œuvre"},
		{PublicDomain, "Arrangement of PD Work (Y/N)", "Arrangement d'une œuvre du DP (O/N)"},
		{PublicDomainTitle, "Original PD Title", "Titre original de l'œuvre du DP"},
	}},
	{times: MaxPublicDomainWriters, headings: []heading{
		{PublicDomainLastName, "Original PD Writer LN {n}", "Créateur initial de l'œuvre DP LN {n}"},
		{PublicDomainFirstName, "Original PD Writer FN {n}", "Créateur initial de l'œuvre DP FN {n}"},
	}},
	{times: MaxWriters, headings: []heading{
		{WriterLastName, "Writer LN {n}", "Auteur LN {n}"},
		{WriterFirstName, "Writer FN {n}", "Auteur FN {n}"},
		{WriterRole, "Writer Role Code {n}", "Code de rôle de l'auteur {n}"},
		{WriterSociety, "Writer PR Affiliation {n}", "Affiliation DE de l'auteur {n}"},
		{WriterShare, "Writer Share {n}", "Part d'auteur {n}"},
		{WriterCode, "Writer Internal ID {n}", "Identification interne d'auteur {n}"},
		{WriterIPI, "Writer IPI Name# {n}", "Numéro IPI du nom d'auteur {n}"},
	}, innerTimes: MaxWriterPublishers, inner: []heading{
		{
			WriterPublisher, "{m} Controlled Pub IPI Name# or Internal ID for Writer {n}",
			"Numéro IPI du nom du {m} éditeur contrôlé ou identification interne d'auteur {n}",
		},
	}},
	{times: MaxPublishers, headings: []heading{
		{PublisherName, "Original Pub Name {n}", "Nom éditeur initial {n}"},
		{PublisherSociety, "Original Pub PR Affiliation {n}", "Affiliation DE de l'éditeur initial {n}"},
		{PublisherShare, "Original Pub World Own Share {n}", "Parts éd. initial {n}"},
		{PublisherCode, "Original Pub Internal ID {n}", "Identification interne d'éditeur original {n}"},
		{PublisherIPI, "Original Pub IPI Name# {n}", "Numéro IPI d'éditeur original {n}"},
		{PublisherControlled, "Original Pub Controlled (Y/N) {n}", "Contrôlé par Éd. initial {n}"},
	}, innerTimes: MaxSubPublishers, inner: []heading{
		{SubPublisherName, "{m} AM/Sub Pub Name {n}", "Nom" + ofSubPublisher},
		{SubPublisherRole, "{m} AM/Sub Pub Role Code {n}", "Code du rôle" + ofSubPublisher},
		{SubPublisherSociety, "{m} AM/Sub Pub PR Affiliation {n}", "Affiliation de société de droits d'exécution" + ofSubPublisher},
		{SubPublisherTerritory, "{m} AM/Sub Pub Territory Code {n}", "Code de territoire" + ofSubPublisher},
		{SubPublisherShare, "{m} AM/Sub Pub Collect Share {n}", "Part de perception" + ofSubPublisher},
		{SubPublisherCode, "{m} AM/Sub Pub Internal ID {n}", "Identification interne" + ofSubPublisher},
		{SubPublisherIPI, "{m} AM/Sub Pub IPI Name# {n}", "Numéro IPI du nom" + ofSubPublisher},
	}},
}

const ofSubPublisher = " du {m} administrateur/sous-éditeur d'éditeur original {n}"

// shortFrench holds the specification's second wordings, and the values of {m}
// for which it uses them. It calls the fourth sub-publisher "6e", like the sixth,
// which is taken for a misprint.
var shortFrench = map[Field]struct {
	pattern  string
	ordinals []int
}{
	WriterPublisher:       {"{m} #Nom IPI Pub contrôlé ou ID interne pour auteur {n}", []int{3}},
	SubPublisherName:      {"Nom {n} {m} AM/Sous-éd.", lastSubPublishers},
	SubPublisherRole:      {"Code rôle {n} {m} AM/Sous-éd.", lastSubPublishers},
	SubPublisherSociety:   {"Affiliation DE {m} AM/Sous-éd. {n}", lastSubPublishers},
	SubPublisherTerritory: {"Code territoire {n} {m} AM/Sous-éd.", lastSubPublishers},
	SubPublisherShare:     {"Part {n} du {m} AM/Sous-éd.", lastSubPublishers},
	SubPublisherCode:      {"ID interne {n} {m} AM/Sous-éd.", lastSubPublishers},
	SubPublisherIPI:       {"#Nom IPI {n} {m} AM/Sous-éd.", lastSubPublishers},
}

var lastSubPublishers = []int{4, 5, 6}

var (
	englishOrdinals = [...]string{"1st", "2nd", "3rd", "4th", "5th", "6th"}
	frenchOrdinals  = [...]string{"1er", "2e", "3e", "4e", "5e", "6e"}
)

// headingTable is the table of groups, spelt out.
type headingTable struct {
	englishOrder, frenchOrder []Column
	english, french           map[Column]string
	// regularFrench has none of the second wordings.
	regularFrench map[Column]string
	// byKey finds a column by any of its headings, as [Key] reduces them.
	byKey map[string]Column
}

var allHeadings = sync.OnceValue(func() *headingTable {
	t := &headingTable{
		english: make(map[Column]string), french: make(map[Column]string), regularFrench: make(map[Column]string),
		byKey: make(map[string]Column),
	}
	for _, g := range groups {
		for n := range g.times {
			t.add(g.headings, n, 0)
			for m := range g.innerTimes {
				t.add(g.inner, n, m)
			}
		}
	}
	t.frenchOrder = inFrenchOrder(t.englishOrder)
	return t
})

func (t *headingTable) add(headings []heading, n, m int) {
	spell := func(pattern, ordinal string) string {
		return strings.Replace(strings.Replace(pattern, "{n}", strconv.Itoa(n+1), 1), "{m}", ordinal, 1)
	}
	for _, h := range headings {
		column := Column{h.field, n, m}
		t.englishOrder = append(t.englishOrder, column)
		t.english[column] = spell(h.english, englishOrdinals[m])
		t.regularFrench[column] = spell(h.french, frenchOrdinals[m])
		t.french[column] = t.regularFrench[column]
		t.byKey[Key(t.english[column])] = column
		t.byKey[Key(t.regularFrench[column])] = column
		if short, ok := shortFrench[h.field]; ok {
			text := spell(short.pattern, frenchOrdinals[m])
			t.byKey[Key(text)] = column
			if slices.Contains(short.ordinals, m+1) {
				t.french[column] = text
			}
		}
	}
}

// inFrenchOrder moves each publisher's code to just after its name, which is the
// one difference between the specification's order and the English one.
func inFrenchOrder(english []Column) []Column {
	var french []Column
	for _, column := range english {
		if column.Field != PublisherCode {
			french = append(french, column)
		}
		if column.Field == PublisherName {
			french = append(french, Column{Field: PublisherCode, N: column.N})
		}
	}
	return french
}

func headingsOf(columns []Column, wording map[Column]string) []string {
	header := make([]string, len(columns))
	for i, column := range columns {
		header[i] = wording[column]
	}
	return header
}

// Header returns the headings of a language, in that language's order.
func Header(language string) []string { return Standard(language).header }

// Columns returns the columns in their English order.
func Columns() []Column { return slices.Clone(allHeadings().englishOrder) }

// Lookup returns the column that a heading names in either language, whatever
// its case, accents, spacing and punctuation.
func Lookup(heading string) (Column, bool) {
	column, ok := allHeadings().byKey[Key(heading)]
	return column, ok
}

// Key reduces a heading or a name to its letters and digits, in upper case and
// without accents, so that two spellings of it compare equal.
func Key(text string) string {
	upper, _ := ASCII(text)
	return strings.Map(func(r rune) rune {
		if r >= 0x80 || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, upper)
}
