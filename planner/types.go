package planner

import (
	"cantus/schema"
)

// ProviderType is a kind of provider that a catalogue can name. A catalogue may
// have several providers of one type, each with its own name and state.
type ProviderType struct {
	// Name is what a provider block gives as its type, or else as its label.
	Name string
	New  Factory
	// Files means that the type's providers are inboxes, at which a withdrawal is a manual step.
	Files bool

	// Starter, if not empty, is the block that a new catalogue gets. It uses the simulator.
	Starter string
	// EndpointVariable, if not empty, names the environment variable with which
	// a provider can be pointed at `cantus simulate`.
	EndpointVariable string
	// Settings describes the settings that a comparison of two blocks must know about.
	Settings []Setting
}

// Factory makes a provider from its block, without any request. It returns a
// provider even beside problems, so that works can still be checked.
type Factory func(block *schema.Provider, host Host) (Provider, []schema.Problem)

// Setting describes one setting of a provider block.
type Setting struct {
	Name string
	// SelectsAccount means that another value selects another environment or
	// account, to which every work would be sent anew.
	SelectsAccount bool
	// Placeholder means that the value in the type's Starter is made up, and so
	// draws a warning in production.
	Placeholder bool
	// Canonical, if not nil, gives the same text for every spelling of one value.
	Canonical func(value string) string
}

// Setting returns the description of a setting, which is zero if there is none.
func (t ProviderType) Setting(name string) Setting {
	for _, setting := range t.Settings {
		if setting.Name == name {
			return setting
		}
	}
	return Setting{}
}

// ProviderTypes are the types that a program offers.
type ProviderTypes []ProviderType

// Of returns the type of a block. If there is no such type, its New is nil.
func (types ProviderTypes) Of(block *schema.Provider) ProviderType {
	for _, t := range types {
		if t.Name == block.Type() {
			return t
		}
	}
	return ProviderType{}
}

// Names returns the names of the types, in order.
func (types ProviderTypes) Names() []string {
	names := make([]string, len(types))
	for i, t := range types {
		names[i] = t.Name
	}
	return names
}
