// Package fieldtest walks [schema.Work] by reflection, so that a test can prove
// that some code handles every field, including those that are added later.
package fieldtest

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/schema"
)

// Field is the path from a work to one value at any depth, such as
// "Publishers.SubPublishers.Share". A list is entered through its first item.
type Field string

// Fields returns every field of a work. A list of parties counts as one field,
// because it only refers to parties that the work has elsewhere, and so do the
// other references.
func Fields() []Field { return allFields() }

var allFields = sync.OnceValue(func() []Field { return fieldsOf(reflect.TypeFor[schema.Work](), "") })

func fieldsOf(t reflect.Type, at Field) (fields []Field) {
	switch {
	case t == reflect.TypeFor[*schema.Split]():
		// A split holds the same writers and publishers as the work does.
		return nil
	case t == reflect.TypeFor[*schema.Deal]() || t == reflect.TypeFor[*schema.Defaults]():
		// These are blocks of their own, and reach a provider only through the work's claims.
		return nil
	case t == reflect.TypeFor[[]*schema.Party]() || t == reflect.TypeFor[*schema.Party]() && !at.matches("*.Party"):
		return []Field{at}
	case t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice:
		return fieldsOf(t.Elem(), at)
	case t.Kind() != reflect.Struct:
		return []Field{at}
	}
	for i := range t.NumField() {
		if member := t.Field(i); member.IsExported() {
			fields = append(fields, fieldsOf(member.Type, at.child(member.Name))...)
		}
	}
	return fields
}

func (f Field) child(name string) Field {
	if f == "" {
		return Field(name)
	}
	return f + "." + Field(name)
}

// matches compares the field with a pattern in which * stands for any text.
func (f Field) matches(pattern string) bool {
	literal, rest, wild := strings.Cut(pattern, "*")
	text, ok := strings.CutPrefix(string(f), literal)
	if !ok || !wild {
		return ok && text == ""
	}
	for wild {
		literal, rest, wild = strings.Cut(rest, "*")
		if wild {
			if _, text, ok = strings.Cut(text, literal); !ok {
				return false
			}
		}
	}
	return strings.HasSuffix(text, literal)
}

// in returns the field of a work, and makes the lists and blocks that lead to
// it if create is set. Otherwise the result is invalid where one is missing.
func (f Field) in(w *schema.Work, create bool) reflect.Value {
	v := reflect.ValueOf(w)
	for name := range strings.SplitSeq(string(f), ".") {
		for v.Kind() != reflect.Struct {
			if isEmpty(v) && !create {
				return reflect.Value{}
			}
			v = firstItem(v)
		}
		v = v.FieldByName(name)
	}
	return v
}

func isEmpty(v reflect.Value) bool { return v.IsZero() || v.Kind() == reflect.Slice && v.Len() == 0 }

// firstItem returns what a pointer or list holds, and makes it if there is none.
func firstItem(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Pointer {
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		return v.Elem()
	}
	if v.Len() == 0 {
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
	}
	return v.Index(0)
}

// Kept returns an error unless the field has the same value in got as it has
// in the work that [Field.Set] returns.
func (f Field) Kept(got *schema.Work) error {
	if want, have := f.text(f.Set()), f.text(got); want != have {
		return fmt.Errorf("it should be %s, and is %s", want, have)
	}
	return nil
}

func (f Field) text(w *schema.Work) string {
	v := f.in(w, false)
	if !v.IsValid() || isEmpty(v) {
		return "empty"
	}
	if v.Kind() == reflect.Pointer && v.Type() != reflect.TypeFor[*schema.Party]() {
		v = v.Elem()
	}
	return fmt.Sprint(v.Interface())
}

// Exemptions gives the reason why some code need not handle a field. In a key,
// * stands for any text.
type Exemptions map[string]string

// Check calls try for every field, and fails the test with the advice if try
// returns an error for one that is not exempt. It also fails for an exemption
// that no field needs.
func Check(t *testing.T, advice string, exemptions Exemptions, try func(Field) error) {
	t.Helper()
	needed := make(map[string]bool)
	for _, field := range Fields() {
		err := try(field)
		if err == nil {
			continue
		}
		exempt := false
		for pattern := range exemptions {
			if field.matches(pattern) {
				exempt = true
				needed[pattern] = true
			}
		}
		if !exempt {
			t.Errorf("schema.Work's field %s is not handled: %v.\n%s\nIf it is left out on purpose, add it to this test's exemptions, with the reason.", field, err, advice)
		}
	}
	for pattern, reason := range exemptions {
		assert.True(t, needed[pattern], "No field needs the exemption %q. Delete it.", pattern)
		assert.NotEmpty(t, reason, "The exemption %q needs a reason.", pattern)
	}
}

// CheckView fails the test unless the fields that a provider's view can hold
// are exactly those that it is meant to take.
func CheckView(t *testing.T, view func(*schema.Work) *schema.Work, takes ...Field) {
	t.Helper()
	held := make(map[Field]bool)
	for _, field := range Fields() {
		for _, w := range []*schema.Work{field.Set(), field.Unset()} {
			findFilled(reflect.ValueOf(view(w)), "", held)
		}
	}
	for field := range held {
		if !slices.Contains(takes, field) {
			t.Errorf("The view holds %s, so a change to it would send the work again.\n"+
				"If the registry is not sent it, have the view list the fields that it takes instead of copying a struct. If it is, add it to this test.", field)
		}
	}
	for _, field := range takes {
		assert.True(t, held[field], "The view does not hold %s, so a change to it would never be sent.", field)
	}
}

func findFilled(v reflect.Value, at Field, filled map[Field]bool) {
	switch {
	case isEmpty(v):
	case v.Kind() == reflect.Pointer:
		findFilled(v.Elem(), at, filled)
	case v.Kind() == reflect.Slice:
		for i := range v.Len() {
			findFilled(v.Index(i), at, filled)
		}
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			findFilled(v.Field(i), at.child(v.Type().Field(i).Name), filled)
		}
	default:
		filled[at] = true
	}
}
