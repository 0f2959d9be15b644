package git

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// LastBefore returns the commit that the checked-out branch had reached at a time,
// or "" if it had none. A commit that was merged in later does not count.
func (r *Repository) LastBefore(ctx context.Context, t time.Time) (string, error) {
	head, err := r.Resolve(ctx, "HEAD")
	if err != nil {
		return "", err
	}
	out, err := r.run(ctx, "rev-list", "--max-count=1", "--first-parent", "--min-age="+strconv.FormatInt(max(t.Unix(), 0), 10), head, "--")
	return strings.TrimSpace(out), err
}

// LastOfDay is [Repository.LastBefore] for the end of a day, which it also returns.
// It fails if there was no commit.
func (r *Repository) LastOfDay(ctx context.Context, day time.Time) (commit string, end time.Time, err error) {
	end = day.AddDate(0, 0, 1).Add(-time.Nanosecond)
	if commit, err = r.LastBefore(ctx, end); err == nil && commit == "" {
		err = fmt.Errorf("this clone has no commit from %s or earlier", day.Format(time.DateOnly))
	}
	return commit, end, err
}

// CommitTime returns when a commit, which is an ID from Resolve, was made.
func (r *Repository) CommitTime(ctx context.Context, commit string) (time.Time, error) {
	out, err := r.run(ctx, "rev-list", "--max-count=1", "--timestamp", commit, "--")
	if err != nil {
		return time.Time{}, err
	}
	stamp, _, _ := strings.Cut(out, " ")
	seconds, err := strconv.ParseInt(stamp, 10, 64)
	return time.Unix(seconds, 0), err
}
