package schema

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/zclconf/go-cty/cty"
)

// Move says that the work which had one code has another.
type Move struct {
	Place    Place
	From, To string
}

var movedShape = shape{required: []string{"from", "to"}}

func decodeMove(b body, place Place) *Move {
	return &Move{Place: place, From: get(b, "from", asMovedCode), To: get(b, "to", asMovedCode)}
}

// asMovedCode reads a work code where Terraform's block of the same name has an address.
func asMovedCode(v cty.Value) (string, error) {
	if v.Type() == referenceType {
		return "", errors.New(`a moved block takes work codes in quotes, as in from = "NS0001" and to = "NS0101". A label can be changed without one`)
	}
	return asCode(v)
}

// FormerCodes returns the codes from which moved blocks lead to a work's, the latest first.
func (c *Catalog) FormerCodes(code string) []string { return c.formerCodes[code] }

// MovedWork returns the declared work to which moved blocks lead from a code, or nil.
func (c *Catalog) MovedWork(former string) *Work {
	if code, moved := c.latestCode[former]; moved {
		return c.Work(code)
	}
	return nil
}

// PresentCode returns the code of the declared work that has been moved from a code,
// whose letter case may have been lost. Any other code is returned as it is.
func (c *Catalog) PresentCode(code string) string {
	if len(c.movedAnyCase) == 0 {
		return code
	}
	return cmp.Or(c.movedAnyCase[strings.ToUpper(code)], code)
}

// MoveTo returns the moved block that gives a work its code, or nil.
func (c *Catalog) MoveTo(code string) *Move { return c.moveTo[code] }

// checkMoves indexes the moved blocks, and reports those that would lose or confuse a
// work. Where a file did not parse, a work that is missing may be declared there.
func (c *Catalog) checkMoves(partial bool) []Problem {
	if len(c.Moves) == 0 {
		return nil
	}
	moves, moveFrom, problems := c.indexMoves()
	removals := map[string][]*Removal{}
	for _, r := range c.Removals {
		key := strings.ToUpper(r.Code)
		removals[key] = append(removals[key], r)
	}
	for _, m := range moves {
		_, inChain := c.latestCode[m.From]
		isLast := moveFrom[m.To] == nil
		holder := c.WorkAnyCase(m.From)
		switch {
		case !inChain:
			problems = append(problems, m.Place.Errorf("Moved blocks form a cycle",
				"They lead from %q back to itself. To take a move back, keep only the block that leads to the work's code. "+
					"Two works cannot swap codes, since a registry would take each for the other: give both new ones.", m.From))
		case holder != nil:
			problems = append(problems, m.Place.At("from").Errorf("Old code is still declared",
				"%s at %s has the code %q. If that is the work which moves, change its code to %q. If it is another, give it a code that no work has had.",
				holder.Address(), holder.Place, holder.Code, c.latestCode[m.From]))
		case isLast && !partial && c.Work(m.To) == nil && removals[strings.ToUpper(m.To)] == nil:
			problems = append(problems, m.Place.At("to").Errorf("New code is not declared", "No work has the code %q.%s", m.To, c.adviceOnNewCode(m)))
		default:
			problems = append(problems, c.checkNotRemoved(m, removals[strings.ToUpper(m.From)])...)
		}
	}
	return problems
}

// indexMoves follows the chains of moves. It returns the blocks that can be part of
// one, also by their old codes, and the problems of the rest.
func (c *Catalog) indexMoves() (moves []*Move, moveFrom map[string]*Move, problems []Problem) {
	moveFrom = map[string]*Move{}
	c.moveTo = map[string]*Move{}
	for _, m := range c.Moves {
		switch sameFrom, sameTo := moveFrom[m.From], c.moveTo[m.To]; {
		case m.From == "" || m.To == "":
			// Decoding has reported this.
		case m.From == m.To:
			problems = append(problems, m.Place.At("to").Errorf("Work moved to its own code", "from is the code that the work had, and to is the one that it has now."))
		case strings.EqualFold(m.From, m.To):
			problems = append(problems, m.Place.At("to").Errorf("Codes differ only in case",
				"A registry may take %q and %q for one code, and to withdraw the old one would then withdraw the work. Keep the old code, or choose one that differs by more.", m.From, m.To))
		case sameFrom != nil:
			problems = append(problems, m.Place.At("from").Errorf("Work moved twice", "The block at %s already moves %q, to %q.", sameFrom.Place, m.From, sameFrom.To))
		case sameTo != nil:
			problems = append(problems, m.Place.At("to").Errorf("Two works moved to one code",
				"The block at %s already moves %q to %q. To make one work of two, keep both and write a merge block. "+
					"For a work that has moved twice, each block starts where the last one ends.", sameTo.Place, sameTo.From, m.To))
		default:
			moves = append(moves, m)
			moveFrom[m.From] = m
			c.moveTo[m.To] = m
		}
	}
	c.formerCodes = map[string][]string{}
	c.latestCode = map[string]string{}
	c.movedAnyCase = map[string]string{}
	for _, last := range moves {
		if moveFrom[last.To] != nil {
			continue
		}
		for m := last; m != nil; m = c.moveTo[m.From] {
			c.formerCodes[last.To] = append(c.formerCodes[last.To], m.From)
			c.latestCode[m.From] = last.To
			if c.Work(last.To) != nil {
				c.movedAnyCase[strings.ToUpper(m.From)] = last.To
			}
		}
	}
	return moves, moveFrom, problems
}

func (c *Catalog) adviceOnNewCode(m *Move) string {
	w := c.WorkAnyCase(m.To)
	if w == nil {
		w = c.WorkLabelled(strings.TrimPrefix(m.To, "work."))
	}
	if w == nil {
		return " Give the work that code, or delete this block."
	}
	return fmt.Sprintf(" For %s, write to = %q.", w.Address(), w.Code)
}

// checkNotRemoved refuses the removal of an old code from a provider that keeps the work.
func (c *Catalog) checkNotRemoved(m *Move, removals []*Removal) (problems []Problem) {
	w := c.MovedWork(m.From)
	for _, r := range removals {
		if w != nil && slices.ContainsFunc(c.providerNames(), func(name string) bool { return r.AppliesTo(name) && w.RegistersWith(name) }) {
			problems = append(problems, r.Place.At("code").Errorf("Work is both moved and removed",
				"The block at %s moves %q, and withdraws that code once the new one is accepted. Delete this block.", m.Place, m.From))
		}
	}
	return problems
}
