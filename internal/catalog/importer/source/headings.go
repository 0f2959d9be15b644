package source

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"cantus/internal/format/ebr"
	"cantus/internal/suggest"
)

// The fields that a spreadsheet can have, beyond those of the EBR workbook.
const (
	SOCANTitle         ebr.Field = "socan_title"
	AlternateTitleType ebr.Field = "alternate_title_type"

	durationSeconds  ebr.Field = "duration_seconds"
	durationHHMMSS   ebr.Field = "duration_hhmmss"
	originalTitle    ebr.Field = "original_title"
	performerName    ebr.Field = "performer_name"
	writerName       ebr.Field = "writer_name"
	writerControlled ebr.Field = "writer_controlled"
	ignore           ebr.Field = "ignore"

	// writerKind is a second column of roles, such as one that says only W or P.
	writerKind         ebr.Field = "writer_kind"
	publisherRoleField ebr.Field = "publisher_role"
	// writerPublisherName says which of the work's publishers is the writer's. Unlike
	// [ebr.WriterPublisher], it does not say that the publisher is controlled.
	writerPublisherName ebr.Field = "writer_publisher_name"
)

// workHeadings lists other headings for the fields of a work. Headings are
// compared by their letters alone, without the small words between them.
var workHeadings = map[ebr.Field]string{
	ebr.Title: "worktitle songtitle song songname workname tracktitle cuetitle compositiontitle primarytitle titre titreoeuvre",
	ebr.Code: "workcode workid worknumber workno workref songcode songid songnumber submitterworkid submitterworkcode submitterworknumber " +
		"internalworkid codeoeuvre numerooeuvre nooeuvre",
	ebr.ISWC: "iswccode iswcnumber iswcno codeiswc workiswc", ebr.ISRC: "isrcs isrccode isrcnumber codeisrc recordingisrc",
	ebr.Duration: "length time workduration durationmmss duree", durationHHMMSS: "dureehhmmss",
	durationSeconds:    "seconds durations durationsec durationsecs lengthseconds dureesecondes",
	ebr.AlternateTitle: "alttitle alternativetitle othertitle aka akatitle titrealternatif autretitre", AlternateTitleType: "alttitletype",
	ebr.Purpose: "usage", ebr.ProductionTitle: "production", ebr.Library: "libraryname", ebr.CDIdentifier: "cd cdid", ebr.Cut: "cutnumber cutno",
	ebr.PublisherName: "publishercompany publishingcompany", writerPublisherName: "writeroriginalpublisher",
	originalTitle: "titreoriginal", SOCANTitle: "", ignore: "",
}

// A party's heading is a subject and an attribute, in either order.
var (
	subjects = map[string]string{
		"writer":        "writer writers songwriter composer author creator auteur compositeur createur",
		"publisher":     "publisher pub originalpublisher originalpub editeur writerpublisher",
		"sub_publisher": "subpublisher subpub sousediteur",
		"performer":     "performer artist artiste interprete",
	}
	attributes = map[string]string{
		"name":        "name fullname nom nomcomplet",
		"last_name":   "lastname last surname familyname ln nomfamille",
		"first_name":  "firstname first givenname forename fn prenom",
		"middle_name": "middlename middle",
		"role":        "role rolecode capacity designation",
		"society":     "society pro prsociety affiliation praffiliation proaffiliation cmo societe",
		"share":       "share shares split percent percentage pct prshare performanceshare ownership ownershipshare manuscriptshare part parts pourcentage",
		"code":        "code id internalid",
		"ipi":         "ipi ipiname ipinumber ipino ipinamenumber cae caeipi ipicae caenumber ipicaenumber caeipinumber numeroipi noipi",
		"controlled":  "controlled controlledyn controle",
		"territory":   "territory territoire",
	}
)

// meaning is the field that a heading names. A heading such as "IPI" or "Share"
// names only an attribute, and the headings before it must say whose it is.
type meaning struct {
	field     ebr.Field
	attribute string
}

// dictionary holds every field, and the meaning of every heading that is known.
type dictionary struct {
	fields   map[ebr.Field]bool
	meanings map[string]meaning
}

var knownHeadings = sync.OnceValue(func() dictionary {
	d := dictionary{
		fields:   map[ebr.Field]bool{performerName: true, writerName: true, writerControlled: true, writerMiddleName: true, writerKind: true, publisherRoleField: true},
		meanings: make(map[string]meaning),
	}
	for _, column := range ebr.Columns() {
		d.fields[column.Field] = true
	}
	for attribute, names := range attributes {
		for name := range strings.FieldsSeq(names) {
			if attribute != "code" {
				d.meanings[name] = meaning{attribute: attribute}
			}
			for subject, nouns := range subjects {
				d.addParty(ebr.Field(subject+"_"+attribute), nouns, name)
			}
		}
	}
	for subject, nouns := range subjects {
		d.addParty(ebr.Field(subject+"_name"), nouns, "")
	}
	for field, names := range workHeadings {
		d.fields[field] = true
		for name := range strings.FieldsSeq(names) {
			d.meanings[name] = meaning{field: field}
		}
	}
	for field := range d.fields {
		letters, _ := splitHeading(string(field))
		d.meanings[letters] = meaning{field: field}
	}
	return d
})

