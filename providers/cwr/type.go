package cwr

import (
	"strings"

	"cantus/planner"
	"cantus/schema"
)

var (
	_ planner.Drop         = (*provider)(nil)
	_ planner.Acknowledged = (*provider)(nil)
	_ planner.ExportWriter = (*provider)(nil)
	_ planner.Reviewer     = (*provider)(nil)
)

// Type returns the type of provider that blocks name as "cwr".
func Type() planner.ProviderType {
	return planner.ProviderType{
		Name: "cwr", New: New, Files: true,
		Settings: []planner.Setting{
			{Name: "environment", SelectsAccount: true, Canonical: strings.ToLower},
			{Name: "receiver", SelectsAccount: true, Canonical: canonical(parseReceiverSociety)},
			{Name: "sender_ipi", SelectsAccount: true, Canonical: canonical(parseSenderIPI)},
			{Name: "sender_code", Canonical: strings.ToUpper},
			{Name: "receiver_code", Canonical: strings.ToUpper},
		},
	}
}

// canonical spells a setting as it is parsed, and leaves one that is wrong as it is.
func canonical[T ~string](parse func(string) (T, error)) func(string) string {
	return func(text string) string {
		if parsed, err := parse(text); err == nil {
			return string(parsed)
		}
		return text
	}
}

// New is the provider's [planner.Factory].
func New(block *schema.Provider, host planner.Host) (planner.Provider, []schema.Problem) {
	p, problems := newProvider(block, host)
	p.registry.Endpoint = p.endpoint()
	return p, problems
}
