package importer

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"cantus/schema"
)

// chooseProviders leaves a new work out of the registries that would refuse it. It
// never takes a provider away from a declared work, because that would withdraw
// the work. It rejects a change that such a provider would refuse instead.
func (im *importer) chooseProviders(input *inputWork, current, w *schema.Work) {
	accepting := []string{}
	var refusals []refusal
	for _, c := range im.Checks {
		if !w.RegistersWith(c.Provider) {
			continue
		}
		switch cause := errorText(c.Check(w)); {
		case cause == "":
			accepting = append(accepting, c.Provider)
		case current == nil:
			refusals = append(refusals, refusal{c.Provider, cause})
		case errorText(c.Check(current)) == "":
			input.fail("%s is registered with %s, which would refuse it so changed. %s", current.Address(), c.Provider, cause)
		}
	}
	input.warnOfRefusals(refusals, len(accepting) > 0)
	if current == nil && (len(accepting) < len(im.Checks) || w.RegisterWith != nil) {
		w.RegisterWith = accepting
	}
	for _, name := range im.AlreadyRegistered {
		if w.RegistersWith(name) && !input.Refused && !slices.Contains(w.AlreadyRegistered, name) {
			w.AlreadyRegistered = append(slices.Clip(w.AlreadyRegistered), name)
		}
	}
}

// leaveOutAdvice matches a provider's advice to leave it out of register_with.
var leaveOutAdvice = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`, or leave [^.]*register_with[^.]*\.`) })

// refusal is why a provider would not take a new work.
type refusal struct{ provider, cause string }

func (input *inputWork) warnOfRefusals(refusals []refusal, goesElsewhere bool) {
	var causes []string
	for _, r := range refusals {
		if goesElsewhere {
			input.warn("register_with leaves out %s. %s", r.provider, r.cause)
			continue
		}
		// That advice is no use for a work that already goes nowhere.
		cause := leaveOutAdvice().ReplaceAllString(r.cause, ".")
		causes = append(causes, "Not to "+r.provider+": "+cause)
	}
	if len(causes) > 0 {
		input.warn("the work goes to no registry until it is corrected and its register_with = [] is deleted. %s", strings.Join(causes, " "))
	}
}

// errorText returns the errors among problems as one line, or "" if there are none.
func errorText(problems []schema.Problem) string {
	var causes []string
	for _, p := range problems {
		cause := p.Summary + ": " + p.Detail
		if !p.Warning && !slices.Contains(causes, cause) {
			causes = append(causes, cause)
		}
	}
	return strings.Join(causes, " ")
}
