package planner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"cantus/schema"
	"cantus/state"
)

const (
	// maxAttempts bounds how often one change is sent in one apply.
	maxAttempts = 3
	// maxMalformed bounds the batches refused in a row. Halving finds one bad
	// item among a thousand in fewer; more means that every item is bad, and
	// to go on would only spend the rate limit.
	maxMalformed = 16
	retryPause   = 2 * time.Second
)

// sender sends one provider's changes.
type sender struct {
	*applyRun
	*account
	progress *meter
	// size is the batch size, which shrinks if the registry cannot take it.
	size      int
	malformed int
	// codeByISWC maps each of our ISWCs to a work under it, once that is needed.
	codeByISWC map[schema.ISWC]string
	// listed are an inbox's files by name, once they have been asked for.
	listed map[string]Receipt
	// others is the other state that may have used its numbers. It is read with listed.
	others []*state.Ledger
	// registeredBefore is what findRegisteredBefore returns, once that is needed.
	registeredBefore func(code string) bool
}

// step applies changes that go together.
func (s *sender) step(ctx context.Context, changes []*Change) error {
	if len(changes) == 0 {
		return nil
	}
	if changes[0].Action == Move {
		return s.moveCodes(ctx, changes)
	}
	request := changes[0].request(s.account)
	if request == "" {
		return s.recordOnly(ctx, s.account, changes)
	}
	if request == Upload {
		changes = s.withoutRepeats(changes)
	}
	return s.sendAll(ctx, request, changes)
}

// sendAll sends changes in as many requests of one kind as they take.
func (s *sender) sendAll(ctx context.Context, request Action, changes []*Change) error {
	for len(changes) > 0 {
		size := s.size
		if request == Delete || request == Merge || request == Demerge {
			size = 1
		}
		batch := changes[:min(size, len(changes))]
		var err error
		if request == Upload {
			err = s.upload(ctx, batch)
		} else {
			err = s.send(ctx, request, batch, 1)
		}
		if err != nil {
			return err
		}
		changes = changes[len(batch):]
		s.progress.step()
	}
	return nil
}

// send makes one write request to a database, and sees every change in it to
// an end: applied, rejected, or an error that stops the provider.
func (s *sender) send(ctx context.Context, request Action, batch []*Change, attempt int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	intent := s.intent(request, batch)
	if err := s.appendEntry(ctx, s.account, state.Entry{Intent: intent}); err != nil {
		return err
	}
	results, err := s.request(ctx, intent, batch)
	fault := faultOf(err)
	if err != nil && fault != Unanswered && fault != TimedOut {
		return s.refused(ctx, request, batch, attempt, err)
	}
	s.malformed = 0
	if err != nil || len(results) != len(batch) {
		results = make([]Result, len(batch))
	}
	unanswered, recordErr := s.recordResults(ctx, intent, batch, results, attempt == maxAttempts)
	if recordErr != nil {
		return recordErr
	}
	if len(unanswered) > 0 {
		if askErr := s.recoverUnanswered(ctx, unanswered); askErr != nil {
			return errors.Join(err, askErr)
		}
	}
	if s.outcomes[batch[0]].Fate == Unconfirmed {
		return s.awaitSeparation(ctx, batch[0])
	}
	rest := slices.DeleteFunc(slices.Clone(batch), func(c *Change) bool { return s.outcomes[c].Fate != Stopped })
	switch {
	case len(rest) == 0:
		return nil
	case fault == TimedOut && len(rest) > 1:
		s.size = min(s.size, (len(batch)+1)/2)
		return s.halve(ctx, request, rest, attempt)
	case attempt == maxAttempts && err != nil:
		return fmt.Errorf("%d attempts had no effect: %w", attempt, err)
	case attempt == maxAttempts:
		return fmt.Errorf("%d attempts had no effect: the replies had no usable answer for %s", attempt, rest[0].Address)
	}
	if err := s.Clock.Sleep(ctx, time.Duration(attempt)*retryPause); err != nil {
		return err
	}
	return s.send(ctx, request, rest, attempt+1)
}

// refused deals with a request on which the registry has certainly not acted.
func (s *sender) refused(ctx context.Context, request Action, batch []*Change, attempt int, cause error) error {
	fault := faultOf(cause)
	if fault == Malformed {
		s.malformed++
	}
	entry := state.Entry{Settles: true}
	alone := fault != Refused && len(batch) == 1
	if alone {
		s.reject(&entry, batch[0], &Rejection{Message: cause.Error()})
	}
	switch err := s.appendEntry(ctx, s.account, entry); {
	case err != nil:
		return err
	case fault == Refused:
		return cause
	case s.malformed >= maxMalformed:
		return fmt.Errorf("%d requests in a row were refused, so no more are sent: %w", s.malformed, cause)
	case alone:
		return nil
	case fault == TooLarge:
		s.size = min(s.size, (len(batch)+1)/2)
	}
	return s.halve(ctx, request, batch, attempt)
}

func (s *sender) halve(ctx context.Context, request Action, batch []*Change, attempt int) error {
	half := (len(batch) + 1) / 2
	for len(batch) > 0 {
		n := min(half, s.size, len(batch))
		if err := s.send(ctx, request, batch[:n], attempt); err != nil {
			return err
		}
		batch = batch[n:]
	}
	return nil
}

// recoverUnanswered learns from the registry what became of changes that had no answer.
func (s *sender) recoverUnanswered(ctx context.Context, unanswered []*Change) error {
	entry, err := s.recoverIntent(ctx, s.ledger.Intent())
	if err != nil {
		return fmt.Errorf("it is not known whether the last request took effect, and the next run will ask before it sends anything: %w", err)
	}
	if err := s.appendEntry(ctx, s.account, entry); err != nil {
		return err
	}
	for _, c := range unanswered {
		at := slices.IndexFunc(entry.Events, func(e state.Event) bool {
			return !e.Failed && (e.Address == c.Address && (len(unanswered) == 1 || c.verdict != nil) || c.Code != "" && slices.Contains(e.Codes, c.Code))
		})
		if at >= 0 {
			summary, _ := s.ledger.Peek(c.Code)
			*s.outcomes[c] = Outcome{Change: c, Fate: Applied, Answer: entry.Events[at].Answer, ISWC: summary.ISWC}
		}
	}
	return nil
}

func (s *sender) reject(entry *state.Entry, c *Change, rejection *Rejection) {
	event := s.event(c, rejection.Error())
	event.Failed = true
	entry.Events = append(entry.Events, event)
	s.recordRefusal(entry, c, rejection)
	*s.outcomes[c] = Outcome{Change: c, Fate: Rejected, Answer: event.Answer, Rejection: rejection}
}
