package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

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
	removed := map[string]bool{}
	for _, r := range d.removals(b) {
		removed[r.Code] = true
	}
	d.problems = append(d.problems, parallel.Collect(b.ledger.Codes(), func(code string) []schema.Problem {
		w := d.Catalog.Work(code)
		if removed[code] || w != nil && w.RegistersWith(b.name()) {
			return nil
		}
		if w != nil {
			return []schema.Problem{w.At("register_with").Errorf("Provider dropped from a registered work",
				"%s is registered with %s, and nothing is withdrawn by omission. Put %q back in register_with, or add:\n\n%s",
				w.Address(), b.registry.Title, b.name(), removedBlock(code, b.name()))}
		}
		return []schema.Problem{d.omitted(b, code)}
	})...)
}

// omitted is worded alike for every provider, so that it is shown once.
func (d *draft) omitted(b *book, code string) schema.Problem {
	name := fmt.Sprintf("Work %q", code)
	if record, err := b.ledger.Record(code); err == nil {
		name += " (" + record.Address + ")"
	}
	if w := d.Catalog.WorkAnyCase(code); w != nil {
		return w.At("code").Errorf("Work code has changed case",
			"%s is registered with its code written that way, and a registry may take %q for another work. Restore the code.", name, w.Code)
	}
	from := ""
	if slices.ContainsFunc(d.Catalog.Removals, func(r *schema.Removal) bool { return r.Code == code }) {
		from = b.name()
	}
	return schema.Place{}.Errorf("Registered work is no longer declared",
		"%s is in state, but no block has that code, and nothing is withdrawn by omission. Restore its block, or add:\n\n%s", name, removedBlock(code, from))
}

func removedBlock(code, provider string) string {
	quote := func(s string) []byte { return hclwrite.TokensForValue(cty.StringVal(s)).Bytes() }
	var block strings.Builder
	fmt.Fprintf(&block, "  removed {\n    code   = %s\n", quote(code))
	block.WriteString("    reason = \"clerical error\" # or forget = true, to send nothing\n")
	if provider != "" {
		fmt.Fprintf(&block, "    from   = [%s]\n", quote(provider))
	}
	return block.String() + "  }"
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
			d.warn(schema.Place{}, "State without a provider",
				"State records works for %s (%d in all), but no provider block has that name and account. They stay registered, and are not kept up to date. "+
					"To let them go, restore the block and apply a removed block for each, with from = [%q].", scope, ledger.Len(), scope.Provider)
		}
	}
	return nil
}

// removals returns the selected removals that a provider has yet to carry out.
func (d *draft) removals(b *book) (removals []*schema.Removal) {
	for _, r := range d.Catalog.Removals {
		if r.AppliesTo(b.name()) && b.ledger.Has(r.Code) && d.selection.hasRemoval(r.Code) {
			removals = append(removals, r)
		}
	}
	return removals
}

func codesToDelete(removals []*schema.Removal) (codes []string) {
	for _, r := range removals {
		if !r.Forget {
			codes = append(codes, r.Code)
		}
	}
	return codes
}

func (d *draft) planRemovals(b *book, removals []*schema.Removal, sightings map[string]*sighting) (changes []*Change, _ error) {
	for _, r := range removals {
		record, err := b.ledger.Record(r.Code)
		if err != nil {
			return nil, err
		}
		c := &Change{Address: record.Address, Code: r.Code, Title: record.Sent.Title, Place: r.Place, record: record, reason: r.Reason}
		switch {
		case r.Forget:
			c.Action, c.Note = Forget, "Cantus stops managing the work. It stays registered."
		case b.inbox != nil:
			c.Action = Manual
			c.Note = fmt.Sprintf("%s has no way to withdraw a work by API. Ask its staff to withdraw work %s, giving the reason: %s.", b.registry.Title, r.Code, r.Reason)
		default:
			d.planDeletion(b, c, cmp.Or(sightings[r.Code], remembered(record)))
		}
		changes = append(changes, c)
	}
	return changes, nil
}

func (d *draft) planDeletion(b *book, c *Change, s *sighting) {
	if s != nil {
		if c.Drift = b.examine(c.record, s, nil); c.Drift != nil {
			d.result.Findings = append(d.result.Findings, *c.Drift)
		}
		if s.work == nil {
			c.Action, c.Note = Forget, "The registry has already deleted the work."
			return
		}
		c.record = &state.Record{Code: c.Code, Address: c.Address, ISWC: s.work.ISWC, Held: s.held(), Sent: c.record.Sent}
		if s.remote.Work != nil {
			c.record.Held = s.remote.Work.ISWC
		}
	}
	c.Action, c.Sends, c.Note = Delete, true, "Reason: "+c.reason+"."
	c.Differences = []schema.Difference{iswcDifference(c.record.ISWC, "")}
	c.needs = []string{demergeKey(schema.Ref{Code: c.Code})}
}
