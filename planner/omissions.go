package planner

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"

	"cantus/internal/generic/parallel"
	"cantus/schema"
)

// checkOmissions reports each recorded work that the catalogue no longer
// mentions. To delete it would let a lost file withdraw a thousand works.
func (d *draft) checkOmissions(a *account) {
	otherCase := d.checkCodeCase(a)
	if d.selection != nil {
		return
	}
	// Every code with a removed block is a key. Its value says whether a block
	// applies to this provider.
	removed := map[string]bool{}
	for _, r := range d.Catalog.Removals {
		removed[r.Code] = removed[r.Code] || r.AppliesTo(a.name())
	}
	successorOf := d.successorFinder(a)
	d.problems = append(d.problems, parallel.Collect(a.ledger.Codes(), func(code string) []schema.Problem {
		w := d.Catalog.Work(code)
		if otherCase[code] || removed[code] || a.movesHere(code) || w != nil && w.RegistersWith(a.name()) {
			return nil
		}
		if w = cmp.Or(w, d.Catalog.MovedWork(code)); w != nil {
			return []schema.Problem{w.At("register_with").Errorf("Provider dropped from a registered work",
				"%s is registered with %s, and nothing is withdrawn by omission. Put %q back in register_with, or add:\n\n%s",
				w.Address(), a.registry.Title, a.name(), removedBlock(code, a.name()))}
		}
		_, elsewhere := removed[code]
		return []schema.Problem{d.omissionProblem(a, code, elsewhere, successorOf(code))}
	})...)
}

// omissionProblem is worded alike for every provider, so that it is shown once.
func (d *draft) omissionProblem(a *account, code string, removedElsewhere bool, successor *schema.Work) schema.Problem {
	var from string
	if removedElsewhere {
		from = a.name()
	}
	advice := "Restore"
	if successor != nil {
		advice = movedHint(code, successor) + "Otherwise restore"
	}
	return schema.Place{}.Errorf("Registered work is no longer declared",
		"%s is in state, but no block has that code, and nothing is withdrawn by omission. %s its block, or add:\n\n%s", a.recordedName(code), advice, removedBlock(code, from))
}

// recordedName names a work by its code and by the address that state has for it.
func (a *account) recordedName(code string) string {
	name := fmt.Sprintf("Work %q", code)
	if record, err := a.ledger.Record(code); err == nil {
		name += " (" + record.Address + ")"
	}
	return name
}

func quoted(text string) string { return string(hclwrite.TokensForValue(cty.StringVal(text)).Bytes()) }

// removedBlock returns a block for the reader to paste, indented so that a
// diagnostic shows it as it is. It applies to one provider unless from is empty.
func removedBlock(code, from string) string {
	lines := []string{
		"removed {",
		"  code   = " + quoted(code),
		"  forget = true",
	}
	if from != "" {
		lines = append(lines, fmt.Sprintf("  from   = [%q]", from))
	}
	return "  " + strings.Join(append(lines, "}"), "\n  ") + "\n\n" + forgetOrWithdraw
}

// forgetOrWithdraw follows a block that forgets, because one that is pasted without
// thought must not delete a work that has only changed hands.
const forgetOrWithdraw = "That sends nothing, and is right for a work that was sold or whose deal has ended. " +
	"Only if the work should never have been registered, give a reason in place of forget: that withdraws it."
