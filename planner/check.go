package planner

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"cantus/internal/codes"
	"cantus/internal/generic/parallel"
	"cantus/schema"
)

const (
	// maxDecisionReason is the longest message that a decision can carry.
	maxDecisionReason = 200
	// maxWorkProblems bounds what one provider says of one work, since a bad
	// split repeats its problems in each of its works.
	maxWorkProblems = 25
)

// Check returns, offline, what the providers would refuse in a catalogue. A
// provider's rules apply only to the works that are registered with it, and a
// work that hold_until_valid keeps from it is no error.
func Check(c *schema.Catalog, providers []Provider) []schema.Problem {
	names := make([]string, len(providers))
	database, production := "", false
	for i, provider := range providers {
		names[i] = provider.Registry().Scope.Provider
		production = production || provider.Registry().Realm == Production
		if _, ok := provider.(Database); ok && database == "" {
			database = names[i]
		}
	}
	problems := parallel.Collect(c.Works, func(w *schema.Work) (problems []schema.Problem) {
		for i, provider := range providers {
			if w.RegistersWith(names[i]) {
				problems = append(problems, checkWork(provider, names[i], w)...)
			}
		}
		if production {
			problems = append(problems, checkSimulated(w.Place, append(w.Refs(), schema.Ref{ISWC: w.ISWC}))...)
		}
		if database != "" && w.RegistersWith(database) {
			problems = append(problems, checkRefs(c, database, w.Place, w.Refs())...)
		}
		if slices.Contains(w.AlreadyRegistered, database) {
			problems = append(problems, w.At("already_registered").Errorf("Provider can be searched",
				"Leave %q out: a work that is already there is found by its code and adopted.", database))
		}
		return problems
	})
	for _, m := range c.Merges {
		if database == "" {
			problems = append(problems, m.Place.Errorf("No provider for merges", "Only a registry that assigns ISWCs can merge works, and none is configured."))
			continue
		}
		refs := append([]schema.Ref{m.Preferred}, m.Duplicates...)
		problems = append(problems, checkRefs(c, database, m.Place, refs)...)
		if production {
			problems = append(problems, checkSimulated(m.Place, refs)...)
		}
	}
	for _, d := range c.Decisions {
		if database == "" {
			problems = append(problems, d.Place.Errorf("No provider for decisions", "Only a registry that assigns ISWCs has workflow tasks, and none is configured."))
		}
		if n := utf8.RuneCountInString(d.Reason); n > maxDecisionReason {
			problems = append(problems, d.Place.At("reason").Errorf("Reason too long", "It has %d characters, and a decision can carry %d.", n, maxDecisionReason))
		}
	}
	return problems
}

// checkWork applies one provider's rules, and says how else to get past an error.
func checkWork(provider Provider, name string, w *schema.Work) []schema.Problem {
	problems := provider.Check(w)
	if w.MayBeHeldFrom(name) && slices.ContainsFunc(problems, isError) {
		return nil
	}
	problems = problems[:min(len(problems), maxWorkProblems)]
	for i := range problems {
		if isError(problems[i]) {
			problems[i].Detail += fmt.Sprintf(
				" To send the rest meanwhile, add hold_until_valid = [%q] to the work. If it is never to go there, leave %q out of its register_with.", name, name)
		}
	}
	return problems
}

// checkSimulated warns of ISWCs that may have been copied from a rehearsal. It
// cannot refuse them, because CISAC has not set that range aside.
func checkSimulated(place schema.Place, refs []schema.Ref) (problems []schema.Problem) {
	for _, ref := range refs {
		if strings.HasPrefix(string(ref.ISWC), codes.SimulatedISWC) {
			problems = append(problems, place.Warnf("ISWC may be a simulated one",
				"%s starts with %s, as those of the simulator do. If it came from a rehearsal, remove it before it reaches production.", ref.ISWC, codes.SimulatedISWC))
		}
	}
	return problems
}

// checkRefs reports references to works that will never have an ISWC.
func checkRefs(c *schema.Catalog, database string, place schema.Place, refs []schema.Ref) (problems []schema.Problem) {
	for _, ref := range refs {
		if w := c.Work(ref.Code); w != nil && w.ISWC == "" && !w.RegistersWith(database) {
			problems = append(problems, place.Errorf("Reference to a work without an ISWC",
				"%s declares no iswc, and its register_with leaves out %q, so it will not be given one.", w.Address(), database))
		}
	}
	return problems
}
