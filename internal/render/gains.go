package render

import (
	"cmp"
	"fmt"
	"slices"

	"cantus/planner"
	"cantus/schema"
)

// movement is one party gaining or losing the same share in each of some works.
type movement struct {
	stake
	workList
}

// workList counts works, and names the first few.
type workList struct {
	works int
	// names are those of the first maxNamed works.
	names []string
}

const maxNamed = 10

func (l *workList) add(c *planner.Change) {
	l.works++
	if l.works <= maxNamed {
		l.names = append(l.names, workName(c.Title, c.Code))
	}
}

// workNames ends with a count of the works that it does not name.
func (l *workList) workNames() []string { return l.someNames(maxNamed) }

// someNames is workNames with a lower limit. With none, it is only the count.
func (l *workList) someNames(limit int) []string {
	names := slices.Clip(l.names[:min(len(l.names), limit)])
	switch rest := l.works - len(names); {
	case limit == 0:
		return []string{Count(rest, "work")}
	case rest > 0:
		return append(names, "and "+Count(rest, "more work"))
	}
	return names
}

type stake struct {
	holder string
	// id tells the party from others of its name.
	id   string
	gain schema.Share
}

func (s stake) change() string {
	if s.gain < 0 {
		return fmt.Sprintf("loses %s%%", -s.gain)
	}
	return fmt.Sprintf("gains %s%%", s.gain)
}

// movements counts each gain once for a work, however many registries are told.
// A holder whose name another party has too is shown with its IPI number or code.
func movements(changes []*planner.Change) (found []*movement) {
	type holding struct {
		work, holder, id string
		loses            bool
	}
	counted := map[holding]bool{}
	byStake := map[stake]*movement{}
	firstID := map[string]string{}
	namesakes := map[string]bool{}
	for _, c := range changes {
		for _, gain := range gainsOf(c) {
			key := holding{subject(c), gain.Holder, gain.ID, gain.Share < 0}
			if counted[key] {
				continue
			}
			counted[key] = true
			if _, seen := firstID[gain.Holder]; !seen {
				firstID[gain.Holder] = gain.ID
			}
			if gain.Namesake || firstID[gain.Holder] != gain.ID {
				namesakes[gain.Holder] = true
			}
			s := stake{holder: gain.Holder, id: gain.ID, gain: gain.Share}
			if byStake[s] == nil {
				byStake[s] = &movement{stake: s}
				found = append(found, byStake[s])
			}
			byStake[s].add(c)
		}
	}
	for _, m := range found {
		if namesakes[m.holder] {
			m.holder += " (" + cmp.Or(m.id, "no IPI number") + ")"
		}
	}
	slices.SortFunc(found, func(a, b *movement) int { return cmp.Or(cmp.Compare(a.holder, b.holder), cmp.Compare(b.gain, a.gain)) })
	return found
}

func gainsOf(c *planner.Change) []schema.Gain {
	switch {
	case !alters(c):
		return nil
	case c.Gains != nil:
		return c.Gains
	}
	return gainsByName(c.Differences)
}

// gainsByName serves a plan that was saved by a release which recorded no gains.
// Its differences tell one party from another only by name.
func gainsByName(differences []schema.Difference) (net []schema.Gain) {
	for _, d := range differences {
		if d.Holder == "" {
			continue
		}
		if i := slices.IndexFunc(net, func(g schema.Gain) bool { return g.Holder == d.Holder }); i >= 0 {
			net[i].Share += d.Gain
		} else {
			net = append(net, schema.Gain{Holder: d.Holder, Share: d.Gain})
		}
	}
	return slices.DeleteFunc(net, func(g schema.Gain) bool { return g.Share == 0 })
}

// pathOf says what differs, and which party is meant where two have one name.
func pathOf(d schema.Difference) string {
	if d.HolderID == "" {
		return d.Path
	}
	return d.Path + " (" + d.HolderID + ")"
}
