package planner

import (
	"context"
	"errors"
	"fmt"

	"cantus/state"
)

// upload sends changes to an inbox as one file. It never sends a second time
// in one run: a file that is not listed just after a failure may yet arrive.
func (s *sender) upload(ctx context.Context, batch []*Change) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if drop, ok := s.inbox.(Drop); ok {
		return s.deliver(ctx, drop, batch)
	}
	intent := s.intent(Upload, batch)
	file, received, err := s.pack(ctx, intent)
	if err != nil {
		return err
	}
	if err := s.Store.PutFile(ctx, s.registry.Scope, file.Name, file.Content); err != nil {
		return &stateError{err}
	}
	if received != nil {
		err := s.recordUpload(ctx, batch, s.receivedEntry(intent, *received, "it had already been received"))
		for _, c := range batch {
			if outcome := s.outcomes[c]; outcome.Fate == Applied {
				outcome.Answer = "not sent again, since it was in " + file.Name
			}
		}
		return err
	}
	if err := s.appendEntry(ctx, s.account, state.Entry{Intent: intent}); err != nil {
		return err
	}
	receipt, err := s.inbox.Upload(ctx, file)
	if err == nil {
		return s.recordUpload(ctx, batch, s.receivedEntry(intent, receipt, ""))
	}
	if fault := faultOf(err); fault != Unanswered && fault != TimedOut {
		event := fileEvent(intent, err.Error())
		event.Failed = true
		if err := s.appendEntry(ctx, s.account, state.Entry{Settles: true, Events: []state.Event{event}}); err != nil {
			return err
		}
		if fault != TooLarge || len(batch) == 1 {
			return err
		}
		s.size = (len(batch) + 1) / 2
		if err := s.upload(ctx, batch[:s.size]); err != nil {
			return err
		}
		return s.upload(ctx, batch[(len(batch)+1)/2:])
	}
	if sleepErr := s.Clock.Sleep(ctx, retryPause); sleepErr == nil {
		if entry, askErr := s.recoverIntent(ctx, intent); askErr == nil && entry.Submissions != nil {
			return s.recordUpload(ctx, batch, entry)
		}
	}
	return fmt.Errorf("it is not known whether %s arrived, and the next run will ask before it sends anything: %w", file.Name, err)
}

// checkFiles lists the registry's files just before the first upload, since the
// plan may have waited long for its approval or for another registry.
func (s *sender) checkFiles(ctx context.Context) error {
	if s.listed != nil {
		return nil
	}
	receipts, unknown, err := s.listFiles(ctx, s.account)
	_, unreachable := errors.AsType[*UnreachableError](err)
	switch {
	case err != nil && (ctx.Err() != nil || unreachable || errors.Is(err, ErrSimulator)):
		return err
	case err != nil && !s.SkipFileCheck:
		return fmt.Errorf("%w: %w", ErrFilesUnlisted, err)
	case len(unknown) > 0:
		return &UnknownFilesError{s.registry, receiptNames(unknown)}
	}
	if s.others, err = s.numberedLedgers(ctx, s.account); err != nil {
		return err
	}
	s.listed = map[string]Receipt{}
	for _, receipt := range receipts {
		s.listed[receipt.Name] = receipt
	}
	return nil
}

// pack makes the next file, and names it in the intent. The registry's latest may
// be that very file, if state was lost and a person has accounted for it. Its
// receipt is then returned, so that it is recorded and not sent twice.
func (s *sender) pack(ctx context.Context, intent *state.Intent) (File, *Receipt, error) {
	if err := s.checkFiles(ctx); err != nil {
		return File{}, nil, err
	}
	if packer, ok := s.inbox.(Packer); ok {
		file, err := s.packWith(ctx, packer, intent, nil)
		return file, nil, err
	}
	sequence, latest := 1, 0
	for _, submission := range s.ledger.Submissions() {
		sequence = submission.Sequence + 1
	}
	for _, receipt := range s.listed {
		latest = max(latest, receipt.Sequence)
	}
	views := sentViews(intent.Records)
	file, err := s.inbox.Pack(sequence, views)
	if err != nil {
		return file, nil, err
	}
	var received *Receipt
	if receipt, ok := s.listed[file.Name]; ok && sequence == latest && receipt.Outcome != state.Failed {
		received = &receipt
	} else if sequence <= latest {
		sequence = latest + 1
		file, err = s.inbox.Pack(sequence, views)
	}
	intent.Submission = &state.Submission{Name: file.Name, Sequence: sequence, Works: len(views), At: intent.At}
	return file, received, err
}

func (s *sender) recordUpload(ctx context.Context, batch []*Change, entry state.Entry) error {
	if err := s.appendEntry(ctx, s.account, entry); err != nil {
		return err
	}
	submission := entry.Submissions[0]
	s.report.Submissions = append(s.report.Submissions, submission)
	for i, c := range batch {
		outcome := Outcome{Change: c, Fate: Applied, Answer: "sent in " + submission.Name, ISWC: entry.Records[i].ISWC}
		if submission.Outcome == state.Failed {
			outcome.Fate = Rejected
			outcome.Rejection = &Rejection{Code: submission.Status, Message: s.inbox.Explain(submission.Status)}
		}
		*s.outcomes[c] = outcome
	}
	return nil
}

// receivedEntry is the entry for a file that the registry has.
func (a *account) receivedEntry(intent *state.Intent, receipt Receipt, remark string) state.Entry {
	submission := *intent.Submission
	submission.Confirmation, submission.Status, submission.Outcome = receipt.Confirmation, receipt.Status, receipt.Outcome
	answer := fmt.Sprintf("%s received, confirmation %s", submission.Name, submission.Confirmation)
	if submission.Status == FileDelivered {
		answer = submission.Name + " delivered"
	}
	if remark != "" {
		answer += " (" + remark + ")"
	}
	entry := state.Entry{Settles: true, Submissions: []state.Submission{submission}, Events: []state.Event{fileEvent(intent, answer)}}
	for _, record := range intent.Records {
		record.File = submission.Name
		if submission.Outcome == state.Failed {
			record.Drift = failedFile(submission)
		}
		entry.Records = append(entry.Records, record)
	}
	return entry
}

func failedFile(submission state.Submission) *state.Drift {
	return &state.Drift{Kind: state.FileFailed, Note: fmt.Sprintf("%s ended with status %s.", submission.Name, statusAndReason(submission))}
}

func statusAndReason(submission state.Submission) string {
	if submission.Reason == "" {
		return submission.Status
	}
	return submission.Status + " (" + submission.Reason + ")"
}

func fileEvent(intent *state.Intent, answer string) state.Event {
	return state.Event{At: intent.At, Run: intent.Run, Action: intent.Action, Codes: recordCodes(intent.Records), Answer: answer}
}

func recordCodes(records []state.Record) []string {
	codes := make([]string, len(records))
	for i, record := range records {
		codes[i] = record.Code
	}
	return codes
}
