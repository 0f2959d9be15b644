package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/history/git"
	"cantus/internal/history/revision"
	"cantus/internal/render"
	"cantus/schema"
)

func (a *app) diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff BASE [HEAD]",
		Short: "Show how the catalogue differs between git revisions",
		Long: `Compare the catalogue at two git revisions by meaning: renaming a label, moving a
block or reformatting is no change. HEAD is the working tree unless it is given.
BASE...HEAD compares HEAD with the commit at which it left BASE.

This needs no credentials, network or state, so it is safe on a pull request
from a fork. HEAD is checked as validate checks it.`,
		Example: `  cantus diff HEAD                        # what is not committed yet
  cantus diff v1 v2
  cantus diff origin/main...HEAD --format markdown`,
		Args: cobra.RangeArgs(1, 2),
	}
	format, detailed := formatFlag(cmd, "text", "json", "markdown"), detailedExitFlag(cmd, "are changes")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, err := parseSpan(args)
		if err != nil {
			return err
		}
		shown, incomplete, err := a.compare(cmd.Context(), s)
		if err != nil {
			return err
		}
		if incomplete && format.value != "json" {
			shown.Base = "what can be read of " + shown.Base
		}
		switch format.value {
		case "json":
			err = render.DiffJSON(a.Stdout, shown)
		case "markdown":
			err = render.DiffMarkdown(a.Stdout, shown)
		default:
			err = render.DiffText(a.Stdout, shown, a.style(a.Stdout))
		}
		return cmp.Or(err, detailed.of(len(shown.Changes) > 0 || incomplete))
	}
	return cmd
}

// span is the revisions to compare.
type span struct {
	// An empty head is the working tree.
	base, head string
	// forked means that the comparison starts where head left base.
	forked bool
}

func parseSpan(args []string) (span, error) {
	base, head, ranged := strings.Cut(args[0], "..")
	switch {
	case ranged && len(args) == 1:
		head, forked := strings.CutPrefix(head, ".")
		return span{cmp.Or(base, "HEAD"), cmp.Or(head, "HEAD"), forked}, nil
	case ranged:
		return span{}, fmt.Errorf("%s names both revisions already", args[0])
	case len(args) == 1:
		return span{base: base}, nil
	case args[1] == "":
		return span{}, errors.New(`"" is not a git revision`)
	}
	return span{base: base, head: args[1]}, nil
}

// open returns the catalogue's folder at each end of the span.
func (s span) open(ctx context.Context, repository *git.Repository, working fs.FS) (before *git.Tree, after fs.FS, _ error) {
	base, err := repository.Resolve(ctx, s.base)
	if err != nil {
		return nil, nil, err
	}
	if after = working; s.head != "" {
		head, err := repository.Resolve(ctx, s.head)
		if err != nil {
			return nil, nil, err
		}
		if after, err = repository.Tree(ctx, head); err != nil {
			return nil, nil, err
		}
		if s.forked {
			if base, err = repository.MergeBase(ctx, base, head); err != nil {
				return nil, nil, fmt.Errorf("%s and %s have %w", s.base, s.head, err)
			}
		}
	}
	before, err = repository.Tree(ctx, base)
	return before, after, err
}

// compare prints the diagnostics, and fails if the head has errors. The
// comparison is incomplete if errors in the base hide a part of it.
func (a *app) compare(ctx context.Context, s span) (shown *render.Comparison, incomplete bool, _ error) {
	root, err := os.OpenRoot(a.dir)
	if err != nil {
		return nil, false, fmt.Errorf("cannot open the catalogue's folder: %w", err)
	}
	defer root.Close()
	repository, err := git.Open(ctx, a.dir)
	if err != nil {
		return nil, false, err
	}
	defer repository.Close()
	baseFiles, headFiles, err := s.open(ctx, repository, root.FS())
	if err != nil {
		return nil, false, err
	}

	options := revision.Shared(a.loadOptions())
	head := revision.Load(headFiles, options)
	w := &workspace{app: a, catalog: head.Catalog}
	diags := w.configure(head.Diagnostics)
	if a.printDiagnostics(diags, head.Source); diags.HasErrors() {
		return nil, false, cmp.Or[error](ctx.Err(), exit(exitFailure))
	}
	base := revision.Load(baseFiles, options)
	comparison := revision.Compare(base, head)
	shown = &render.Comparison{Base: s.base, Head: s.head, Changes: comparison.AsPlan(), Warnings: blindSpots(s.base, base, comparison.Unread, baseFiles.Submodules)}
	w.report(shown.Warnings)
	return shown, len(comparison.Unread) > 0, ctx.Err()
}

// blindSpots warns of what a comparison cannot see.
func blindSpots(name string, base *revision.Version, unread, submodules []string) (warnings []schema.Problem) {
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
