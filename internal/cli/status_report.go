package cli

import (
	"fmt"
	"strings"
	"time"

	"cantus/internal/render"
	"cantus/planner"
	"cantus/state"
)

// recentFiles is how many finished files the text shows. JSON has all.
const recentFiles = 10

var outcomeWords = map[state.Outcome]string{state.InProgress: "in progress", state.Ready: "acknowledgement ready", state.Failed: "failed"}

func (w *loaded) printStatuses(statuses []planner.Status) {
	for i, status := range statuses {
		if i > 0 {
			w.printf("")
		}
		w.heading(status.Registry)
		if len(status.Files)+len(status.Acks)+len(status.Awaiting)+len(status.Assigned)+len(status.Findings) == 0 {
			w.printf("  Nothing is outstanding.")
		}
		w.printFiles(status.Files)
		if len(status.Acks) > 0 {
			w.printf("  Acknowledged, of the works that have not changed since:")
		}
		w.printAcks(status.Acks)
		w.printTasks("Our changes that await another society's approval:", status.Awaiting)
		w.printTasks("Changes that await our answer (`cantus tasks approve` or `reject`):", status.Assigned)
		w.printFindings(status.Findings)
	}
}

func (w *loaded) printFiles(files []planner.FileStatus) {
	older := 0
	for i, file := range files {
		if file.Outcome != state.InProgress && i < len(files)-recentFiles {
			older++
			continue
		}
		w.printf("  %s: %s (status %s)", file.Name, outcomeWords[file.Outcome], file.Status)
		w.printf("    %s, sent %s, confirmation %s", render.Count(file.Works, "work"), file.At.Format(time.DateOnly), file.Confirmation)
		w.printf("    %s", file.Meaning)
	}
	if older > 0 {
		w.printf("  %s not shown; --format json has them.", render.Count(older, "older file"))
	}
}

func (w *loaded) printTasks(heading string, tasks []planner.Task) {
	if len(tasks) > 0 {
		w.printf("  %s", heading)
	}
	for _, task := range tasks {
		w.printf("    task %d, %s, from %s to %s: %q %s", task.ID, task.Type, task.From, task.To, task.Title, strings.Join(w.touched(task), ", "))
	}
}

func (w *loaded) printFindings(findings []planner.Finding) {
	failed := 0
	for _, finding := range findings {
		if finding.Kind == state.FileFailed {
			failed++
			continue
		}
		w.printf("%s", strings.TrimRight(fmt.Sprintf("  %s: %s at the registry. %s", finding.Address, strings.ReplaceAll(string(finding.Kind), "_", " "), finding.Note), " "))
	}
	if failed > 0 {
		w.printf("  The next apply sends %s again.", render.Count(failed, "work"))
	}
}

type statusJSON struct {
	FormatVersion int                  `json:"format_version"`
	Providers     []providerStatusJSON `json:"providers"`
}

type providerStatusJSON struct {
	Provider  string        `json:"provider"`
	Simulated bool          `json:"simulated"`
	Files     []fileJSON    `json:"files"`
	Acks      []ackJSON     `json:"acknowledgements"`
	Tasks     []taskJSON    `json:"tasks"`
	Drift     []findingJSON `json:"drift"`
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

func (w *loaded) statusJSON(statuses []planner.Status) statusJSON {
	return statusJSON{formatVersion, convert(statuses, func(s planner.Status) providerStatusJSON {
		return providerStatusJSON{
			Provider: s.Registry.Scope.Provider, Simulated: s.Registry.IsSimulated(),
			Files: convert(s.Files, func(f planner.FileStatus) fileJSON { return fileJSON(f) }),
			Acks:  convert(s.Acks, func(a planner.WorkAck) ackJSON { return ackJSON{a.Address, a.Code, a.Ack, a.Contradicts} }),
			Tasks: append(w.tasksJSON(s.Assigned, assigned), w.tasksJSON(s.Awaiting, created)...),
			Drift: convert(s.Findings, func(f planner.Finding) findingJSON { return findingJSON{f.Address, f.Code, f.Kind, f.Note} }),
		}
	})}
}
