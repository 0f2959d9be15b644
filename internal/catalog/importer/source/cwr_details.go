package source

import (
	"strings"

	"cantus/internal/codes"
	"cantus/internal/format/cwr"
	"cantus/schema"
)

// parseDetail is as parseField, for a field that decides nobody's share. A
// fault in one costs the field and not the work, as it does at a society.
// Zeros are how CWR leaves a date or a number empty.
func parseDetail[T any](t *transaction, r cwr.Record, f cwr.Field, parse func(string) (T, error)) (none T) {
	text := copyField(r, f)
	if strings.Trim(text, "0") == "" {
		return none
	}
	value, err := parse(text)
	if err != nil {
		t.warn("a field of the %s record on line %d is left out: %v", r.Type, r.Line, err)
		return none
	}
	return value
}

// readClassification must follow the details. It leaves out CWR's codes for
// "unspecified" wherever the work says as much without them.
func (t *transaction) readClassification(r cwr.Record) {
	c := schema.Classification{
		Language:             parseDetail(t, r, cwr.WorkLanguage, codes.Languages.Parse),
		DistributionCategory: parseDetail(t, r, cwr.DistributionCategory, codes.DistributionCategories.Parse),
		WorkType:             parseDetail(t, r, cwr.WorkType, codes.WorkTypes.Parse),
		TextMusic:            parseDetail(t, r, cwr.TextMusicRelationship, codes.TextMusicRelationships.Parse),
		CompositeType:        parseDetail(t, r, cwr.CompositeType, codes.CompositeTypes.Parse),
		ComponentCount:       parseDetail(t, r, cwr.ComponentCount, schema.ParseComponentCount),
		ExcerptType:          parseDetail(t, r, cwr.ExcerptType, codes.ExcerptTypes.Parse),
		GrandRights:          strings.EqualFold(r.Get(cwr.GrandRights), "Y"),
	}
	if c.DistributionCategory == "UNC" {
		c.DistributionCategory = ""
	}
	if strings.EqualFold(r.Get(cwr.VersionType), "MOD") {
		c.MusicArrangement = parseDetail(t, r, cwr.MusicArrangement, codes.MusicArrangements.Parse)
		c.LyricAdaptation = parseDetail(t, r, cwr.LyricAdaptation, codes.LyricAdaptations.Parse)
		switch kinds := c.MusicArrangement + c.LyricAdaptation; {
		case t.Work.IsModified() && kinds == "UNSUNS":
			c.MusicArrangement, c.LyricAdaptation = "", ""
		case !t.Work.IsModified() && kinds == "":
			c.MusicArrangement = "UNS"
		}
	}
	t.Work.Classification = c.OrNil()
}

func (t *transaction) readRecording(r cwr.Record) {
	recording := schema.Recording{
		ISRC:          parseField(t, r, cwr.RecordingISRC, schema.ParseISRC),
		Title:         copyField(r, cwr.RecordingTitle),
		Artist:        copyField(r, cwr.RecordingArtist),
		Album:         copyField(r, cwr.RecordingAlbum),
		RecordLabel:   copyField(r, cwr.RecordingLabel),
		CatalogNumber: copyField(r, cwr.RecordingCatalogueNumber),
		EAN:           parseDetail(t, r, cwr.RecordingEAN, schema.ParseEAN),
		ReleaseDate:   parseDetail(t, r, cwr.RecordingReleased, schema.ParseDate),
		Duration:      parseDetail(t, r, cwr.RecordingDuration, schema.ParseDuration),
	}
	// Every ISRC is in the list too, whose order decides the one that SOCAN is sent.
	t.Work.ISRCs = appendNew(t.Work.ISRCs, recording.ISRC)
	if recording != (schema.Recording{ISRC: recording.ISRC}) {
		t.Work.Recordings = appendNew(t.Work.Recordings, recording)
	}
}

// readReference reads an XRF record, if it holds a society's number for the work.
func (t *transaction) readReference(r cwr.Record) {
	isValidForWork := strings.EqualFold(r.Get(cwr.ReferenceType), "W") && !strings.EqualFold(r.Get(cwr.ReferenceValidity), "N")
	if !isValidForWork || !t.addWorkNumber(r.Get(cwr.ReferenceIssuer), copyField(r, cwr.ReferenceID)) {
		t.note("Of XRF records, only societies' valid work numbers are carried.")
	}
}

// addWorkNumber reports whether there is a number, and a society that gave it.
func (t *transaction) addWorkNumber(issuer, number string) bool {
	society, err := t.file.society(issuer)
	if err != nil || society == "" || society == NoSociety || number == "" {
		return false
	}
	t.Work.WorkNumbers = appendNew(t.Work.WorkNumbers, schema.WorkNumber{Society: society, Number: number})
	return true
}

// readInstrumentation reads an INS or IND record.
func (t *transaction) readInstrumentation(r cwr.Record, f cwr.Field) {
	t.Work.Instrumentation = appendNew(t.Work.Instrumentation, parseDetail(t, r, f, schema.ParseInstrument))
}
