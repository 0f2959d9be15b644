package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/hashicorp/hcl/v2"

	"cantus/internal/history/git"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
)

// formatVersion is in every JSON result. Keys may be added under one version,
// but none is renamed or removed.
const formatVersion = 1

// style says whether a stream takes colour, how wide it is, and how much its reader wants.
func (a *app) style(stream io.Writer) render.Style {
	style := render.Style{Width: terminalWidth(stream)}
	style.Colour = style.Width > 0 && !a.noColour && a.Getenv("NO_COLOR") == "" && a.Getenv("TERM") != "dumb"
	switch {
	case a.full:
		style.Detail = render.Full
	case a.summary:
		style.Detail = render.Summary
	}
	return style
}

// printf writes a line of results. All of it is cleaned, so it takes any text, and
// on a terminal it is wrapped. What is written straight to a stream is neither.
func (a *app) printf(format string, args ...any) {
	a.writeLine(a.Stdout, render.Clean(fmt.Sprintf(format, args...)))
}

// notef is printf for a line that is no part of the results.
func (a *app) notef(format string, args ...any) {
	a.writeLine(a.Stderr, render.Clean(fmt.Sprintf(format, args...)))
}

// writeLine writes clean text, wrapped if the stream is a terminal.
func (a *app) writeLine(stream io.Writer, text string) {
	fmt.Fprintln(stream, a.style(stream).Wrap(text))
}

// title writes a line of results in bold.
func (a *app) title(text string) {
	a.writeLine(a.Stdout, a.style(a.Stdout).Bold(render.Clean(text)))
}

// heading starts the results that concern one registry.
func (a *app) heading(registry planner.Registry) { a.title(describe(registry)) }

// describe names a registry, and always says if it is simulated.
func describe(registry planner.Registry) string {
	environment := registry.Scope.Environment
	if registry.IsSimulated() {
		environment = "simulated"
	}
	return fmt.Sprintf("%s (%s, account %s)", registry.Title, environment, registry.Scope.Account)
}

func printJSON[T any](a *app, result T) error {
	encoder := json.NewEncoder(a.Stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}

// printDiagnostics writes diagnostics in the form that --diagnostics asks for.
// source gives a file's text for the snippets.
func (a *app) printDiagnostics(diags hcl.Diagnostics, source func(file string) []byte) {
	if len(diags) == 0 {
		return
	}
	switch a.diagnostics.value {
	case "json":
		_ = render.DiagnosticsJSON(a.Stderr, diags) // There is nowhere else to say that this failed.
	case "github":
		// Outside a repository there is no prefix, and no pull request either.
		prefix, _ := git.Prefix(context.Background(), a.dir)
		render.Annotations(a.Stderr, diags, prefix)
	default:
		render.Diagnostics(a.Stderr, diags, source, a.style(a.Stderr))
	}
}

// printProblems writes problems that have no place in the working tree's files.
func (a *app) printProblems(problems []schema.Problem) {
	a.printDiagnostics(new(schema.Catalog).Diagnostics(problems), nil)
}

func errorDiagnostics(message string) hcl.Diagnostics {
	return hcl.Diagnostics{{Severity: hcl.DiagError, Summary: message}}
}

// convert maps a list. The result is never nil, so that JSON has [] and not null.
func convert[From, To any](items []From, to func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = to(item)
	}
	return converted
}
