package schema_test

import (
	"errors"
	"testing"

	"cantus/internal/test/fieldtest"
	"cantus/schema"
)

func TestCacheKeepsEveryField(t *testing.T) {
	exemptions := fieldtest.Exemptions{
		"*Place.File":              "An entry leaves out the file's name, so that a renamed file is still cached.",
		"*Place.Path":              "Only the place of a problem has it.",
		"*.Party.KnownAs":          "Only a view has it.",
		"Publishers.Role":          "Only a view has it.",
		"DerivedFrom.Sources.Code": "It is looked up from the label after the cache is read.",
		"Disambiguation.From.Code": "It is looked up from the label after the cache is read.",
	}
	const advice = "Add it to the codec in schema/codec.go, or it is lost whenever its file is read from the cache."
	fieldtest.Check(t, advice, exemptions, func(field fieldtest.Field) error {
		return field.Kept(schema.ThroughCache(field.Set()))
	})
}

func TestDiffSeesEveryField(t *testing.T) {
	exemptions := fieldtest.Exemptions{
		"*Label":          "A label is the user's own name for a block, and state holds none.",
		"*Place.*":        "Moving a block changes nothing.",
		"Code":            "The code says which works to compare.",
		"*.Party.KnownAs": "It names a party for the reader, and is never sent.",
		"*.Party.Unknown": "An unknown party has no name, so the change shows as one of name.",
		"*.SubPublishers.Rights.Terms.CollectsNothing": "It only confirms that the territory is left out on purpose.",
		"*.Party.Group": "It is never sent. It only says how to read a registry's answer.",
	}
	const advice = "Compare it in schema/diff.go or schema/diff_shares.go, or a change to it is never planned, shown or imported."
	fieldtest.Check(t, advice, exemptions, func(field fieldtest.Field) error {
		if len(schema.Diff(field.Unset(), field.Set())) == 0 {
			return errors.New("setting it makes no difference")
		}
		if len(schema.Diff(field.Set(), field.Unset())) == 0 {
			return errors.New("emptying it makes no difference")
		}
		return nil
	})
}
