package render

import (
	"slices"
	"strings"
)

// groupedDangers gives the words of a danger once where only the work differs.
// Every work is still named.
func (p printer) groupedDangers(r *review) {
	type likeness struct {
		kind           dangerKind
		provider, note string
		// alone is set for a danger whose words are its own.
		alone *danger
	}
	for _, group := range groupBy(r.dangers, func(d *danger) likeness {
		switch {
		case d.kind == workLetGo:
			return likeness{kind: d.kind}
		case (d.kind == deleted || d.kind == byHand) && concernsWork(d.change):
			return likeness{kind: d.kind, provider: d.change.Provider, note: withoutCodes(d.change.Note, d.change)}
		}
		return likeness{alone: d}
	}) {
		if len(group) < minAlike {
			p.eachDanger(r, group)
			continue
		}
		p.line(itemIndent, p.Red("! "+group[0].heading()+":"), " ", Clean(r.explainGroup(group)))
		for _, d := range group {
			text := labelOf(d.change)
			if d.kind != workLetGo {
				text += actionDetails(d)
			}
			p.line(detailIndent, Clean(text))
		}
	}
}

func (r *review) explainGroup(group []*danger) string {
	c, works := group[0].change, Count(len(group), "work")
	if group[0].kind == workLetGo {
		return works + " have no controlled publisher any more."
	}
	if c.Provider != "" {
		works += " at " + r.registry(c.Provider)
	}
	if slices.ContainsFunc(group, func(d *danger) bool { return d.change.Note != c.Note }) {
		return works + ". For each: " + withoutCodes(c.Note, c)
	}
	return strings.TrimSpace(works + ". " + c.Note)
}
