package render

import (
	"fmt"
	"slices"

	"cantus/planner"
	"cantus/state"
)

const failedFilesHeading = "Files that failed"

// isDrift is false of a work in a failed file: nothing changed at the registry.
func isDrift(f planner.Finding) bool { return f.Kind != state.FileFailed }

func planDrift(plan *planner.Plan) []drifted {
	return slices.DeleteFunc(driftOf(plan.Findings, plan.Changes), func(d drifted) bool { return !isDrift(*d.Finding) })
}

// failedFiles tells once of each file, which the notes of its works name.
func (r *review) failedFiles(findings []planner.Finding) (texts []string) {
	type file struct{ provider, note string }
	var files []file
	works := map[file]int{}
	for _, f := range findings {
		if key := (file{f.Provider, f.Note}); !isDrift(f) {
			if works[key]++; works[key] == 1 {
				files = append(files, key)
			}
		}
	}
	for _, f := range files {
		texts = append(texts, fmt.Sprintf("%s: %s That leaves %s to send again. To see why, run `cantus status`.", r.registry(f.provider), f.note, Count(works[f], "work")))
	}
	return texts
}

func failedFileSection(files []string) section {
	return section{heading: failedFilesHeading, noun: "failed file", count: len(files), item: func(i int) string { return "- " + prose(files[i]) + "\n" }}
}
