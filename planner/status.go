package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"cantus/schema"
	"cantus/state"
)

// Status is how one registry is getting on with what it was sent.
type Status struct {
	Registry Registry
	// Files are an inbox's, oldest first.
	Files []FileStatus
	// Acks are the deciding acknowledgements of the works that have not changed since.
	Acks []WorkAck
	// Awaiting are a database's outstanding tasks for our changes, and Assigned
	// those that wait for our answer.
	Awaiting, Assigned []Task
	// Findings are the drift that state remembers.
	Findings []Finding
	// Notes describe what was fetched and could not be recorded.
	Notes []string
	// Patience is a [Drop]'s, and is nil for any other registry.
	Patience *time.Duration
}

// FileStatus is a file with its status explained.
type FileStatus struct {
	state.Submission
	Meaning string
}

// WorkAck is a work's acknowledgement.
type WorkAck struct {
	Address, Code, Title string
	state.Ack
	// Ours is the ISWC that was sent, and Contradicts means that the
	// acknowledged one is another.
	Ours        schema.ISWC
	Contradicts bool
	// Foreign means that the society is not one that answers for the registry.
	Foreign bool
}

// Status asks each registry about files in progress, and about tasks if tasks is
// set. It records the files' statuses, a [Drop]'s replies and other societies'
// rejections, and marks the works of a failed file to be planned again.
func (p *Planner) Status(ctx context.Context, tasks bool) ([]Status, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	var all []Status
	var failures []error
	for _, a := range p.accounts {
		status := Status{Registry: a.registry}
		var err error
		switch {
		case a.inbox != nil:
			err = p.followFiles(ctx, a, &status)
			p.describeFiles(a, &status)
		case tasks:
			err = p.followTasks(ctx, a, &status)
		}
		findings, findErr := p.findings(a)
		if err = errors.Join(err, findErr); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", a.registry.Title, err))
		}
		status.Findings = findings
		all = append(all, status)
	}
	return all, errors.Join(append(failures, p.checkpoint(ctx))...)
}

func (p *Planner) followTasks(ctx context.Context, a *account, status *Status) error {
	ours, err := Tasks(ctx, a.database, TaskQuery{Ours: true, Statuses: []string{taskOutstanding, taskRejected}})
	if err != nil {
		return err
	}
	var rejected []Task
	for _, task := range ours {
		if task.Status == taskRejected {
			rejected = append(rejected, task)
		} else {
			status.Awaiting = append(status.Awaiting, task)
		}
	}
	if status.Assigned, err = Tasks(ctx, a.database, TaskQuery{Statuses: []string{taskOutstanding}}); err != nil {
		return err
	}
	return p.checkRejections(ctx, a, rejected)
}

func (p *Planner) followFiles(ctx context.Context, a *account, status *Status) error {
	if intent := a.ledger.Intent(); intent != nil {
		entry, err := a.recoverIntent(ctx, intent)
		if err != nil {
			return err
		}
		if err := p.appendEntry(ctx, a, entry); err != nil {
			return err
		}
	}
	if drop, ok := a.inbox.(Drop); ok {
		status.Patience = new(drop.Patience())
		var err error
		status.Notes, err = p.fetchReplies(ctx, a, drop)
		return err
	}
	open := slices.DeleteFunc(a.ledger.Submissions(), func(s state.Submission) bool { return s.Outcome != state.InProgress })
	if len(open) == 0 {
		return nil
	}
	if err := a.Ready(); err != nil {
		return err
	}
	var listed []Receipt
	if len(open) > 1 {
		var err error
		if listed, err = a.inbox.Receipts(ctx); err != nil {
			return err
		}
	}
	var failures []error
	for _, submission := range open {
		var receipt *Receipt
		var err error
		if at := slices.IndexFunc(listed, func(r Receipt) bool { return r.Confirmation == submission.Confirmation }); at >= 0 {
			receipt = &listed[at]
		} else if receipt, err = a.inbox.Receipt(ctx, submission.Confirmation); err != nil {
			return err
		}
		if receipt == nil {
			failures = append(failures, fmt.Errorf("it has no word of %s, confirmation %s; ask its staff", submission.Name, submission.Confirmation))
		} else if receipt.Status != submission.Status {
			submission.Status, submission.Outcome = receipt.Status, receipt.Outcome
			if err := p.recordStatus(ctx, a, submission); err != nil {
				return err
			}
		}
	}
	return errors.Join(failures...)
}

func (p *Planner) recordStatus(ctx context.Context, a *account, submission state.Submission) error {
	entry := state.Entry{Submissions: []state.Submission{submission}}
	if submission.Outcome == state.InProgress {
		return p.appendEntry(ctx, a, entry)
	}
	event := state.Event{
		At: p.now(), Run: p.Run, Action: "status", Failed: submission.Outcome == state.Failed,
		Answer: fmt.Sprintf("%s has status %s. %s", submission.Name, statusAndReason(submission), a.inbox.Explain(submission.Status)),
	}
	for _, code := range a.ledger.Codes() {
		// A work that a later file carries no longer depends on this one.
		if a.ledger.Outline(code).File != submission.Name {
			continue
		}
		event.Codes = append(event.Codes, code)
		if !event.Failed {
			continue
		}
		record, err := a.ledger.Record(code)
		if err != nil {
			return err
		}
		record.Drift = failedFile(submission)
		entry.Records = append(entry.Records, *record)
	}
	entry.Events = []state.Event{event}
	return p.appendEntry(ctx, a, entry)
}

func (p *Planner) describeFiles(a *account, status *Status) {
	for _, submission := range a.ledger.Submissions() {
		status.Files = append(status.Files, FileStatus{submission, a.inbox.Explain(submission.Status)})
	}
	r := resolver{catalog: p.Catalog, iswcSource: iswcSource(p.accounts)}
	for _, w := range p.Catalog.Works {
		if summary, _ := a.ledger.Peek(w.Code); !summary.Acked || p.Invalid[w.Code] != "" || !r.unchanged(a, w) {
			continue
		}
		all := a.answers(w.Code)
		if ack := all.deciding(); ack != nil {
			status.Acks = append(status.Acks, all.workAck(w.Address(), w.Code, w.Title, ack))
		}
	}
	slices.SortFunc(status.Acks, func(x, y WorkAck) int { return cmp.Compare(x.Code, y.Code) })
}

func (all *answers) workAck(address, code, title string, ack *state.Ack) WorkAck {
	return WorkAck{Address: address, Code: code, Title: title, Ack: *ack, Ours: all.ISWC, Contradicts: all.contradicts(ack), Foreign: !all.isOwn(ack)}
}
