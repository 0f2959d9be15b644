package state

import (
	"cmp"
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// shape lists the fields that JSON stores of a struct type. Shapes are worked
// out when the program starts, so that no row pays for reading struct tags.
type shape struct {
	fields []storedField
	// latest is the highest format version of any field, at any depth.
	latest int
}

// storedField is a field of a struct that JSON stores.
type storedField struct {
	reflect.StructField
	key string
	// since is the format version that added the field.
	since               int
	omitEmpty, omitZero bool
	// shape is that of the structs that the field holds, directly or through
	// pointers, slices and maps. It is nil if the field holds none.
	shape *shape
	isMap bool
}

// shapes is written only while the package's variables are initialised.
var shapes = map[reflect.Type]*shape{}

// shapeOf returns the shape of the structs that a type holds, or nil.
func shapeOf(t reflect.Type) *shape {
	if encodesItself(t) {
		return nil
	}
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return shapeOf(t.Elem())
	case reflect.Struct:
		return shapeOfStruct(t)
	default:
		return nil
	}
}

func encodesItself(t reflect.Type) bool {
	pointer := reflect.PointerTo(t)
	return pointer.Implements(reflect.TypeFor[json.Marshaler]()) || pointer.Implements(reflect.TypeFor[encoding.TextMarshaler]())
}

func shapeOfStruct(t reflect.Type) *shape {
	if known := shapes[t]; known != nil {
		return known
	}
	// A type that holds itself meets its own shape unfinished, and must then
	// assume that it may hold a field of any version.
	s := &shape{latest: latestFormat}
	shapes[t] = s
	s.fields = storedFields(t)
	latest := firstFormat
	for _, field := range s.fields {
		latest = max(latest, field.since)
		if field.shape != nil {
			latest = max(latest, field.shape.latest)
		}
	}
	s.latest = latest
	return s
}

func storedFields(t reflect.Type) []storedField {
	var fields []storedField
	for field := range t.Fields() {
		tag := field.Tag.Get("json")
		options := strings.Split(tag, ",")
		switch {
		case field.Anonymous && options[0] == "":
			fields = append(fields, promotedFields(field)...)
		case field.IsExported() && tag != "-":
			fields = append(fields, storedField{
				StructField: field,
				key:         cmp.Or(options[0], field.Name),
				since:       sinceTag(field),
				omitEmpty:   slices.Contains(options[1:], "omitempty"),
				omitZero:    slices.Contains(options[1:], "omitzero"),
				shape:       shapeOf(field.Type),
				isMap:       field.Type.Kind() == reflect.Map,
			})
		}
	}
	return fields
}

// promotedFields returns the fields of an embedded struct, which JSON stores as
// if they were declared in the struct that embeds it.
func promotedFields(embedded reflect.StructField) []storedField {
	fields := storedFields(embedded.Type)
	for i := range fields {
		fields[i].Index = slices.Concat(embedded.Index, fields[i].Index)
		fields[i].since = max(fields[i].since, sinceTag(embedded))
	}
	return fields
}

func sinceTag(field reflect.StructField) int {
	tag, tagged := field.Tag.Lookup("since")
	if !tagged {
		return firstFormat
	}
	since, err := strconv.Atoi(tag)
	if err != nil || since <= firstFormat || since > latestFormat {
		panic(fmt.Sprintf("state: field %s has since:%q, and the latest format is %d", field.Name, tag, latestFormat))
	}
	return since
}

// field returns the field that is stored under a key, or nil.
func (s *shape) field(key string) *storedField {
	for i := range s.fields {
		if s.fields[i].key == key {
			return &s.fields[i]
		}
	}
	return nil
}

// formatOf returns the highest format version among the fields in use, in the
// structs of this shape that a value holds.
func (s *shape) formatOf(value reflect.Value) int {
	format := firstFormat
	if s == nil || s.latest == firstFormat {
		return format
	}
	switch value.Kind() {
	case reflect.Pointer:
		format = s.formatOf(value.Elem())
	case reflect.Slice, reflect.Array:
		for i := range value.Len() {
			format = max(format, s.formatOf(value.Index(i)))
		}
	case reflect.Map:
		for entries := value.MapRange(); entries.Next(); {
			format = max(format, s.formatOf(entries.Value()))
		}
	case reflect.Struct:
		for i := range s.fields {
			format = max(format, s.fields[i].formatIn(value))
		}
	default:
		// The value is what a nil pointer points to.
	}
	return format
}

// formatIn returns the format version that this field of a struct needs.
func (f *storedField) formatIn(parent reflect.Value) int {
	if f.since == firstFormat && f.shape == nil {
		return firstFormat
	}
	value := parent.FieldByIndex(f.Index)
	if f.isUnused(value) {
		return firstFormat
	}
	return max(f.since, f.shape.formatOf(value))
}

// isUnused reports whether a value of the field is zero, or is an empty
// collection that JSON leaves out.
func (f *storedField) isUnused(value reflect.Value) bool {
	isCollection := value.Kind() == reflect.Slice || value.Kind() == reflect.Map
	return value.IsZero() || isCollection && f.omitEmpty && value.Len() == 0
}
