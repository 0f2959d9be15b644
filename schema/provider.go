package schema

import (
	"slices"

	"cantus/internal/suggest"
)

// Provider is a provider block. What its settings mean is for the provider of
// that name to say.
type Provider struct {
	Name     string
	Place    Place
	Settings []Setting
}

// Setting is an attribute of a provider block. A number is held as its digits.
type Setting struct {
	Name  string
	Value string
}

// Get returns the value of a setting, or "" if the block has none.
func (p *Provider) Get(name string) string {
	for _, s := range p.Settings {
		if s.Name == name {
			return s.Value
		}
	}
	return ""
}

// Expect reports the required settings that are missing, and those that are
// neither required nor optional.
func (p *Provider) Expect(required, optional []string) []Problem {
	var problems []Problem
	known := slices.Concat(required, optional)
	for _, s := range p.Settings {
		if !slices.Contains(known, s.Name) {
			problems = append(problems, p.Place.At(s.Name).Errorf("Unsupported argument",
				"Provider %q has no setting named %q. Credentials and hosts come from environment variables only.%s",
				p.Name, s.Name, suggest.Sentence(s.Name, known)))
		}
	}
	for _, name := range required {
		if p.Get(name) == "" {
			problems = append(problems, p.Place.Errorf("Missing required argument", "Provider %q needs %q.", p.Name, name))
		}
	}
	return problems
}
