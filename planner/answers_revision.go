package planner

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"cantus/internal/codes"
	"cantus/internal/suggest"
	"cantus/schema"
	"cantus/state"
)

// How far a society's calendar can be behind UTC, and ahead of it.
const (
	westmost = 12 * time.Hour
	eastmost = 14 * time.Hour
)

func day(t time.Time) string { return t.UTC().Format(time.DateOnly) }

// predates reports whether a society's date is certainly before the last revision was sent.
func (all *answers) predates(date string) bool { return isBefore(date, all.At) }

// isBefore reports whether a date was over, in every time zone, at some time.
func isBefore(date string, t time.Time) bool { return date != "" && date < day(t.Add(-westmost)) }

// CheckAnswerDate fails for a day, such as 2026-03-31, that has not begun in any time zone.
func (p *Planner) CheckAnswerDate(date string) error {
	if isFuture(date, p.now()) {
		return fmt.Errorf("%s is in the future; today is %s", date, day(p.now()))
	}
	return nil
}

func isFuture(date string, now time.Time) bool { return date > day(now.Add(eastmost)) }

// revisionByDate places an answer that does not name the file which it answers.
func (all *answers) revisionByDate(ack *state.Ack) state.Revision {
	revised := all.Replaced != ""
	switch {
	case all.File == "":
		// Cantus has sent nothing, so there is only the registration from before it.
		return state.LastRevision
	case all.predates(ack.Date) && revised:
		return state.EarlierRevision
	case all.predates(ack.Date):
		// Either a clock is wrong, or the work was registered in some other way.
		return state.UnknownRevision
	case !revised, ack.Date > day(all.At):
		return state.LastRevision
	case all.EarlierRejected && all.isOwn(ack) && verdictOf(ack) == codes.Accepted:
		return state.LastRevision
	}
	return state.UnknownRevision
}

// sendings is what an inbox was sent, beyond what its records say.
type sendings struct {
	files []state.Submission
	// dropped holds the codes that were once withdrawn or forgotten. A work that has
	// come back has a new record, but its old revisions can still be answered.
	dropped map[string]bool
	// held has the codes that went in each file, as far as the history tells.
	held map[string]map[string]bool
}

// lacked reports whether a file is known not to have held a work.
func (s sendings) lacked(file, code string) bool { return s.held[file] != nil && !s.held[file][code] }

// addUpload takes in the event of an upload, whose answer starts with the file's name.
func (s sendings) addUpload(event *state.Event) {
	name, _, _ := strings.Cut(event.Answer, " ")
	if s.held[name] == nil {
		s.held[name] = map[string]bool{}
	}
	for _, code := range event.Codes {
		s.held[name][code] = true
	}
}

// addMove takes in the event of a move, whose codes are the new one and the old.
func (s sendings) addMove(event *state.Event) {
	if len(event.Codes) != 2 {
		return
	}
	code, former := event.Codes[0], event.Codes[1]
	s.dropped[code] = s.dropped[former]
	for _, held := range s.held {
		held[code] = held[former]
	}
}

func (p *Planner) sendings(ctx context.Context, a *account) (sendings, error) {
	sent := sendings{files: a.ledger.Submissions(), dropped: map[string]bool{}, held: map[string]map[string]bool{}}
	events, err := p.Store.History(ctx, a.registry.Scope)
	for _, event := range events {
		switch Action(event.Action) {
		case Upload:
			sent.addUpload(&event)
		case Move:
			sent.addMove(&event)
		case Manual, Forget:
			for _, code := range event.Codes {
				sent.dropped[code] = true
			}
		default:
		}
	}
	return sent, err
}

// revisionOf places an answer by the best evidence that it has.
func (all *answers) revisionOf(ack *Acknowledgement, sent *schema.Work, files []state.Submission) state.Revision {
	if named := findFile(files, ack.File); named != nil {
		switch last := findFile(files, all.File); {
		case named == last:
			return state.LastRevision
		case last != nil && named.Sequence < last.Sequence:
			return state.EarlierRevision
		}
		// The work was not in that file.
		return state.UnknownRevision
	}
	if last := findFile(files, all.File); last != nil && !last.Created.IsZero() && !ack.FileCreated.IsZero() {
		// State knows the time of the work's file, so another time is another file's.
		switch ack.FileCreated.Compare(last.Created) {
		case 0:
			return state.LastRevision
		case -1:
			return state.EarlierRevision
		}
		return state.UnknownRevision
	}
	revision := all.revisionByDate(&ack.Ack)
	switch {
	case all.File == "" || revision == state.EarlierRevision:
	case all.Replaced != "" && !ack.FileCreated.IsZero() && all.predates(day(ack.FileCreated)):
		return state.EarlierRevision
	case !repeatsTitle(ack.Title, sent.Title), all.hasOlderCode(ack, sent):
		return state.UnknownRevision
	}
	return revision
}

// hasOlderCode reports whether an answer has a code that the work had left when it was last sent.
func (all *answers) hasOlderCode(ack *Acknowledgement, sent *schema.Work) bool {
	answered := func(code string) bool {
		return strings.EqualFold(code, ack.Code) || strings.EqualFold(code, ack.CodeWithoutSuffix)
	}
	return all.Replaced != "" && !answered(sent.Code) && slices.ContainsFunc(all.FormerCodes, answered)
}

// findFile returns the file with some name or confirmation code, or nil.
func findFile(files []state.Submission, name string) *state.Submission {
	for i, file := range files {
		if name != "" && (strings.EqualFold(file.Name, name) || strings.EqualFold(file.Confirmation, name)) {
			return &files[i]
		}
	}
	return nil
}

// shortestCut is the length below which no society is taken to have cut a title short.
const shortestCut = 40

// repeatsTitle reports whether an answer's title, if it has one, may be the one
// that was sent. Societies change case and punctuation, and cut titles short.
func repeatsTitle(answered, sent string) bool {
	if len(answered) >= shortestCut {
		return strings.HasPrefix(suggest.Fold(sent), suggest.Fold(answered))
	}
	return answered == "" || suggest.Fold(answered) == suggest.Fold(sent)
}

// CheckSentFile fails unless state has a file for an inbox with this name or confirmation code.
func (p *Planner) CheckSentFile(ctx context.Context, inbox Inbox, name string) error {
	a, err := p.accountOf(ctx, inbox)
	if err == nil && findFile(a.ledger.Submissions(), name) == nil {
		err = fmt.Errorf("no file sent to %s has the name or confirmation code %q; `cantus status` lists them", a.registry.Title, name)
	}
	return err
}
