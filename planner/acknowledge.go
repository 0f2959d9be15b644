package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"cantus/internal/codes"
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
	// WorkFault says what is wrong with the work that the answer repeats.
	WorkFault string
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
	if aliased, ok := inbox.(Aliased); ok && slices.Contains(aliased.Aliases(), society) {
		return true
	}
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
	var recording Recording
	if err := p.recordAnswers(ctx, a, acks, &recording); err != nil {
		return Registry{}, nil, nil, err
	}
	err = p.checkpoint(ctx)
	if err == nil && recording.Unplaced != nil {
		err = errors.New(firstAndCount(recording.Unplaced))
	}
	return a.registry, recording.Acks, recording.Unknown, err
}

func (p *Planner) recordAnswers(ctx context.Context, a *account, acks []Acknowledgement, recording *Recording) error {
	if a.ledger.Intent() != nil {
		return fmt.Errorf(
			"an apply did not learn whether its last file reached %s, so the revision that is answered cannot be told; run `cantus status` first", a.registry.Title)
	}
	codes, byCode, unknown := a.groupByWork(acks)
	recording.Unknown = append(recording.Unknown, unknown...)
	sent, err := p.sendings(ctx, a)
	if err != nil {
		return err
	}
	refused := map[string][]string{}
	for chunk := range slices.Chunk(codes, maxEntryChanges) {
		var entry state.Entry
		for _, code := range chunk {
			causes, err := p.addAnswers(&entry, recording, a, byCode[code], code, sent)
			if err != nil {
				return err
			}
			for _, cause := range causes {
				refused[cause] = append(refused[cause], code)
			}
		}
		if entry.Records != nil {
			if err := p.appendEntry(ctx, a, entry); err != nil {
				return err
			}
		}
	}
	for _, cause := range slices.Sorted(maps.Keys(refused)) {
		works := strings.TrimSuffix(firstAndCount(slices.Compact(refused[cause])), ".")
		recording.Unplaced = append(recording.Unplaced, "the answer to "+works+" "+cause)
	}
	return nil
}

// groupByWork sorts acknowledgements by the code that state has for their work.
func (a *account) groupByWork(acks []Acknowledgement) (codes []string, byCode map[string][]Acknowledgement, unknown []string) {
	// Files carry codes in upper case.
	known := map[string]string{}
	for _, code := range a.ledger.Codes() {
		known[strings.ToUpper(code)] = code
	}
	moved := sync.OnceValue(a.codesByFormer)
	byCode = map[string][]Acknowledgement{}
	reported := map[string]bool{}
	for _, ack := range acks {
		code := cmp.Or(known[strings.ToUpper(ack.Code)], known[strings.ToUpper(ack.CodeWithoutSuffix)])
		if code == "" {
			code = cmp.Or(moved()[strings.ToUpper(ack.Code)], moved()[strings.ToUpper(ack.CodeWithoutSuffix)])
		}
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

// addAnswers adds to an entry whatever is new among one work's acknowledgements, and
// reports them in a recording. It returns why it has left out any.
func (p *Planner) addAnswers(entry *state.Entry, recording *Recording, a *account, acks []Acknowledgement, code string, sent sendings) (refused []string, _ error) {
	record, err := a.ledger.Record(code)
	if err != nil {
		return nil, err
	}
	all := a.answers(code)
	if sent.dropped[code] && record.Replaced == "" {
		record.Replaced = earlierRegistration
		all.Replaced = earlierRegistration
	}
	reader := answerReader{answers: &all, sent: record.Sent, sendings: sent, code: code, now: p.now()}
	reader.forgetFutureDates()
	events := len(entry.Events)
	var readings []reading
	for _, ack := range acks {
		if cause := reader.impossible(&ack); cause != "" {
			refused = append(refused, cause)
			continue
		}
		read := reader.read(ack)
		if read.isNew {
			entry.Events = append(entry.Events, p.ackEvent(record, &all.Acks[read.at], ack.Failed))
		}
		if !slices.ContainsFunc(readings, func(other reading) bool { return other.at == read.at }) {
			readings = append(readings, read)
		}
	}
	if len(entry.Events) > events {
		all.store(record)
		entry.Records = append(entry.Records, *record)
	}
	address, title := p.describeRecord(record)
	for _, read := range readings {
		recording.Acks = append(recording.Acks, all.workAck(address, code, title, &all.Acks[read.at]))
		for _, remark := range read.remarks {
			remark.WorkName = WorkName{address, code, title}
			recording.Remarks = append(recording.Remarks, remark)
		}
	}
	return refused, nil
}

// describeRecord returns a work's address and title: those declared, or else those last sent.
func (p *Planner) describeRecord(record *state.Record) (address, title string) {
	if w := cmp.Or(p.Catalog.Work(record.Code), p.Catalog.MovedWork(record.Code)); w != nil {
		return w.Address(), w.Title
	}
	return record.Address, record.Sent.Title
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

// pastAnswers returns the answers that a work's next revision keeps, oldest first. The
// work's number outlasts a revision, and a verdict must be known if it is read again.
func (a *account) pastAnswers(code string) (kept []state.Ack) {
	for _, ack := range a.answers(code).Acks {
		// One answer is kept whatever it says, to show that there have been some.
		if ack.Status != "" && (kept == nil || verdictOf(&ack) != codes.Undecided || ack.SocietyCode != "") {
			ack.Revision = state.EarlierRevision
			kept = append(kept, ack)
		}
	}
	slices.SortStableFunc(kept, func(x, y state.Ack) int { return cmp.Or(x.Written.Compare(y.Written), x.At.Compare(y.At)) })
	return kept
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
