package source

import (
	"slices"

	"cantus/internal/codes"
	"cantus/internal/format/cwr"
	"cantus/schema"
)

// readLink reads a PWR record, which links a writer to a publisher.
func (t *transaction) readLink(r cwr.Record) {
	writerCode := r.Get(cwr.LinkWriter)
	publisherCode := r.Get(cwr.LinkPublisher)
	if publisherCode == "" {
		// CWR 2.2 may link somebody else's writer to an unknown publisher.
		return
	}
	publisher := t.linkedPublisher(publisherCode, r.Get(cwr.LinkChain))
	if publisher == nil || !slices.ContainsFunc(t.writers, func(w *cwrParty) bool { return w.code == writerCode }) {
		t.fail("the PWR record on line %d links writer %q to publisher %q, and the work does not have both", r.Line, writerCode, publisherCode)
		return
	}
	t.noteSubmitterAgreement(r, cwr.LinkSubmitterAgreement)
	for _, owner := range publisher.owners {
		if !owner.Controlled {
			continue
		}
		if writerCode == "" {
			t.fail("the PWR record on line %d does not give its writer's code", r.Line)
		}
		for _, writer := range t.writers {
			if writer.code == writerCode {
				writer.link(owner.Party, copyField(r, cwr.LinkAgreement))
			}
		}
	}
}

// linkedPublisher prefers one in the chain that the link names, and then one
// that is no mere collector: a co-publisher may also administer another chain.
func (t *transaction) linkedPublisher(code, chain string) (found *cwrParty) {
	best := -1
	for _, p := range t.publishers {
		score := 0
		if p.chain == chain {
			score += 2
		}
		if !slices.Contains(codes.SubPublisherRoles.Codes, p.Role) {
			score++
		}
		if p.code == code && score > best {
			found, best = p, score
		}
	}
	return found
}

func (w *cwrParty) link(publisher *schema.Party, agreement string) {
	if slices.Contains(w.Publishers, publisher) {
		return
	}
	w.Controlled = true
	w.Publishers = append(w.Publishers, publisher)
	if agreement != "" {
		w.Agreements = append(w.Agreements, schema.WriterAgreement{Publisher: publisher, Number: agreement})
	}
}
