package hcledit

import (
	"fmt"
	"maps"
	"testing"
	"testing/fstest"

	"cantus/internal/test/fieldtest"
	"cantus/schema"
)

const fieldAdvice = "Write it in internal/catalog/hcledit/write.go, and read it in schema/decode_work.go or schema/decode.go. " +
	"If HCL refuses the sample value, give the field a valid one in internal/test/fieldtest/sample.go."

var neverWritten = fieldtest.Exemptions{
	"*Place.*":                 "It is where the block is, not what it says.",
	"*.Party.KnownAs":          "Only a view has it.",
	"Publishers.Role":          "Only a view has it.",
	"DerivedFrom.Sources.Code": "A reference is written as a label, from which the code is looked up.",
	"Disambiguation.From.Code": "A reference is written as a label, from which the code is looked up.",
}

// declare returns a file with a work and its parties.
func declare(w *schema.Work) []byte {
	text := append([]byte("provider \"socan\" {}\n"), Work(w)...)
	for _, party := range w.Parties() {
		text = append(text, Party(party)...)
	}
	return text
}

// readsBack returns an error unless the text declares a work with the field's
// sample value. The work need only decode, and may break the catalogue's rules.
func readsBack(field fieldtest.Field, text []byte) error {
	catalog, diags := schema.Load(fstest.MapFS{"main.hcl": {Data: text}}, schema.Options{})
	if len(catalog.Works) != 1 {
		return diags
	}
	if err := field.Kept(catalog.Works[0]); err != nil {
		return fmt.Errorf("%w (loading it reports %q)", err, diags.Errs())
	}
	return nil
}

func TestNewBlockHasEveryField(t *testing.T) {
	fieldtest.Check(t, fieldAdvice, neverWritten, func(field fieldtest.Field) error {
		return readsBack(field, declare(field.Set()))
	})
}

func TestUpdateWritesEveryField(t *testing.T) {
	exemptions := maps.Clone(neverWritten)
	exemptions["Label"] = "An update finds the block by its label."
	exemptions["*.Party.Label"] = "An update finds the block by its label."
	fieldtest.Check(t, fieldAdvice, exemptions, func(field fieldtest.Field) error {
		text, err := updateAll(field.Unset(), field.Set())
		if err != nil {
			return err
		}
		return readsBack(field, text)
	})
}

// updateAll declares current, and then changes it and its parties to wanted.
func updateAll(current, wanted *schema.Work) ([]byte, error) {
	text := declare(current)
	for _, party := range wanted.Parties()[len(current.Parties()):] {
		text = append(text, Party(party)...)
	}
	file, err := Edit("main.hcl", text)
	if err != nil {
		return nil, err
	}
	if err := file.UpdateWork(current, wanted); err != nil {
		return nil, err
	}
	for i, party := range current.Parties() {
		if err := file.UpdateParty(party, wanted.Parties()[i]); err != nil {
			return nil, err
		}
	}
	change, err := file.Change()
	return change.After, err
}
