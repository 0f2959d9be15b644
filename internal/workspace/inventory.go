package workspace

import (
	"cmp"
	"context"
	"slices"
	"time"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// Inventory is what state holds for the configured providers. Its JSON is that
// of `cantus show`.
type Inventory struct {
	Works      []RecordedWork     `json:"works"`
	Merges     []RecordedMerge    `json:"merges"`
	Registries []planner.Registry `json:"-"`
	standings  *planner.Standings
}

// RecordedWork is a work that at least one provider has been sent.
type RecordedWork struct {
	// Address is the work's now, or its last if it is no longer declared.
	Address       string         `json:"address"`
	Code          string         `json:"code"`
	Title         string         `json:"title"`
	ISWC          *schema.ISWC   `json:"iswc"`
	Registrations []Registration `json:"registrations"`
	// Standing is by provider.
	Standing map[string]planner.WorkStanding `json:"standing"`
	parties  []string
}

// Registration is what state holds of one work at one provider.
type Registration struct {
	Provider     string           `json:"provider"`
	Environment  string           `json:"environment"`
	Simulated    bool             `json:"simulated"`
	At           time.Time        `json:"at"`
	ISWC         schema.ISWC      `json:"iswc,omitempty"`
	File         string           `json:"file,omitempty"`
	Confirmation string           `json:"confirmation,omitempty"`
	Status       string           `json:"status,omitempty"`
	Ack          *state.Ack       `json:"ack,omitempty"`
	OtherAcks    []state.Ack      `json:"other_acks,omitempty"`
	Drift        state.DriftKind  `json:"drift,omitempty"`
	Registry     planner.Registry `json:"-"`
	Sent         *schema.Work     `json:"-"`
}

// RecordedMerge is one ISWC that we have merged into another.
type RecordedMerge struct {
	Address   string      `json:"address"`
	Preferred schema.ISWC `json:"preferred"`
	Duplicate schema.ISWC `json:"duplicate"`
}

// Inventory returns what state holds.
func (w *Workspace) Inventory(ctx context.Context) (*Inventory, error) {
	v := &Inventory{Works: []RecordedWork{}, Merges: []RecordedMerge{}}
	index := map[string]int{}
	for _, provider := range w.Providers {
		ledger, err := w.Planner.Ledger(ctx, provider.Registry().Scope.Provider)
		if err != nil {
			return nil, err
		}
		if err := v.add(w.Catalog, provider, ledger, index); err != nil {
			return nil, err
		}
	}
	standings, err := w.Planner.Standings(ctx)
	if err != nil {
		return nil, err
	}
	v.standings = standings
	for _, row := range standings.Rows {
		if at, recorded := index[row.Code]; recorded {
			v.Works[at].Standing = standings.ByProvider(row)
			if v.Works[at].ISWC == nil && row.ISWC != "" && (row.Work == nil || row.Work.ISWC == "") {
				// No registry was sent this one, so a society has returned it.
				v.Works[at].ISWC = &row.ISWC
			}
		}
	}
	slices.SortFunc(v.Works, func(x, y RecordedWork) int {
		return cmp.Or(cmp.Compare(x.Address, y.Address), cmp.Compare(x.Code, y.Code))
	})
	return v, nil
}

// add takes in one provider's state. index finds a work by its code.
func (v *Inventory) add(catalog *schema.Catalog, provider planner.Provider, ledger *state.Ledger, index map[string]int) error {
	registry := provider.Registry()
	if ledger.Provenance().Simulated {
		registry.Realm = planner.Simulated // The simulator stood in for this environment.
	}
	_, assigns := provider.(planner.Database)
	v.Registries = append(v.Registries, registry)
	files := map[string]state.Submission{}
	for _, file := range ledger.Submissions() {
		files[file.Name] = file
	}
	for _, code := range ledger.Codes() {
		record, err := ledger.Record(code)
		if err != nil {
			return err
		}
		code = catalog.PresentCode(code)
		if _, ok := index[code]; !ok {
			index[code] = len(v.Works)
			v.Works = append(v.Works, newRecordedWork(record, catalog.Work(code)))
		}
		work := &v.Works[index[code]]
		if record.ISWC != "" && (work.ISWC == nil || assigns) {
			work.ISWC = &record.ISWC
		}
		work.Registrations = append(work.Registrations, Registration{
			Provider: registry.Scope.Provider, Environment: registry.Scope.Environment, Simulated: registry.IsSimulated(),
			At: record.At, ISWC: record.ISWC, File: record.File, Confirmation: files[record.File].Confirmation, Status: files[record.File].Status,
			Ack: record.Ack, OtherAcks: record.OtherAcks, Drift: cmp.Or(record.KnownDrift(), &state.Drift{}).Kind, Registry: registry, Sent: record.Sent,
		})
	}
	declared := map[schema.Ref]string{}
	for _, merge := range catalog.Merges {
		for _, ref := range merge.Duplicates {
			declared[schema.Ref{Code: ref.Code, ISWC: ref.ISWC}] = merge.Address()
		}
	}
	for _, link := range ledger.Links() {
		address := cmp.Or(declared[schema.Ref{Code: link.Duplicate.Code}], declared[schema.Ref{ISWC: link.Duplicate.ISWC}], link.Address)
		v.Merges = append(v.Merges, RecordedMerge{Address: address, Preferred: link.Preferred.ISWC, Duplicate: link.Duplicate.ISWC})
	}
	return nil
}

func newRecordedWork(record *state.Record, declared *schema.Work) RecordedWork {
	work := RecordedWork{Address: record.Address, Code: record.Code, Title: record.Sent.Title}
	if declared != nil {
		work.Address = declared.Address()
		work.Code = declared.Code
		work.Title = declared.Title
		for _, party := range declared.Parties() {
			work.parties = append(work.parties, party.Address())
		}
	}
	return work
}

// Addresses returns those of the works, and then those of the merges.
func (v *Inventory) Addresses() (addresses []string) {
	for _, work := range v.Works {
		addresses = append(addresses, work.Address)
	}
	for _, merge := range v.Merges {
		if !slices.Contains(addresses[len(v.Works):], merge.Address) {
			addresses = append(addresses, merge.Address)
		}
	}
	return addresses
}
