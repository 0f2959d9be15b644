package cli

import (
	"cmp"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// inventory is what state holds for the configured providers. It is also the
// JSON of `cantus show`.
type inventory struct {
	FormatVersion int         `json:"format_version"`
	Works         []heldWork  `json:"works"`
	Merges        []heldMerge `json:"merges"`
	registries    []planner.Registry
}

type heldWork struct {
	// Address is the work's now, or its last if it is no longer declared.
	Address       string         `json:"address"`
	Code          string         `json:"code"`
	Title         string         `json:"title"`
	ISWC          *schema.ISWC   `json:"iswc"`
	Registrations []registration `json:"registrations"`
	parties       []string
}

type registration struct {
	Provider     string          `json:"provider"`
	Environment  string          `json:"environment"`
	Simulated    bool            `json:"simulated"`
	At           time.Time       `json:"at"`
	ISWC         schema.ISWC     `json:"iswc,omitempty"`
	File         string          `json:"file,omitempty"`
	Confirmation string          `json:"confirmation,omitempty"`
	Status       string          `json:"status,omitempty"`
	Ack          *state.Ack      `json:"ack,omitempty"`
	Drift        state.DriftKind `json:"drift,omitempty"`
	registry     planner.Registry
	sent         *schema.Work
}

type heldMerge struct {
	Address   string      `json:"address"`
	Preferred schema.ISWC `json:"preferred"`
	Duplicate schema.ISWC `json:"duplicate"`
}

func (a *app) inventory(cmd *cobra.Command) (*inventory, error) {
	w, err := a.open(cmd, readState)
	if err != nil {
		return nil, err
	}
	defer w.close()
	v := &inventory{FormatVersion: formatVersion, Works: []heldWork{}, Merges: []heldMerge{}}
	index := map[string]int{}
	for _, provider := range w.providers {
		ledger, err := w.planner.Ledger(cmd.Context(), provider.Registry().Scope.Provider)
		if err != nil {
			return nil, err
		}
		if err := v.add(w.catalog, provider, ledger, index); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(v.Works, func(x, y heldWork) int { return cmp.Or(cmp.Compare(x.Address, y.Address), cmp.Compare(x.Code, y.Code)) })
	return v, nil
}

// add takes in one provider's state. index finds a work by its code.
func (v *inventory) add(catalog *schema.Catalog, provider planner.Provider, ledger *state.Ledger, index map[string]int) error {
	registry := provider.Registry()
	_, assigns := provider.(planner.Database)
	v.registries = append(v.registries, registry)
	files := map[string]state.Submission{}
	for _, file := range ledger.Submissions() {
		files[file.Name] = file
	}
	for _, code := range ledger.Codes() {
		record, err := ledger.Record(code)
		if err != nil {
			return err
		}
		if _, ok := index[code]; !ok {
			index[code], v.Works = len(v.Works), append(v.Works, newHeldWork(record, catalog.Work(code)))
		}
		work := &v.Works[index[code]]
		if record.ISWC != "" && (work.ISWC == nil || assigns) {
			work.ISWC = &record.ISWC
		}
		work.Registrations = append(work.Registrations, registration{
			Provider: registry.Scope.Provider, Environment: registry.Scope.Environment, Simulated: registry.Realm == planner.Simulated,
			At: record.At, ISWC: record.ISWC, File: record.File, Confirmation: files[record.File].Confirmation, Status: files[record.File].Status,
			Ack: record.Ack, Drift: cmp.Or(record.Drift, &state.Drift{}).Kind, registry: registry, sent: record.Sent,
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
		v.Merges = append(v.Merges, heldMerge{Address: address, Preferred: link.Preferred.ISWC, Duplicate: link.Duplicate.ISWC})
	}
	return nil
}

func newHeldWork(record *state.Record, declared *schema.Work) heldWork {
	work := heldWork{Address: record.Address, Code: record.Code, Title: record.Sent.Title}
	if declared != nil {
		work.Address, work.Title = declared.Address(), declared.Title
		for _, party := range declared.Parties() {
			work.parties = append(work.parties, party.Address())
		}
	}
	return work
}

func (v *inventory) addresses() (addresses []string) {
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
