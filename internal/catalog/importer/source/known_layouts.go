package source

import (
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// knownLayout is a file that some society or program writes, whose meaning is known
// without the user's help. To add one, add an entry to knownLayouts and its fixture.
type knownLayout struct {
	// name is the file's format, as a report says it.
	name string
	// fixture names testdata/layouts/FIXTURE.csv, and the result beside it.
	fixture string
	// signs are headings that other sheets seldom have. Any two identify the layout.
	signs []string
	// columns gives the field of each heading. A 1 stands for any number. Where a
	// party has a row of its own, the writer's fields are those of any party.
	columns map[string]ebr.Field
	rows    rowShape
	names   nameOrder

	// society is the one whose download this is, if any, and codePrefix goes before
	// its number for a work that has no code.
	society    schema.Society
	codePrefix string
	// conflicts are the society's own words for a dispute or a doubt, beside [troubleWords].
	conflicts string

	// scales are the ways in which ownership may be counted. A layout with none has
	// no ownership shares.
	scales []scale
	// collection is what the collection shares are of. Without a territory, it is
	// that in the party's territory column.
	collection Scope
	// collectorsFollow is set if an administrator's row comes after its publisher's.
	collectorsFollow    bool
	omitsRoles          bool
	omitsAdministrators bool
	omitsParties        bool
}

// rowShape is how a work is spread over rows.
type rowShape int

const (
	// rowPerParty has one party in each row, and a role that says what it is.
	rowPerParty rowShape = iota
	// rowPerChain has a writer in each row, with that writer's publisher and its administrator.
	rowPerChain
	// rowPerWork has numbered columns for the parties.
	rowPerWork
)

// The fields that only known layouts have.
const (
	sourceNumber  ebr.Field = "society_number"
	societyStatus ebr.Field = "society_status"
	// accountName is the member for whom the download was made.
	accountName ebr.Field = "account_name"
	// memberCodes and performerNames are lists, with a bar between the items.
	memberCodes    ebr.Field = "member_codes"
	performerNames ebr.Field = "artists"

	writerMiddleName ebr.Field = "writer_middle_name"
	// publisherType refines a role that says only "publisher".
	publisherType ebr.Field = "publisher_type"
)

// The attributes of a party that only known layouts have.
const (
	collectionShare = "collection_share"
	// A party's chainLinks are the names or chainIDs of those next to it in a chain of title.
	chainID    = "chain_id"
	chainLinks = "chain_links"
	// partyStatus says whether the society knows who the party is.
	partyStatus = "society_status"
	// partyNumber is the society's own, which is one party's throughout the file.
	partyNumber = "society_number"
)

var (
	usPerforming = Scope{schema.Performing, schema.US}
	usMechanical = Scope{schema.Mechanical, schema.US}
)

var knownLayouts = []*knownLayout{
	{
		name: "ASCAP download", fixture: "ascap", society: "010", codePrefix: "ASCAP",
		signs: []string{"ASCAP Work ID", "Interested Parties", "Own%", "Interested Party Status", "Surveyed Work"},
		rows:  rowPerParty, names: surnameThenComma,
		scales: []scale{percentages}, collection: usPerforming, collectorsFollow: true,
		conflicts: "MATCH MATCHES UNIDENTIFIED",
		columns: map[string]ebr.Field{
			"ASCAP Work ID": sourceNumber, "Work Title": ebr.Title, "ISWC Number": ebr.ISWC, "Registration Status": societyStatus, "Member Name:": accountName,
			"Interested Parties": writerName, "Interested Party": writerName, "IPI Number": ebr.WriterIPI, "Role": ebr.WriterRole, "Society": ebr.WriterSociety,
			"Own%": ebr.WriterShare, "Collect%": ofWriter.field(collectionShare), "Interested Party Status": ofWriter.field(partyStatus),
			"Party ID:": ignore, "Party ID 1:": ignore, "Total Number Of Works:": ignore, "Registration Date": ignore,
			"Surveyed Work": ignore, "Work Licenced By ASCAP": ignore, "Share Licenced By ASCAP": ignore,
		},
	},
	{
		name: "BMI download", fixture: "bmi", society: "021", codePrefix: "BMI",
		signs: []string{"TitleNumber", "WtrPubIndicator", "IPNameNumber", "CurrentAffliation", "SongviewStatus"},
		rows:  rowPerParty, names: surnameFirst, omitsRoles: true, omitsAdministrators: true,
		scales: []scale{twoHundreds}, collection: usPerforming,
		conflicts: "NOT UNRECONCILED",
		columns: map[string]ebr.Field{
			"TitleNumber": sourceNumber, "Title": ebr.Title, "ISWCNumber": ebr.ISWC, "SongviewStatus": societyStatus,
			"Participant": writerName, "IPNameNumber": ebr.WriterIPI, "WtrPubIndicator": ebr.WriterRole, "PubType": publisherType, "Share": ebr.WriterShare,
			"CurrentAffliation": ebr.WriterSociety, "CurrentAffiliation": ebr.WriterSociety,
			"RegistrationDate": ignore, "RegistrationOrigin": ignore,
		},
	},
	{
		name: "SESAC download", fixture: "sesac", society: "071", codePrefix: "SESAC",
		signs: []string{"Affiliate #", "Publisher/Writer", "Reg. Date"},
		rows:  rowPerParty, names: givenNameFirst, omitsRoles: true,
		scales: []scale{percentages},
		columns: map[string]ebr.Field{
			"Song #": sourceNumber, "Song Title": ebr.Title, "ISWC #": ebr.ISWC,
			"Name": writerName, "Publisher/Writer": ebr.WriterRole, "Pro": ebr.WriterSociety, "Share %": ebr.WriterShare,
			"Affiliate #": ofWriter.field(partyNumber), "Reg. Date": ignore,
		},
	},
	{
		name: "MLC work report", fixture: "mlc-report", society: "708", codePrefix: "MLC",
		signs: []string{"Member Song IDs", "Collectible Share", "Chain of Title Id", "Chain of Title Parent Id"},
		rows:  rowPerParty, names: surnameThenComma, collection: usMechanical, omitsParties: true,
		columns: map[string]ebr.Field{
			"MLC Song Code": sourceNumber, "Primary Title": ebr.Title, "ISWC": ebr.ISWC, "Member Song IDs": memberCodes, "Artists": performerNames,
			"Party Name": writerName, "Party IPI": ebr.WriterIPI, "Party Role": ebr.WriterRole, "Collectible Share": ofWriter.field(collectionShare),
			"Chain of Title Id": ofWriter.field(chainID), "Chain of Title Parent Id": ofWriter.field(chainLinks),
			"Party Id": ignore,
		},
	},
	{
		name: "MLC bulk template", fixture: "mlc-bulk", society: "708", codePrefix: "MLC",
		signs: []string{"MEMBERS SONG ID", "MLC PUBLISHER NUMBER", "ADMINISTRATOR MLC PUBLISHER NUMBER", "AKA TITLE TYPE CODE"},
		rows:  rowPerChain, collection: usMechanical, omitsParties: true,
		columns: map[string]ebr.Field{
			"MLC SONG CODE": sourceNumber, "MEMBERS SONG ID": ebr.Code, "PRIMARY TITLE": ebr.Title, "ISWC": ebr.ISWC,
			"AKA TITLE": ebr.AlternateTitle, "AKA TITLE TYPE CODE": AlternateTitleType,
			"WRITER LAST NAME": ebr.WriterLastName, "WRITER FIRST NAME": ebr.WriterFirstName, "WRITER IPI NUMBER": ebr.WriterIPI, "WRITER ROLE CODE": ebr.WriterRole,
			"PUBLISHER NAME": ebr.PublisherName, "PUBLISHER IPI NUMBER": ebr.PublisherIPI, "COLLECTION SHARE": ofPublisher.field(collectionShare),
			"ADMINISTRATOR NAME": ebr.SubPublisherName, "ADMINISTRATOR IPI NUMBER": ebr.SubPublisherIPI,
			"RECORDING TITLE": "recording_title", "RECORDING ARTIST NAME": "recording_artist", "RECORDING ISRC": "recording_isrc", "RECORDING LABEL": "recording_label",
			"MLC PUBLISHER NUMBER": ignore, "ADMINISTRATOR MLC PUBLISHER NUMBER": ignore,
		},
	},
	{
		name: "SourceAudio export", fixture: "sourceaudio", codePrefix: "SA",
		signs: []string{"Sourceaudio Id", "Publisher 1 Company", "Publisher 1 Pro Affiliation"},
		rows:  rowPerWork, scales: []scale{percentages, twoHundreds, writersHalved}, collection: Scope{Right: schema.Performing},
		columns: map[string]ebr.Field{
			"Sourceaudio Id": sourceNumber, "Title": ebr.Title,
			"Writer 1 First Name": ebr.WriterFirstName, "Writer 1 Middle Name": writerMiddleName, "Writer 1 Last Name": ebr.WriterLastName,
			"Writer 1 CAE/IPI": ebr.WriterIPI, "Writer 1 Pro Affiliation": ebr.WriterSociety, "Writer 1 Role": ebr.WriterRole,
			"Writer 1 Ownership Share": ebr.WriterShare, "Writer 1 Publisher": ofWriter.field(chainLinks),
			"Publisher 1 Company": ebr.PublisherName, "Publisher 1 CAE/IPI": ebr.PublisherIPI, "Publisher 1 Pro Affiliation": ebr.PublisherSociety,
			"Publisher 1 Role": ofPublisher.field("role"), "Publisher 1 Ownership Share": ebr.PublisherShare,
			"Publisher 1 Collection Share": ofPublisher.field(collectionShare), "Publisher 1 Territory": ofPublisher.field("territory"),
			"Composer": ignore, "Publisher": ignore,
		},
	},
	{
		name: "Harvest export", fixture: "harvest",
		signs: []string{"LIBRARY: Name", "WRITER:1: Owner Performance Share %", "PUBLISHER:1: Owner Performance Share %", "PUBLISHER:1: Original Publisher"},
		rows:  rowPerWork, scales: []scale{percentages, twoHundreds, writersHalved}, collection: Scope{Right: schema.Performing},
		columns: map[string]ebr.Field{
			"Code": ebr.Code, "TRACK: Title": ebr.Title, "TRACK: Alternate Title": ebr.AlternateTitle, "TRACK: Duration": durationSeconds,
			"CODE: ISWC": ebr.ISWC, "CODE: ISRC": ebr.ISRC, "LIBRARY: Name": ebr.Library, "ALBUM: Code": ebr.CDIdentifier, "TRACK: Number": ebr.Cut,
			"WRITER:1: First Name": ebr.WriterFirstName, "WRITER:1: Middle Name": writerMiddleName, "WRITER:1: Last Name": ebr.WriterLastName,
			"WRITER:1: IPI": ebr.WriterIPI, "WRITER:1: Society": ebr.WriterSociety, "WRITER:1: Capacity": ebr.WriterRole,
			"WRITER:1: Owner Performance Share %": ebr.WriterShare, "WRITER:1: Original Publisher": ofWriter.field(chainLinks),
			"PUBLISHER:1: Name": ebr.PublisherName, "PUBLISHER:1: IPI": ebr.PublisherIPI, "PUBLISHER:1: Society": ebr.PublisherSociety,
			"PUBLISHER:1: Capacity": ofPublisher.field("role"), "PUBLISHER:1: Owner Performance Share %": ebr.PublisherShare,
			"PUBLISHER:1: Original Publisher": ofPublisher.field(chainLinks), "PUBLISHER:1: Territory": ofPublisher.field("territory"),
			"PUBLISHER:1: Collection Performance Share %": ofPublisher.field(collectionShare),
		},
	},
}
