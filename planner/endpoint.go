package planner

import (
	"errors"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// Endpoint is a host that the environment has put in place of a registry's own.
// All copies of a [Registry] share one, so what a reply shows is known to them all.
type Endpoint struct {
	// Variable is the name of the environment variable, and URL its value.
	Variable string `json:"variable"`
	URL      string `json:"url"`
	// Destination means that the registry has no host of its own for this to replace.
	Destination bool `json:"destination,omitempty"`
	// Simulator is set once a reply has shown that the host is Cantus's simulator.
	Simulator bool `json:"simulator,omitempty"`
}

// ErrSimulator is in the error of a request to production that Cantus's simulator
// has answered. Nothing of such an answer is used or recorded.
var ErrSimulator = errors.New("the answer came from Cantus's simulator, which cannot stand in for production")

// IsSimulated reports whether the registry's answers are the simulator's, either
// because the catalogue says so or because the replies do.
func (r Registry) IsSimulated() bool {
	return r.Realm == Simulated || r.Endpoint != nil && r.Endpoint.Simulator
}

// EndpointURL returns the host that stands in for the registry's own, or "".
func (r Registry) EndpointURL() string {
	if r.Endpoint == nil {
		return ""
	}
	return r.Endpoint.URL
}

// markOrigin returns an entry that says which host its answers came from, if that
// was not the registry's own.
func (a *account) markOrigin(entry state.Entry) state.Entry {
	endpoint := a.registry.Endpoint
	if endpoint == nil || len(entry.Events) == 0 {
		return entry
	}
	entry.Events = slices.Clone(entry.Events)
	for i := range entry.Events {
		entry.Events[i].Endpoint, entry.Events[i].Simulated = endpoint.URL, endpoint.Simulator
	}
	if endpoint.Simulator && !a.ledger.Provenance().Simulated {
		if entry.Provenance == nil {
			entry.Provenance = new(a.ledger.Provenance())
		}
		entry.Provenance.Simulated = true
	}
	return entry
}

// warnOfSimulatedState says so if a test environment's own host is in use, and
// its state records what only the simulator was sent.
func (d *draft) warnOfSimulatedState(a *account) {
	if a.registry.Endpoint == nil && a.ledger.Provenance().Simulated {
		d.warn(schema.Place{}, "State holds simulated answers",
			"The state of %s was written while Cantus's simulator stood in for %s, so the real one may never have had these works. To start afresh, remove that state; docs/state.md says how.",
			a.registry.Scope, a.registry.Title)
	}
}
