// Package ebr is the Electronic Batch Registration workbook that SOCAN shares
// with ASCAP and BMI: its columns, the part of a work that they hold, and the
// file. One table of columns serves writing and reading.
package ebr

import (
	"slices"
	"strconv"
	"strings"
	"sync"
)

// The languages of a workbook.
const (
	English = "E"
	French  = "F"
)

// What one row has room for.
const (
	MaxAlternateTitles     = 10
	MaxPerformers          = 10
	MaxPublicDomainWriters = 2
	MaxWriters             = 10
	MaxWriterPublishers    = 5
	MaxPublishers          = 10
	MaxSubPublishers       = 6
)

// Field is the kind of value that a column holds.
type Field string

// The fields of the workbook.
const (
	Title                 Field = "title"
	Code                  Field = "code"
	ISWC                  Field = "iswc"
	ISRC                  Field = "isrc"
	Duration              Field = "duration"
	AlternateTitle        Field = "alternate_title"
	PerformerLastName     Field = "performer_last_name"
	PerformerFirstName    Field = "performer_first_name"
	Purpose               Field = "purpose"
	ProductionTitle       Field = "production_title"
	Library               Field = "library"
	CDIdentifier          Field = "cd_identifier"
	Cut                   Field = "cut"
	PublicDomain          Field = "public_domain"
	PublicDomainTitle     Field = "public_domain_title"
	PublicDomainLastName  Field = "public_domain_last_name"
	PublicDomainFirstName Field = "public_domain_first_name"
	WriterLastName        Field = "writer_last_name"
	WriterFirstName       Field = "writer_first_name"
	WriterRole            Field = "writer_role"
	WriterSociety         Field = "writer_society"
	WriterShare           Field = "writer_share"
	WriterCode            Field = "writer_code"
	WriterIPI             Field = "writer_ipi"
	WriterPublisher       Field = "writer_publisher"
	PublisherName         Field = "publisher_name"
	PublisherSociety      Field = "publisher_society"
	PublisherShare        Field = "publisher_share"
	PublisherCode         Field = "publisher_code"
	PublisherIPI          Field = "publisher_ipi"
	PublisherControlled   Field = "publisher_controlled"
	SubPublisherName      Field = "sub_publisher_name"
	SubPublisherRole      Field = "sub_publisher_role"
	SubPublisherSociety   Field = "sub_publisher_society"
	SubPublisherTerritory Field = "sub_publisher_territory"
	SubPublisherShare     Field = "sub_publisher_share"
	SubPublisherCode      Field = "sub_publisher_code"
	SubPublisherIPI       Field = "sub_publisher_ipi"
)

// Column is a field of the Nth title, writer or publisher of a work, and of
// the Mth publisher or sub-publisher within that. Both count from zero.
type Column struct {
	Field Field
	N, M  int
}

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

// SOCAN's specification numbers some French headings and not others, and
// words sub-publishers 4 to 6 differently from 1 to 3. Here every repeated
// heading ends in its number, and all six have the wording of the first.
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

// otherFrench holds the specification's second wordings, which are read and
// never written.
var otherFrench = map[Field]string{
	WriterPublisher:       "{m} #Nom IPI Pub contrôlé ou ID interne pour auteur {n}",
	SubPublisherName:      "Nom {n} {m} AM/Sous-éd.",
	SubPublisherRole:      "Code rôle {n} {m} AM/Sous-éd.",
	SubPublisherSociety:   "Affiliation DE {m} AM/Sous-éd. {n}",
	SubPublisherTerritory: "Code territoire {n} {m} AM/Sous-éd.",
	SubPublisherShare:     "Part {n} du {m} AM/Sous-éd.",
	SubPublisherCode:      "ID interne {n} {m} AM/Sous-éd.",
	SubPublisherIPI:       "#Nom IPI {n} {m} AM/Sous-éd.",
}

var (
	englishOrdinals = [...]string{"1st", "2nd", "3rd", "4th", "5th", "6th"}
	frenchOrdinals  = [...]string{"1er", "2e", "3e", "4e", "5e", "6e"}
)

// layout is the table of groups, spelt out.
type layout struct {
	columns         []Column
	english, french []string
	position        map[Column]int
	byKey           map[string]Column
}

var table = sync.OnceValue(func() *layout {
	l := &layout{position: make(map[Column]int), byKey: make(map[string]Column)}
	for _, g := range groups {
		for n := range g.times {
			l.add(g.headings, n, 0)
			for m := range g.innerTimes {
				l.add(g.inner, n, m)
			}
		}
	}
	return l
})

func (l *layout) add(headings []heading, n, m int) {
	spell := func(pattern, ordinal string) string {
		return strings.Replace(strings.Replace(pattern, "{n}", strconv.Itoa(n+1), 1), "{m}", ordinal, 1)
	}
	for _, h := range headings {
		column := Column{h.field, n, m}
		english, french := spell(h.english, englishOrdinals[m]), spell(h.french, frenchOrdinals[m])
		l.position[column] = len(l.columns)
		l.columns = append(l.columns, column)
		l.english, l.french = append(l.english, english), append(l.french, french)
		l.byKey[Key(english)], l.byKey[Key(french)] = column, column
		if other, ok := otherFrench[h.field]; ok {
			l.byKey[Key(spell(other, frenchOrdinals[m]))] = column
		}
	}
}

// Header returns the names of the columns, in order, in English or French.
func Header(language string) []string {
	if language == French {
		return slices.Clone(table().french)
	}
	return slices.Clone(table().english)
}

// Columns returns the columns, in the order of [Header].
func Columns() []Column { return slices.Clone(table().columns) }

// Lookup returns the column that a heading names in either language, whatever
// its case, accents, spacing and punctuation.
func Lookup(heading string) (Column, bool) {
	column, ok := table().byKey[Key(heading)]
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
