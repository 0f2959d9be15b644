package socan

import (
	"encoding/json"
	"strconv"
	"strings"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

const starter = `# SOCAN, for its publisher members.
provider "socan" {
  environment   = "simulator" # simulator, sandbox or production
  member_no     = "9999999"
  contact_name  = "Rights Desk"
  contact_email = "rights@example.com"
}
`

// Type returns the type of provider that blocks name as "socan".
func Type() planner.ProviderType {
	return planner.ProviderType{
		Name: "socan", New: New, Files: true, Starter: starter, EndpointVariable: endpointVariable,
		Settings: []planner.Setting{
			{Name: "environment", SelectsAccount: true, Canonical: strings.ToLower},
			{Name: "member_no", SelectsAccount: true, Placeholder: true},
			{Name: "contact_name", Placeholder: true},
			{Name: "contact_email", Placeholder: true},
			{Name: "language", Canonical: strings.ToUpper},
		},
	}
}

var (
	_ planner.Acknowledged = (*provider)(nil)
	_ planner.Exporter     = (*provider)(nil)
	_ planner.FileReader   = (*provider)(nil)
)

func (p *provider) AcknowledgedBy() []schema.Society { return []schema.Society{"101"} }

func (p *provider) ExportFormat() string { return "ebr" }

func (p *provider) CatalogFiles() []string {
	if p.template == "" {
		return nil
	}
	return []string{p.template}
}

// SimulatorSeed returns the files that state records, as the simulator's seed.
func (p *provider) SimulatorSeed(ledger *state.Ledger) ([]byte, error) {
	type file struct {
		Member string `json:"member"`
		Name   string `json:"name"`
		Code   string `json:"code"`
		Status int    `json:"status"`
	}
	var seed struct {
		Files []file `json:"files"`
	}
	for _, sent := range ledger.Submissions() {
		status, _ := strconv.Atoi(sent.Status) // Zero stands for a file that has just been received.
		seed.Files = append(seed.Files, file{p.contact.MemberNo, sent.Name, sent.Confirmation, status})
	}
	return json.Marshal(seed)
}
