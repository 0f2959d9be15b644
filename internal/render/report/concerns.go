package report

import (
	"cmp"
	"net/url"
	"slices"

	"cantus/planner"
)

// How many reasons are given for a registry, and how many works are named for each.
// A link leads to all of them.
const (
	maxReasons = 3
	maxNamed   = 3
)

// concern is the works of one kind that need attention.
type concern struct {
	kind
	Groups []group
}

// group is the part of a concern that is at one registry.
type group struct {
	// Registry is nil for a concern of the catalogue itself.
	Registry *registry
	Count    int
	Link     string
	Reasons  []reason
	// Others counts the works whose reasons are left out.
	Others int
}

type reason struct {
	Text  string
	Works []*work
	// More counts the works that are not named.
	More int
}

func (r reason) count() int { return len(r.Works) + r.More }

var sharesUnknownKind = kind{ID: "held", Label: "Shares not known", Meaning: "The catalogue names the people, but does not yet say who owns how much."}

// concerns returns what needs attention, the gravest kind first.
func (d *data) concerns() (concerns []concern) {
	for _, k := range slices.Backward(kinds) {
		c := concern{kind: k}
		for i := range d.Registries {
			g := d.group(func(w *work) (string, bool) {
				s := d.Standings[w.Standings[i]]
				return s.Reason, s.Attention && s.Kind == k.ID
			})
			if g.Count > 0 {
				g.Registry = &d.Registries[i]
				g.Link = listLink(url.Values{"show": {string(attention)}, "registry": {g.Registry.ID}, "status": {k.ID}})
				c.Groups = append(c.Groups, g)
			}
		}
		if c.Groups != nil {
			concerns = append(concerns, c)
		}
	}
	if g := d.group(func(w *work) (string, bool) { return "", w.SharesUnknown }); g.Count > 0 {
		g.Link = listLink(url.Values{"show": {"no-shares"}})
		concerns = append(concerns, concern{sharesUnknownKind, []group{g}})
	}
	return concerns
}

// group sorts the works that are concerned by their reasons, commonest first.
func (d *data) group(why func(*work) (text string, concerned bool)) (g group) {
	texts := newTable[string]()
	for i := range d.Works {
		text, concerned := why(&d.Works[i])
		if !concerned {
			continue
		}
		g.Count++
		n := texts.number(text)
		if n == len(g.Reasons) {
			g.Reasons = append(g.Reasons, reason{Text: text})
		}
		if r := &g.Reasons[n]; len(r.Works) < maxNamed {
			r.Works = append(r.Works, &d.Works[i])
		} else {
			r.More++
		}
	}
	slices.SortStableFunc(g.Reasons, func(x, y reason) int { return cmp.Compare(y.count(), x.count()) })
	g.Reasons = g.Reasons[:min(len(g.Reasons), maxReasons)]
	g.Others = g.Count
	for _, r := range g.Reasons {
		g.Others -= r.count()
	}
	return g
}

// looseStep is an open step that no work's standing shows.
type looseStep struct {
	Registry registry
	planner.ManualStep
}

// looseSteps finds those whose subject is not a work of ours, or whose work has a
// graver standing.
func looseSteps(standings *planner.Standings) (loose []looseStep) {
	shown := map[string]bool{}
	for _, row := range standings.Rows {
		for _, at := range row.At {
			shown[at.Step] = true
		}
	}
	for i, steps := range standings.Steps {
		for _, step := range steps {
			if !shown[step.Name] {
				loose = append(loose, looseStep{newRegistry(standings.Registries[i]), step})
			}
		}
	}
	return loose
}
