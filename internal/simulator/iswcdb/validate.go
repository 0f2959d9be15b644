package iswcdb

import (
	"slices"
	"strings"

	"cantus/internal/simulator/checkdigit"
)

// initialRules are the rules that need no stored data, in the order applied.
// Those that the wire format enforces are in the tags of Submission.
var initialRules = [...]struct {
	code   int
	broken func(Submission) bool
}{
	{103, func(s Submission) bool { return !ValidAgency(s.Agency) }},                                       // IV/10
	{138, func(s Submission) bool { return s.SourceDB < 1 || s.SourceDB > 999 }},                           // IV/12
	{136, func(s Submission) bool { return blank(s.WorkCode) }},                                            // IV/11
	{109, func(s Submission) bool { return blank(s.OriginalTitle) }},                                       // IV/05
	{109, anyTitle(func(t Title) bool { return blank(t.Title) })},                                          // IV/05
	{110, anyTitle(func(t Title) bool { return t.Type == "OT" })},                                          // IV/06
	{104, func(s Submission) bool { return len(s.InterestedParties) == 0 }},                                // IV/02
	{102, anyParty(func(p Party) bool { return p.NameNumber == 0 })},                                       // IV/19
	{134, anyParty(func(p Party) bool { return p.NameNumber < 0 })},                                        // IV/20
	{137, anyParty(func(p Party) bool { return !checkdigit.ValidIPI(p.NameNumber) })},                      // MD/16
	{111, func(s Submission) bool { return !slices.ContainsFunc(s.InterestedParties, Party.creator) }},     // IV/07
	{141, func(s Submission) bool { return mistyped(s.PreferredISWC) || mistyped(s.ISWC) }},                // IV/15
	{121, func(s Submission) bool { return s.DerivedWorkType == "Composite" && len(s.DerivedFrom) == 0 }},  // IV/36
	{147, func(s Submission) bool { return s.DerivedWorkType == "Excerpt" && len(s.DerivedFrom) == 0 }},    // IV/38
	{120, func(s Submission) bool { return slices.Contains(s.DerivedFrom, Source{}) }},                     // IV/34
	{119, func(s Submission) bool { return slices.ContainsFunc(s.sourceISWCs(), mistyped) }},               // IV/34
	{123, func(s Submission) bool { return s.Disambiguation && s.DisambiguationReason == "" }},             // IV/40
	{124, func(s Submission) bool { return s.Disambiguation && len(s.DisambiguateFrom) == 0 }},             // IV/40
	{122, func(s Submission) bool { return slices.ContainsFunc(s.distinctISWCs(), mistyped) }},             // IV/40
	{126, func(s Submission) bool { return slices.ContainsFunc(s.Performers, Performer.nameless) }},        // IV/40
	{146, func(s Submission) bool { return slices.ContainsFunc(s.Instrumentation, Instrument.malformed) }}, // IV/40
}

func validate(s Submission) *Rejection {
	for _, rule := range initialRules {
		if rule.broken(s) {
			return Reject(rule.code)
		}
	}
	return nil
}

// ValidAgency reports whether code is a society code written as three digits.
func ValidAgency(code string) bool {
	return len(code) == 3 && checkdigit.Digits(code) && code != "000"
}

// CheckISWC applies IV/13 to IV/15 to an ISWC that is required.
func CheckISWC(iswc string) *Rejection {
	switch {
	case iswc == "":
		return Reject(107)
	case !checkdigit.ISWCShaped(iswc):
		return Reject(113)
	case !checkdigit.ValidISWC(iswc):
		return Reject(141)
	}
	return nil
}

func blank(s string) bool       { return strings.TrimSpace(s) == "" }
func mistyped(iswc string) bool { return iswc != "" && !checkdigit.ValidISWC(iswc) }

func (p Performer) nameless() bool { return blank(p.LastName) }

func (i Instrument) malformed() bool {
	return strings.Trim(i.Code, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") != ""
}

func anyTitle(is func(Title) bool) func(Submission) bool {
	return func(s Submission) bool { return slices.ContainsFunc(s.OtherTitles, is) }
}

func anyParty(is func(Party) bool) func(Submission) bool {
	return func(s Submission) bool { return slices.ContainsFunc(s.InterestedParties, is) }
}

func (s Submission) sourceISWCs() []string {
	var iswcs []string
	for _, source := range s.DerivedFrom {
		if source.ISWC != "" {
			iswcs = append(iswcs, source.ISWC)
		}
	}
	return iswcs
}

func (s Submission) distinctISWCs() []string {
	var iswcs []string
	for _, other := range s.DisambiguateFrom {
		iswcs = append(iswcs, other.ISWC)
	}
	return iswcs
}
