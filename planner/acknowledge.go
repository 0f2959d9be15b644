package planner

import (
	"context"
	"errors"
	"slices"
	"strings"

	"cantus/schema"
	"cantus/state"
)

// Acknowledgement is a society's answer about one work.
type Acknowledgement struct {
	Code string
	state.Ack
	// Failed means that the society did not take the work.
	Failed bool
}

// Acknowledge is [Planner.AcknowledgeAt] for a catalogue that has one inbox.
func (p *Planner) Acknowledge(ctx context.Context, acks []Acknowledgement) (_ Registry, recorded []WorkAck, unknown []string, _ error) {
	inbox, err := AcknowledgedInbox(p.Providers, "", "")
	if err != nil {
		return Registry{}, nil, nil, err
	}
	return p.AcknowledgeAt(ctx, inbox, acks)
}

// AcknowledgedInbox returns the provider that an acknowledgement is for. That is
// the one with the given name, if that is not empty. Otherwise it is the only
// inbox, or the only one that the sender answers for.
func AcknowledgedInbox(providers []Provider, name string, sender schema.Society) (Inbox, error) {
	inboxes := Implementing[Inbox](providers)
	if len(inboxes) == 0 {
		return nil, errors.New("the catalogue has no provider that is sent files, so there is nothing to acknowledge")
	}
	answered := slices.DeleteFunc(slices.Clone(inboxes), func(inbox Inbox) bool { return !AnswersFor(inbox, sender) })
	if name == "" && len(answered) > 0 {
		inboxes = answered
	}
	return Choose(inboxes, name, "is sent files")
}

// AnswersFor reports whether an inbox says that a society acknowledges its files.
func AnswersFor(inbox Inbox, society schema.Society) bool {
	acknowledged, ok := inbox.(Acknowledged)
	return ok && slices.Contains(acknowledged.AcknowledgedBy(), society)
}

// AcknowledgeAt records acknowledgements against the works sent to an inbox. It
// returns that registry, those works, and the codes that were never sent there.
// An acknowledged ISWC is kept beside ours, and never replaces it.
func (p *Planner) AcknowledgeAt(ctx context.Context, inbox Inbox, acks []Acknowledgement) (_ Registry, recorded []WorkAck, unknown []string, _ error) {
	a, err := p.accountOf(ctx, inbox)
	if err != nil {
		return Registry{}, nil, nil, err
	}
	// Files carry codes in upper case.
	codes := map[string]string{}
	for _, code := range a.ledger.Codes() {
		codes[strings.ToUpper(code)] = code
	}
	for chunk := range slices.Chunk(latest(acks), maxEntryChanges) {
		var entry state.Entry
		for _, ack := range chunk {
			record, err := a.ledger.Record(codes[strings.ToUpper(ack.Code)])
			if err != nil {
				return Registry{}, nil, nil, err
			}
			if record == nil {
				unknown = append(unknown, ack.Code)
				continue
			}
			if supersedes(ack.Ack, record.Ack) {
				record.Ack = &ack.Ack
				entry.Records = append(entry.Records, *record)
				entry.Events = append(entry.Events, p.ackEvent(record, ack.Failed))
			}
			recorded = append(recorded, p.workAck(record))
		}
		if entry.Records != nil {
			if err := p.appendEntry(ctx, a, entry); err != nil {
				return Registry{}, nil, nil, err
			}
		}
	}
	return a.registry, recorded, unknown, p.checkpoint(ctx)
}

// latest keeps one acknowledgement for each work.
func latest(acks []Acknowledgement) (kept []Acknowledgement) {
	index := map[string]int{}
	for _, ack := range acks {
		code := strings.ToUpper(ack.Code)
		if at, ok := index[code]; !ok {
			index[code] = len(kept)
			kept = append(kept, ack)
		} else if supersedes(ack.Ack, &kept[at].Ack) {
			kept[at] = ack
		}
	}
	return kept
}

// supersedes reports whether an acknowledgement says something new, and is
// not dated before the one that it would replace.
func supersedes(ack state.Ack, old *state.Ack) bool {
	if old == nil {
		return true
	}
	same := ack.Status == old.Status && ack.SocietyCode == old.SocietyCode && ack.ISWC == old.ISWC && ack.Date == old.Date && slices.Equal(ack.Messages, old.Messages)
	return !same && (ack.Date == "" || ack.Date >= old.Date)
}

func (p *Planner) ackEvent(record *state.Record, failed bool) state.Event {
	parts := []string{"status " + record.Ack.Status}
	if record.Ack.SocietyCode != "" {
		parts = append(parts, "work number "+record.Ack.SocietyCode)
	}
	if record.Ack.ISWC != "" {
		parts = append(parts, "ISWC "+string(record.Ack.ISWC))
	}
	return state.Event{
		At: p.now(), Run: p.Run, Action: "ack", Address: record.Address, Codes: []string{record.Code}, Failed: failed,
		Answer: strings.Join(append(parts, record.Ack.Messages...), "; "),
	}
}
