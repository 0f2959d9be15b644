package source

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/codes"
	"cantus/internal/format/ebr"
	"cantus/schema"
)

// The fields in this file are Cantus's own. Only their exact headings and --map
// name them, because another program's "Mechanical" may mean anything.

// textColumn is a field that is one piece of text in a T.
type textColumn[T any] struct {
	field ebr.Field
	in    func(*T) *string
	// parse is nil where any text will do.
	parse func(string) (string, error)
}

var classificationColumns = []textColumn[schema.Classification]{
	{"language", func(c *schema.Classification) *string { return &c.Language }, codes.Languages.Parse},
	{"distribution_category", func(c *schema.Classification) *string { return &c.DistributionCategory }, codes.DistributionCategories.Parse},
	{"work_type", func(c *schema.Classification) *string { return &c.WorkType }, codes.WorkTypes.Parse},
	{"text_music", func(c *schema.Classification) *string { return &c.TextMusic }, codes.TextMusicRelationships.Parse},
	{"music_arrangement", func(c *schema.Classification) *string { return &c.MusicArrangement }, codes.MusicArrangements.Parse},
	{"lyric_adaptation", func(c *schema.Classification) *string { return &c.LyricAdaptation }, codes.LyricAdaptations.Parse},
	{"excerpt_type", func(c *schema.Classification) *string { return &c.ExcerptType }, codes.ExcerptTypes.Parse},
	{"composite_type", func(c *schema.Classification) *string { return &c.CompositeType }, codes.CompositeTypes.Parse},
}

var recordingColumns = []textColumn[schema.Recording]{
	{"recording_isrc", func(r *schema.Recording) *string { return &r.ISRC }, schema.ParseISRC},
	{"recording_title", func(r *schema.Recording) *string { return &r.Title }, nil},
	{"recording_artist", func(r *schema.Recording) *string { return &r.Artist }, nil},
	{"recording_album", func(r *schema.Recording) *string { return &r.Album }, nil},
	{"recording_label", func(r *schema.Recording) *string { return &r.RecordLabel }, nil},
	{"recording_catalog_number", func(r *schema.Recording) *string { return &r.CatalogNumber }, nil},
	{"recording_ean", func(r *schema.Recording) *string { return &r.EAN }, schema.ParseEAN},
	{"recording_release_date", func(r *schema.Recording) *string { return &r.ReleaseDate }, schema.ParseDate},
}

// The other fields of a work.
const (
	componentCount    ebr.Field = "component_count"
	grandRights       ebr.Field = "grand_rights"
	placeholderShares ebr.Field = "placeholder_shares"
	notes             ebr.Field = "notes"
	tag               ebr.Field = "tag"
	recordingDuration ebr.Field = "recording_duration"
	workNumberSociety ebr.Field = "work_number_society"
	workNumber        ebr.Field = "work_number_value"
)

// The fields of one kind of party.
const (
	writerSelfPublished ebr.Field = "writer_self_published"
	writerAgreement     ebr.Field = "writer_agreement_number"
	incomeParticipant   ebr.Field = "publisher_income_participant"
)

// subject is what the fields of a party start with.
type subject string

const (
	ofWriter       subject = "writer"
	ofPublisher    subject = "publisher"
	ofSubPublisher subject = "sub_publisher"
	// ofSeller is the original publisher from which a publisher acquired its share.
	ofSeller subject = "publisher_acquired_from"
)

func (s subject) field(attribute string) ebr.Field { return ebr.Field(string(s) + "_" + attribute) }

func (s subject) fields(attributes string) (fields []ebr.Field) {
	for attribute := range strings.FieldsSeq(attributes) {
		fields = append(fields, s.field(attribute))
	}
	return fields
}

func fieldsOf[T any](columns []textColumn[T]) (fields []ebr.Field) {
	for _, column := range columns {
		fields = append(fields, column.field)
	}
	return fields
}

// OwnGroup is some of Cantus's own fields that stand together.
type OwnGroup struct {
	Fields []ebr.Field
	// Beside is a field of the party that they describe. It is empty for a work's.
	Beside ebr.Field
	// numbers is how many a heading has: none, one, or two as in sub_publisher_sync_1_2.
	numbers int
}

// OwnGroups are in the order in which an export has them.
var OwnGroups = func() []OwnGroup {
	const terms = "mechanical sync mechanical_society sync_society collects "
	const agreement = "agreement_number agreement_type"
	return []OwnGroup{
		{append(ofWriter.fields(terms), writerSelfPublished), ebr.WriterShare, 1},
		{[]ebr.Field{writerAgreement}, ebr.WriterPublisher, 2},
		{append(ofPublisher.fields(terms+agreement), incomeParticipant), ebr.PublisherShare, 1},
		{ofSeller.fields("name ipi code society mechanical_society sync_society"), ebr.PublisherShare, 1},
		{ofSubPublisher.fields(terms + agreement), ebr.SubPublisherShare, 2},
		{append(fieldsOf(classificationColumns), componentCount, grandRights, placeholderShares, notes), "", 0},
		{append(fieldsOf(recordingColumns), recordingDuration), "", 1},
		{[]ebr.Field{workNumberSociety, workNumber}, "", 1},
		{[]ebr.Field{tag}, "", 1},
	}
}()

// ownGroup returns nil for a field that is not one of Cantus's own.
func ownGroup(field ebr.Field) *OwnGroup {
	if i := slices.IndexFunc(OwnGroups, func(g OwnGroup) bool { return slices.Contains(g.Fields, field) }); i >= 0 {
		return &OwnGroups[i]
	}
	return nil
}

var ownHeading = regexp.MustCompile(`^([a-z_]+?)(?:_(\d+))?(?:_(\d+))?$`)

// ownColumn returns the column that a heading names, if it is one of Cantus's
// own. Unless exact is set, its numbers may be left off.
func ownColumn(heading string, exact bool) (ebr.Column, bool) {
	// Another program's "Notes" is not ours, but WRITER_SYNC_1 can be nothing else.
	if strings.Contains(heading, "_") {
		heading = strings.ToLower(heading)
	}
	parts := ownHeading.FindStringSubmatch(heading)
	if parts == nil {
		return ebr.Column{}, false
	}
	var numbers []int
	for _, digits := range parts[2:] {
		if n, err := strconv.Atoi(digits); err == nil {
			numbers = append(numbers, n)
		}
	}
	group := ownGroup(ebr.Field(parts[1]))
	if group == nil || len(numbers) > group.numbers || exact && len(numbers) < group.numbers {
		return ebr.Column{}, false
	}
	return numberedColumn(ebr.Field(parts[1]), numbers)
}

// RightsMarker is the column whose presence, even empty, says that a sheet has
// all that there is to say about its works' rights.
var RightsMarker = ebr.Column{Field: ofWriter.field("collects")}

// groupsOf returns how many numbered groups the columns of some fields make.
func (l *layout) groupsOf(fields ...ebr.Field) (most int) {
	for _, field := range fields {
		most = max(most, l.counts[field])
	}
	return most
}
