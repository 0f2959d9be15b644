package planner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cantus/state"
)

// deliver sends changes to a drop. The intent is written only once the file is
// staged, so a crash before then leaves nothing in doubt, and after one that comes
// later the staged file is proof that nothing was delivered.
func (s *sender) deliver(ctx context.Context, drop Drop, batch []*Change) error {
	if err := s.checkFiles(ctx); err != nil {
		return err
	}
	rejected, batch, later := s.replacement(drop, batch)
	intent := s.intent(Upload, batch)
	file, err := s.packWith(ctx, drop, intent, rejected)
	if err != nil {
		return err
	}
	err = drop.Deliver(ctx, file, intent.Submission.Created, func() error {
		if err := s.Store.PutFile(context.WithoutCancel(ctx), s.registry.Scope, file.Name, file.Content); err != nil {
			return &stateError{err}
		}
		return s.appendEntry(ctx, s.account, state.Entry{Intent: intent})
	})
	entry := s.deliveredEntry(intent, "")
	if err != nil {
		if entry, err = s.recoverDelivery(ctx, intent, err); err != nil {
			return err
		}
	}
	if err := s.recordUpload(ctx, batch, entry); err != nil || later == nil {
		return err
	}
	return s.upload(ctx, later)
}

// recoverDelivery deals with a delivery that has failed. It returns an entry and no
// error only if the file can be seen to have arrived all the same.
func (s *sender) recoverDelivery(ctx context.Context, intent *state.Intent, cause error) (state.Entry, error) {
	if _, unwritable := errors.AsType[*stateError](cause); unwritable {
		return state.Entry{}, cause
	}
	if s.ledger.Intent() != nil && faultOf(cause) != Refused {
		if entry, err := s.recoverIntent(ctx, intent); err == nil && entry.Submissions != nil {
			return entry, nil
		}
		return state.Entry{}, fmt.Errorf("it is not known whether %s arrived, and the next run will look before it sends anything: %w", intent.Submission.Name, cause)
	}
	event := fileEvent(intent, cause.Error())
	event.Failed = true
	if err := s.appendEntry(ctx, s.account, state.Entry{Settles: true, Events: []state.Event{event}}); err != nil {
		return state.Entry{}, err
	}
	return state.Entry{}, cause
}

// deliveredEntry is the entry for a file that has been put in a drop's folder.
func (a *account) deliveredEntry(intent *state.Intent, remark string) state.Entry {
	return a.receivedEntry(intent, Receipt{Status: FileDelivered, Outcome: state.InProgress}, remark)
}

// UncertainDeliveryError means that nothing shows whether a file arrived. Nothing is
// sent until a reply does, or a person says so with [Planner.ResolveDelivery].
type UncertainDeliveryError struct {
	Registry Registry
	File     state.Submission
}

func (e *UncertainDeliveryError) Error() string {
	return fmt.Sprintf("it cannot be told whether %s arrived", e.File.Name)
}

// locate returns the entry that closes a delivery's intent, if the folders show
// what became of the file.
func (a *account) locate(ctx context.Context, drop Drop, intent *state.Intent) (state.Entry, error) {
	survey, err := a.survey(ctx, drop)
	if err != nil {
		return state.Entry{}, err
	}
	file := *intent.Submission
	for _, reply := range survey.Replies {
		for answer := range reply.answers {
			if answer.FileCreated.Equal(file.Created) {
				return a.deliveredEntry(intent, "confirmed by "+reply.Name+", which answers it"), nil
			}
		}
	}
	isOurs := func(r Receipt) bool { return r.Name == file.Name && r.Created.Equal(file.Created) }
	// Some servers let nobody read what has been left with them.
	isUnreadable := func(r Receipt) bool { return r.Name == file.Name && r.Created.IsZero() }
	switch staged := slices.ContainsFunc(survey.Staged, isOurs); {
	case slices.ContainsFunc(survey.Waiting, isOurs), !staged && slices.ContainsFunc(survey.Waiting, isUnreadable):
		return a.deliveredEntry(intent, "confirmed by finding it in the folder"), nil
	case staged:
		event := fileEvent(intent, file.Name+" was not delivered (it still had its temporary name)")
		event.Failed = true
		return state.Entry{Settles: true, Events: []state.Event{event}}, nil
	}
	return state.Entry{}, &UncertainDeliveryError{a.registry, file}
}

// ResolveDelivery records a person's word on whether the file with some name arrived,
// and returns the registry that it was for. It sends nothing. The works of a file
// that did not arrive are planned again.
func (p *Planner) ResolveDelivery(ctx context.Context, provider, name string, arrived bool) (Registry, error) {
	if err := p.load(ctx); err != nil {
		return Registry{}, err
	}
	doubtful := slices.DeleteFunc(Implementing[Drop](p.Providers), func(drop Drop) bool {
		a, _ := p.accountOf(ctx, drop) // State is loaded, and the provider is the planner's.
		intent := a.ledger.Intent()
		return intent == nil || intent.Submission == nil || !strings.EqualFold(intent.Submission.Name, name)
	})
	if len(doubtful) == 0 {
		return Registry{}, fmt.Errorf("no file named %q is in doubt; `cantus plan` names one that is", name)
	}
	drop, err := Choose(doubtful, provider, "is in doubt about that file")
	if err != nil {
		return Registry{}, err
	}
	a, err := p.accountOf(ctx, drop)
	if err != nil {
		return Registry{}, err
	}

	// Evidence comes before anybody's word. If the folders cannot be reached, the word must do.
	intent := a.ledger.Intent()
	entry, err := a.locate(ctx, drop, intent)
	switch {
	case ctx.Err() != nil:
		return a.registry, ctx.Err()
	case err != nil:
		entry = p.resolvedEntry(a, intent, arrived)
	case arrived != (entry.Submissions != nil):
		return a.registry, fmt.Errorf("the folders show otherwise: %s. Nothing was recorded, and `cantus apply` goes on from there", entry.Events[0].Answer)
	}
	if err := p.appendEntry(ctx, a, entry); err != nil {
		return a.registry, err
	}
	return a.registry, p.checkpoint(ctx)
}

func (p *Planner) resolvedEntry(a *account, intent *state.Intent, arrived bool) state.Entry {
	file := *intent.Submission
	word := state.Event{At: p.now(), Run: p.Run, Action: "resolve"}
	if arrived {
		entry := a.deliveredEntry(intent, "by a person's word")
		word.Answer = file.Name + " is said to have arrived"
		entry.Events = append(entry.Events, word)
		return entry
	}
	word.Answer = file.Name + " is said never to have arrived"
	// The file stays in state, so that its number and its time are not used again.
	file.Status = FileUndelivered
	file.Outcome = state.Failed
	if file.Superseded != nil {
		// The registry still waits for a file with this name.
		file.Status = FileRejected
	}
	return state.Entry{Settles: true, Submissions: []state.Submission{file}, Events: []state.Event{word}}
}
