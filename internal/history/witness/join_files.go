package witness

import (
	"slices"

	"cantus/planner"
	"cantus/state"
)

// joinSubmissions keeps every file, and of two statuses the one that is final.
func (j *joiner) joinSubmissions() {
	ours := map[string]state.Submission{}
	for _, file := range j.ours.ledger.Submissions() {
		ours[file.Name] = file
	}
	for _, theirs := range j.theirs.ledger.Submissions() {
		our, known := ours[theirs.Name]
		switch {
		case known && our.Created.Equal(theirs.Created):
			if our.Outcome == state.InProgress && theirs.Outcome != state.InProgress || our.Outcome == state.Ready && isRejectedWhole(theirs) {
				j.entry.Submissions = append(j.entry.Submissions, theirs)
			}
		case j.isDiscarded(theirs.At):
		case !known:
			j.entry.Submissions = append(j.entry.Submissions, theirs)
		case !slices.ContainsFunc(our.SupersededTimes(), theirs.Created.Equal):
			j.entry.Submissions = append(j.entry.Submissions, joinNamesakes(our, theirs))
		}
	}
}

func isRejectedWhole(file state.Submission) bool { return file.Status == planner.FileRejected }

// joinNamesakes returns the later of two files that have one name, with the times of all before it.
func joinNamesakes(earlier, later state.Submission) state.Submission {
	if earlier.Created.After(later.Created) && !slices.ContainsFunc(later.SupersededTimes(), earlier.Created.Equal) {
		earlier, later = later, earlier
	}
	later.Supersede(earlier)
	return later
}
