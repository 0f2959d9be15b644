package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"cantus/internal/render"
	"cantus/planner"
	"cantus/state"
)

const (
	// recentFiles is how many finished files the text shows. JSON has all.
	recentFiles = 10
	// statusItems is how many causes the text shows, and how many works for each.
	statusItems = 20
)

var outcomeWords = map[state.Outcome]string{state.InProgress: "in progress", state.Ready: "acknowledgement ready", state.Failed: "failed"}

// printStatus writes the standing, what needs a person, and then what only needs waiting for.
func (w *loaded) printStatus(ctx context.Context, statuses []planner.Status, format string) error {
	standings, err := w.Planner.Standings(ctx)
	if err != nil {
		return err
	}
	returned, err := w.Planner.ReturnedISWCs(ctx)
	if err != nil {
		return err
	}
	defer w.warnOfUnrecorded(statuses)
	if format == "json" {
		report := w.statusJSON(statuses, standings.Summaries(planner.FullSummary))
		report.ReturnedISWCs = convert(returned, newReturnedJSON)
		return printJSON(w.app, report)
	}
	var others []render.StandingItem
	for _, status := range statuses {
		others = append(others, w.itemsOf(status)...)
	}
	if err := render.StandingText(w.Stdout, standings.Summaries(statusItems), w.style(w.Stdout), others...); err != nil {
		return err
	}
	for _, status := range statuses {
		w.printAwaiting(status)
		w.printFiles(status)
	}
	w.offerISWCs(returned)
	return nil
}

// printFiles lists the files, and then explains each of their statuses once.
func (w *loaded) printFiles(status planner.Status) {
	if len(status.Files) == 0 {
		return
	}
	w.printf("")
	w.heading(status.Registry)
	older := 0
	var explained []planner.FileStatus
	for i, file := range status.Files {
		if file.Outcome != state.InProgress && i < len(status.Files)-recentFiles {
			older++
			continue
		}
		w.printf("  %s", describeFile(file))
		if !slices.ContainsFunc(explained, func(other planner.FileStatus) bool { return other.Status == file.Status }) {
			explained = append(explained, file)
		}
	}
	if older > 0 {
		w.printf("  %s not shown; --format json has them.", render.Count(older, "older file"))
	}
	for _, file := range explained {
		w.printf("  Status %s: %s", file.Status, file.Meaning)
	}
}

func describeFile(file planner.FileStatus) string {
	size := fmt.Sprintf("%s, sent %s", render.Count(file.Works, "work"), file.At.Format(time.DateOnly))
	switch {
	case file.Created.IsZero():
		return fmt.Sprintf("%s: %s (status %s), %s, confirmation %s", file.Name, outcomeWords[file.Outcome], file.Status, size, file.Confirmation)
	case file.Reason != "":
		return fmt.Sprintf("%s: %s, %s: %s", file.Name, file.Status, size, file.Reason)
	}
	return fmt.Sprintf("%s: %s, %s", file.Name, file.Status, size)
}

// itemsOf returns what needs a person and is in no work's standing: the tasks that
// await our answer, and the drift of a merge whose duplicate is not ours.
func (w *loaded) itemsOf(status planner.Status) (items []render.StandingItem) {
	if len(status.Assigned) > 0 {
		items = append(items, render.StandingItem{
			Text:    fmt.Sprintf("Changes at %s that await our answer (`cantus tasks approve` or `reject`):", status.Registry.Title),
			Details: convert(status.Assigned, w.describeTask),
		})
	}
	for _, finding := range status.Findings {
		if finding.Code == "" {
			text := fmt.Sprintf("%s: %s at %s. %s", finding.Address, strings.ReplaceAll(string(finding.Kind), "_", " "), status.Registry.Title, finding.Note)
			items = append(items, render.StandingItem{Text: strings.TrimSpace(text)})
		}
	}
	return items
}

func (w *loaded) printAwaiting(status planner.Status) {
	if len(status.Awaiting) > 0 {
		w.printf("")
		w.heading(status.Registry)
		w.printf("  Our changes that await another society's approval:")
	}
	for _, task := range status.Awaiting {
		w.printf("    %s", w.describeTask(task))
	}
}

func (w *loaded) describeTask(task planner.Task) string {
	line := fmt.Sprintf("task %d, %s, from %s to %s: %q %s", task.ID, task.Type, task.From, task.To, task.Title, strings.Join(w.touched(task), ", "))
	if days, ok := task.DaysLeft(); ok {
		line += "; it approves itself " + timeLeft(&days)
	}
	return line
}

type statusJSON struct {
	FormatVersion int                  `json:"format_version"`
	Providers     []providerStatusJSON `json:"providers"`
	ReturnedISWCs []returnedJSON       `json:"returned_iswcs"`
}

type providerStatusJSON struct {
	Provider   string              `json:"provider"`
	Simulated  bool                `json:"simulated"`
	Files      []fileJSON          `json:"files"`
	Acks       []ackJSON           `json:"acknowledgements"`
	Tasks      []taskJSON          `json:"tasks"`
	Drift      []findingJSON       `json:"drift"`
	Standing   render.JSONStanding `json:"standing"`
	Unrecorded []string            `json:"unrecorded,omitempty"`
}

type fileJSON struct {
	state.Submission
	Meaning string `json:"meaning"`
}

type ackJSON struct {
	Address string `json:"address"`
	Code    string `json:"code"`
	state.Ack
	Contradicts bool `json:"iswc_contradicts_ours"`
}

type findingJSON struct {
	Address string          `json:"address"`
	Code    string          `json:"code"`
	Kind    state.DriftKind `json:"kind"`
	Note    string          `json:"note"`
}

func (w *loaded) statusJSON(statuses []planner.Status, summaries []planner.StandingSummary) statusJSON {
	standings := render.JSONStandings(summaries)
	return statusJSON{FormatVersion: formatVersion, Providers: convert(statuses, func(s planner.Status) providerStatusJSON {
		return providerStatusJSON{
			Provider: s.Registry.Scope.Provider, Simulated: s.Registry.IsSimulated(), Unrecorded: s.Notes,
			Standing: standings[s.Registry.Scope.Provider],
			Files:    convert(s.Files, func(f planner.FileStatus) fileJSON { return fileJSON(f) }),
			Acks:     convert(s.Acks, func(a planner.WorkAck) ackJSON { return ackJSON{a.Address, a.Code, a.Ack, a.Contradicts} }),
			Tasks:    append(w.tasksJSON(s.Assigned, assigned), w.tasksJSON(s.Awaiting, created)...),
			Drift:    convert(s.Findings, func(f planner.Finding) findingJSON { return findingJSON{f.Address, f.Code, f.Kind, f.Note} }),
		}
	})}
}
