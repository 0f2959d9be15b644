package cwr

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"cantus/internal/format/cwr"
	"cantus/schema"
)

// speller puts text into the form that a field takes, and keeps a problem for
// whatever does not fit. So the view and the check of its text are one pass.
type speller struct {
	at       func(path string) schema.Place
	problems []schema.Problem
}

// text transliterates. The path, with its indexes, leads to the declaration.
func (s *speller) text(field cwr.Field, declared, path string, indexes ...any) string {
	return s.checked(field, declared, field.Spell(declared), path, indexes)
}

// code changes only the case, because to respell an identifier could make it another's.
func (s *speller) code(field cwr.Field, declared, path string, indexes ...any) string {
	upper := strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return r
		}
		return unicode.ToUpper(r)
	}, declared)
	return s.checked(field, declared, upper, path, indexes)
}

func (s *speller) checked(field cwr.Field, declared, spelt, path string, indexes []any) string {
	err := field.Check(spelt)
	if spelt == "" && declared != "" {
		err = errors.New("has no character that CWR can write")
	}
	if err != nil {
		s.problems = append(s.problems, s.at(fmt.Sprintf(path, indexes...)).Errorf("Text does not fit CWR", "%q %s.", declared, err))
	}
	return spelt
}
