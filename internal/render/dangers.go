package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/planner"
	"cantus/schema"
)

// danger is something that may misdirect royalties or be hard to take back.
type danger struct {
	kind dangerKind
	// One of these is set.
	change *planner.Change
	party  *partyChange
}

// dangerKind orders dangers. Those that a reader could least guess from the
// count of actions come first, and so are the last to be left out.
type dangerKind int

const (
	accountChanged dangerKind = iota
	ipiChanged
	iswcMoved
	merged
	demerged
	deleted
	byHand
)

var dangerHeadings = [...]string{
	accountChanged: "Another account",
	ipiChanged:     "IPI number",
	iswcMoved:      "Another ISWC",
	merged:         "Merge",
	demerged:       "Demerge",
	deleted:        "Delete",
	byHand:         "Manual step",
}

func dangers(changes []*planner.Change, parties []*partyChange) (found []danger) {
	for _, p := range parties {
		if p.Field == schema.IPIField {
			found = append(found, danger{kind: ipiChanged, party: p})
		}
	}
	// A work that takes another ISWC does so at every provider, and is told once.
	moved := map[string]bool{}
	for _, c := range changes {
		kind, ok := dangerOf(c)
		if !ok || kind == iswcMoved && moved[c.Code] {
			continue
		}
		if kind == iswcMoved {
			moved[c.Code] = true
		}
		found = append(found, danger{kind: kind, change: c})
	}
	slices.SortStableFunc(found, func(a, b danger) int { return cmp.Compare(a.kind, b.kind) })
	return found
}

func dangerOf(c *planner.Change) (dangerKind, bool) {
	switch c.Action {
	case planner.Merge:
		return merged, true
	case planner.Demerge:
		return demerged, true
	case planner.Delete:
		return deleted, true
	case planner.Manual:
		return byHand, true
	default:
		if strings.HasPrefix(c.Address, "provider.") {
			return accountChanged, c.ChangesAccount
		}
		return iswcMoved, alters(c) && slices.ContainsFunc(c.Differences, movesISWC)
	}
}

func movesISWC(d schema.Difference) bool { return d.Path == "iswc" && d.Before != "" && d.After != "" }

// names are the titles and names that a danger's explanation may have.
func (d danger) names() []string {
	if d.party != nil {
		return []string{d.party.Party}
	}
	names := []string{workName(d.change.Title, "")}
	for _, x := range d.change.Differences {
		names = append(names, x.Before, x.After)
	}
	// A merge's values quote titles of their own, and so are looked for first.
	slices.SortStableFunc(names, func(a, b string) int { return len(b) - len(a) })
	return names
}

// explain writes a danger as sentences.
func (r *review) explain(d danger) string {
	if p := d.party; p != nil {
		return fmt.Sprintf("%s goes from %s to %s %s. The number decides who is paid.",
			p.Party, cmp.Or(p.Before, "none"), cmp.Or(p.After, "none"), r.reach(p))
	}
	c := d.change
	text := labelOf(c)
	if d.kind == iswcMoved {
		move := c.Differences[slices.IndexFunc(c.Differences, movesISWC)]
		return fmt.Sprintf("%s moves from %s to %s.", text, move.Before, move.After)
	}
	if c.Provider != "" && d.kind != accountChanged {
		text += " at " + r.registry(c.Provider)
	}
	var details []string
	for _, x := range c.Differences {
		// A deleted work is known by its ISWC, whatever else goes with it.
		if d.kind != deleted || x.Path == "iswc" {
			details = append(details, x.Path+" "+values(x))
		}
	}
	if len(details) > 0 {
		text += ": " + strings.Join(details, ", ")
	}
	return strings.TrimSpace(text + ". " + c.Note)
}
