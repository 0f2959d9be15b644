package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/planner"
	"cantus/schema"
)

// The phrases here are shared by the formats, each of which makes them safe in
// its own way.

// actionMark is how an action is shown.
type actionMark struct {
	action planner.Action
	symbol string
	paint  func(Style, string) string
	// tally follows the count of what has such a change.
	tally string
}

// actionMarks are in the order in which a summary counts them.
var actionMarks = [...]actionMark{
	{planner.Create, "+", Style.Green, "to create"},
	{planner.Update, "~", Style.Yellow, "to update"},
	{planner.Move, "»", Style.Yellow, "to move"},
	{planner.Delete, "-", Style.Red, "to delete"},
	{planner.Adopt, "=", Style.Green, "to adopt"},
	{planner.Forget, ".", Style.Dim, "to forget"},
	{planner.Merge, ">", Style.Red, "to make"},
	{planner.Demerge, "<", Style.Red, "to demerge"},
	{planner.Decide, "?", Style.Yellow, "to send"},
	{planner.Manual, "!", Style.Red, "with a step to do by hand"},
}

func markOf(action planner.Action) actionMark {
	for _, mark := range actionMarks {
		if mark.action == action {
			return mark
		}
	}
	return actionMark{symbol: "*", paint: Style.Bold}
}

// maxTitle is how much of a title it takes to say which work is meant.
const maxTitle = 160

// label names a work or another block: `work.aurora "Aurora" (NS0001)`.
func label(address, title, code string) string {
	return strings.TrimSpace(address + " " + workName(title, code))
}

func workName(title, code string) string {
	var parts []string
	if title != "" {
		parts = append(parts, `"`+shorten(title, maxTitle)+`"`)
	}
	if code != "" {
		parts = append(parts, "("+code+")")
	}
	return strings.Join(parts, " ")
}

func labelOf(c *planner.Change) string { return label(c.Address, c.Title, c.Code) }

// values writes the sides that a difference has.
func values(d schema.Difference) string {
	if d.Before == "" || d.After == "" {
		return d.Before + d.After
	}
	return d.Before + " → " + d.After
}

func registryName(r planner.Registry) string {
	name := cmp.Or(r.Title, r.Scope.Provider)
	if r.IsSimulated() {
		name += " (simulated)"
	}
	return name
}

func registryHeading(r planner.Registry) string {
	return fmt.Sprintf("%s, environment %s, account %s", registryName(r), r.Scope.Environment, r.Scope.Account)
}

// simulationNotice names the registries that are simulated, or is empty.
func simulationNotice(registries ...planner.Registry) string {
	var titles []string
	for _, r := range registries {
		if r.IsSimulated() {
			titles = append(titles, r.Title)
		}
	}
	switch len(titles) {
	case 0:
		return ""
	case 1:
		return titles[0] + " is simulated: nothing reaches the real registry."
	}
	return lists.InWords(titles) + " are simulated: nothing reaches the real registries."
}

func registriesOf(plan *planner.Plan) (registries []planner.Registry) {
	for _, p := range plan.Providers {
		registries = append(registries, p.Registry)
	}
	return registries
}

// cost says what a provider's changes take.
func cost(p planner.ProviderPlan) string {
	if p.Requests == 0 {
		return registryName(p.Registry) + ": nothing to send."
	}
	noun, wait := "request", "with no wait for a rate limit"
	if p.Registry.Files {
		noun = "upload"
	}
	if p.Duration > 0 {
		wait = fmt.Sprintf("%s at %d a minute", Duration(p.Duration), p.Registry.RequestsPerMinute)
	}
	return fmt.Sprintf("%s: %s, %s.", registryName(p.Registry), Count(p.Requests, noun), wait)
}

// EndpointNotice says where a registry is reached, if a variable decides that, or is empty.
func EndpointNotice(r planner.Registry) string {
	if r.Endpoint == nil {
		return ""
	}
	if r.Endpoint.Destination {
		return fmt.Sprintf("Files for %s go to %s, which %s names.", r.Title, r.Endpoint.URL, r.Endpoint.Variable)
	}
	return fmt.Sprintf("%s is set, so requests for %s go to %s and not to its own host.", r.Endpoint.Variable, r.Title, r.Endpoint.URL)
}

// planNotices say what a plan has not compared with its registries, and which of
// them are not reached at their own hosts.
func planNotices(plan *planner.Plan) (notices []string) {
	for _, p := range plan.Providers {
		if notice := EndpointNotice(p.Registry); notice != "" {
			notices = append(notices, notice)
		}
		if p.FilesUnchecked != "" {
			notices = append(notices, fmt.Sprintf("The files at %s were not checked against state: %s.", p.Registry.Title, p.FilesUnchecked))
		}
		if names := plan.UnknownFiles[p.Registry.Scope.Provider]; len(names) > 0 {
			notices = append(notices, fmt.Sprintf("%s has %s that state does not know, so this plan may be wrong.", p.Registry.Title, Count(len(names), "file")))
		}
		if notice := unconfirmedNotice(p.Registry, plan.Unconfirmed[p.Registry.Scope.Provider]); notice != "" {
			notices = append(notices, notice)
		}
		if p.Unread > 0 {
			notices = append(notices, fmt.Sprintf(
				"%s not read from %s, so drift there would not show. To check, run `cantus drift` or plan with `--refresh all`.",
				countWere(p.Unread, "work"), p.Registry.Title))
		}
	}
	return notices
}

func countWere(n int, noun string) string {
	if n == 1 {
		return Count(n, noun) + " was"
	}
	return Count(n, noun) + " were"
}

// nothingToDo follows "No changes." and claims no more than the plan has seen.
func nothingToDo(plan *planner.Plan) string {
	switch {
	case len(plan.Waiting) > 0:
		return "Nothing can be sent yet, but a move is not complete."
	case len(plan.Options.Targets) > 0:
		return "There is nothing to send for the targets."
	case slices.ContainsFunc(plan.Findings, isDrift):
		return "There is nothing to send, but there is drift."
	case len(plan.Unconfirmed) > 0:
		return "There is nothing to send, but not everything is confirmed."
	}
	return "There is nothing to send."
}

// warningTexts writes each distinct warning as one string.
func warningTexts(problems []schema.Problem) []string {
	texts, said := []string{}, map[string]bool{}
	for _, p := range problems {
		text := p.Summary
		if p.Detail != "" {
			text += ": " + p.Detail
		}
		if p.Place.File != "" {
			text = p.Place.String() + ": " + text
		}
		if !said[text] {
			texts, said[text] = append(texts, text), true
		}
	}
	return texts
}
