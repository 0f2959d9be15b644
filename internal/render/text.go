package render

import (
	"io"
	"slices"

	"cantus/planner"
	"cantus/schema"
)

const (
	itemIndent   = "  "
	detailIndent = "      "
)

// PlanText writes a plan for a terminal, without its warnings.
func PlanText(w io.Writer, plan *planner.Plan, style Style) error {
	p, r := newPrinter(w, style), newReview(plan.Changes, registriesOf(plan))
	drift := planDrift(plan)
	r.folds = style.foldsChanges(plan.Changes) || style.folds(len(drift))
	if len(plan.Changes) == 0 {
		p.line(p.Bold("No changes."), " ", nothingToDo(plan))
		if len(plan.Findings) > 0 {
			p.line()
		}
	}
	if files := r.failedFiles(plan.Findings); len(files) > 0 {
		p.heading(failedFilesHeading)
		for _, file := range files {
			p.line(itemIndent, p.Red("!"), " ", Clean(file))
		}
		p.line()
	}
	p.drift(r, drift)
	if len(plan.Changes) > 0 {
		for _, registry := range r.registries {
			p.changes(r, "Changes at "+registryHeading(registry), registry.Scope.Provider)
		}
		p.review(r)
		p.line(p.Bold("Plan:"), " ", tally(plan.Changes), ".")
		for _, provider := range plan.Providers {
			p.line(itemIndent, Clean(cost(provider)))
		}
	}
	p.foldNotice(r.folds)
	p.planStanding(plan)
	for _, notice := range planNotices(plan) {
		p.notice(notice)
	}
	p.notice(simulationNotice(r.registries...))
	return p.Flush()
}

func (p printer) heading(text string) {
	p.line(p.Bold(Clean(text)))
	p.line()
}

func (p printer) notice(text string) {
	if text != "" {
		p.line(p.Yellow(Clean(text)))
	}
}

func (p printer) drift(r *review, drift []drifted) {
	if len(drift) == 0 {
		return
	}
	p.heading("Drift: what has changed at the registries, outside Cantus")
	if r.folds {
		p.groupedDrift(r, drift)
		return
	}
	for _, d := range drift {
		p.finding(d, r.registry(d.Provider))
	}
}

// changes writes a provider's changes, under a heading if there are any.
func (p printer) changes(r *review, heading, provider string) {
	changes := slices.DeleteFunc(slices.Clone(r.changes), func(c *planner.Change) bool { return c.Provider != provider })
	if len(changes) == 0 {
		return
	}
	p.heading(heading)
	if r.folds {
		p.groupedChanges(changes)
	} else {
		p.eachChange(changes)
	}
}

func (p printer) eachChange(changes []*planner.Change) {
	var brief []*planner.Change
	for _, c := range changes {
		if onlyParties(c) {
			brief = append(brief, c)
		} else {
			p.change(c)
		}
	}
	if len(brief) == 0 {
		return
	}
	p.line(itemIndent, p.Yellow("~ update"), " ", Count(len(brief), "work"), ", only for the changes to parties below")
	for _, c := range brief {
		p.line(detailIndent, Clean(labelOf(c)))
	}
	p.line()
}

func (p printer) action(action planner.Action) string {
	mark := markOf(action)
	return mark.paint(p.Style, mark.symbol+" "+Clean(string(action)))
}

func (p printer) change(c *planner.Change) {
	p.line(itemIndent, p.action(c.Action), " ", p.Bold(Clean(labelOf(c))))
	for _, note := range notes(c) {
		p.line(detailIndent, Clean(note))
	}
	for _, d := range c.Diff() {
		if !shownWithParty(c, d) {
			p.difference(detailIndent, d, "")
		}
	}
	p.line()
}

// notes are the sentences that go with a change.
func notes(c *planner.Change) (sentences []string) {
	if c.Drift != nil && isDrift(*c.Drift) {
		sentences = append(sentences, "Drift: it "+drifted{Finding: c.Drift}.wording().happened+".")
	}
	if c.Note != "" {
		sentences = append(sentences, c.Note)
	}
	for _, d := range c.Differences {
		if shownWithParty(c, d) {
			return append(sentences, "The changes to parties apply here too.")
		}
	}
	return sentences
}

func (p printer) difference(indent string, d schema.Difference, suffix string) {
	p.line(indent, p.Difference(d), suffix)
}

// Difference writes a difference as one clean line.
func (s Style) Difference(d schema.Difference) string {
	symbol := s.Yellow("~")
	switch {
	case d.Before == "":
		symbol = s.Green("+")
	case d.After == "":
		symbol = s.Red("-")
	}
	return symbol + " " + Clean(pathOf(d)) + ": " + Clean(values(d))
}

// finding names the registry unless that is empty.
func (p printer) finding(d drifted, registry string) {
	if registry != "" {
		registry += ": "
	}
	p.line(itemIndent, p.Yellow("*"), " ", p.Bold(Clean(registry+d.headline())))
	for _, difference := range d.Differences {
		p.difference(detailIndent, difference, "")
	}
	if d.Note != "" {
		p.line(detailIndent, "Note: ", Clean(d.Note))
	}
	p.line(detailIndent, Clean(d.advice()))
	p.line()
}

func (p printer) review(r *review) {
	if len(r.parties) > 0 {
		p.heading(partiesHeading)
		for _, party := range r.parties {
			p.difference(itemIndent, party.Difference, " ("+Clean(r.reach(party))+")")
		}
		p.line()
	}
	if len(r.dangers) > 0 {
		p.heading(dangersHeading)
		if r.folds {
			p.groupedDangers(r)
		} else {
			p.eachDanger(r, r.dangers)
		}
		p.line()
	}
	if len(r.movements) > 0 {
		p.heading(sharesHeading)
		var rows [][]string
		for _, m := range r.movements {
			holder, change := m.holder, m.change()
			for _, name := range m.someNames(r.namesShown(p.Detail)) {
				rows = append(rows, []string{holder, change, name})
				holder, change = "", ""
			}
		}
		p.table(itemIndent, []string{"Who", "Share of the work", "In"}, rows)
		p.line()
	}
}

func (p printer) eachDanger(r *review, dangers []*danger) {
	for _, d := range dangers {
		p.line(itemIndent, p.Red("! "+d.heading()+":"), " ", Clean(r.explain(d)))
	}
}

const (
	partiesHeading = "Changes to parties"
	dangersHeading = "Dangerous: check before going ahead"
	sharesHeading  = "Who gains and who loses"
)
