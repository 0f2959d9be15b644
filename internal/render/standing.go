package render

import (
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"

	"cantus/planner"
)

const needsPersonHeading = "Needs a person"

// StandingText writes the counts by standing, and then what needs a person. That
// ends with any other items, which are no work's standing.
func StandingText(w io.Writer, summaries []planner.StandingSummary, style Style, others ...StandingItem) error {
	p := newPrinter(w, style)
	p.standing("Standing", summaries, others...)
	return p.Flush()
}

func planStandingHeading(plan *planner.Plan) string {
	if len(plan.Changes) > 0 {
		return "Standing before these changes"
	}
	return "Standing"
}

func (p printer) planStanding(plan *planner.Plan) {
	if plan.Standing != nil {
		p.line()
		p.standing(planStandingHeading(plan), plan.Standing)
	}
}

func (p printer) standing(heading string, summaries []planner.StandingSummary, others ...StandingItem) {
	p.line(p.Bold(heading))
	for _, summary := range summaries {
		p.line(itemIndent, Clean(standingCounts(summary)))
	}
	items := append(standingItems(summaries), others...)
	if len(items) > 0 {
		p.line()
		p.line(p.Bold(needsPersonHeading))
	}
	for _, item := range items {
		p.line(itemIndent, p.Red("!"), " ", Clean(item.Text))
		for _, detail := range item.Details {
			p.line(detailIndent, Clean(detail))
		}
	}
}

// maxStandingMarkdown is the most of a comment that the items of a standing take.
const maxStandingMarkdown = 12_000

func (p *page) closeWithStanding(plan *planner.Plan) {
	if plan.Standing == nil {
		return
	}
	fmt.Fprintf(&p.closing, "\n### %s\n\n", planStandingHeading(plan))
	for _, summary := range plan.Standing {
		fmt.Fprintf(&p.closing, "- %s\n", prose(standingCounts(summary)))
	}
	items := standingItems(plan.Standing)
	if len(items) > 0 {
		fmt.Fprintf(&p.closing, "\n### %s\n\n", needsPersonHeading)
	}
	limit := p.closing.Len() + maxStandingMarkdown
	for i, item := range items {
		text := "- " + prose(item.Text) + "\n"
		for _, detail := range item.Details {
			text += "  - " + prose(detail) + "\n"
		}
		if p.closing.Len()+len(text) > limit {
			fmt.Fprintf(&p.closing, "- %s left out; `cantus status` shows them.\n", Count(len(items)-i, "more item"))
			return
		}
		p.closing.WriteString(text)
	}
}

// standingCounts is a sentence such as "SOCAN: 2 accepted, 1 rejected."
func standingCounts(summary planner.StandingSummary) string {
	var parts []string
	for _, status := range planner.StandingStatuses() {
		n := summary.Counts[status]
		switch {
		case n == 0:
		case status == planner.StandingSent:
			if sent := n - summary.AlreadyRegistered; sent > 0 {
				parts = append(parts, number(sent)+" sent and unanswered")
			}
			if summary.AlreadyRegistered > 0 {
				parts = append(parts, number(summary.AlreadyRegistered)+" marked as already registered")
			}
		case status == planner.StandingExcluded && summary.WouldPass > 0:
			parts = append(parts, fmt.Sprintf("%s excluded (%s would pass its rules)", number(n), number(summary.WouldPass)))
		default:
			parts = append(parts, number(n)+" "+string(status))
		}
	}
	if parts == nil {
		parts = []string{"no works"}
	}
	return registryName(summary.Registry) + ": " + strings.Join(parts, ", ") + "."
}

// StandingItem is one thing that needs a person, with the works concerned.
type StandingItem struct {
	Text    string
	Details []string
}

func standingItems(summaries []planner.StandingSummary) (items []StandingItem) {
	for _, summary := range summaries {
		for _, cause := range summary.Causes {
			items = append(items, causeItem(summary.Registry, cause))
		}
		if summary.MoreCauses > 0 {
			text := fmt.Sprintf("%s at %s; `cantus list` shows every one.", Count(summary.MoreCauses, "more cause"), summary.Registry.Title)
			items = append(items, StandingItem{Text: text})
		}
		for _, group := range summary.Steps {
			if len(group.Steps) > 0 {
				items = append(items, stepsItem(summary.Registry, group))
			}
		}
	}
	return items
}

