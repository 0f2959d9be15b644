package state

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/tidwall/gjson"

	"cantus/schema"
)

// Summary is what can be known of a record without decoding it.
type Summary struct {
	ISWC schema.ISWC
	// Sent is Record.Sent as json.Marshal wrote it. It is the ledger's own
	// memory: do not modify it.
	Sent []byte
	// Drifted, Acked and HasFormer say whether the record has a KnownDrift, an Ack
	// and any Former ISWC.
	Drifted, Acked, HasFormer bool
	// HasOtherAcks and HasFile say the same of OtherAcks and File.
	HasOtherAcks, HasFile bool
}

var (
	recordShape = shapeOf(reflect.TypeFor[Record]())
	workShape   = shapeOf(reflect.TypeFor[schema.Work]())
)

// summariseRecord fills in the summary of a stored record and returns its work
// code. It visits the record's own keys, in whatever order they come, and steps
// over the works. A new part of Summary needs one more case here.
func summariseRecord(body []byte, summary *Summary) (code string, err error) {
	// A row's body never changes, so it can be read as a string without a copy.
	text := unsafe.String(unsafe.SliceData(body), len(body))
	end := 0
	gjson.Parse(text).ForEach(func(key, value gjson.Result) bool {
		end = value.Index + len(value.Raw)
		switch key.Str {
		case "code":
			code = value.Str
		case "iswc":
			summary.ISWC = schema.ISWC(value.Str)
		case "former_iswcs":
			summary.HasFormer = value.Get("0").Exists()
		case "drift", "seen":
			summary.Drifted = summary.Drifted || value.IsObject()
		case "ack":
			summary.Acked = value.IsObject()
		case "other_acks":
			summary.HasOtherAcks = value.IsArray()
		case "file":
			summary.HasFile = value.Str != ""
		case "sent":
			summary.Sent = slices.Clip(body[value.Index:end])
		}
		err = checkField(recordShape, key.Str, &value)
		return err == nil
	})
	switch {
	case err != nil:
		return "", err
	case strings.TrimSpace(text[end:]) != "}":
		return "", errors.New("it is not one JSON object")
	case summary.Sent == nil:
		return "", errors.New("it does not say what was sent")
	}
	return code, nil
}

// checkField refuses a key that a struct does not have, and any such key within
// its value. It leaves works to be checked when their record is decoded.
func checkField(parent *shape, key string, value *gjson.Result) error {
	field := parent.field(key)
	if field == nil {
		return &unknownError{fmt.Sprintf("a field, %.40q,", key)}
	}
	if field.shape == nil || field.shape == workShape || field.isMap {
		return nil
	}
	return checkFields(field.shape, *value)
}

// checkFields calls checkField for each key of an object, or of a list of them.
func checkFields(s *shape, value gjson.Result) (err error) {
	if value.Type != gjson.JSON {
		return nil
	}
	isList := value.IsArray()
	value.ForEach(func(key, member gjson.Result) bool {
		if isList {
			err = checkFields(s, member)
		} else {
			err = checkField(s, key.Str, &member)
		}
		return err == nil
	})
	return err
}
