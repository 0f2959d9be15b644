package workspace

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/hcl/v2"

	"cantus/internal/suggest"
	"cantus/planner"
	"cantus/providers/cwr"
	"cantus/providers/iswc"
	"cantus/providers/socan"
	"cantus/schema"
	"cantus/state"
)

// ProviderTypes returns the types of provider that a catalogue can name.
func ProviderTypes() planner.ProviderTypes {
	return planner.ProviderTypes{iswc.Type(), socan.Type(), cwr.Type()}
}

// configure makes the providers, and adds what they find to the diagnostics of
// loading the catalogue.
func (w *Workspace) configure(diags hcl.Diagnostics) hcl.Diagnostics {
	var problems []schema.Problem
	accounts := map[state.Scope]*schema.Provider{}
	for _, block := range w.Catalog.Providers {
		provider, found := w.newProvider(block)
		problems = append(problems, found...)
		if provider == nil {
			continue
		}
		w.Providers = append(w.Providers, provider)

		account := provider.Registry().Scope
		account.Provider = block.Type()
		if first := accounts[account]; first != nil && first.Name != block.Name {
			problems = append(problems, block.Place.Errorf("Two providers for one account",
				"Provider %q at %s has the same type, environment and account, so every work would be sent there twice.", first.Name, first.Place))
		}
		accounts[account] = block
	}
	if len(w.Catalog.Providers) == 0 && !diags.HasErrors() {
		problems = append(problems, schema.Place{}.Errorf("No provider",
			"No .hcl file in this folder or below it has a provider block. `cantus init` starts a catalogue, and -C selects one in another folder."))
	}
	problems = append(problems, w.checkPlaceholders()...)
	problems = append(problems, planner.Check(w.Catalog, w.Providers)...)
	if len(planner.Implementing[planner.Database](w.Providers)) == 0 {
		dropISWCCitations(diags)
	}
	return schema.SortDiagnostics(append(diags, w.Catalog.Diagnostics(problems)...))
}

// iswcCitation is how a rule of the language names the ISWC Database's error for the same fault.
var iswcCitation = regexp.MustCompile(` \(ISWC errors? \d+( and \d+)?\)`)

// dropISWCCitations is for a catalogue that does not use that database, where its
// error numbers would only mislead.
func dropISWCCitations(diags hcl.Diagnostics) {
	for _, d := range diags {
		d.Detail = iswcCitation.ReplaceAllString(d.Detail, "")
	}
}

// providerName is what can name a folder of state on every system.
var providerName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// newProvider returns nil for a block that no provider can be made from.
func (w *Workspace) newProvider(block *schema.Provider) (planner.Provider, []schema.Problem) {
	types := ProviderTypes()
	providerType := types.Of(block)
	switch {
	case providerType.New == nil:
		return nil, []schema.Problem{block.Place.Errorf("Unknown provider",
			"Cantus has providers of these types: %s.%s", strings.Join(types.Names(), ", "), suggest.Sentence(block.Type(), types.Names()))}
	case !providerName.MatchString(block.Name):
		return nil, []schema.Problem{block.Place.Errorf("Invalid provider name",
			"Start it with a letter, and use only lower-case letters, digits and underscores.")}
	}
	return providerType.New(block, w.host())
}

func (w *Workspace) host() planner.Host {
	o := w.options
	return planner.Host{
		Getenv: o.Getenv, Open: w.Catalog.Open, Work: w.Catalog.WorkAnyCase, Clock: o.Clock, Network: o.Network, Dial: o.Dial,
		Simulator: w.simulatorTransport, Waiting: o.Waiting, Debug: o.Debug,
		// State is opened after the providers are made, and before any request.
		Window: func(ctx context.Context, scope state.Scope, update func([]time.Time) []time.Time) error {
			return w.Store.UpdateWindow(ctx, scope, update)
		},
	}
}

// scopesKnown reports whether there are providers and every block of one is sound.
func (w *Workspace) scopesKnown() bool {
	return len(w.Providers) > 0 && !slices.ContainsFunc(w.Catalog.Providers, func(block *schema.Provider) bool {
		_, problems := w.newProvider(block)
		return w.Catalog.Diagnostics(problems).HasErrors()
	})
}

// ErrNoDatabase is the error of a command that only a database can serve.
var ErrNoDatabase = errors.New(`this needs the ISWC Database, and the catalogue has no provider "iswc" block`)

// Database returns the provider that assigns the catalogue's ISWCs, as the
// interface that a command needs of it.
func Database[T planner.Database](w *Workspace) (database T, _ error) {
	if databases := planner.Implementing[planner.Database](w.Providers); len(databases) > 0 {
		if able, ok := databases[0].(T); ok {
			return able, nil
		}
	}
	return database, ErrNoDatabase
}

// providerFiles returns the catalogue's files that are not HCL.
func (w *Workspace) providerFiles() (names []string) {
	for _, reader := range planner.Implementing[planner.FileReader](w.Providers) {
		names = append(names, reader.CatalogFiles()...)
	}
	return names
}
