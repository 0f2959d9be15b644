package cwr

import (
	"fmt"
	"strconv"
	"strings"

	"cantus/schema"
)

// Hundredth is the smallest share that CWR can hold.
const Hundredth = schema.Percent / 100

// Value is what one field of a record is to hold.
type Value struct {
	field Field
	text  string
}

// Is returns a value for the field. Text must already be spelt as CWR writes it.
func (f Field) Is(text string) Value { return Value{f, text} }

// IsNumber returns a value for a numeric field.
func (f Field) IsNumber(n int) Value { return Value{f, strconv.Itoa(n)} }

// IsShare returns a value for a share. One that has not been rounded to two
// decimals is refused when it is written.
func (f Field) IsShare(share schema.Share) Value {
	if share%Hundredth != 0 {
		return Value{f, share.String()}
	}
	return f.IsNumber(int(share / Hundredth))
}

// IsDuration returns a value for a field of hours, minutes and seconds.
func (f Field) IsDuration(d schema.Duration) Value {
	return Value{f, strings.ReplaceAll(d.String(), ":", "")}
}

// Spell returns text as the field's character set writes it.
func (f Field) Spell(text string) string {
	if f.characters == nil {
		return text
	}
	return f.characters.Spell(text)
}

// Check returns an error, which completes a sentence about the text, unless the
// field can hold the text as it is.
func (f Field) Check(text string) error {
	if f.characters == nil {
		if strings.Trim(text, "0123456789") != "" || len(text) > f.Width() {
			return fmt.Errorf("is not a number of up to %d digits", f.Width())
		}
		return nil
	}
	if character, found := f.characters.Foreign(text); found {
		return fmt.Errorf("has the character %q, which CWR cannot write there", character)
	}
	if len(text) > f.Width() {
		return fmt.Errorf("has %d characters as CWR spells it, and there is room for %d", len(text), f.Width())
	}
	return nil
}

// put writes the value into a blank record.
func (v Value) put(record []byte) {
	start := v.field.from - 1
	if v.field.characters == nil {
		start = v.field.to - len(v.text)
	}
	copy(record[start:], v.text)
}
