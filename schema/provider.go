package schema

import (
	"cmp"
	"slices"
	"strconv"

	"cantus/internal/suggest"
)

// Provider is a provider block. Its label is its Name, by which works and state
// refer to it. What its settings mean is for its type of provider to say.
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

// typeSetting is the one setting that every provider block takes.
const typeSetting = "type"

// Type returns the block's type of provider, which by default is its name.
func (p *Provider) Type() string { return cmp.Or(p.Get(typeSetting), p.Name) }

// Title returns a registry's name for readers, followed by the block's own name
// if that is needed to tell it from other blocks of its type.
func (p *Provider) Title(registry string) string {
	if p.Name == p.Type() {
		return registry
	}
	return registry + " [" + p.Name + "]"
}

// Expect reports the required settings that are missing, and those that are
// neither required nor optional.
func (p *Provider) Expect(required, optional []string) []Problem {
	var problems []Problem
	known := slices.Concat(required, optional, []string{typeSetting})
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

// Number returns a setting that is a whole number from 1 to most, or fallback
// if it is absent or has a problem. The note ends that problem's detail.
func (p *Provider) Number(name string, fallback, most int, note string) (int, []Problem) {
	text := p.Get(name)
	if text == "" {
		return fallback, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > most {
		return fallback, []Problem{p.Place.At(name).Errorf("Invalid value for "+name, "It must be a whole number from 1 to %d%s.", most, note)}
	}
	return n, nil
}
