// Package strictjson decodes a request as a fussy server would. Field names are
// case-sensitive; unknown, repeated and null fields are errors; a field is
// required unless its tag says omitempty or omitzero, and then it may not be empty.
//
// Text fields take three more tags: oneof (values, separated by spaces), length
// (least and most characters, separated by a comma) and format (iswc, isrc or date-time).
package strictjson

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"cantus/internal/simulator/checkdigit"
)

// Faults holds what is wrong, by path, as in "[3].submission.category".
type Faults map[string][]string

// Add records a fault at path.
func (f Faults) Add(path, format string, args ...any) {
	f[path] = append(f[path], fmt.Sprintf(format, args...))
}

// Decode reads data as a T, which is built of structs, slices, strings, integers and booleans.
func Decode[T any](data []byte) (T, Faults) {
	var out T
	d := decoder{faults: Faults{}, fields: map[reflect.Type][]field{}}
	if json.Valid(data) && utf8.Valid(data) {
		d.value(gjson.ParseBytes(data), reflect.ValueOf(&out).Elem(), "", field{})
	} else {
		d.faults.Add("", "The body is not valid JSON.")
	}
	return out, d.faults
}

type decoder struct {
	faults Faults
	fields map[reflect.Type][]field
}

type field struct {
	name        string
	optional    bool
	oneOf       []string
	least, most int
	format      string
}

func (d decoder) fieldsOf(t reflect.Type) []field {
	if fields, ok := d.fields[t]; ok {
		return fields
	}
	fields := make([]field, t.NumField())
	for i := range fields {
		tag := t.Field(i).Tag
		name, option, _ := strings.Cut(tag.Get("json"), ",")
		f := field{name: name, optional: option != "", oneOf: strings.Fields(tag.Get("oneof")), format: tag.Get("format")}
		if least, most, ok := strings.Cut(tag.Get("length"), ","); ok {
			f.least, _ = strconv.Atoi(least)
			f.most, _ = strconv.Atoi(most)
		}
		fields[i] = f
	}
	d.fields[t] = fields
	return fields
}

func (d decoder) value(in gjson.Result, out reflect.Value, path string, f field) {
	switch kind := out.Kind(); {
	case in.Type == gjson.Null:
		d.faults.Add(path, "The value may not be null.")
	case f.optional && empty(in):
		d.faults.Add(path, "An optional field must be left out, not sent empty.")
	case kind == reflect.Struct && in.IsObject():
		d.object(in, out, path)
	case kind == reflect.Slice && in.IsArray():
		items := in.Array()
		out.Set(reflect.MakeSlice(out.Type(), len(items), len(items)))
		for i, item := range items {
			d.value(item, out.Index(i), path+"["+strconv.Itoa(i)+"]", field{format: f.format})
		}
	case kind == reflect.String && in.Type == gjson.String:
		out.SetString(in.Str)
		d.text(in.Str, path, f)
	case kind == reflect.Bool && in.IsBool():
		out.SetBool(in.Bool())
	case out.CanInt() && in.Type == gjson.Number:
		n, err := strconv.ParseInt(in.Raw, 10, out.Type().Bits())
		if err != nil {
			d.faults.Add(path, "%s is not a %d-bit integer.", in.Raw, out.Type().Bits())
		}
		out.SetInt(n)
	default:
		d.faults.Add(path, "The value has the wrong type: expected %s.", kind)
	}
}

func empty(in gjson.Result) bool {
	if in.Type == gjson.JSON {
		return strings.Trim(in.Raw[1:], " \t\r\n]}") == ""
	}
	return in.Type == gjson.String && strings.TrimSpace(in.Str) == ""
}

func (d decoder) object(in gjson.Result, out reflect.Value, path string) {
	if path != "" {
		path += "."
	}
	fields := d.fieldsOf(out.Type())
	seen := make([]bool, len(fields))
	for key, value := range in.ForEach {
		switch i := slices.IndexFunc(fields, func(f field) bool { return f.name == key.Str }); {
		case i < 0:
			d.faults.Add(path+key.Str, "There is no such field.")
		case seen[i]:
			d.faults.Add(path+key.Str, "The field is given twice.")
		default:
			seen[i] = true
			d.value(value, out.Field(i), path+key.Str, fields[i])
		}
	}
	for i, f := range fields {
		if !seen[i] && !f.optional {
			d.faults.Add(path+f.name, "The field is required.")
		}
	}
}

func (d decoder) text(s, path string, f field) {
	switch n := utf8.RuneCountInString(s); {
	case len(f.oneOf) > 0 && !slices.Contains(f.oneOf, s):
		d.faults.Add(path, "%q is not one of %s.", s, strings.Join(f.oneOf, ", "))
	case f.most > 0 && (n < f.least || n > f.most):
		d.faults.Add(path, "The value must have %d to %d characters.", f.least, f.most)
	case !hasFormat(s, f.format):
		d.faults.Add(path, "%q does not have the format %s.", s, f.format)
	}
}

func hasFormat(s, format string) bool {
	switch format {
	case "iswc":
		return checkdigit.ISWCShaped(s)
	case "isrc":
		return checkdigit.ValidISRC(s)
	case "date-time":
		_, err := time.Parse(time.RFC3339, s)
		return err == nil
	}
	return true
}
