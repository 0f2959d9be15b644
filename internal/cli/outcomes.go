package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
)

// printReport prints what an apply did, and reports whether that was everything.
func (w *loaded) printReport(report *planner.Report, failure error) (complete bool) {
	if len(report.Outcomes) == 0 {
		return true
	}
	out := bufio.NewWriter(w.Stdout)
	style := w.style(w.Stdout)
	counts := map[planner.Fate]int{}
	var problems []schema.Problem
	var registry planner.Registry
	for _, outcome := range report.Outcomes {
		counts[outcome.Fate]++
		if outcome.Fate == planner.Stopped {
			continue
		}
		c := outcome.Change
		if registry.Scope.Provider != c.Provider {
			registry = w.registry(c.Provider)
			fmt.Fprintf(out, "\n%s\n", style.Bold(describe(registry)))
		}
		line := render.Clean(fmt.Sprintf("%s %s: %s", c.Action, c.Address, outcome.Answer))
		switch outcome.Fate {
		case planner.Rejected:
			line = style.Red(render.Clean(fmt.Sprintf("%s %s: rejected, %s", c.Action, c.Address, outcome.Rejection)))
			problems = append(problems, w.rejectionProblem(registry, outcome))
		case planner.Blocked:
			line = style.Yellow(render.Clean(fmt.Sprintf("%s %s: not sent, because %s", c.Action, c.Address, outcome.Answer)))
		case planner.Unconfirmed:
			line = style.Yellow(line)
		default:
			problems = append(problems, replyProblems(registry, outcome)...)
			problems = append(problems, w.matchProblems(registry, outcome)...)
		}
		fmt.Fprintf(out, "  %s\n", line)
	}
	if len(report.Submissions) > 0 {
		fmt.Fprintln(out)
	}
	for _, file := range report.Submissions {
		fate := "received: confirmation " + file.Confirmation
		if file.Status == planner.FileDelivered {
			fate = "put in its folder"
		}
		fmt.Fprintln(out, render.Clean(fmt.Sprintf("%s, with %s, was %s. `cantus status` follows it.", file.Name, render.Count(file.Works, "work"), fate)))
	}
	complete = counts[planner.Applied] == len(report.Outcomes) && failure == nil
	fmt.Fprintf(out, "\n%s\n", style.Bold(w.applySummary(counts, complete)))
	_ = out.Flush() // All is recorded, and `cantus log` can show it again.
	w.report(problems)
	return complete
}

func (w *loaded) registry(name string) planner.Registry {
	return w.Providers[slices.IndexFunc(w.Providers, func(p planner.Provider) bool { return p.Registry().Scope.Provider == name })].Registry()
}

func (w *loaded) applySummary(counts map[planner.Fate]int, complete bool) string {
	parts := []string{render.Count(counts[planner.Applied], "change") + " applied"}
	for _, other := range []struct {
		fate planner.Fate
		word string
	}{{planner.Rejected, "rejected"}, {planner.Unconfirmed, "not yet confirmed"}, {planner.Blocked, "blocked"}, {planner.Stopped, "left for the next apply"}} {
		if n := counts[other.fate]; n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", other.word))
		}
	}
	summary := "Apply complete: "
	if !complete {
		summary = "Apply incomplete: "
	}
	summary += strings.Join(parts, ", ") + "."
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
	summary := fmt.Sprintf("%s rejected %s", registry.Title, c.Address)
	if rejection.Code != "" {
		summary += " with error " + rejection.Code
	}
	return place.Errorf(summary, "%s", strings.TrimSpace(fmt.Sprintf("%s The registry said: %q.\n\n%s", rejection.Meaning, rejection.Message, rejection.Advice)))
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
