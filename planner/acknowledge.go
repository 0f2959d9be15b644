package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"cantus/schema"
	"cantus/state"
)

// Acknowledgement is a society's answer about one work.
type Acknowledgement struct {
	Code string
	state.Ack
	// Failed means that the society did not take the work.
	Failed bool
	// CodeWithoutSuffix is tried if no work was sent with Code.
	CodeWithoutSuffix string

	// The rest, where they are known, tell which revision is answered. File is the
	// name or confirmation code of the file that is answered, FileCreated is when
	// that was made, and Title is the title that the answer repeats.
	File        string
	FileCreated time.Time
	Title       string
	// Position is the work's in that file. Its group is zero if it is not known.
	Position state.Position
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
// returns that registry, the answers with the revision that each is about, and
// the codes that were never sent there. An answer replaces no other, and an
// acknowledged ISWC is kept beside ours.
func (p *Planner) AcknowledgeAt(ctx context.Context, inbox Inbox, acks []Acknowledgement) (_ Registry, recorded []WorkAck, unknown []string, _ error) {
	a, err := p.accountOf(ctx, inbox)
	if err != nil {
		return Registry{}, nil, nil, err
	}
	if recorded, unknown, err = p.recordAnswers(ctx, a, acks); err != nil {
		return Registry{}, nil, nil, err
	}
	return a.registry, recorded, unknown, p.checkpoint(ctx)
}

func (p *Planner) recordAnswers(ctx context.Context, a *account, acks []Acknowledgement) (recorded []WorkAck, unknown []string, _ error) {
	if a.ledger.Intent() != nil {
		return nil, nil, fmt.Errorf(
			"an apply did not learn whether its last file reached %s, so the revision that is answered cannot be told; run `cantus status` first", a.registry.Title)
	}
	codes, byCode, unknown := a.groupByWork(acks)
	sent, err := p.sendings(ctx, a)
	if err != nil {
		return nil, nil, err
	}
	for chunk := range slices.Chunk(codes, maxEntryChanges) {
		var entry state.Entry
		for _, code := range chunk {
			added, err := p.addAnswers(&entry, a, code, byCode[code], sent)
			if err != nil {
				return nil, nil, err
			}
			recorded = append(recorded, added...)
		}
		if entry.Records != nil {
			if err := p.appendEntry(ctx, a, entry); err != nil {
				return nil, nil, err
			}
		}
	}
	return recorded, unknown, nil
}

// groupByWork sorts acknowledgements by the code that state has for their work.
func (a *account) groupByWork(acks []Acknowledgement) (codes []string, byCode map[string][]Acknowledgement, unknown []string) {
	// Files carry codes in upper case.
	known := map[string]string{}
	for _, code := range a.ledger.Codes() {
		known[strings.ToUpper(code)] = code
	}
	byCode = map[string][]Acknowledgement{}
	reported := map[string]bool{}
	for _, ack := range acks {
		code := cmp.Or(known[strings.ToUpper(ack.Code)], known[strings.ToUpper(ack.CodeWithoutSuffix)])
		switch {
		case code == "" && !reported[ack.Code]:
			reported[ack.Code] = true
			unknown = append(unknown, ack.Code)
		case code != "":
			if byCode[code] == nil {
				codes = append(codes, code)
			}
			byCode[code] = append(byCode[code], ack)
		}
	}
	return codes, byCode, unknown
}

// addAnswers adds to an entry whatever is new among one work's acknowledgements.
func (p *Planner) addAnswers(entry *state.Entry, a *account, code string, acks []Acknowledgement, sent sendings) (recorded []WorkAck, _ error) {
	record, err := a.ledger.Record(code)
	if err != nil {
		return nil, err
	}
	all := a.answers(code)
	if sent.dropped[code] && record.Replaced == "" {
		record.Replaced = earlierRegistration
		all.Replaced = earlierRegistration
	}
	events := len(entry.Events)
	var places []int
	for _, read := range acks {
		ack := read.Ack
		ack.At = p.now()
		ack.Revision = all.revisionOf(&read, record.Sent.Title, sent.files)
		at, isNew := all.add(ack, findFile(sent.files, read.File) != nil)
		if isNew {
			entry.Events = append(entry.Events, p.ackEvent(record, &all.Acks[at], read.Failed))
		}
		if !slices.Contains(places, at) {
			places = append(places, at)
		}
	}
	if len(entry.Events) > events {
		all.store(record)
		entry.Records = append(entry.Records, *record)
	}
	address, title := p.describeRecord(record)
	for _, at := range places {
		recorded = append(recorded, all.workAck(address, code, title, &all.Acks[at]))
	}
	return recorded, nil
}

// describeRecord returns a work's address and title: those declared, or else those last sent.
func (p *Planner) describeRecord(record *state.Record) (address, title string) {
	if w := p.Catalog.Work(record.Code); w != nil {
		return w.Address(), w.Title
	}
	return record.Address, record.Sent.Title
}

// add takes in an answer, and returns its place and whether it says anything new.
// An answer that is read again may bring its date or, if placed is set, its revision.
func (all *answers) add(ack state.Ack, placed bool) (at int, isNew bool) {
	at = slices.IndexFunc(all.Acks, func(old state.Ack) bool {
		return all.sameSociety(&old, &ack) && old.Status == ack.Status && old.SocietyCode == ack.SocietyCode && old.ISWC == ack.ISWC &&
			slices.Equal(old.Messages, ack.Messages) && (old.Date == ack.Date || old.Date == "" || ack.Date == "") &&
			// The same words may be said of two revisions.
			(old.Revision == ack.Revision || old.Revision == state.UnknownRevision || ack.Revision == state.UnknownRevision)
	})
	if at < 0 {
		all.Acks = append(all.Acks, ack)
		return len(all.Acks) - 1, true
	}
	old := &all.Acks[at]
	if isNew = old.Date == "" && ack.Date != "" || placed && old.Revision == state.UnknownRevision && ack.Revision != old.Revision; isNew {
		*old = ack
	}
	return at, isNew
}

// store puts the answers into their record.
func (all *answers) store(record *state.Record) {
	record.Ack = all.deciding()
	record.OtherAcks = nil
	for i := range all.Acks {
		if ack := &all.Acks[i]; ack != record.Ack {
			record.OtherAcks = append(record.OtherAcks, *ack)
		}
	}
}

var revisionWords = map[state.Revision]string{
	state.EarlierRevision: "about an earlier revision",
	state.UnknownRevision: "which revision it is about cannot be told",
}

// AckDetails returns all that an answer says besides its status, with each part after a semicolon.
func AckDetails(ack *state.Ack) string {
	var details strings.Builder
	add := func(label, value string) {
		if value != "" {
			details.WriteString("; " + label + value)
		}
	}
	add("work number ", ack.SocietyCode)
	add("ISWC ", string(ack.ISWC))
	for _, message := range ack.Messages {
		add("", message)
	}
	if ack.Society != "" {
		add("from ", ack.Society.Name())
	}
	add("", revisionWords[ack.Revision])
	return details.String()
}

func (p *Planner) ackEvent(record *state.Record, ack *state.Ack, failed bool) state.Event {
	return state.Event{
		At: p.now(), Run: p.Run, Action: "ack", Address: record.Address, Codes: []string{record.Code}, Failed: failed || verdictOf(ack).Refuses(),
		Answer: "status " + cmp.Or(ack.Status, "not given") + AckDetails(ack),
	}
}
