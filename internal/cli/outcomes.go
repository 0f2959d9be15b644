package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
)

// printReport prints what an apply did, and reports whether that was everything.
func (w *loaded) printReport(report *planner.Report, failure error) (complete bool) {
	if len(report.Outcomes) == 0 {
		return true
	}
	var problems []schema.Problem
	var providers []string
	complete = failure == nil
	for _, outcome := range report.Outcomes {
		complete = complete && outcome.Fate == planner.Applied
		providers = lists.AppendNew(providers, outcome.Change.Provider)
		problems = append(problems, w.outcomeProblems(outcome)...)
	}
	style := w.style(w.Stdout)
	abridged := false
	for _, provider := range providers {
		outcomes := slices.DeleteFunc(slices.Clone(report.Outcomes), func(o *planner.Outcome) bool { return o.Change.Provider != provider })
		abridged = render.OutcomesText(w.Stdout, describe(w.registry(provider)), outcomes, style) || abridged
	}
	if abridged || len(report.Submissions) > 0 {
		w.printf("")
	}
	for _, file := range report.Submissions {
		fate := "received: confirmation " + file.Confirmation
		if file.Status == planner.FileDelivered {
			fate = "put in its folder"
		}
		w.printf("%s, with %s, was %s. `cantus status` follows it.", file.Name, render.Count(file.Works, "work"), fate)
	}
	if abridged {
		w.printf("`cantus list` shows each work with its ISWC, and `cantus log` each answer.")
	}
	w.printf("")
	w.title(w.applySummary(report.Outcomes, complete))
	w.report(problems)
	return complete
}

// outcomeProblems returns the errors and warnings that go with an outcome.
func (w *loaded) outcomeProblems(outcome *planner.Outcome) []schema.Problem {
	registry := w.registry(outcome.Change.Provider)
	switch outcome.Fate {
	case planner.Rejected:
		return []schema.Problem{w.rejectionProblem(registry, outcome)}
	case planner.Applied:
		warnings := append(replyProblems(registry, outcome), w.matchProblems(registry, outcome)...)
		// No later command repeats these, so none may be lost in a group.
		for i := range warnings {
			warnings[i].Cause = schema.Cause(warnings[i].Summary + ": " + outcome.Change.Address)
		}
		return warnings
	default:
		return nil
	}
}

func (w *loaded) registry(name string) planner.Registry {
	return w.Providers[slices.IndexFunc(w.Providers, func(p planner.Provider) bool { return p.Registry().Scope.Provider == name })].Registry()
}

func (w *loaded) applySummary(outcomes []*planner.Outcome, complete bool) string {
	summary := "Apply complete: "
	if !complete {
		summary = "Apply incomplete: "
	}
	summary += render.OutcomeTally(outcomes) + "."
	if !slices.ContainsFunc(w.Providers, func(p planner.Provider) bool { return !p.Registry().IsSimulated() }) {
		summary += " This was simulated: no real registry was called."
	}
	return summary
}

func (w *loaded) rejectionProblem(registry planner.Registry, outcome *planner.Outcome) schema.Problem {
	c, rejection := outcome.Change, outcome.Rejection
	place := c.Place.At(rejection.Path)
	if work := w.Catalog.Work(c.Code); work != nil && c.View != nil {
		place = work.At(rejection.Path)
	}
	withCode := ""
	if rejection.Code != "" {
		withCode = " with error " + rejection.Code
	}
	detail := fmt.Sprintf("%s The registry said: %q.\n\n%s", rejection.Meaning, rejection.Message, rejection.Advice)
	problem := place.Errorf(registry.Title+" rejected "+c.Address+withCode, "%s", strings.TrimSpace(detail))
	problem.Cause = schema.Cause(registry.Title + " rejected a change" + withCode)
	return problem
}

// matchProblems says what the registry took a new work to be, or to resemble.
func (w *loaded) matchProblems(registry planner.Registry, outcome *planner.Outcome) []schema.Problem {
	if len(outcome.Matches) == 0 {
		return nil
	}
	c := outcome.Change
	var others, names []string
	for _, match := range outcome.Matches {
		// A work of ours is named as such, which holds in every environment.
		other := `"` + string(match.ISWC) + `"`
		if work := w.Catalog.Work(match.Code); work != nil {
			other = work.Address()
		}
		if match.ISWC == outcome.ISWC {
			return []schema.Problem{c.Place.Warnf("Work attached to an existing ISWC",
				"%s took %s for the work that it knows as %s, %q. If they are different works, add this to the work, and the next apply gives it an ISWC of its own:\n\n%s",
				registry.Title, c.Address, match.ISWC, cmp.Or(match.Title, c.Title), disambiguationBlock(other))}
		}
		others = append(others, other)
		names = append(names, fmt.Sprintf("%s, %q", match.ISWC, match.Title))
	}
	return []schema.Problem{c.Place.Warnf("Work resembles others",
		"%s gave %s its own ISWC, %s, but reports potential matches: %s. If one is the same work, a merge block joins them. If not, this keeps them apart:\n\n%s",
		registry.Title, c.Address, outcome.ISWC, strings.Join(names, "; "), disambiguationBlock(others...))}
}

// disambiguationBlock is the block, indented for a work, that keeps it apart
// from others, each given as HCL.
func disambiguationBlock(others ...string) string {
	return "  disambiguation {\n    reason = \"DIT\" # or DIA, DIE, DIC, DIP, DIV\n    from   = [" + strings.Join(others, ", ") + "]\n  }"
}
