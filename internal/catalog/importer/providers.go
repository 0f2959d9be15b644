package importer

import (
	"fmt"
	"slices"
	"strings"

	"cantus/schema"
)

// chooseProviders holds a new work back from the registries that would refuse it.
// It never holds a declared work, whose changes would then stop reaching a
// registry. It rejects a change that such a provider would refuse instead.
func (im *importer) chooseProviders(input *inputWork, current, w *schema.Work) {
	var refusing, causes []string
	for _, c := range im.Checks {
		if !w.RegistersWith(c.Provider) {
			continue
		}
		switch cause := errorText(c.Check(w)); {
		case cause == "":
		case current == nil || errorText(c.Check(current)) != "":
			refusing = append(refusing, c.Provider)
			causes = append(causes, fmt.Sprintf("Held from %s: %s", c.Provider, cause))
		default:
			input.fail("%s is registered with %s, which would refuse it so changed. %s", current.Address(), c.Provider, cause)
		}
	}
	if current == nil && refusing != nil {
		w.HoldUntilValid = refusing
		input.warn("hold_until_valid keeps the work back until it is corrected. %s", strings.Join(causes, " "))
	}
	for _, name := range im.AlreadyRegistered {
		// A held work is to be sent once it is corrected, and the mark would prevent that.
		if w.RegistersWith(name) && !slices.Contains(refusing, name) && !input.Refused && !slices.Contains(w.AlreadyRegistered, name) {
			w.AlreadyRegistered = append(slices.Clip(w.AlreadyRegistered), name)
		}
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
