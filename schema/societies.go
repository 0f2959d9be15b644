package schema

import (
	"fmt"
	"strconv"
	"strings"
	"sync"

	"cantus/internal/codes"
	"cantus/internal/suggest"
)

// Society is a CISAC society code, as three digits. The empty Society is none.
type Society string

// noSociety is the code of NS, which stands for no society.
const noSociety = "099"

// societyIndex is the table of societies, ready for looking up.
type societyIndex struct {
	nameOf map[string]string
	// codeOf is by every name, in compact form.
	codeOf map[string]string
	names  []string
}

var societies = sync.OnceValue(func() *societyIndex {
	index := &societyIndex{nameOf: map[string]string{}, codeOf: map[string]string{}}
	for _, society := range codes.Societies() {
		index.nameOf[society.Code] = society.Names[0]
		index.names = append(index.names, society.Names[0])
		for _, name := range society.Names {
			index.codeOf[compact(strings.ToUpper(name))] = society.Code
		}
	}
	return index
})

// ParseSociety reads a society's name or code, or both as in "101 - SOCAN". It
// also reads the names that a society had before.
func ParseSociety(text string) (Society, error) {
	index := societies()
	s := compact(strings.ToUpper(text))
	name := strings.TrimLeft(s, "0123456789")
	named := index.codeOf[name]
	code := named
	if name != s {
		number, _ := strconv.Atoi(s[:len(s)-len(name)])
		code = fmt.Sprintf("%03d", number)
	}
	switch {
	case index.nameOf[code] == "" || name != "" && named == "":
		return "", fmt.Errorf("%q is not the name or code of a society that Cantus knows%s", text, suggest.Clause(name, index.names))
	case name != "" && named != code:
		return "", fmt.Errorf("%q names two societies: code %s is %s", text, strings.TrimLeft(code, "0"), index.nameOf[code])
	case code == noSociety:
		return "", nil
	}
	return Society(code), nil
}

// Code returns the three digits that registries take; 099 for no society.
func (s Society) Code() string {
	if s == "" {
		return noSociety
	}
	return string(s)
}

// Name returns the society's short name, or its code if it has none here.
func (s Society) Name() string {
	if name := societies().nameOf[s.Code()]; name != "" {
		return name
	}
	return string(s)
}
