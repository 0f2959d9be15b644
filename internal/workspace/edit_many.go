package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"cantus/internal/catalog/editor"
	"cantus/internal/catalog/hcledit"
	"cantus/internal/generic/lists"
	"cantus/internal/generic/parallel"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// Editing is a workspace that `cantus edit` has opened.
type Editing struct {
	*Workspace
	// known has the summaries of the warnings that the catalogue had already.
	known map[string]bool
	// faults are the errors that it had.
	faults faults
	// standings and steps are known once some works have been selected.
	standings map[workAt]planner.WorkStanding
	steps     map[stepAt]bool
}

// workAt is a work at one provider.
type workAt struct{ provider, code string }

// stepAt is an open manual step for a work at one provider.
type stepAt struct {
	workAt
	kind state.StepKind
}

// OpenToEdit loads a catalogue and opens its state to read. Its works may break a
// provider's rules, since the edit may be what mends them.
func OpenToEdit(ctx context.Context, options Options, command string) (*Editing, error) {
	root, err := openFolder(options.Dir)
	if err != nil {
		return nil, err
	}
	prepareHeap(root.FS())
	catalog, diags := schema.Load(root.FS(), options.Load)
	whole := !diags.HasErrors()
	w := &Editing{Workspace: &Workspace{Catalog: catalog, options: options, root: root}, known: map[string]bool{}}
	diags = w.configure(diags)
	for _, d := range diags {
		w.known[d.Summary] = true
	}
	w.faults = faultsIn(diags, catalog.Source)
	if whole && w.scopesKnown() {
		err = w.Open(ctx, Access{Command: command})
	} else {
		err = &InvalidError{Diagnostics: diags, Source: catalog.Source}
	}
	if err != nil {
		w.Close()
		return nil, err
	}
	return w, nil
}

// Edited is an edit that has been made in memory and has passed the checks.
type Edited struct {
	*editor.Edit
	Changes []hcledit.Change
	// Diagnostics are the warnings of the kinds that the edit brings, and the errors that
	// it leaves. Source has the files that they point into.
	Diagnostics hcl.Diagnostics
	Source      func(file string) []byte
}

// Save writes the changed files.
func (w *Editing) Save(edited *Edited) error { return hcledit.Save(w.Dir(), edited.Changes) }

// TransferParties has the addresses of the parties of an [editor.Transfer].
type TransferParties struct {
	From, To string
	Writers  []string
}

// Transfer moves a publisher's share or control in the selected works.
func (w *Editing) Transfer(ctx context.Context, s Selection, named TransferParties, transfer editor.Transfer) (*Edited, error) {
	parties, err := w.parties(append([]string{named.From, named.To}, named.Writers...))
	if err != nil {
		return nil, err
	}
	transfer.From = parties[0]
	transfer.To = parties[1]
	transfer.Writers = parties[2:]
	if transfer.From == transfer.To {
		return nil, errors.New("--from and --to name the same party")
	}
	works, err := w.selectWorks(ctx, s)
	if err != nil {
		return nil, err
	}
	return w.prepare(ctx, func(t editor.Target) (*editor.Edit, error) { return editor.TransferIn(t, works, transfer) })
}

// Remove takes the selected works out of the catalogue.
func (w *Editing) Remove(ctx context.Context, s Selection, choice editor.Departure) (*Edited, error) {
	rows, err := w.selectRows(ctx, s)
	if err != nil {
		return nil, err
	}
	return w.prepare(ctx, func(t editor.Target) (*editor.Edit, error) { return editor.Remove(t, rows, choice) })
}

// Set changes attributes of the selected works, or of the parties that the selection names.
func (w *Editing) Set(ctx context.Context, s Selection, assignments []editor.Assignment, choice editor.Departure) (*Edited, error) {
	isParty := func(name string) bool { return strings.HasPrefix(name, "party.") }
	if !slices.ContainsFunc(s.Names, isParty) {
		if err := w.checkNotOfParty(s, assignments); err != nil {
			return nil, err
		}
		works, err := w.selectWorks(ctx, s)
		if err != nil {
			return nil, err
		}
		return w.prepare(ctx, func(t editor.Target) (*editor.Edit, error) { return editor.SetWorks(t, works, assignments, choice) })
	}
	if s.All || s.filters() || s.CodesFile != "" || slices.ContainsFunc(s.Names, func(name string) bool { return !isParty(name) }) {
		return nil, errors.New("name either parties or works; for the works of a party, use --party")
	}
	parties, err := w.parties(s.Names)
	if err != nil {
		return nil, err
	}
	return w.prepare(ctx, func(editor.Target) (*editor.Edit, error) {
		return editor.SetParties(lists.Distinct(parties), assignments)
	})
}

