package state

import (
	"context"
	"fmt"
	"time"
)

// Store keeps ledgers. Only a store that holds the lock may Append,
// Checkpoint or PutFile. A store is used by one goroutine at a time, except
// that different scopes may be loaded at once.
type Store interface {
	// Lock makes this store the only writer until it is closed or its process
	// dies. It does not wait: if there is another, it returns a *LockedError.
	Lock(ctx context.Context, holder Holder) error
	// ForceUnlock frees a lock whose holder is gone, and returns that holder,
	// or nil if there was none.
	ForceUnlock(ctx context.Context) (*Holder, error)

	// Scopes lists the scopes that have state, in order.
	Scopes(ctx context.Context) ([]Scope, error)
	// Load returns the ledger of a scope, empty if it has none. It needs no
	// lock and changes nothing. State that it cannot trust is an error.
	Load(ctx context.Context, scope Scope) (*Ledger, error)
	// Append makes an entry durable, then applies it to the ledger. What it
	// writes does not depend on the size of the ledger.
	Append(ctx context.Context, ledger *Ledger, entry Entry) error
	// Checkpoint puts what was appended into its resting form.
	Checkpoint(ctx context.Context, ledger *Ledger) error
	// History returns the events of a scope, oldest first.
	History(ctx context.Context, scope Scope) ([]Event, error)

	// PutFile keeps a copy of a file that is about to be submitted.
	PutFile(ctx context.Context, scope Scope, name string, content []byte) error
	// File returns what PutFile kept.
	File(ctx context.Context, scope Scope, name string) ([]byte, error)

	// UpdateWindow replaces the times of a scope's recent requests with what
	// update makes of them, atomically across processes. It needs no lock,
	// and the times are not part of the ledger.
	UpdateWindow(ctx context.Context, scope Scope, update func([]time.Time) []time.Time) error

	Close() error
}

// Holder says who holds the lock.
type Holder struct {
	User    string    `json:"user"`
	Host    string    `json:"host"`
	PID     int       `json:"pid"`
	Command string    `json:"command"`
	Since   time.Time `json:"since"`
}

func (h Holder) String() string {
	return fmt.Sprintf("%s@%s (cantus %s, process %d, since %s)", h.User, h.Host, h.Command, h.PID, h.Since.UTC().Format(time.RFC3339))
}

// LockedError means that somebody else is writing state.
type LockedError struct {
	// Holder is nil if the other writer has not yet said who it is.
	Holder *Holder
}

func (e *LockedError) Error() string {
	if e.Holder == nil {
		return "state is locked by another process"
	}
	return "state is locked by " + e.Holder.String()
}
