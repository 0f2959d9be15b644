package planner

import (
	"fmt"
	"strings"

	"cantus/schema"
)

// This file has what a provider may do besides being a [Database] or an [Inbox].
// A command that needs one of these asks each provider, and never goes by its name.

// Acknowledged is an inbox whose files are answered work by work.
type Acknowledged interface {
	Inbox
	// AcknowledgedBy returns the societies whose answers concern this provider.
	AcknowledgedBy() []schema.Society
}

// Exporter is an inbox whose files `cantus export` can write.
type Exporter interface {
	Inbox
	// ExportFormat is the value of --format that asks for such a file.
	ExportFormat() string
}

// FileReader is a provider that reads files of the catalogue besides its HCL. A
// saved plan depends on them, and production needs them committed.
type FileReader interface {
	Provider
	// CatalogFiles returns clean, slash-separated paths within the catalogue's folder.
	CatalogFiles() []string
}

// Aligner is a database whose side of some drift a user can take, with
// `cantus drift --accept`.
type Aligner interface {
	Database
	// Align returns the registry's work, spelt as ours wherever the two mean the same.
	Align(ours, theirs *schema.Work) *schema.Work
}

// Implementing returns the providers that implement an interface, in order.
func Implementing[T Provider](providers []Provider) (found []T) {
	for _, provider := range providers {
		if able, ok := provider.(T); ok {
			found = append(found, able)
		}
	}
	return found
}

// Choose returns the provider that a user has named or, if name is empty, the
// only candidate. For its errors, able says what the candidates have in common,
// as in "is sent files".
func Choose[T Provider](candidates []T, name, able string) (chosen T, _ error) {
	var names []string
	for _, candidate := range candidates {
		own := candidate.Registry().Scope.Provider
		if own == name || name == "" && len(candidates) == 1 {
			return candidate, nil
		}
		names = append(names, own)
	}
	switch {
	case len(candidates) == 0:
		return chosen, fmt.Errorf("the catalogue has no provider that %s", able)
	case name == "":
		return chosen, fmt.Errorf("more than one provider %s; choose with --provider %s", able, strings.Join(names, " or "))
	}
	return chosen, fmt.Errorf("the catalogue has no provider %q that %s; it has %s", name, able, strings.Join(names, " and "))
}
