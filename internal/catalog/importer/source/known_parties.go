package source

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

// capacity is what a party is to a work.
type capacity int

const (
	asWriter capacity = iota + 1
	asPublisher
	// asCollector is an administrator or a sub-publisher.
	asCollector
)

// anyWriter is the role of a writer whose part is not given.
const anyWriter = "W"

// listedRoles are those that known layouts have besides writerRoles.
var listedRoles = vocabulary{
	anyWriter: "WRITER CREATOR", "CA": "COMPOSERWRITER WRITERCOMPOSER LYRICISTCOMPOSER", "A": "AUTHORLYRICIST LYRICISTAUTHOR",
	publisherRole: "P O OP AQ ACQUIRER COPUBLISHER MUSICPUBLISHER", "PA": "INCOMEPARTICIPANT",
	"AM": "ADMINISTRATOR ADMIN RIGHTSADMINISTRATOR PUBLISHERADMINISTRATOR ADMINPUBLISHER ADMINISTRATINGPUBLISHER",
	"SE": "S SP SUBPUBLISHER", "ES": "SUBSTITUTEDPUBLISHER SUBSTITUTEPUBLISHER",
}

// companyRoles gives the capacity of each role that is not a writer's.
var companyRoles = map[string]capacity{publisherRole: asPublisher, "PA": asPublisher, "AM": asCollector, "SE": asCollector, "ES": asCollector}

// listedParty is one mention of a party in a known layout.
type listedParty struct {
	party          *schema.Party
	capacity       capacity
	role           string
	owns, collects amount
	territory      string
	// id is the party's place in the chain of title. Links has the ids or the names
	// of its neighbours there, with a bar between them.
	id, links string
	// number is the society's own for the party, and conflict is the party's status if
	// that shows a doubt.
	number, conflict string
}

// readListedParties is [row.readParties] for a known layout.
func (r *row) readListedParties() {
	if len(r.listed) > maxList {
		r.fail("the work has more parties than the limit of %d", maxList)
		return
	}
	earlier := len(r.listed)
	switch r.table.known.rows {
	case rowPerParty:
		r.readListedParty(ofWriter, "")
	case rowPerChain:
		r.readListedParty(ofWriter, anyWriter)
		r.readListedParty(ofPublisher, publisherRole)
		r.readListedParty(ofSubPublisher, "AM")
		r.linkRow(r.listed[earlier:])
	case rowPerWork:
		r.eachGroup(oneOf(ebr.WriterLastName, ebr.WriterFirstName, writerName, ebr.WriterIPI, ebr.WriterShare), func() { r.readListedParty(ofWriter, anyWriter) })
		r.eachGroup(oneOf(ebr.PublisherName, ebr.PublisherIPI, ebr.PublisherShare), func() { r.readListedParty(ofPublisher, publisherRole) })
	}
}

// linkRow makes one chain of a row's parties, whose last collects the row's share.
func (r *row) linkRow(chain []listedParty) {
	for i := range chain {
		p := &chain[i]
		p.id = strconv.Itoa(r.Number) + p.role
		if i == 0 || p.capacity != chain[i-1].capacity+1 {
			continue
		}
		p.links = chain[i-1].id
		if p.capacity == asCollector {
			p.collects = chain[i-1].collects
			chain[i-1].collects = amount{given: p.collects.given}
		}
	}
}

