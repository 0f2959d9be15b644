package witness

import (
	"context"
	"path"
	"slices"

	"cantus/internal/history/git"
	"cantus/state"
)

// CommitThatSent returns a commit, on any branch or in the reflog, whose state records
// that a file was sent. It returns "" if it finds none, for whatever reason.
func CommitThatSent(ctx context.Context, dir string, scope state.Scope, name string) string {
	repository, err := git.Open(ctx, dir)
	if err != nil {
		return ""
	}
	defer repository.Close()
	additions, _ := repository.AdditionsAnywhere(ctx, path.Join(keptFolder(scope), name))
	for _, addition := range additions {
		// A merge that took one side can have the file's copy without its record.
		if v, _, err := readCommit(ctx, repository, addition.Commit, scope); err == nil && recordsFile(v.ledger, name) {
			return git.Short(addition.Commit)
		}
	}
	return ""
}

func recordsFile(ledger *state.Ledger, name string) bool {
	files := ledger.Submissions()
	if intent := ledger.Intent(); intent != nil && intent.Submission != nil {
		files = append(files, *intent.Submission)
	}
	return slices.ContainsFunc(files, func(file state.Submission) bool { return file.Name == name })
}
