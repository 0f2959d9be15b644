package state

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
)

// State is stored in the lowest format version that has all of its fields, so
// that an older Cantus reads what it can read whole and refuses the rest.
//
// To add a stored field, here or in schema.Work and what that holds, tag it
// with the version that adds it, and have JSON leave it out while it is unused:
//
//	Endpoint string `json:"endpoint,omitempty" since:"2"`
//
// Once a version is released it takes no more fields. The next one needs a new
// latestFormat and a file in migrations/.
const (
	firstFormat  = 1
	latestFormat = 2
)

var entryShape = shapeOf(reflect.TypeFor[Entry]())

// formatOf returns the format version that is needed to store an entry.
func formatOf(e *Entry) int { return entryShape.formatOf(reflect.ValueOf(e)) }

const upgradeAdvice = "Upgrade Cantus to the version that wrote it"

// unknownError means that state holds something that a later Cantus added. To
// read on without it would lose it at the next write.
type unknownError struct {
	// what names the thing, as in `a field, "colour",`.
	what string
}

func (e *unknownError) Error() string {
	return fmt.Sprintf("it has %s that this Cantus does not know", e.what)
}

func isUnknown(err error) bool {
	_, unknown := errors.AsType[*unknownError](err)
	return unknown
}

// decodeStrictly is json.Unmarshal, except that it returns an *unknownError for
// a field that the value has no place for.
func decodeStrictly(text []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	strictErr := decoder.Decode(into)
	if strictErr == nil && len(bytes.TrimSpace(text[decoder.InputOffset():])) == 0 {
		return nil
	}
	// The error for an unknown field has no type of its own. It is the only one
	// that json.Unmarshal does not give too.
	if err := json.Unmarshal(text, into); err != nil || strictErr == nil {
		return err
	}
	name := strings.TrimPrefix(strictErr.Error(), "json: unknown field ")
	return &unknownError{fmt.Sprintf("a field, %.42s,", name)}
}

// undecodable says which value an error of decoding is about.
func undecodable(subject string, err error) error {
	if isUnknown(err) {
		return fmt.Errorf("%s cannot be read: %w", subject, err)
	}
	return fmt.Errorf("%s is malformed: %w", subject, err)
}

// withAdvice adds what to do to an error of decoding from either store.
func withAdvice(err error) error {
	if isUnknown(err) {
		return fmt.Errorf("%w. %s", err, upgradeAdvice)
	}
	return fmt.Errorf("%w; restore state from git or from a backup", err)
}
