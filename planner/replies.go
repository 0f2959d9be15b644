package planner

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"cantus/state"
)

// Recording is what came of recording replies.
type Recording struct {
	// Acks are the answers about works, each with the revision that it is about.
	Acks []WorkAck
	// Remarks are what a person should know about some of those.
	Remarks []Remark
	// Files are those on which there was a verdict as a whole.
	Files []FileStatus
	// Unknown are the work codes that were never sent there.
	Unknown []string
	// Unplaced describes each answer whose work or file cannot be told, or that cannot be true.
	Unplaced []string
	// Superseded counts the answers to a file that another has since replaced under its name.
	Superseded int
}

// RepliedInbox returns the inbox that was sent the file which a reply quotes, or nil.
func (p *Planner) RepliedInbox(ctx context.Context, reply Reply) (Inbox, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	for _, a := range p.accounts {
		times := timesOf(a)
		if intent := a.ledger.Intent(); intent != nil && intent.Submission != nil {
			times.add(*intent.Submission)
		}
		for answer := range reply.answers {
			if times.has(answer.FileCreated) {
				return a.inbox, nil
			}
		}
	}
	return nil, nil
}

// RecordReply is [Planner.AcknowledgeAt] for a whole reply. It also records what
// the reply shows of the files that it answers.
func (p *Planner) RecordReply(ctx context.Context, inbox Inbox, reply Reply) (*Recording, error) {
	a, err := p.accountOf(ctx, inbox)
	if err != nil {
		return nil, err
	}
	if intent := a.ledger.Intent(); intent != nil && intent.Submission != nil && reply.quotes(*intent.Submission) {
		if err := p.appendEntry(ctx, a, a.deliveredEntry(intent, "confirmed by "+reply.Name+", which answers it")); err != nil {
			return nil, err
		}
	}
	unplaced, err := p.dropOthersAnswers(ctx, a, &reply)
	if err != nil {
		return nil, err
	}
	recording, err := p.recordReply(ctx, a, reply)
	if err != nil {
		return nil, err
	}
	recording.Unplaced = append(recording.Unplaced, unplaced...)
	return recording, p.checkpoint(ctx)
}

func (r *Reply) quotes(file state.Submission) bool {
	for answer := range r.answers {
		if !file.Created.IsZero() && answer.FileCreated.Equal(file.Created) {
			return true
		}
	}
	return false
}

func (p *Planner) recordReply(ctx context.Context, a *account, reply Reply) (*Recording, error) {
	r := &replyReader{Planner: p, account: a, files: a.ledger.Submissions(), times: timesOf(a), places: map[string]map[state.Position]state.Record{}}
	works, err := r.placeWorks(reply.Works)
	if err != nil {
		return nil, err
	}
	if err := r.acknowledge(ctx, works); err != nil {
		return nil, err
	}
	answered := map[string]bool{}
	for _, work := range works {
		answered[work.File] = true
	}
	for _, whole := range reply.Wholes {
		if r.place(&whole) {
			answered[whole.File] = true
			if err := r.recordWhole(ctx, whole); err != nil {
				return nil, err
			}
		}
	}
	// This comes last, so that a file is waited for until all of its reply is recorded.
	for _, file := range a.ledger.Submissions() {
		if answered[file.Name] && file.Status == FileUndelivered {
			r.Unplaced = append(r.Unplaced, file.Name+" was said never to have arrived, but is answered; the registry may get its works twice")
		}
		if answered[file.Name] && (file.Status == FileDelivered || file.Status == FileUndelivered) {
			file.Status = FileAnswered
			file.Outcome = state.Ready
			if err := p.recordStatus(ctx, a, file); err != nil {
				return nil, err
			}
		}
	}
	return &r.Recording, nil
}

// replyReader matches a reply's answers with an account's files and works.
type replyReader struct {
	*Planner
	account *account
	Recording
	files []state.Submission
	times fileTimes
	// places holds the works that were last sent in a file, for the files that have been asked about.
	places map[string]map[state.Position]state.Record
}

