package workspace

import (
	"bytes"
	"fmt"
	"io"
	"os"

	"github.com/hashicorp/hcl/v2"

	"cantus/internal/catalog/hcledit"
	"cantus/internal/generic/parallel"
	"cantus/schema"
)

// Format returns the changes that would lay out the files of the catalogue in dir
// in the standard way. It needs no more of them than sound syntax.
func Format(dir string) (changes []hcledit.Change, _ error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	names, err := schema.Files(root.FS())
	if err != nil {
		return nil, err
	}
	files := make([]hcledit.Change, len(names))
	faults := make([]hcl.Diagnostics, len(names))
	parallel.Each(len(names), func(i int) {
		before, err := root.ReadFile(names[i])
		files[i] = (hcledit.Change{Name: names[i], Before: before})
		if err != nil {
			faults[i] = hcl.Diagnostics{{Severity: hcl.DiagError, Summary: err.Error()}}
		} else {
			files[i].After, faults[i] = schema.Format(names[i], before)
		}
	})
	var diags hcl.Diagnostics
	sources := map[string][]byte{}
	for i, file := range files {
		diags = append(diags, faults[i]...)
		sources[file.Name] = file.After
		if !bytes.Equal(file.Before, file.After) {
			changes = append(changes, file)
		}
	}
	if diags.HasErrors() {
		return nil, &InvalidError{Diagnostics: diags, Source: func(name string) []byte { return sources[name] }}
	}
	return changes, nil
}

// FormatText is [Format] for the text of one file, which need be in no catalogue.
func FormatText(input io.Reader) (hcledit.Change, error) {
	change := hcledit.Change{Name: "<stdin>"}
	var err error
	if change.Before, err = io.ReadAll(input); err != nil {
		return change, fmt.Errorf("cannot read standard input: %w", err)
	}
	var diags hcl.Diagnostics
	if change.After, diags = schema.Format(change.Name, change.Before); diags.HasErrors() {
		return change, &InvalidError{Diagnostics: diags, Source: func(string) []byte { return change.After }}
	}
	return change, nil
}
