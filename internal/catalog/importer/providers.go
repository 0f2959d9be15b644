package importer

import (
	"slices"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/generic/lists"
	"cantus/schema"
)

// chooseProviders holds a new work back from the registries that would refuse it.
// A declared work's changes would then stop reaching the registry, so it rejects
// a change that such a provider would refuse instead, unless the work is known
// only from downloads, or [revealsRights] holds.
func (im *importer) chooseProviders(input *inputWork, current, w *schema.Work) {
	var refusing []string
	for _, c := range im.Checks {
		if !w.RegistersWith(c.Provider) {
			continue
		}
		switch broken := brokenRules(c.Check(asJudged(input, current, w, c.Provider))); {
		case broken == nil:
		case current == nil:
			refusing = append(refusing, c.Provider)
			for _, rule := range broken {
				input.Warn(source.Headed("hold_until_valid keeps the work back until it is corrected. Held from "+c.Provider+": "+rule.Cause.Heading, rule.Particulars()))
			}
		case errorText(c.Check(current)) != "":
			refusing = append(refusing, c.Provider)
		case revealsRights(c, current, w):
			w.HoldUntilValid = lists.AppendNew(slices.Clip(w.HoldUntilValid), c.Provider)
			input.warn("hold_until_valid keeps the work's changes from %s, which cannot be told what the file says of collection. %s", source.Kind(c.Provider), together(broken))
		case input.group.isProvisional():
			refusing = append(refusing, c.Provider)
			w.HoldUntilValid = lists.AppendNew(slices.Clip(w.HoldUntilValid), c.Provider)
			input.warn("hold_until_valid keeps the work back from %s, which would refuse what the download adds. %s", source.Kind(c.Provider), together(broken))
		default:
			input.fail("%s is registered with %s, which would refuse it so changed. %s", current.Address(), source.Kind(c.Provider), together(broken))
		}
	}
	if current == nil && refusing != nil {
		w.HoldUntilValid = refusing
	}
	for _, name := range im.AlreadyRegistered {
		// A held work is to be sent once it is corrected, and the mark would prevent that.
		if w.RegistersWith(name) && !slices.Contains(refusing, name) && !input.Refused && !slices.Contains(w.AlreadyRegistered, name) {
			w.AlreadyRegistered = append(slices.Clip(w.AlreadyRegistered), name)
		}
	}
}

// dropNeedlessHolds takes off the holds that an earlier import gave a work, once it
// has gained what it lacked, so that it is as if its files had come together.
func (im *importer) dropNeedlessHolds(w *schema.Work) {
	w.HoldUntilValid = lists.NilIfEmpty(slices.DeleteFunc(slices.Clone(w.HoldUntilValid), func(provider string) bool {
		return slices.ContainsFunc(im.Checks, func(c Check) bool { return c.Provider == provider && errorText(c.Check(w)) == "" })
	}))
}

// asJudged returns a new work with a hold already on it, if nothing says which of its
// publishers is ours. A registry that would take it with a warning then has it wait.
func asJudged(input *inputWork, current, w *schema.Work, provider string) *schema.Work {
	if current != nil || !input.ControlUnknown {
		return w
	}
	held := *w
	held.HoldUntilValid = []string{provider}
	return &held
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

// brokenRules returns a finding for each distinct error among problems. Its cause
// is the rule, which the problem's summary names.
func brokenRules(problems []schema.Problem) (broken []source.Finding) {
	for _, p := range problems {
		if !p.Warning {
			broken = lists.AppendNew(broken, source.Headed(p.Summary, p.Detail))
		}
	}
	return broken
}

// together makes one finding of several, with the cause of the first.
func together(findings []source.Finding) (all source.Finding) {
	for i, f := range findings {
		if i == 0 {
			all = f
		} else {
			all.Text += " " + f.Text
		}
	}
	return all
}

// errorText returns the errors among problems as one line, or "" if there are none.
func errorText(problems []schema.Problem) string { return together(brokenRules(problems)).Text }
