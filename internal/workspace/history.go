package workspace

import (
	"context"
	"errors"

	"github.com/hashicorp/hcl/v2"

	"cantus/internal/history/audit"
	"cantus/internal/history/git"
	"cantus/internal/history/revision"
	"cantus/internal/render"
	"cantus/schema"
)

// Trail returns the audit trail that a query selects, with warnings of what
// it lacks. It works whatever errors the working tree
// has, since history may be what explains them, unless they leave it unknown
// which state is in use.
func Trail(ctx context.Context, options Options, query audit.Query) (_ []*audit.Entry, warnings []schema.Problem, _ error) {
	w, diags, err := Read(options)
	if err != nil {
		return nil, nil, err
	}
	defer w.Close()
	if !w.scopesKnown() {
		return nil, nil, &InvalidError{Diagnostics: diags, Source: w.Catalog.Source}
	}
	if err := w.openState(ctx, Access{}); err != nil {
		return nil, nil, err
	}
	repository, err := git.Open(ctx, w.Dir())
	if err == nil {
		defer repository.Close()
		_, err = repository.Resolve(ctx, "HEAD")
	}
	switch {
	case errors.Is(err, git.ErrNoHistory):
		repository = nil
		warnings = append(warnings, schema.Place{}.Warnf("Only applies are shown", "There is %s.", err))
	case err != nil:
		return nil, nil, err
	case repository.Shallow:
		warnings = append(warnings, schema.Place{}.Warnf("Shallow clone", "The older commits are missing, and their changes with them: %s.", git.ShallowAdvice))
	}
	sources := audit.Sources{Repository: repository, Store: w.Store, Catalog: w.Catalog, Providers: w.Providers, Types: ProviderTypes(), Options: options.Load}
	entries, err := audit.Trail(ctx, sources, query)
	return entries, append(w.TakeWarnings(), warnings...), err
}

// Difference is how the catalogue differs between the two ends of a span.
type Difference struct {
	render.Comparison
	// Incomplete means that errors in the base hide a part of the comparison.
	Incomplete bool
	// Diagnostics are the warnings about the head, whose text Source gives.
	Diagnostics hcl.Diagnostics
	Source      func(file string) []byte
}

// Compare compares two revisions of the catalogue. It fails if the head has errors.
func Compare(ctx context.Context, options Options, span revision.Span) (*Difference, error) {
	root, err := openFolder(options.Dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	repository, err := git.Open(ctx, options.Dir)
	if err != nil {
		return nil, err
	}
	defer repository.Close()
	baseFiles, headFiles, err := span.Open(ctx, repository, root.FS())
	if err != nil {
		return nil, err
	}

	shared := revision.Shared(options.Load)
	head := revision.Load(headFiles, shared)
	diags := (&Workspace{Catalog: head.Catalog, options: options}).configure(head.Diagnostics)
	if diags.HasErrors() {
		return nil, errors.Join(ctx.Err(), &InvalidError{Diagnostics: diags, Source: head.Source})
	}
	base := revision.Load(baseFiles, shared)
	comparison := revision.Compare(base, head, ProviderTypes())
	return &Difference{
		Comparison: render.Comparison{
			Base: span.Base, Head: span.Head, Changes: comparison.AsPlan(),
			Warnings: revision.BlindSpots(span.Base, base, comparison.Unread, baseFiles.Submodules),
		},
		Incomplete: len(comparison.Unread) > 0, Diagnostics: diags, Source: head.Source,
	}, ctx.Err()
}