// checkNotOfParty fails if --party, which selects works, seems meant to name the party that is to change.
func (w *Editing) checkNotOfParty(s Selection, assignments []editor.Assignment) error {
	party, err := s.party(w.Catalog)
	if party == nil {
		return err
	}
	var typed []string
	for _, a := range assignments {
		if a.IsOfParty() {
			typed = append(typed, a.String())
		}
	}
	if typed == nil {
		return nil
	}
	return fmt.Errorf("--party selects a party's works. To change the party itself, name it: `cantus edit set %s %s`", strings.Join(typed, " "), party.Address())
}

// parties finds parties by their addresses. An empty address gives nil.
func (w *Editing) parties(addresses []string) ([]*schema.Party, error) {
	parties := make([]*schema.Party, len(addresses))
	for i, address := range addresses {
		var err error
		if parties[i], err = (ListFilter{Party: address}).party(w.Catalog); err != nil {
			return nil, err
		}
	}
	return parties, nil
}

// prepare works out an edit, makes it in memory and checks the catalogue that results.
func (w *Editing) prepare(ctx context.Context, workOut func(editor.Target) (*editor.Edit, error)) (*Edited, error) {
	target, err := w.target(ctx)
	if err != nil {
		return nil, err
	}
	edit, err := workOut(target)
	if err != nil {
		return nil, err
	}
	changes, err := w.makeChanges(edit)
	if err != nil {
		return nil, err
	}
	edited := &Edited{Edit: edit, Changes: changes}
	if err := cmp.Or(w.check(edited), ctx.Err()); err != nil {
		return nil, err
	}
	return edited, nil
}

// check gives an edit its diagnostics. One that mends some errors and brings none
// passes, since two faults may each take an edit of their own.
func (w *Editing) check(edited *Edited) error {
	catalog, diags, err := w.loadEdited(edited.Changes)
	if err != nil {
		return err
	}
	if left := faultsIn(diags, catalog.Source); len(left) > 0 {
		if !left.improveOn(w.faults) {
			return invalidEdit(catalog, diags)
		}
		edited.Notes = append(edited.Notes, fmt.Sprintf("This mends %s and leaves %d, shown above. Nothing can be planned until none is left.",
			render.Count(w.faults.total()-left.total(), "error"), left.total()))
	}
	edited.Diagnostics = slices.DeleteFunc(diags, func(d *hcl.Diagnostic) bool { return d.Severity != hcl.DiagError && w.known[d.Summary] })
	edited.Source = catalog.Source
	return nil
}

func (w *Editing) makeChanges(edit *editor.Edit) ([]hcledit.Change, error) {
	names := slices.Sorted(maps.Keys(edit.Files))
	changes := make([]hcledit.Change, len(names))
	failures := make([]error, len(names))
	parallel.Each(len(names), func(i int) {
		changes[i], failures[i] = w.prepareEdit(names[i], func(file *hcledit.File) error {
			for _, change := range edit.Files[names[i]] {
				if err := change(file); err != nil {
					return err
				}
			}
			return nil
		})
	})
	return changes, cmp.Or(failures...)
}

func (w *Editing) target(ctx context.Context) (editor.Target, error) {
	sent := map[string]map[string]bool{}
	for _, provider := range w.Providers {
		name := provider.Registry().Scope.Provider
		ledger, err := w.Planner.Ledger(ctx, name)
		if err != nil {
			return editor.Target{}, err
		}
		sent[name] = codesSent(ledger)
	}
	iswcOf, err := w.Planner.ISWCs(ctx, planner.Production)
	return editor.Target{
		Catalog: w.Catalog, Providers: w.Providers, ISWC: iswcOf,
		Sent:     func(provider, code string) bool { return sent[provider][code] },
		Standing: func(provider, code string) planner.WorkStanding { return w.standings[workAt{provider, code}] },
		HasStep: func(provider string, kind state.StepKind, code string) bool {
			return w.steps[stepAt{workAt{provider, code}, kind}]
		},
	}, err
}

// codesSent returns the works that a ledger records, and those of requests whose outcome is not known.
func codesSent(ledger *state.Ledger) map[string]bool {
	sent := map[string]bool{}
	for _, code := range ledger.Codes() {
		sent[code] = true
	}
	var inDoubt []state.Record
	if intent := ledger.Intent(); intent != nil {
		inDoubt = slices.Clone(intent.Records)
	}
	for _, request := range ledger.AllUnconfirmed() {
		if !request.Accepted {
			inDoubt = append(inDoubt, request.Request.Records...)
		}
	}
	for _, record := range inDoubt {
		sent[record.Code] = true
	}
	return sent
}
