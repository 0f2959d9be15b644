package iswc

import (
	"encoding/json"
	"strings"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

const starter = `# CISAC's ISWC Database, for societies and agencies.
provider "iswc" {
  environment = "simulator" # simulator, uat or production
  agency      = "101"       # your society's code or name
}
`

// Type returns the type of provider that blocks name as "iswc".
func Type() planner.ProviderType {
	return planner.ProviderType{
		Name: "iswc", New: New, Starter: starter, EndpointVariable: endpointVariable,
		Settings: []planner.Setting{
			{Name: "environment", SelectsAccount: true, Canonical: strings.ToLower},
			{Name: "agency", SelectsAccount: true, Canonical: agencyCode},
		},
	}
}

var _ planner.Aligner = (*Provider)(nil)

// agencyCode returns the code of a society that is given by its name or its code.
func agencyCode(text string) string {
	if society, err := schema.ParseSociety(text); err == nil && society != "" {
		return society.Code()
	}
	return text
}

// SimulatorSeed returns the submissions and merges that state records, as the
// JSON from which Cantus's simulator starts in a new checkout.
func (p *Provider) SimulatorSeed(ledger *state.Ledger) ([]byte, error) {
	type registration struct {
		Agency     string      `json:"agency"`
		Submission submission  `json:"submission"`
		ISWC       schema.ISWC `json:"iswc"`
	}
	type merge struct {
		Duplicate schema.ISWC `json:"duplicate"`
		Preferred schema.ISWC `json:"preferred"`
	}
	var seed struct {
		Submissions []registration `json:"submissions"`
		Merges      []merge        `json:"merges"`
	}
	for _, code := range ledger.Codes() {
		record, err := ledger.Record(code)
		if err != nil {
			return nil, err
		}
		seed.Submissions = append(seed.Submissions, registration{p.agency, p.submission(record.Sent), record.Sent.ISWC})
	}
	for _, link := range ledger.Links() {
		seed.Merges = append(seed.Merges, merge{link.Duplicate.ISWC, link.Preferred.ISWC})
	}
	return json.Marshal(seed)
}
