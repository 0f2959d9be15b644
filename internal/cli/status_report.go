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
	if err := render.StandingText(w.Stdout, standings.Summaries(statusItems), w.style(w.Stdout)); err != nil {
		return err
	}
	for _, status := range statuses {
		w.printTasks(status.Registry, "Changes that await our answer (`cantus tasks approve` or `reject`):", status.Assigned)
		w.printMergeFindings(status)
	}
	for _, status := range statuses {
		w.printTasks(status.Registry, "Our changes that await another society's approval:", status.Awaiting)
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

// printMergeFindings shows the drift that no work's standing has, because the
// merge's duplicate is not ours.
func (w *loaded) printMergeFindings(status planner.Status) {
	findings := slices.DeleteFunc(slices.Clone(status.Findings), func(f planner.Finding) bool { return f.Code != "" })
	if len(findings) > 0 {
		w.printf("")
		w.heading(status.Registry)
	}
	for _, finding := range findings {
		w.printf("  %s: %s", finding.Address, strings.TrimSpace(strings.ReplaceAll(string(finding.Kind), "_", " ")+" at the registry. "+finding.Note))
	}
}

func (w *loaded) printTasks(registry planner.Registry, heading string, tasks []planner.Task) {
	if len(tasks) > 0 {
		w.printf("")
		w.heading(registry)
		w.printf("  %s", heading)
	}
	for _, task := range tasks {
		line := fmt.Sprintf("task %d, %s, from %s to %s: %q %s", task.ID, task.Type, task.From, task.To, task.Title, strings.Join(w.touched(task), ", "))
		if days, ok := task.DaysLeft(); ok {
			line += "; it approves itself " + timeLeft(&days)
		}
		w.printf("    %s", line)
	}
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
