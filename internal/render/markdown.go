package render

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/planner"
	"cantus/schema"
)

// maxDetails is the most bytes that the lines of one change or finding take,
// so that one huge work does not crowd out the others.
const maxDetails = 6000

// PlanMarkdown writes a plan for a pull request, short enough for one comment.
func PlanMarkdown(w io.Writer, plan *planner.Plan, detail Detail) error {
	r := newReview(plan.Changes, registriesOf(plan))
	summary := "No changes. " + nothingToDo(plan)
	if len(plan.Changes) > 0 {
		summary = "Plan: " + tally(plan.Changes) + "."
	}
	page := newPage(summary, simulationNotice(r.registries...), "cantus plan")
	for _, p := range plan.Providers {
		page.closeWith(fmt.Sprintf("%s Environment %s, account %s.", cost(p), p.Registry.Scope.Environment, p.Registry.Scope.Account))
	}
	page.closeWithStanding(plan)
	for _, notice := range planNotices(plan) {
		page.closeWith(notice)
	}
	drift := driftSection
	if detail == Summary {
		drift = driftCountSection
	}
	page.review(r, detail, plan.Warnings, failedFileSection(r.failedFiles(plan.Findings)), drift(planDrift(plan), r))
	return page.writeTo(w)
}

// review gives dangers all the room that they want. Each later section may
// take half of what is left, and the works have the rest.
func (p *page) review(r *review, detail Detail, warnings []schema.Problem, findings ...section) {
	p.add(dangerSection(r), p.room())
	for _, s := range slices.Concat([]section{shareSection(r, detail), partySection(r)}, findings, []section{warningSection(warnings, detail)}) {
		p.add(s, p.room()/2)
	}
	if detail == Summary {
		p.add(countSection(r), p.room())
		return
	}
	detailed, brief := bySubject(r.changes)
	p.add(foldSection(r, detailed), p.room())
	p.add(briefSection(brief), p.room())
}

func dangerSection(r *review) section {
	return section{heading: dangersHeading, noun: "dangerous change", count: len(r.dangers), item: func(i int) string {
		d := r.dangers[i]
		return fmt.Sprintf("- **%s:** %s\n", d.heading(), sentence(r.explain(d), d.userTexts()...))
	}}
}

func shareSection(r *review, detail Detail) section {
	return section{
		heading: sharesHeading, lead: "| Who | Share of the work | In |\n|---|---|---|\n", noun: "share movement", count: len(r.movements),
		item: func(i int) string {
			m := r.movements[i]
			var names []string
			for _, name := range m.someNames(r.namesShown(detail)) {
				names = append(names, cell(name))
			}
			return fmt.Sprintf("| %s | %s | %s |\n", cell(m.holder), m.change(), strings.Join(names, ", "))
		},
	}
}

func partySection(r *review) section {
	return section{heading: partiesHeading, noun: "party change", count: len(r.parties), item: func(i int) string {
		return fmt.Sprintf("- %s (%s)\n", markdownDifference(r.parties[i].Difference, false), inline(r.reach(r.parties[i])))
	}}
}

const driftHeading = "Drift: changed outside Cantus"

func driftSection(drift []drifted, r *review) section {
	return section{heading: driftHeading, noun: "drift finding", count: len(drift), item: func(i int) string {
		d := drift[i]
		text := "- " + sentence(r.registry(d.Provider)+": "+d.headline()+".", workName(d.Title, "")) + " " + prose(d.advice()) + "\n"
		if d.Note != "" {
			text += "  - Note: " + inline(d.Note) + "\n"
		}
		return text + differenceList("  - ", d.Differences, false)
	}}
}

func warningSection(warnings []schema.Problem, detail Detail) section {
	texts := groupedWarningTexts(warnings)
	if detail == Full {
		texts = warningTexts(warnings)
	}
	return section{heading: "Warnings", noun: "warning", count: len(texts), item: func(i int) string { return "- " + prose(texts[i]) + "\n" }}
}