// addParty adds the headings that join one of a subject's nouns to the name of
// an attribute, in either order.
func (d dictionary) addParty(field ebr.Field, nouns, name string) {
	for noun := range strings.FieldsSeq(nouns) {
		if d.fields[field] {
			d.meanings[noun+name] = meaning{field: field}
			d.meanings[name+noun] = meaning{field: field}
		}
	}
}

// splitHeading returns the letters of a heading in lower case, and its numbers.
func splitHeading(heading string) (letters string, numbers []int) {
	upper, _ := ebr.ASCII(heading)
	lower := strings.ToLower(strings.ReplaceAll(upper, "'S", ""))
	for word := range strings.FieldsFuncSeq(lower, func(r rune) bool { return !unicode.IsLetter(r) }) {
		if !hasWord("of the in de du des d l la le en", word) {
			letters += word
		}
	}
	for digits := range strings.FieldsFuncSeq(lower, func(r rune) bool { return !unicode.IsDigit(r) }) {
		n, _ := strconv.Atoi(digits)
		numbers = append(numbers, n)
	}
	if strings.Contains(heading, "%") && (letters == "" || isSubject(letters)) {
		letters += "share"
	}
	return letters, numbers
}

// meaningOf returns what a heading names. A number sign that stands before no number
// is the word, so "Song #" is not "Song".
func meaningOf(heading, letters string) meaning {
	meanings := knownHeadings().meanings
	plain := meanings[letters]
	_, after, signed := strings.Cut(heading, "#")
	if !signed || strings.ContainsAny(after, "0123456789") {
		return plain
	}
	if numbered, ok := meanings[letters+"number"]; ok || plain.field == ebr.Title || strings.HasSuffix(string(plain.field), "_name") {
		return numbered
	}
	return plain
}

func isSubject(letters string) bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(subjects)), func(nouns string) bool { return hasWord(nouns, letters) })
}

// numberedColumn returns a field's column for the numbers in a heading, which count from one.
func numberedColumn(field ebr.Field, numbers []int) (ebr.Column, bool) {
	padded := append(slices.Clone(numbers), 1, 1)
	n, m := padded[0], padded[1]
	valid := len(numbers) <= 2 && min(n, m) >= 1 && max(n, m) <= maxList
	return ebr.Column{Field: field, N: n - 1, M: m - 1}, valid
}

// Heading returns the heading by which Cantus itself names a column, such as
// writer_share_2.
func Heading(c ebr.Column) string {
	own := cmp.Or(ownGroup(c.Field), &OwnGroup{})
	switch subject := subjectOf(c.Field); {
	case subject == "sub_publisher" || c.Field == ebr.WriterPublisher || own.numbers == 2:
		return fmt.Sprintf("%s_%d_%d", c.Field, c.N+1, c.M+1)
	case subject != "" || isRepeatable(c.Field) || own.numbers == 1:
		return fmt.Sprintf("%s_%d", c.Field, c.N+1)
	}
	return string(c.Field)
}

// isRepeatable reports whether a work may have several of a field that is no party's.
func isRepeatable(field ebr.Field) bool {
	return field == ebr.ISRC || field == ebr.AlternateTitle || field == AlternateTitleType || field == originalTitle
}

// subjectOf returns the kind of party that a field describes, if any.
func subjectOf(field ebr.Field) string {
	if field == ebr.PublicDomainFirstName || field == ebr.PublicDomainLastName {
		return "public_domain"
	}
	for subject := range subjects {
		if strings.HasPrefix(string(field), subject) {
			return subject
		}
	}
	return ""
}

// Mapping gives columns to headings, as the user asked.
type Mapping []mappedHeading

type mappedHeading struct {
	heading string
	column  ebr.Column
}

// ParseMapping reads entries such as "Song=title" and "Co-writer=writer_name_2".
func ParseMapping(entries []string) (Mapping, error) {
	var mapping Mapping
	for _, entry := range entries {
		at := strings.LastIndex(entry, "=")
		if at < 1 {
			return nil, fmt.Errorf("--map %q must be HEADING=FIELD, as in --map 'Song name=title'", entry)
		}
		heading := strings.TrimSpace(entry[:at])
		name := strings.TrimSpace(entry[at+1:])
		letters, numbers := splitHeading(name)
		column, ok := numberedColumn(knownHeadings().meanings[letters].field, numbers)
		if column.Field == "" {
			column, ok = ownColumn(name, false)
		} else if own, exact := ownColumn(name, true); exact {
			column = own
		}
		if !ok || column.Field == "" {
			var known []string
			for _, group := range OwnGroups {
				for _, field := range group.Fields {
					known = append(known, string(field))
				}
			}
			for field := range knownHeadings().fields {
				known = append(known, string(field))
			}
			slices.Sort(known)
			return nil, fmt.Errorf("--map %q: %q is not a field%s; the fields are %s", entry, name, suggest.Clause(name, known), strings.Join(known, ", "))
		}
		mapping = append(mapping, mappedHeading{heading, column})
	}
	return mapping, nil
}

// matches reports whether the entry is for a heading, or for its column, as in "@C".
func (m mappedHeading) matches(heading, columnName string) bool {
	if name, ok := strings.CutPrefix(m.heading, "@"); ok && strings.EqualFold(name, columnName) {
		return true
	}
	return strings.EqualFold(strings.Join(strings.Fields(m.heading), " "), strings.Join(strings.Fields(heading), " "))
}
