package cwr

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"cantus/internal/format/cwr"
	"cantus/internal/suggest"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// The specification sets no largest file, though some receivers do.
const (
	defaultWorksPerFile = 5000
	maxWorksPerFile     = 100_000
)

var realms = map[string]planner.Realm{"simulator": planner.Simulated, "test": planner.Test, "production": planner.Production}

type provider struct {
	registry planner.Registry
	host     planner.Host
	receiver receiver
	sender   sender
	version  cwr.Version
	// firstSequence is the lowest sequence number that a file may have.
	firstSequence int
	// parties keeps the views of parties, which a large catalogue asks for again and again.
	parties sync.Map
}

// sender is the publisher as CISAC's register of CWR senders has it.
type sender struct {
	name, code string
	ipi        schema.IPI
}

// newProvider reads a block. It returns a provider even beside problems.
func newProvider(block *schema.Provider, host planner.Host) (*provider, []schema.Problem) {
	s := &settings{block, block.Expect(
		[]string{"environment", "receiver", "sender_name", "sender_ipi", "sender_code"},
		[]string{"version", "first_sequence", "receiver_code", "works_per_file"},
	)}
	p := &provider{
		host:     host,
		receiver: read(s, "receiver", parseReceiver),
		sender: sender{
			name: read(s, "sender_name", parseSenderName),
			code: read(s, "sender_code", parseFileCode),
			ipi:  read(s, "sender_ipi", parseSenderIPI),
		},
		version:       cmp.Or(read(s, "version", parseVersion), cwr.V21),
		firstSequence: s.number("first_sequence", 1, maxFileNumber, ", since a file's name has four digits for it"),
	}
	p.receiver.fileCode = cmp.Or(read(s, "receiver_code", parseFileCode), p.receiver.fileCode)
	if wanted := p.receiver.version; wanted != "" && wanted != p.version {
		s.problems = append(s.problems, block.Place.At("version").Warnf("Receiver asks for another version",
			"%s asks for CWR %s. Unless you have agreed on %s with it, set version = %q.", p.receiver.name, wanted, p.version, wanted))
	}

	environment := read(s, "environment", parseEnvironment)
	limit := p.receiver.worksPerFile(realms[environment])
	p.registry = planner.Registry{
		Scope:     state.Scope{Provider: block.Name, Environment: environment, Account: string(p.sender.ipi) + "-" + string(p.receiver.society)},
		Title:     title(block, p.receiver),
		Realm:     realms[environment],
		BatchSize: s.number("works_per_file", min(defaultWorksPerFile, limit), limit, ""),
	}
	return p, s.problems
}

// title names the receiver, and also the block if its label says something else.
func title(block *schema.Provider, r receiver) string {
	if r.name == "" {
		return block.Title("CWR")
	}
	if named, _ := parseReceiver(strings.ReplaceAll(block.Name, "_", " ")); named.society == r.society {
		return r.name
	}
	return block.Title(r.name)
}

func (p *provider) Registry() planner.Registry { return p.registry }

// settings gathers the problems of a block while it is read.
type settings struct {
	block    *schema.Provider
	problems []schema.Problem
}

// read parses a setting, and returns the zero value for one that is absent or wrong.
func read[T any](s *settings, name string, parse func(string) (T, error)) (value T) {
	text := s.block.Get(name)
	if text == "" {
		return value
	}
	parsed, err := parse(text)
	if err != nil {
		s.problems = append(s.problems, s.block.Place.At(name).Errorf("Invalid value for "+name, "The %s %s.", name, err))
		return value
	}
	return parsed
}

func (s *settings) number(name string, fallback, most int, note string) int {
	n, problems := s.block.Number(name, fallback, most, note)
	s.problems = append(s.problems, problems...)
	return n
}

func parseEnvironment(text string) (string, error) {
	name := strings.ToLower(text)
	if _, ok := realms[name]; !ok {
		return "", errors.New("must be simulator, test or production" + suggest.Clause(name, []string{"simulator", "test", "production"}))
	}
	return name, nil
}

func parseVersion(text string) (cwr.Version, error) {
	if version := cwr.Version(text); version == cwr.V21 || version == cwr.V22 {
		return version, nil
	}
	return "", errors.New(`must be "2.1" or "2.2"`)
}

func parseSenderName(text string) (string, error) {
	name := cwr.SenderName.Spell(text)
	if name == "" {
		return "", errors.New("must not be blank")
	}
	return name, cwr.SenderName.Check(name)
}

func parseSenderIPI(text string) (schema.IPI, error) {
	ipi, err := schema.ParseIPI(text)
	if err != nil {
		return "", fmt.Errorf("is wrong: %w", err)
	}
	if ipi == "" {
		return "", errors.New("must be the sender's IPI name number, not zeros")
	}
	return ipi, nil
}

var fileCode = regexp.MustCompile(`^[A-Za-z0-9]{2,3}$`)

func parseFileCode(text string) (string, error) {
	if !fileCode.MatchString(text) {
		return "", errors.New("must be two or three letters or digits, in quotes to keep leading zeros")
	}
	return strings.ToUpper(text), nil
}
