package schema

import (
	"errors"
	"strconv"
	"strings"

	"github.com/zclconf/go-cty/cty"

	"cantus/internal/codes"
)

var (
	recordingShape  = shape{optional: []string{"isrc", "title", "artist", "album", "label", "catalog_number", "ean", "release_date", "duration"}}
	workNumberShape = shape{required: []string{"society", "number"}}
)

func decodeClassification(b body) *Classification {
	c := Classification{
		Language:             get(b, "language", parsed(codes.Languages.Parse)),
		DistributionCategory: get(b, "distribution_category", parsed(codes.DistributionCategories.Parse)),
		WorkType:             get(b, "work_type", parsed(codes.WorkTypes.Parse)),
		TextMusic:            get(b, "text_music", parsed(codes.TextMusicRelationships.Parse)),
		MusicArrangement:     get(b, "music_arrangement", parsed(codes.MusicArrangements.Parse)),
		LyricAdaptation:      get(b, "lyric_adaptation", parsed(codes.LyricAdaptations.Parse)),
		CompositeType:        get(b, "composite_type", parsed(codes.CompositeTypes.Parse)),
		ComponentCount:       get(b, "component_count", parsed(ParseComponentCount)),
		ExcerptType:          get(b, "excerpt_type", parsed(codes.ExcerptTypes.Parse)),
		GrandRights:          get(b, "grand_rights", asBool),
	}
	return c.OrNil()
}

// ParseComponentCount reads how many works a composite is made of.
func ParseComponentCount(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 2 || n > 999 {
		return 0, errors.New("a composite has a whole number of components, from 2 to 999")
	}
	return n, nil
}

func decodeRecording(b body) Recording {
	before := b.faults()
	r := Recording{
		ISRC:          get(b, "isrc", parsed(ParseISRC)),
		Title:         get(b, "title", asText),
		Artist:        get(b, "artist", asText),
		Album:         get(b, "album", asText),
		RecordLabel:   get(b, "label", asText),
		CatalogNumber: get(b, "catalog_number", asCode),
		EAN:           get(b, "ean", parsed(ParseEAN)),
		ReleaseDate:   get(b, "release_date", parsed(ParseDate)),
		Duration:      get(b, "duration", parsed(ParseDuration)),
	}
	if r == (Recording{}) && b.faults() == before {
		b.errorf(b.block.DefRange(), "Empty recording", "A recording block needs at least one argument, such as isrc or album.")
	}
	return r
}

func decodeWorkNumber(b body) WorkNumber {
	society := get(b, "society", parsed(func(text string) (Society, error) {
		society, err := ParseSociety(text)
		if err == nil && society == "" {
			err = errors.New("a work number is a society's, so name the society")
		}
		return society, err
	}))
	return WorkNumber{Society: society, Number: get(b, "number", asCode)}
}

// asNotes reads text that may have several lines.
func asNotes(v cty.Value) (string, error) {
	if v.Type() != cty.String {
		return asText(v)
	}
	notes := strings.TrimSpace(v.AsString())
	_, err := asText(cty.StringVal(strings.ReplaceAll(notes, "\n", " ")))
	return notes, err
}
