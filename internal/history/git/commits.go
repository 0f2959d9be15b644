package git

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"cantus/internal/layout"
)

// ShallowAdvice says how to get the commits that a shallow clone lacks.
const ShallowAdvice = "run `git fetch --unshallow`, or check out with `fetch-depth: 0` on GitHub or `GIT_DEPTH: 0` on GitLab"

// ErrUnrelated means that two commits have no ancestor in common.
var ErrUnrelated = errors.New("no commit in common")

// Commit is what a commit says of itself.
type Commit struct {
	ID      string
	Parents []string
	// Author is "Name <email>".
	Author    string
	Authored  time.Time
	Committed time.Time
	Subject   string
}

// Short abbreviates the ID of a commit for a message.
func Short(id string) string { return id[:min(len(id), 8)] }

// Resolve returns the ID of the commit that a revision names.
func (r *Repository) Resolve(ctx context.Context, revision string) (string, error) {
	if revision == "" || revision[0] == '-' || revision[0] == '^' || strings.ContainsAny(revision, "\x00\n") {
		return "", fmt.Errorf("%q is not a git revision", revision)
	}
	out, err := r.run(ctx, "rev-parse", "--verify", "--quiet", revision+"^{commit}")
	switch {
	case !errors.Is(err, errAbsent):
		return strings.TrimSpace(out), err
	case revision == "HEAD":
		return "", fmt.Errorf("%w: the repository has no commits yet", ErrNoHistory)
	case r.Shallow:
		return "", fmt.Errorf("git has no commit named %q, perhaps because this is a shallow clone: %s", revision, ShallowAdvice)
	}
	return "", fmt.Errorf("git has no commit named %q: check the spelling, or fetch it", revision)
}

// MergeBase returns the commit at which the histories of two commits parted.
func (r *Repository) MergeBase(ctx context.Context, one, other string) (string, error) {
	out, err := r.run(ctx, "merge-base", "--", one, other)
	switch {
	case !errors.Is(err, errAbsent):
		return strings.TrimSpace(out), err
	case r.Shallow:
		return "", fmt.Errorf("%w, perhaps because this is a shallow clone: %s", ErrUnrelated, ShallowAdvice)
	}
	return "", ErrUnrelated
}

// History returns the checked-out commit and all its ancestors: newest first,
// and none before its children.
func (r *Repository) History(ctx context.Context) ([]Commit, error) {
	return r.commits(ctx, "--date-order")
}

// Touching returns the IDs of the commits in History that change a file in the
// folder, other than state. A merge counts if it differs from any parent.
func (r *Repository) Touching(ctx context.Context) (map[string]bool, error) {
	out, err := r.run(ctx, "rev-list", "--full-history", "HEAD", "--", ".", ":(exclude)"+layout.StateFolder)
	touching := map[string]bool{}
	for id := range strings.FieldsSeq(out) {
		touching[id] = true
	}
	return touching, err
}

func (r *Repository) commits(ctx context.Context, options ...string) ([]Commit, error) {
	head, err := r.Resolve(ctx, "HEAD")
	if err != nil {
		return nil, err
	}
	const format, fields = "--format=%x00%H%x00%P%x00%an <%ae>%x00%at%x00%ct%x00%s%x00", 6
	out, err := r.run(ctx, slices.Concat([]string{"rev-list", "--encoding=UTF-8", format, head}, options, []string{"--"})...)
	if err != nil {
		return nil, err
	}
	var commits []Commit
	// Each commit comes after a heading, which is passed over.
	for f := range slices.Chunk(strings.Split(out, "\x00"), 1+fields) {
		if len(f) > fields {
			commits = append(commits, Commit{
				ID: f[1], Parents: strings.Fields(f[2]), Author: f[3], Authored: unixTime(f[4]), Committed: unixTime(f[5]), Subject: f[6],
			})
		}
	}
	if len(commits) == 0 && out != "" {
		return nil, fmt.Errorf("git did not describe commit %s", head)
	}
	return commits, nil
}

// unixTime returns the zero time for a commit whose date is damaged.
func unixTime(text string) time.Time {
	seconds, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return time.Time{}
	}
	return time.Unix(seconds, 0).UTC()
}
