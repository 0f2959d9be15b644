package git

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Has reports whether this clone has the commit with an ID.
func (r *Repository) Has(ctx context.Context, id string) bool {
	if !isID(id) {
		return false
	}
	_, err := r.Resolve(ctx, id)
	return err == nil
}

// Authored returns when the commit with an ID was written, or the zero time if this
// clone lacks it.
func (r *Repository) Authored(ctx context.Context, id string) time.Time {
	if !isID(id) {
		return time.Time{}
	}
	out, _ := r.run(ctx, "rev-list", "--max-count=1", "--format=%at", id, "--") // No output reads as the zero time.
	_, seconds, _ := strings.Cut(strings.TrimSpace(out), "\n")
	return unixTime(seconds)
}

// Contains reports whether the commit with an ID is the checked-out one or an
// ancestor of it.
func (r *Repository) Contains(ctx context.Context, id string) (bool, error) {
	if !r.Has(ctx, id) {
		return false, ctx.Err()
	}
	_, err := r.run(ctx, "merge-base", "--is-ancestor", id, "HEAD")
	if errors.Is(err, errAbsent) {
		return false, nil
	}
	return err == nil, err
}

// FirstParents returns the checked-out commit, its first parent, and so on, up
// to n commits in all.
func (r *Repository) FirstParents(ctx context.Context, n int) ([]string, error) {
	out, err := r.run(ctx, "rev-list", "--first-parent", "--max-count="+strconv.Itoa(n), "HEAD", "--")
	return strings.Fields(out), err
}

// Since returns those commits of History that are not ancestors of base, and that
// change a file in the folder other than state. An empty base leaves out none.
func (r *Repository) Since(ctx context.Context, base string) ([]Commit, error) {
	touching, err := r.Touching(ctx)
	if err != nil {
		return nil, err
	}
	options := []string{"--date-order"}
	if base != "" {
		options = append(options, "^"+base)
	}
	commits, err := r.commits(ctx, options...)
	return slices.DeleteFunc(commits, func(c Commit) bool { return !touching[c.ID] }), err
}
