package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// causeKey is equal for the works that one line of a summary tells of.
type causeKey struct {
	status StandingStatus
	code   string
	// name is the rule that holds the works, or else their whole reason.
	name string
}

// causeList gathers the works that need a person at one registry.
type causeList struct {
	causes []Cause
	index  map[causeKey]int
	// varied marks the causes whose works have reasons in different words.
	varied map[causeKey]bool
	// limit is the most works that a cause names.
	limit int
}

func newCauseList(limit int) *causeList {
	return &causeList{index: map[causeKey]int{}, varied: map[causeKey]bool{}, limit: limit}
}

// addWork counts a held work under each rule that holds it, whichever party or
// figure breaks the rule, and any other work under its reason.
func (l *causeList) addWork(standing *WorkStanding, name *WorkName, rules []brokenRule) {
	remark, isHold := strings.CutPrefix(standing.Reason, holdReason(rules))
	if rules == nil || !isHold {
		l.add(causeKey{standing.Status, standing.Code, standing.Reason}, standing.Reason, name)
		return
	}
	for i, rule := range rules {
		same := func(other brokenRule) bool { return other.name == rule.name }
		if slices.IndexFunc(rules, same) < i {
			continue
		}
		breaches := slices.DeleteFunc(slices.Clone(rules), func(other brokenRule) bool { return !same(other) })
		l.add(causeKey{status: standing.Status, name: rule.name}, holdReason(breaches)+remark, name)
	}
}

func (l *causeList) add(key causeKey, reason string, name *WorkName) {
	at, known := l.index[key]
	if !known {
		at = len(l.causes)
		l.index[key] = at
		l.causes = append(l.causes, Cause{Status: key.status, Code: key.code, Reason: reason})
	}
	cause := &l.causes[at]
	if cause.Reason != reason {
		l.varied[key] = true
	}
	cause.Count++
	if len(cause.Works) < l.limit {
		cause.Works = append(cause.Works, *name)
	}
}

// commonestFirst returns the causes. One whose words vary has its first work's as an example.
func (l *causeList) commonestFirst() []Cause {
	causes := slices.Clone(l.causes)
	for key := range l.varied {
		cause := &causes[l.index[key]]
		example := strings.ReplaceAll(cause.Reason, key.name+": ", "")
		cause.Reason = fmt.Sprintf("%s. The details differ from work to work. For the first: %s", key.name, example)
	}
	slices.SortStableFunc(causes, func(x, y Cause) int { return cmp.Compare(y.Count, x.Count) })
	return causes
}
