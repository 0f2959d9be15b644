package revision

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"

	"cantus/internal/history/git"
	"cantus/internal/render"
	"cantus/schema"
)

// Span is the revisions to compare.
type Span struct {
	// An empty Head is the working tree.
	Base, Head string
	// Forked means that the comparison starts where head left base.
	Forked bool
}

// ParseSpan reads "BASE", "BASE HEAD", "BASE..HEAD" or "BASE...HEAD".
func ParseSpan(args []string) (Span, error) {
	base, head, ranged := strings.Cut(args[0], "..")
	switch {
	case ranged && len(args) == 1:
		head, forked := strings.CutPrefix(head, ".")
		return Span{cmp.Or(base, "HEAD"), cmp.Or(head, "HEAD"), forked}, nil
	case ranged:
		return Span{}, fmt.Errorf("%s names both revisions already", args[0])
	case len(args) == 1:
		return Span{Base: base}, nil
	case args[1] == "":
		return Span{}, errors.New(`"" is not a git revision`)
	}
	return Span{Base: base, Head: args[1]}, nil
}

// Open returns the catalogue's folder at each end of the span.
func (s Span) Open(ctx context.Context, repository *git.Repository, working fs.FS) (before *git.Tree, after fs.FS, _ error) {
	base, err := resolve(ctx, repository, s.Base)
	if err != nil {
		return nil, nil, err
	}
	after = working
	if s.Head != "" {
		head, err := resolve(ctx, repository, s.Head)
		if err != nil {
			return nil, nil, err
		}
		if after, err = repository.Tree(ctx, head); err != nil {
			return nil, nil, err
		}
		if s.Forked {
			if base, err = repository.MergeBase(ctx, base, head); err != nil {
				return nil, nil, fmt.Errorf("%s and %s have %w", s.Base, s.Head, err)
			}
		}
	}
	before, err = repository.Tree(ctx, base)
	return before, after, err
}

// resolve returns the commit of a revision, or the last of a day in UTC. A tag or a
// branch that is named like a date comes first.
func resolve(ctx context.Context, repository *git.Repository, name string) (string, error) {
	commit, err := repository.Resolve(ctx, name)
	if day, notDate := time.Parse(time.DateOnly, name); err != nil && notDate == nil {
		commit, _, err = repository.LastOfDay(ctx, day)
	}
	return commit, err
}

// BlindSpots warns of what a comparison cannot see.
func BlindSpots(name string, base *Version, unread, submodules []string) (warnings []schema.Problem) {
	const named = 20
	if reason := base.FirstError(); reason != "" {
		detail := fmt.Sprintf("The first in %s is this. %s", name, reason)
		if len(unread) > 0 {
			listed := strings.Join(unread[:min(len(unread), named)], ", ")
			if len(unread) > named {
				listed += " and others"
			}
			detail += fmt.Sprintf(" They keep %s from being compared, so read the change to the files for: %s.", render.Count(len(unread), "block"), listed)
		}
		warnings = append(warnings, schema.Place{}.Warnf("The base has errors", "%s", detail))
	}
	for _, folder := range submodules {
		if !strings.Contains("/"+folder, "/.") {
			warnings = append(warnings, schema.Place{}.Warnf("Submodule not compared", "%s is another repository, which counts as empty at every revision of this one.", folder))
		}
	}
	return warnings
}
