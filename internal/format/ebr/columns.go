// Package ebr is the Electronic Batch Registration workbook that SOCAN shares
// with ASCAP and BMI: its columns, the part of a work that they hold, and the
// file. One table of columns serves writing and reading.
package ebr

// The languages of a workbook.
const (
	English = "E"
	French  = "F"
)

// These are the lengths of the lists that one row has columns for.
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
