package editor

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/suggest"
	"cantus/schema"
)

// Operator is what an assignment does to its attribute.
type Operator string

// The operators. Add and Subtract are for lists, and Add for notes too.
const (
	Assign   Operator = "="
	Add      Operator = "+="
	Subtract Operator = "-="
	Unset    Operator = "unset"
)

// Assignment is a change to one attribute. Its value is as the user typed it.
type Assignment struct {
	Name     string
	Operator Operator
	Value    string
}

// ParseAssignment reads NAME=VALUE, NAME+=VALUE or NAME-=VALUE, and reports whether the text is one.
func ParseAssignment(text string) (Assignment, bool) {
	name, value, ok := strings.Cut(text, "=")
	a := Assignment{Name: strings.TrimSpace(name), Operator: Assign, Value: strings.TrimSpace(value)}
	if last := len(a.Name) - 1; last >= 0 && strings.ContainsAny(a.Name[last:], "+-") {
		a.Operator = Operator(a.Name[last:] + "=")
		a.Name = strings.TrimSpace(a.Name[:last])
	}
	return a, ok
}

// neverSent are the attributes of a work that no registry is told.
var neverSent = []string{"notes", "tags", "register_with", "already_registered", "hold_until_valid"}

// SetWorks makes the assignments in each work. The choice is for a work that
// thereby leaves a registry.
func SetWorks(t Target, works []*schema.Work, assignments []Assignment, choice Departure) (*Edit, error) {
	for _, a := range assignments {
		switch name := normalName(a.Name); {
		case name == "code":
			return nil, errors.New("a work's code is its identity, and to change it alone would register the work again. " +
				"Change it by hand, and add a moved block with the old code in from and the new one in to")
		case name == "iswc" && a.Operator == Assign && len(works) > 1:
			return nil, fmt.Errorf("an ISWC identifies one work, and %d are selected", len(works))
		}
	}
	attributes := workAttributes(t)
	e := newEdit("work")
	leaving := t.departures(choice)
	returning := t.returns()
	var changed []*schema.Work
	for _, current := range works {
		wanted := *current
		if err := attributes.assign(&wanted, assignments, "work"); err != nil {
			return nil, err
		}
		leaving.leave(e, current, &wanted)
		returning.rejoin(e, current, &wanted)
		if e.updateWork(current, &wanted) {
			changed = append(changed, &wanted)
		}
	}
	e.Changed = len(changed)
	if slices.ContainsFunc(assignments, func(a Assignment) bool { return !slices.Contains(neverSent, normalName(a.Name)) }) {
		t.noteDelays(e, changed)
	}
	t.noteLosses(e, changed, assignments)
	returning.explain(e)
	leaving.explain(e)
	return e, leaving.requireChoice("by that register_with", forgetAfterSale)
}

// IsOfParty reports whether an assignment is to an attribute that parties have.
func (a Assignment) IsOfParty() bool { return partyAttributes[normalName(a.Name)] != nil }

// String returns the assignment as it is typed in a shell.
func (a Assignment) String() string {
	if a.Operator == Unset {
		return "--unset " + a.Name
	}
	text := a.Name + string(a.Operator) + a.Value
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

var plainWord = regexp.MustCompile(`^[\pL\pN_.,:=+-]*$`)

// SetParties makes the assignments in each party.
func SetParties(parties []*schema.Party, assignments []Assignment) (*Edit, error) {
	e := newEdit("party")
	for _, current := range parties {
		wanted := *current
		if err := partyAttributes.assign(&wanted, assignments, "party"); err != nil {
			return nil, err
		}
		if wanted != *current {
			e.Changed++
			e.in(current.Place.File, func(f *hcledit.File) error { return f.UpdateParty(current, &wanted) })
		}
	}
	return e, nil
}

func normalName(name string) string { return strings.ToLower(strings.ReplaceAll(name, "-", "_")) }

func (known attributes[T]) assign(target *T, assignments []Assignment, kind string) error {
	for _, a := range assignments {
		name := normalName(a.Name)
		set := known[name]
		switch {
		case set == nil:
			names := slices.Sorted(maps.Keys(known))
			return fmt.Errorf("%q is not an attribute of a %s%s. These can be set: %s", a.Name, kind, suggest.Clause(name, names), strings.Join(names, ", "))
		case a.Operator != Unset && a.Value == "":
			return fmt.Errorf("%s is given no value; to take it out, use --unset %s", name, name)
		}
		if err := set(target, a); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
