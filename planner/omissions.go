package planner

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/parallel"
	"cantus/schema"
	"cantus/state"
)

// checkOmissions reports each recorded work that the catalogue no longer
// mentions. To delete it would let a lost file withdraw a thousand works.
func (d *draft) checkOmissions(b *book) {
	if d.selection != nil {
		return
	}
	// A code that has a removed block is present, and true if that applies here.
	removed := map[string]bool{}
	for _, r := range d.Catalog.Removals {
		removed[r.Code] = removed[r.Code] || r.AppliesTo(b.name())
	}
	d.problems = append(d.problems, parallel.Collect(b.ledger.Codes(), func(code string) []schema.Problem {
		w := d.Catalog.Work(code)
		if removed[code] || w != nil && w.RegistersWith(b.name()) {
			return nil
		}
		if w != nil {
			return []schema.Problem{w.At("register_with").Errorf("Provider dropped from a registered work",
				"%s is registered with %s, and nothing is withdrawn by omission. Put %q back in register_with, or add:\n\n%s",
				w.Address(), b.registry.Title, b.name(), removedBlock(code, []string{b.name()}))}
		}
		_, elsewhere := removed[code]
		return []schema.Problem{d.omitted(b, code, elsewhere)}
	})...)
}

// omitted is worded alike for every provider, so that it is shown once.
func (d *draft) omitted(b *book, code string, removedElsewhere bool) schema.Problem {
	name := fmt.Sprintf("Work %q", code)
	if record, err := b.ledger.Record(code); err == nil {
		name += " (" + record.Address + ")"
	}
	if w := d.Catalog.WorkAnyCase(code); w != nil {
		return w.At("code").Errorf("Work code has changed case",
			"%s is registered with its code written that way, and a registry may take %q for another work. Restore the code.", name, w.Code)
	}
	var from []string
	if removedElsewhere {
		from = []string{b.name()}
	}
	return schema.Place{}.Errorf("Registered work is no longer declared",
		"%s is in state, but no block has that code, and nothing is withdrawn by omission. Restore its block, or add:\n\n%s", name, removedBlock(code, from))
}

// removedBlock is the block to paste, indented so that it is shown as it is.
func removedBlock(code string, from []string) string {
	block := string(hcledit.Removal(&schema.Removal{Code: code, Reason: "clerical error", From: from}))
	block = strings.Replace(block, `"clerical error"`, `"clerical error" # or forget = true, to send nothing`, 1)
	return "  " + strings.ReplaceAll(strings.TrimSpace(block), "\n", "\n  ")
}

// checkUnconfigured reports state whose provider block has gone, which drops
// that provider from every work at once.
func (d *draft) checkUnconfigured(ctx context.Context) error {
	scopes, err := d.Store.Scopes(ctx)
	if err != nil {
		return err
	}
	for _, scope := range scopes {
		if slices.ContainsFunc(d.books, func(b *book) bool {
			// Another environment is a rehearsal, and expected.
			ours := b.registry.Scope
			return ours == scope || ours.Provider == scope.Provider && ours.Environment != scope.Environment
		}) {
			continue
		}
		ledger, err := d.Store.Load(ctx, scope)
		if err != nil {
			return err
		}
		if ledger.Len() > 0 {
			d.problems = append(d.problems, d.unconfigured(scope, ledger.Len()))
		}
	}
	return nil
}

// unconfigured is an error for a provider that has left an environment which
// the catalogue still uses. Another account, or a leftover of a rehearsal,
// gets a warning.
func (d *draft) unconfigured(scope state.Scope, works int) schema.Problem {
	problem := schema.Place{}.Errorf("State without a provider",
		"State records works for %s (%d in all), but no provider block has that name and account, and nothing is dropped by omission. "+
			"Restore the block. To let the works go, then apply a removed block for each with from = [%q]; or delete that scope from state.", scope, works, scope.Provider)
	problem.Warning = d.selection != nil ||
		slices.ContainsFunc(d.books, func(b *book) bool { return b.name() == scope.Provider }) ||
		!slices.ContainsFunc(d.books, func(b *book) bool { return b.registry.Scope.Environment == scope.Environment })
	return problem
}
