package state

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"
)

// Migrated counts what the destination of [Migrate] holds of its source.
type Migrated struct {
	Scopes int
	// AlreadyThere is how many of Scopes the destination held beforehand.
	AlreadyThere int

	Records, Links, Decisions, Submissions, Events, Files int
}

// migratable is a store that Migrate can copy a whole scope from and to.
type migratable interface {
	Store
	events(ctx context.Context, scope Scope) ([]json.RawMessage, error)
	fileNames(ctx context.Context, scope Scope) ([]string, error)
	windows(ctx context.Context) (map[Scope][]time.Time, error)
	// importScope stores all the contents of a scope that has no state, or none of them.
	importScope(ctx context.Context, c *scopeContents) error
}

// scopeContents is all the state of one scope. It reads the kept files on demand,
// since together they may not fit in memory.
type scopeContents struct {
	ledger    *Ledger
	events    []json.RawMessage
	fileNames []string
	readFile  func(name string) ([]byte, error)
	digest    [sha256.Size]byte
}

// Migrate copies all state from one store to another, and checks the copy by
// reading it back. The caller has locked both. The source is not changed, and
// nor is the destination if it holds different state for any of the source's
// scopes. Each scope is copied whole or not at all, so after an interruption
// Migrate can simply be run again.
func Migrate(ctx context.Context, from, to Store) (Migrated, error) {
	source, sourceOK := from.(migratable)
	destination, destinationOK := to.(migratable)
	if !sourceOK || !destinationOK {
		return Migrated{}, errors.New("state can only be migrated between stores from OpenFiles and OpenPostgres")
	}
	missing, migrated, err := findMissingScopes(ctx, source, destination)
	if err != nil {
		return Migrated{}, err
	}
	for _, scope := range missing {
		if err := copyScope(ctx, source, destination, scope); err != nil {
			return Migrated{}, fmt.Errorf("copying the state of %s: %w", scope, err)
		}
	}
	if err := copyWindows(ctx, source, destination); err != nil {
		return Migrated{}, err
	}
	return migrated, nil
}

// findMissingScopes finds the scopes that the destination lacks. It checks every
// scope before anything is written, so that a conflict leaves the destination
// unchanged.
func findMissingScopes(ctx context.Context, from, to migratable) (missing []Scope, m Migrated, err error) {
	scopes, err := from.Scopes(ctx)
	if err != nil {
		return nil, m, err
	}
	for _, scope := range scopes {
		original, err := readContents(ctx, from, scope)
		if err != nil {
			return nil, m, err
		}
		if original.isEmpty() {
			continue
		}
		existing, err := readContents(ctx, to, scope)
		switch {
		case err != nil:
			return nil, m, err
		case existing.isEmpty():
			missing = append(missing, scope)
		case existing.digest == original.digest:
			m.AlreadyThere++
		default:
			return nil, m, fmt.Errorf("the destination already holds different state for %s (%s there, %s in the source), so nothing was copied. "+
				"If the destination's is out of date, move it away or choose an empty schema, and migrate again", scope, existing, original)
		}
		m.count(original)
	}
	return missing, m, nil
}

func (m *Migrated) count(c *scopeContents) {
	m.Scopes++
	m.Records += c.ledger.Len()
	m.Links += c.ledger.tables[linkRow].len
	m.Decisions += c.ledger.tables[decisionRow].len
	m.Submissions += c.ledger.tables[submissionRow].len
	m.Events += len(c.events)
	m.Files += len(c.fileNames)
}

func copyScope(ctx context.Context, from, to migratable, scope Scope) error {
	original, err := readContents(ctx, from, scope)
	if err != nil {
		return err
	}
	if err := to.importScope(ctx, original); err != nil {
		return err
	}
	copied, err := readContents(ctx, to, scope)
	if err == nil && copied.digest != original.digest {
		err = fmt.Errorf("the copy (%s) differs from the source (%s): keep using the source", copied, original)
	}
	return err
}

// copyWindows adds to the destination's windows, since the requests made
// through either store count against the same limit.
func copyWindows(ctx context.Context, from, to migratable) error {
	windows, err := from.windows(ctx)
	if err != nil {
		return err
	}
	for scope, times := range windows {
		err := to.UpdateWindow(ctx, scope, func(existing []time.Time) []time.Time {
			existing = slices.DeleteFunc(existing, func(t time.Time) bool { return slices.ContainsFunc(times, t.Equal) })
			merged := slices.Concat(times, existing)
			slices.SortStableFunc(merged, time.Time.Compare)
			return merged
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func readContents(ctx context.Context, store migratable, scope Scope) (c *scopeContents, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	c = &scopeContents{readFile: func(name string) ([]byte, error) { return store.File(ctx, scope, name) }}
	c.ledger, err = store.Load(ctx, scope)
	if err != nil {
		return nil, err
	}
	c.events, err = store.events(ctx, scope)
	if err != nil {
		return nil, err
	}
	c.fileNames, err = store.fileNames(ctx, scope)
	if err != nil {
		return nil, err
	}
	digest := sha256.New()
	fmt.Fprintln(digest, c.ledger.Fingerprint(), c.ledger.format, len(c.events))
	for _, event := range c.events {
		fmt.Fprintf(digest, "%s\n", []byte(event))
	}
	for _, name := range c.fileNames {
		content, err := c.readFile(name)
		if err != nil {
			return nil, err
		}
		fmt.Fprintf(digest, "%s %x\n", name, sha256.Sum256(content))
	}
	digest.Sum(c.digest[:0])
	return c, nil
}

func (c *scopeContents) isEmpty() bool { return c.ledger.serial == 0 && len(c.fileNames) == 0 }

func (c *scopeContents) String() string {
	return fmt.Sprintf("serial %d, %d works, %d events, %d files", c.ledger.serial, c.ledger.Len(), len(c.events), len(c.fileNames))
}

// eachFile passes the kept files to keep, and stops at the first error.
func (c *scopeContents) eachFile(keep func(name string, content []byte) error) error {
	for _, name := range c.fileNames {
		content, err := c.readFile(name)
		if err != nil {
			return err
		}
		if err := keep(name, content); err != nil {
			return err
		}
	}
	return nil
}
