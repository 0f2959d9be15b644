package planner

import (
	"fmt"
	"strings"
	"time"

	"cantus/schema"
	"cantus/state"
)

// This file has what a provider may do besides being a [Database] or an [Inbox].
// A command that needs one of these asks each provider, and never goes by its name.

// Acknowledged is an inbox whose files are answered work by work.
type Acknowledged interface {
	Inbox
	// AcknowledgedBy returns the societies whose answers concern this provider.
	AcknowledgedBy() []schema.Society
}

// Aliased is an inbox whose registry also answers under codes that are not its own.
type Aliased interface {
	Acknowledged
	// Aliases returns the codes that stand for the first society of AcknowledgedBy.
	Aliases() []schema.Society
}

// Packer is an inbox whose files depend on more than [Inbox.Pack] is told. An apply
// calls PackFile, and only an export calls Pack.
type Packer interface {
	Inbox
	// PackFile makes a file, and may fill in its Positions. Equal arguments give
	// equal files.
	PackFile(Packing) (File, error)
	// Numbering says how the files are numbered.
	Numbering() Numbering
}

// Packing is what a [Packer] makes a file from.
type Packing struct {
	Sequence int
	// Created is the file's time, in UTC and in whole seconds. State keeps it, and
	// has no other file with the same, so an answer can name the file by it.
	Created time.Time
	Views   []*schema.Work
	// Revised says, for each view, whether the registry may have the work already:
	// it was in a file that did not fail, is declared as already registered, or may
	// have been in a file that state lacks.
	Revised []bool
	// Earlier are the files in state, oldest first.
	Earlier []state.Submission
}

// Numbering is how a [Packer]'s files are numbered.
type Numbering struct {
	// First is the lowest sequence number that a file may have. Zero stands for 1.
	First int
	// ReusesRejected means that a file which the registry has rejected whole must
	// be followed by one with the same name and number.
	ReusesRejected bool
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