func causeItem(registry planner.Registry, cause planner.Cause) StandingItem {
	what := fmt.Sprintf("%s at %s. %s", statusWithCode(cause.Status, cause.Code), registry.Title, cause.Reason)
	if cause.Count == 1 && len(cause.Works) == 1 {
		return StandingItem{Text: label(cause.Works[0].Address, cause.Works[0].Title, "") + ": " + what}
	}
	item := StandingItem{Text: Count(cause.Count, "work") + ": " + what}
	for _, work := range cause.Works {
		item.Details = append(item.Details, label(work.Address, work.Title, work.Code))
	}
	if rest := cause.Count - len(cause.Works); rest > 0 {
		item.Details = append(item.Details, fmt.Sprintf("and %s more, which `cantus list --status %s` shows", number(rest), cause.Status))
	}
	return item
}

func stepsItem(registry planner.Registry, group planner.StepGroup) StandingItem {
	first := group.Steps[0]
	item := StandingItem{Text: fmt.Sprintf("%s at %s. %s", Count(group.Count, "manual step"), registry.Title, first.Instruction)}
	for _, step := range group.Steps {
		what := strings.TrimSpace(label(step.Address, step.Title, step.Subject) + ". " + step.Detail)
		item.Details = append(item.Details, fmt.Sprintf("%s Then run `%s`.", what, DoneCommand(step.Name)))
	}
	if rest := group.Count - len(group.Steps); rest > 0 {
		item.Details = append(item.Details, fmt.Sprintf(
			"and %s more, which `cantus status --format json` shows. Once all are taken, run `%s`.", number(rest), DoneCommand(first.KindName())))
	}
	return item
}

var plainArgument = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\w./-]+$`) })

// DoneCommand is the command that marks a step as done, safe to paste into a shell.
func DoneCommand(step string) string {
	if !plainArgument().MatchString(step) {
		step = "'" + strings.ReplaceAll(step, "'", `'\''`) + "'"
	}
	return "cantus done " + step
}

func statusWithCode(status planner.StandingStatus, code string) string {
	if code == "" {
		return string(status)
	}
	return string(status) + " (" + code + ")"
}

// DescribeStanding writes a standing as sentences.
func DescribeStanding(s planner.WorkStanding) string {
	return strings.TrimSpace(statusWithCode(s.Status, s.Code) + ". " + reasonWithStep(s))
}

func reasonWithStep(s planner.WorkStanding) string {
	if s.Step == "" {
		return s.Reason
	}
	return fmt.Sprintf("%s Then run `%s`.", s.Reason, DoneCommand(s.Step))
}

// JSONStanding is the standing at one provider, as programs get it.
type JSONStanding struct {
	Counts map[planner.StandingStatus]int `json:"counts"`
	Causes []planner.Cause                `json:"needs_person"`
	// MoreCauses and MoreSteps count what a plan leaves out.
	MoreCauses int        `json:"more_causes"`
	Steps      []jsonStep `json:"manual_steps"`
	MoreSteps  int        `json:"more_steps"`
	WouldPass  int        `json:"excluded_would_pass"`
}

type jsonStep struct {
	planner.ManualStep
	Command string `json:"command"`
}

// JSONStandings converts summaries, and returns them by provider.
func JSONStandings(summaries []planner.StandingSummary) map[string]JSONStanding {
	all := map[string]JSONStanding{}
	for _, summary := range summaries {
		standing := JSONStanding{
			Counts: summary.Counts, Causes: append([]planner.Cause{}, summary.Causes...), MoreCauses: summary.MoreCauses,
			Steps: []jsonStep{}, WouldPass: summary.WouldPass,
		}
		for _, group := range summary.Steps {
			standing.MoreSteps += group.Count - len(group.Steps)
			for _, step := range group.Steps {
				standing.Steps = append(standing.Steps, jsonStep{step, DoneCommand(step.Name)})
			}
		}
		all[summary.Registry.Scope.Provider] = standing
	}
	return all
}
