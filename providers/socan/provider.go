package socan

import (
	"context"
	"errors"
	"path"
	"regexp"
	"strings"

	"cantus/internal/format/ebr"
	"cantus/internal/suggest"
	"cantus/internal/transport"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

const (
	origin = "https://api.socan.ca"

	endpointVariable = "CANTUS_SOCAN_ENDPOINT"
	keyVariable      = "CANTUS_SOCAN_API_KEY"
	secretVariable   = "CANTUS_SOCAN_API_SECRET"
	userVariable     = "CANTUS_SOCAN_USERNAME"
	passwordVariable = "CANTUS_SOCAN_PASSWORD"

	// No largest file is documented. This many rows make a few megabytes.
	defaultRowsPerFile = 5000
	maxRowsPerFile     = 20_000
	maxContactLength   = 75
)

var environments = map[string]struct {
	realm  planner.Realm
	prefix string
}{
	"simulator":  {planner.Simulated, "/sandbox"},
	"sandbox":    {planner.Test, "/sandbox"},
	"production": {planner.Production, "/api"},
}

type provider struct {
	registry planner.Registry
	prefix   string
	contact  registration
	fileTag  string
	// template is the name of the file that layout comes from, or empty.
	template string
	layout   *ebr.Layout
	viewer   ebr.Viewer

	client *transport.Client
	clock  planner.Clock
	token  token
}

var _ planner.Inbox = (*provider)(nil)

// New is the provider's [planner.Factory].
func New(block *schema.Provider, host planner.Host) (planner.Provider, []schema.Problem) {
	problems := block.Expect([]string{"environment", "member_no", "contact_name", "contact_email"}, []string{"language", "template", "rows_per_file", "file_tag"})
	// readSetting parses a setting, and reports what is wrong with one that is given.
	readSetting := func(name string, parse func(string) (string, error)) string {
		if block.Get(name) == "" {
			return ""
		}
		value, err := parse(block.Get(name))
		if err != nil {
			problems = append(problems, block.Place.At(name).Errorf("Invalid value for "+name, "The %s %s.", name, err))
		}
		return value
	}
	p := &provider{clock: host.Clock, contact: registration{
		MemberNo: readSetting("member_no", parseMember), Name: readSetting("contact_name", parseContactName),
		Email: readSetting("contact_email", parseEmail), Language: readSetting("language", parseLanguage),
	}}
	if p.contact.Language == "" {
		p.contact.Language = ebr.English
	}
	p.layout = ebr.Standard(p.contact.Language)
	p.template = readSetting("template", func(name string) (string, error) {
		name = path.Clean(name)
		layout, err := readTemplate(host, name, p.contact.Language)
		if err == nil {
			p.layout = layout
		}
		return name, err
	})
	problems = append(problems, templateWarnings(block.Place.At("template"), p.layout)...)
	p.fileTag = readSetting("file_tag", parseFileTag)
	environment := readSetting("environment", parseEnvironment)
	rows, rowsProblems := block.Number("rows_per_file", defaultRowsPerFile, maxRowsPerFile, "")

	p.prefix = environments[environment].prefix
	p.registry = planner.Registry{Title: block.Title("SOCAN"), Realm: environments[environment].realm, BatchSize: rows}
	p.registry.Scope = state.Scope{Provider: block.Name, Environment: environment, Account: p.contact.MemberNo}
	p.client = transport.New(host, p.registry, origin, endpointVariable)
	p.registry.Endpoint = p.client.Endpoint()
	return p, append(problems, rowsProblems...)
}

func parseEnvironment(text string) (string, error) {
	name := strings.ToLower(text)
	if _, ok := environments[name]; !ok {
		return "", errors.New("must be simulator, sandbox or production" + suggest.Clause(name, []string{"simulator", "sandbox", "production"}))
	}
	return name, nil
}

func parseMember(text string) (string, error) {
	if strings.Trim(text, "0123456789") == "" && len(text) == 7 {
		return text, nil
	}
	ipi, err := schema.ParseIPI(text)
	switch {
	case len(text) == 11 && errors.Is(err, schema.ErrCheckDigit):
		return "", errors.New("has eleven digits, but not the check digits of an IPI name number")
	case len(text) != 11 || ipi == "":
		return "", errors.New("must be a SOCAN member number of 7 digits or an IPI name number of 11, in quotes to keep leading zeros")
	}
	return string(ipi), nil
}

func parseContactName(text string) (string, error) {
	name, ok := ebr.ASCII(text)
	if !ok || len(name) > maxContactLength {
		return "", errors.New("must be at most 75 characters, in the Latin alphabet")
	}
	return name, nil
}

func parseEmail(text string) (string, error) {
	if ok, _ := regexp.MatchString(`^[!-?A-~]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}$`, text); !ok || len(text) > maxContactLength {
		return "", errors.New("must be an address like name@example.com, of at most 75 characters")
	}
	return text, nil
}

func parseLanguage(text string) (string, error) {
	switch strings.ToUpper(text) {
	case "E", "EN", "ENGLISH":
		return ebr.English, nil
	case "F", "FR", "FRENCH":
		return ebr.French, nil
	}
	return "", errors.New("must be E for English or F for French")
}

func (p *provider) Registry() planner.Registry { return p.registry }

func (p *provider) View(w *schema.Work) *schema.Work { return p.viewer.View(w) }

func (p *provider) Ready() error {
	return p.client.Ready(keyVariable, secretVariable, userVariable, passwordVariable)
}

func (p *provider) Probe(ctx context.Context) error {
	_, err := p.Receipts(ctx)
	return err
}
