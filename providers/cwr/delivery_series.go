package cwr

import (
	"regexp"

	"cantus/planner"
	"cantus/state"
)

var _ planner.Series = (*provider)(nil)

// accountPattern matches the account of a CWR provider: the sender's IPI name number
// and the receiver's code.
var accountPattern = regexp.MustCompile(`^\d{11}-(\w+)$`)

// ReceiverOf takes test and production together, since a file's name does not tell them apart.
func (p *provider) ReceiverOf(scope state.Scope) string {
	parts := accountPattern.FindStringSubmatch(scope.Account)
	realm, known := realms[scope.Environment]
	if parts == nil || !known || (realm == planner.Simulated) != (p.registry.Realm == planner.Simulated) {
		return ""
	}
	return parts[1]
}

func (p *provider) InSeries(name string) bool { return p.fileNumber(name) > 0 }

func (p *provider) FirstSetting() string { return "first_sequence" }