// readListedParty reads a subject's cells. The usual role is that of a party whose
// columns show what it is; without one, only the role's cell does.
func (r *row) readListedParty(s subject, usualRole string) {
	listed := listedParty{
		owns:      parseCell(r, s.field("share"), parseLargeAmount),
		collects:  parseCell(r, s.field(collectionShare), parseLargeAmount),
		territory: parseCell(r, s.field("territory"), parseTerritory),
		id:        r.text(s.field(chainID)),
		links:     r.text(s.field(chainLinks)),
		number:    strings.TrimLeft(wholeNumber(r.text(s.field(partyNumber))), "0"),
	}
	if status := r.cell(s.field(partyStatus)).Text; r.table.known.isConflict(status) {
		listed.conflict = strings.Clone(status)
	}
	p := schema.Party{IPI: parseCell(r, s.field("ipi"), parseIPI), Society: parseCell(r, s.field("society"), r.table.file.society), Code: r.code(s.field("code"))}
	name := cmp.Or(r.text(s.field("name")), r.text(s.field("last_name")), r.text(s.field("first_name")))
	if name == "" && p.IPI == "" && listed.owns.value == 0 && (listed.collects.value == 0 || s != ofWriter) {
		return
	}
	listed.role = r.readRole(s, usualRole, name)
	listed.capacity = cmp.Or(companyRoles[listed.role], asWriter)
	guessed := false
	switch {
	case saysUnknown(name):
		// Societies have IPI numbers for "unknown", which are nobody's.
		p = schema.Party{}
	case isBlankMark(name) && p.IPI != "":
		r.note("A party without a name is named after its IPI number, until an import has the real name.")
		p.LastName = StandInName(p.IPI)
	case listed.capacity == asWriter:
		divided := r.readListedName(name)
		p.FirstName, p.LastName = divided.First, divided.Last
		guessed = divided.guessed
	default:
		p.LastName = withoutBlankMark(name)
	}
	if listed.capacity != asWriter {
		p.Name, p.LastName = p.LastName, ""
		p = r.table.options.completed(p)
	}
	if isUnknown(p) {
		p = schema.Party{Unknown: true}
	}
	listed.party = r.table.file.party(p)
	if guessed && !p.Unknown {
		r.GuessedNames = appendNew(r.GuessedNames, listed.party)
	}
	if cell := r.cell(s.field("ipi")); p.IPI != "" && cell.Text != "" {
		r.ipiCells = append(r.ipiCells, ipiCell{listed.party, r.cellName(cell)})
	}
	r.listed = append(r.listed, listed)
}

// readRole never lets a party of an unknown kind pass for a writer or a publisher.
func (r *row) readRole(s subject, usualRole, name string) string {
	known := r.table.known
	cell := r.cell(s.field("role"))
	role := known.role(cell.Text)
	if role == publisherRole {
		if refined := known.role(r.cell(publisherType).Text); companyRoles[refined] != 0 {
			return refined
		}
	}
	isCompany := companyRoles[role] != 0
	switch {
	case role != "" && (usualRole == "" || isCompany == (s != ofWriter)):
		return role
	case usualRole == "" && known.names == surnameThenComma && isPersonWithComma(name):
		usualRole = anyWriter
	case usualRole == "":
		r.fail("row %d gives %q the role %q, which does not say whether that is a writer or a publisher; correct the role", r.Number, name, cell.Text)
		return anyWriter
	}
	if !isPlaceholder(cell.Text) && cell.Text != "" {
		r.warn("%s has the role %q, which Cantus does not know there, and is read as if it were empty", r.describeCell(cell), cell.Text)
	}
	return usualRole
}

// role reads a role's code or words, or a list of them. It is empty for any other text.
func (k *knownTable) role(text string) string {
	role, seen := k.roles[text]
	if seen || text == "" {
		return role
	}
	var roles []string
	for _, item := range barSeparated(text) {
		code, err := listedRoles.parse(item)
		if err != nil {
			code, _ = writerRoles.parse(item)
		}
		roles = appendNew(roles, code)
	}
	switch {
	case slices.Contains(roles, "C") && slices.Contains(roles, "A"):
		role = "CA"
	case len(roles) > 0:
		role = roles[0]
	}
	k.roles[strings.Clone(text)] = role
	return role
}

// withoutBlankMark takes the missing first name off a company, as in "ADMIN HOUSE, null".
func withoutBlankMark(name string) string {
	if at := strings.LastIndex(name, ","); at > 0 && isBlankMark(strings.TrimSpace(name[at+1:])) {
		return strings.TrimSpace(name[:at])
	}
	return name
}
