package planner

import (
	"context"
	"io"

	"cantus/schema"
)

// ExportWriter is an exporter whose files tell a new work from a revised one, and
// which writes them without holding them whole. An export uses it in place of Pack.
type ExportWriter interface {
	Exporter
	// Extension is how the name of such a file must end, as in ".txt".
	Extension() string
	// WriteExport writes declared works. Revised is as in a [Packing].
	WriteExport(to io.Writer, works []*schema.Work, revised []bool) error
}

// WarnOfOldCodes warns of each work that an inbox may still know by an old code.
func (p *Planner) WarnOfOldCodes(ctx context.Context, inbox Inbox, works []*schema.Work) (warnings []schema.Problem, _ error) {
	a, err := p.accountOf(ctx, inbox)
	if err != nil {
		return nil, err
	}
	recoding := a.openRecodings()
	for _, w := range works {
		if recoding[w.Code] || a.recordedFormerCodes(w.Code) != nil {
			warnings = append(warnings, w.At("code").Warnf("Work may be registered twice",
				"%s may still know %s by an old code, and this file has the new one. Have the code changed there before you send it.", a.registry.Title, w.Address()))
		}
	}
	return warnings, nil
}

// Revised reports, for each work, whether a provider's registry may have it already.
func (p *Planner) Revised(ctx context.Context, provider string, works []*schema.Work) ([]bool, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	revised := make([]bool, len(works))
	for _, a := range p.accounts {
		if a.name() != provider {
			continue
		}
		registeredBefore, err := p.findRegisteredBefore(ctx, a)
		if err != nil {
			return nil, err
		}
		for i, w := range works {
			revised[i] = a.ledger.Has(a.recordedCode(w.Code)) || registeredBefore(w.Code)
		}
	}
	return revised, nil
}
