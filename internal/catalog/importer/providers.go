package importer

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/schema"
)

// chooseProviders holds a new work back from the registries that would refuse it.
// A declared work's changes would then stop reaching the registry, so it rejects
// a change that such a provider would refuse instead, but see [revealsRights].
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
		case revealsRights(c, current, w):
			w.HoldUntilValid = lists.AppendNew(slices.Clip(w.HoldUntilValid), c.Provider)
			input.warn("hold_until_valid keeps the work's changes from %s, which cannot be told what the file says of collection. %s", c.Provider, cause)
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

// revealsRights reports whether a provider's only objection is to rights that
// the declared work did not state. The file then says what was true all along,
// and to reject it would keep the catalogue from ever knowing.
func revealsRights(c Check, current, w *schema.Work) bool {
	declared := schema.Work{Writers: current.Writers, Publishers: current.Publishers}
	if declared.StatesRights() {
		return false
	}
	performing := *w
	performing.Writers = slices.Clone(w.Writers)
	performing.Publishers = slices.Clone(w.Publishers)
	for i := range performing.Writers {
		performing.Writers[i].Rights = nil
	}
	for i := range performing.Publishers {
		performing.Publishers[i].Rights = nil
	}
	return errorText(c.Check(&performing)) == ""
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