// place names the file that an answer is about, if state has it. It reports false
// for an answer to a file that another has since replaced under the same name.
func (r *replyReader) place(answer *Acknowledgement) bool {
	if named := findFile(r.files, answer.File); named != nil {
		answer.File = named.Name
	}
	file, quoted := r.times[answer.FileCreated.Unix()]
	if quoted {
		answer.File = file.Name
	}
	if quoted && !file.Created.Equal(answer.FileCreated) {
		r.Superseded++
		return false
	}
	return true
}

// placeWorks gives each answer its file and, if it lacks a code that was sent, the
// code of the work at its position.
func (r *replyReader) placeWorks(answers []Acknowledgement) (placed []Acknowledgement, _ error) {
	sent := map[string]bool{}
	for _, code := range r.account.ledger.Codes() {
		sent[strings.ToUpper(code)] = true
	}
	for _, answer := range answers {
		if !r.place(&answer) {
			continue
		}
		if !sent[strings.ToUpper(answer.Code)] && answer.Position.Group > 0 {
			works, err := r.worksIn(answer.File)
			if err != nil {
				return nil, err
			}
			if record, ok := works[answer.Position]; ok && repeatsTitle(answer.Title, record.Sent.Title) {
				answer.Code = record.Code
			}
		}
		if answer.Code == "" {
			r.unplaced(&answer, fmt.Sprintf("transaction %d of group %d, which has no work code", answer.Position.Transaction, answer.Position.Group))
			continue
		}
		placed = append(placed, answer)
	}
	return placed, nil
}

func (r *replyReader) unplaced(answer *Acknowledgement, subject string) {
	r.Unplaced = append(r.Unplaced, fmt.Sprintf("there is an answer to %s: status %s%s", subject, answer.Status, AckDetails(&answer.Ack)))
}

// worksIn returns the works whose last revision went in a file.
func (r *replyReader) worksIn(file string) (map[state.Position]state.Record, error) {
	if works, ok := r.places[file]; ok || file == "" {
		return works, nil
	}
	works := map[state.Position]state.Record{}
	for _, code := range r.account.ledger.Codes() {
		if r.account.ledger.Outline(code).File != file {
			continue
		}
		record, err := r.account.ledger.Record(code)
		if err != nil {
			return nil, err
		}
		works[record.Position] = *record
	}
	r.places[file] = works
	return works, nil
}

func (r *replyReader) acknowledge(ctx context.Context, answers []Acknowledgement) error {
	return r.recordAnswers(ctx, r.account, answers, &r.Recording)
}

// recordWhole fails a file that is rejected whole, so that its works are planned
// again. A verdict on a group is one on each of its works. So is a rejection of a
// file that has passed an earlier check, since some society may have its works.
func (r *replyReader) recordWhole(ctx context.Context, whole Acknowledgement) error {
	file := findFile(r.account.ledger.Submissions(), whole.File)
	if file == nil || file.Created.IsZero() {
		r.unplaced(&whole, "the whole of a file or group that state does not know")
		return nil
	}
	works, err := r.worksIn(file.Name)
	if err != nil {
		return err
	}
	var answers []Acknowledgement
	passed := false
	for position, record := range works {
		if whole.Position.Group == 0 || whole.Position.Group == position.Group {
			answer := whole
			answer.Code = record.Code
			answers = append(answers, answer)
		}
		passed = passed || slices.ContainsFunc(r.account.answers(record.Code).Acks, func(ack state.Ack) bool {
			return ack.Revision == state.LastRevision && ack.Status != "" && !verdictOf(&ack).Refuses()
		})
	}

	switch refused := verdictOf(&whole.Ack).Refuses(); {
	case !refused:
		// That a file is in order says nothing of any work in it.
	case whole.Position.Group > 0 || passed:
		slices.SortFunc(answers, func(x, y Acknowledgement) int { return cmp.Compare(x.Code, y.Code) })
		return r.acknowledge(ctx, answers)
	case file.Outcome != state.Failed:
		file.Status = FileRejected
		file.Outcome = state.Failed
		file.Reason = strings.Join(whole.Messages, "; ")
		if err := r.recordStatus(ctx, r.account, *file); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(r.Files, func(other FileStatus) bool { return other.Name == file.Name }) {
		r.Files = append(r.Files, FileStatus{*file, r.account.inbox.Explain(file.Status)})
	}
	return nil
}
