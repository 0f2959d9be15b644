package render

import "cantus/planner"

// groupedChanges writes one registry's changes by action, with like ones as one entry.
func (p printer) groupedChanges(changes []*planner.Change) {
	type kind struct {
		action planner.Action
		noun   string
	}
	for _, group := range groupBy(changes, func(c *planner.Change) kind { return kind{c.Action, nounOf(c)} }) {
		switch action := group[0].Action; {
		case p.Detail == Summary:
			p.groupHeading(group, "")
		case len(group) < minAlike || !concernsWork(group[0]):
			p.eachChange(group)
		case action == planner.Delete || action == planner.Manual:
			p.groupHeading(group, ", each of which is named among the dangers below")
			p.line()
		default:
			found := findLikes(group)
			p.likeChanges(found)
			p.eachChange(found.apart)
		}
	}
	if p.Detail == Summary {
		p.line()
	}
}

func (p printer) groupHeading(changes []*planner.Change, suffix string) {
	p.line(itemIndent, p.action(changes[0].Action), " ", p.Bold(subjectsOf(changes).String()), suffix)
}

func (p printer) likeChanges(found likes) {
	if len(found.together) == 0 {
		return
	}
	p.groupHeading(found.together, "")
	groups := groupBy(found.likenesses, func(l *likeness) string { return string(l.members) })
	if len(groups) > 0 && len(groups[0][0].changes) == len(found.together) {
		p.likenesses(detailIndent, groups[0])
		groups = groups[1:]
	}
	p.names(detailIndent, found.together, found.together[0].Action == planner.Forget)
	for _, group := range groups {
		const indent = detailIndent + "    "
		p.line(detailIndent, "In ", number(len(group[0].changes)), " of them:")
		p.likenesses(indent, group)
		p.names(indent, group[0].changes, false)
	}
	p.line()
}

func (p printer) likenesses(indent string, all []*likeness) {
	for _, l := range all {
		shown := l.general
		if l.same {
			shown = l.example
		}
		switch {
		case shown.note != "":
			p.line(indent, Clean(shown.note))
		case l.varies && !l.same:
			p.difference(indent, shown.Difference, ", as in "+Clean(values(l.example.Difference)))
		default:
			p.difference(indent, shown.Difference, "")
		}
	}
}

// foldNotice says how to see what grouping has left out.
func (p printer) foldNotice(folds bool) {
	if folds && p.Detail != Summary {
		p.notice("Like changes are grouped. Add `--full` to see each work.")
	}
}
