package iswc

import (
	"context"
	"strconv"
	"strings"
	"sync"

	"cantus/internal/suggest"
	"cantus/internal/transport"
	"cantus/planner"
	"cantus/schema"
)

const (
	keyVariable      = "CANTUS_ISWC_KEY"
	endpointVariable = "CANTUS_ISWC_ENDPOINT"

	defaultBatchSize = 100
	maxBatchSize     = 1000
	// serviceRate is the documented limit, in requests a minute.
	serviceRate = 10
)

var environments = map[string]struct {
	realm  planner.Realm
	origin string
}{
	"simulator":  {realm: planner.Simulated},
	"uat":        {planner.Test, "https://cisaciswcuat.azure-api.net"},
	"production": {planner.Production, "https://cisaciswcprod.azure-api.net"},
}

// Provider is one agency's access to the ISWC Database.
type Provider struct {
	registry planner.Registry
	agency   string
	sourceDB int
	local    localISWCs
	client   *transport.Client
	// parties maps each declared party to its form in a view.
	parties sync.Map
}

var (
	_ planner.Tracer  = (*Provider)(nil)
	_ planner.Matcher = (*Provider)(nil)
)

// New is the provider's [planner.Factory]. What it returns is a [*Provider].
func New(block *schema.Provider, host planner.Host) (planner.Provider, []schema.Problem) {
	problems := block.Expect([]string{"environment", "agency"}, []string{"source_db", "local_iswcs", "batch_size", "requests_per_minute"})
	number := func(name string, fallback, most int, note string) int {
		n, problem := block.Number(name, fallback, most, note)
		problems = append(problems, problem...)
		return n
	}

	name := strings.ToLower(block.Get("environment"))
	environment, known := environments[name]
	if !known && name != "" {
		problems = append(problems, block.Place.At("environment").Errorf("Unknown environment",
			"Use simulator, uat or production.%s", suggest.Sentence(name, []string{"simulator", "uat", "production"})))
	}
	agency, err := schema.ParseSociety(block.Get("agency"))
	if block.Get("agency") != "" && err != nil {
		problems = append(problems, block.Place.At("agency").Errorf("Unknown agency", "%s (ISWC error 103).", err))
	} else if block.Get("agency") != "" && agency == "" {
		problems = append(problems, block.Place.At("agency").Errorf("Unknown agency", "NS stands for no society, and cannot submit (ISWC error 103)."))
	}
	agencyNumber, _ := strconv.Atoi(agency.Code())
	rate := serviceRate
	if environment.realm == planner.Simulated {
		rate = 0
	}

	p := &Provider{agency: agency.Code(), sourceDB: number("source_db", agencyNumber, 999, " (ISWC error 138)")}
	if p.local, err = parseLocalISWCs(block.Get("local_iswcs")); err != nil {
		problems = append(problems, block.Place.At("local_iswcs").Errorf("Invalid value for local_iswcs", "%s.", err))
	}
	p.registry.Scope.Provider, p.registry.Scope.Environment, p.registry.Scope.Account = block.Name, name, p.agency
	p.registry.Title, p.registry.Realm = block.Title("ISWC Database"), environment.realm
	p.registry.BatchSize = number("batch_size", defaultBatchSize, maxBatchSize, "")
	p.registry.RequestsPerMinute = number("requests_per_minute", rate, 100_000, "")
	p.client = transport.New(host, p.registry, environment.origin, endpointVariable)
	p.registry.Endpoint = p.client.Endpoint()
	return p, problems
}

// Registry implements [planner.Provider].
func (p *Provider) Registry() planner.Registry { return p.registry }

// Ready implements [planner.Provider].
func (p *Provider) Ready() error { return p.client.Ready(keyVariable) }

// Probe implements [planner.Provider] with the batch search that plans rely on.
func (p *Provider) Probe(ctx context.Context) error {
	_, err := p.Search(ctx, []string{"CANTUS-PROBE"})
	return err
}

// single reports whether so many items go by the call that takes one, which is
// how a user gets round a batch call that does not behave as documented.
func (p *Provider) single(items int) bool { return p.registry.BatchSize == 1 && items == 1 }