// bySubject gathers the changes to each work or other block. What is done to
// registered works matters most, so creations come last. Works that change only
// through their parties are returned apart.
func bySubject(changes []*planner.Change) (detailed, brief [][]*planner.Change) {
	var all, created [][]*planner.Change
	index := map[string]int{}
	for _, c := range changes {
		i, ok := index[subject(c)]
		if !ok {
			i = len(all)
			index[subject(c)], all = i, append(all, nil)
		}
		all[i] = append(all[i], c)
	}
	for _, group := range all {
		switch {
		case every(group, onlyParties):
			brief = append(brief, group)
		case every(group, func(c *planner.Change) bool { return c.Action == planner.Create }):
			created = append(created, group)
		default:
			detailed = append(detailed, group)
		}
	}
	return append(detailed, created...), brief
}

func foldSection(r *review, works [][]*planner.Change) section {
	return section{heading: "Work by work", noun: "work", count: len(works), item: func(i int) string { return r.fold(works[i]) }}
}

func briefSection(works [][]*planner.Change) section {
	return section{
		heading: "Updated only for the changes to parties", noun: "party-only update", count: len(works),
		lead: "<details><summary>" + Count(len(works), "work") + "</summary>\n\n", trail: "\n</details>\n",
		item: func(i int) string {
			return "- " + sentence(labelOf(works[i][0]), workName(works[i][0].Title, "")) + "\n"
		},
	}
}

func every(changes []*planner.Change, test func(*planner.Change) bool) bool {
	return !slices.ContainsFunc(changes, func(c *planner.Change) bool { return !test(c) })
}

func (r *review) fold(changes []*planner.Change) string {
	var body strings.Builder
	var actions []string
	for _, c := range changes {
		action := string(c.Action)
		if !slices.Contains(actions, action) {
			actions = append(actions, action)
		}
		if c.Provider != "" {
			fmt.Fprintf(&body, "%s: **%s**\n\n", inline(r.registry(c.Provider)), inline(action))
		}
		if sentences := notes(c); len(sentences) > 0 {
			body.WriteString(prose(strings.Join(sentences, " ")) + "\n\n")
		}
		own := slices.DeleteFunc(slices.Clone(c.Diff()), func(d schema.Difference) bool { return shownWithParty(c, d) })
		if len(own) > 0 {
			body.WriteString(differenceList("- ", own, !alters(c) && c.Action != planner.Adopt) + "\n")
		}
	}
	c := changes[0]
	summary := "<code>" + escapeHTML(c.Address) + "</code>"
	if c.Code != "" {
		summary = "(" + inHTML(c.Code) + ") " + summary
	}
	if c.Title != "" {
		summary = "<b>" + inHTML(c.Title) + "</b> " + summary
	}
	return fmt.Sprintf("<details><summary>%s: %s</summary>\n\n%s</details>\n\n", summary, inHTML(lists.InWords(actions)), body.String())
}

func differenceList(bullet string, differences []schema.Difference, whole bool) string {
	var b strings.Builder
	for i, d := range differences {
		line := bullet + markdownDifference(d, whole) + "\n"
		if b.Len()+len(line) > maxDetails {
			fmt.Fprintf(&b, "%s%s left out; `--format text` shows all\n", bullet, Count(len(differences)-i, "more line"))
			break
		}
		b.WriteString(line)
	}
	return b.String()
}

// markdownDifference says whether a value is added or removed, unless it is
// part of something that comes or goes whole.
func markdownDifference(d schema.Difference, whole bool) string {
	path := verbatim(pathOf(d)) + ":"
	switch {
	case d.Before != "" && d.After != "":
		return path + " " + verbatim(d.Before) + " → " + verbatim(d.After)
	case whole:
		return path + " " + markdownValue(values(d))
	case d.Before == "":
		return "*added* " + path + " " + markdownValue(d.After)
	}
	return "*removed* " + path + " " + markdownValue(d.Before)
}

// markdownValue keeps a credit from being all code for the sake of its IPI number.
func markdownValue(s string) string {
	if credit, number, ok := strings.Cut(s, ", IPI "); ok && credit != "" {
		return verbatim(credit) + ", IPI " + inline(number)
	}
	return verbatim(s)
}
