package workspace

import (
	"context"
	"errors"
	"io"
	"slices"

	"cantus/internal/catalog/exporter"
	"cantus/internal/format/ebr"
	"cantus/planner"
	"cantus/schema"
)

// Export is the works that are ready to be written in some format.
type Export struct {
	// Works have the ISWCs that they have been assigned.
	Works []*schema.Work
	// Provider is the one whose file this is, or nil.
	Provider planner.Exporter
	// Excluded counts the works that are not registered with Provider.
	Excluded int
	// Held counts those that hold_until_valid keeps from it.
	Held int
	// Rehearsed counts the ISWCs that come from a simulated or test environment.
	Rehearsed int
	// Notes and Problems are what a plan would say of sending the works to Provider.
	Notes    []string
	Problems []schema.Problem

	format string
	// revised says, for each work, whether Provider may have it already.
	revised []bool
}

// Export prepares the works for a format. If that is the format of a provider's
// files, they are that provider's works as it would be sent them. The provider
// need be named only if there are several.
func (w *Workspace) Export(ctx context.Context, format, provider string) (*Export, error) {
	e := &Export{Works: slices.Clone(w.Catalog.Works), format: format}
	candidates := slices.DeleteFunc(planner.Implementing[planner.Exporter](w.Providers), func(p planner.Exporter) bool { return p.ExportFormat() != format })
	if len(candidates) > 0 || provider != "" {
		var err error
		if e.Provider, err = planner.Choose(candidates, provider, "is sent "+format+" files"); err != nil {
			return nil, err
		}
		name := e.Provider.Registry().Scope.Provider
		e.Works = slices.DeleteFunc(e.Works, func(work *schema.Work) bool { return !work.RegistersWith(name) })
		e.Excluded = len(w.Catalog.Works) - len(e.Works)
		e.Works = slices.DeleteFunc(e.Works, func(work *schema.Work) bool { return planner.BrokenRules(e.Provider, work) != "" })
		e.Held = len(w.Catalog.Works) - e.Excluded - len(e.Works)
		if e.revised, err = w.Planner.Revised(ctx, name, e.Works); err != nil {
			return nil, err
		}
		e.review()
		moved, err := w.Planner.WarnOfOldCodes(ctx, e.Provider, e.Works)
		if err != nil {
			return nil, err
		}
		e.Problems = append(e.Problems, moved...)
	} else if format == "cwr" {
		return nil, errors.New(`a CWR file names its sender and receiver, so the catalogue needs a provider with type = "cwr"; docs/cwr.md has its settings`)
	}

	iswcs := w.Planner.KnownISWCs
	if e.Provider != nil {
		// Its file is as an apply would send it.
		iswcs = w.Planner.ISWCs
	}
	known, err := iswcs(ctx, w.exportRealm(e))
	if err != nil {
		return nil, err
	}
	genuine, err := iswcs(ctx, planner.Production)
	if err != nil {
		return nil, err
	}
	for i, work := range e.Works {
		if iswc := known(work); iswc != work.ISWC {
			e.Works[i] = new(*work)
			e.Works[i].ISWC = iswc
		}
		if e.Works[i].ISWC != genuine(work) {
			e.Rehearsed++
		}
	}
	return e, nil
}

func (e *Export) review() {
	reviewer, ok := e.Provider.(planner.Reviewer)
	if !ok {
		return
	}
	outgoing := make([]planner.Outgoing, len(e.Works))
	for i, work := range e.Works {
		outgoing[i].Declared = work
	}
	var notes []string
	notes, e.Problems = reviewer.Review(outgoing)
	for i, note := range notes {
		if note != "" {
			e.Notes = append(e.Notes, e.Works[i].Address()+": "+note)
		}
	}
}

// exportRealm returns how real an ISWC must be to be exported.
func (w *Workspace) exportRealm(e *Export) planner.Realm {
	switch {
	case e.Provider != nil:
		return e.Provider.Registry().Realm
	case e.format == "ebr":
		// A workbook that is for none of the providers is for a real society.
		return planner.Production
	}
	realm := planner.Simulated
	for _, provider := range w.Providers {
		realm = max(realm, provider.Registry().Realm)
	}
	return realm
}

// Write writes the works, and returns those that the format cannot carry.
func (e *Export) Write(to io.Writer) ([]exporter.Omission, error) {
	switch {
	case e.Provider != nil:
		return nil, e.writeProviderFile(to)
	case e.format == "csv":
		return nil, exporter.CSV(to, e.Works)
	case e.format == "json":
		return nil, exporter.JSON(to, e.Works)
	}
	return exporter.EBR(to, ebr.Standard(ebr.English), e.Works)
}

func (e *Export) writeProviderFile(to io.Writer) error {
	if writer, ok := e.Provider.(planner.ExportWriter); ok {
		return writer.WriteExport(to, e.Works, e.revised)
	}
	views := make([]*schema.Work, len(e.Works))
	for i, work := range e.Works {
		views[i] = e.Provider.View(work)
	}
	file, err := e.Provider.Pack(0, views)
	if err == nil {
		_, err = to.Write(file.Content)
	}
	return err
}
