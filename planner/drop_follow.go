package planner

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"cantus/state"
)

// fetchReplies records a drop's new replies. It returns a sentence for each thing in
// them that could not be recorded. Such a reply is read again every time.
func (p *Planner) fetchReplies(ctx context.Context, a *account, drop Drop) (notes []string, _ error) {
	if drop.Patience() == 0 {
		return nil, nil
	}
	others, err := p.otherLedgers(ctx, a)
	if err != nil {
		return nil, err
	}
	sieve := &sieve{Planner: p, account: a, others: otherFilesIn(others), accounted: setOf(a.ledger.Provenance().AccountedFiles), digests: map[*account]map[string]bool{}}
	if a.ledger.Len() == 0 && a.ledger.Submissions() == nil && len(sieve.others) == 0 {
		return nil, nil
	}
	survey, err := a.survey(ctx, drop)
	if err != nil {
		return nil, err
	}
	// A rejection of a whole file means one thing before an acceptance, and another after it.
	slices.SortStableFunc(survey.Replies, func(x, y Reply) int { return x.written().Compare(y.written()) })
	for _, reply := range survey.Replies {
		left := slices.Concat(reply.Unread, sieve.sift(ctx, &reply))
		recording, err := p.recordReply(ctx, a, reply)
		if err != nil {
			return notes, err
		}
		left = append(left, recording.Unplaced...)
		if len(left) == 0 {
			err = p.markRecorded(ctx, a, reply)
		} else {
			notes = append(notes, reply.Name+": "+firstAndCount(left))
		}
		if err != nil {
			return notes, err
		}
		if len(recording.Unknown) > 0 {
			notes = append(notes, reply.Name+": state has no work with the code "+firstAndCount(recording.Unknown))
		}
	}
	return notes, nil
}

func firstAndCount(items []string) string {
	if len(items) == 1 {
		return items[0] + "."
	}
	return fmt.Sprintf("%s (and %d more).", items[0], len(items)-1)
}

func (r *Reply) written() time.Time {
	for answer := range r.answers {
		return answer.Written
	}
	return time.Time{}
}

// sieve tells the answers about an account's files from the rest of its folder.
type sieve struct {
	*Planner
	account   *account
	others    otherFiles
	accounted map[string]bool
	// digests holds the replies that other providers have, for those that have been asked.
	digests map[*account]map[string]bool
}

// sift takes out of a reply the answers that are not about the account's files, and
// says why, unless the provider that they are for gets them too. Nobody has chosen this
// reply, as they do with `cantus ack`, so nothing in it is placed by its date alone.
func (s *sieve) sift(ctx context.Context, reply *Reply) (reasons []string) {
	own := timesOf(s.account)
	files := s.account.ledger.Submissions()
	isForeign := func(answer Acknowledgement) bool {
		created := answer.FileCreated
		reason := fmt.Sprintf("it answers %s, which state does not know", timeName(created))
		switch {
		case own.has(created), answer.Status == "", findFile(files, answer.File) != nil:
			return false
		case s.others.has(created):
			file := s.others[timeName(created)]
			switch owner := s.accountAt(file.scope); {
			case owner == nil:
				reason = fmt.Sprintf("it answers %s. No provider block selects that state, so it is not recorded", file)
			case s.alsoGets(ctx, owner, reply):
				return true
			default:
				reason = fmt.Sprintf("it answers %s, which provider %q sent. Move it to that provider's folder, or record it with `cantus ack`", file.name, owner.name())
			}
		case s.accounted[timeName(created)]:
			// Only what it says of a work can matter.
			return answer.Code == ""
		case created.IsZero():
			reason = fmt.Sprintf("it does not say which file it answers with status %s%s", answer.Status, AckDetails(&state.Ack{Messages: answer.Messages}))
		}
		if len(reasons) == 0 {
			reasons = append(reasons, reason)
		}
		return true
	}
	reply.Works = slices.DeleteFunc(reply.Works, isForeign)
	reply.Wholes = slices.DeleteFunc(reply.Wholes, isForeign)
	return reasons
}

// alsoGets reports whether another provider has recorded a reply or has it in its own
// folder, as when the two share one.
func (s *sieve) alsoGets(ctx context.Context, other *account, reply *Reply) bool {
	if s.digests[other] == nil {
		s.digests[other] = map[string]bool{}
		maps.Copy(s.digests[other], setOf(other.ledger.Provenance().RecordedReplies))
		if drop, ok := other.inbox.(Drop); ok && drop.Patience() > 0 {
			// A folder that cannot be read is reported for its own provider.
			if survey, err := other.survey(ctx, drop); err == nil {
				for _, found := range survey.Replies {
					s.digests[other][found.Digest] = true
				}
			}
		}
	}
	return s.digests[other][reply.Digest]
}

func (p *Planner) markRecorded(ctx context.Context, a *account, reply Reply) error {
	provenance := a.ledger.Provenance()
	if slices.Contains(provenance.RecordedReplies, reply.Digest) {
		return nil
	}
	provenance.RecordedReplies = append(provenance.RecordedReplies, reply.Digest)
	event := state.Event{At: p.now(), Run: p.Run, Action: "fetch", Answer: "read " + reply.Name}
	return p.appendEntry(ctx, a, state.Entry{Provenance: &provenance, Events: []state.Event{event}})
}

// droppedFiles is [Planner.listFiles] for a drop. Its witnesses are the files that
// wait in its folder, and the times that its replies quote. A file that has been
// collected and not yet answered has none.
func (p *Planner) droppedFiles(ctx context.Context, a *account, drop Drop) (waiting, unknown []Receipt, _ error) {
	survey, err := a.survey(ctx, drop)
	if err != nil {
		return nil, nil, err
	}
	others, err := p.otherLedgers(ctx, a)
	if err != nil {
		return nil, nil, err
	}
	times := otherFilesIn(append(others, a.ledger))
	files := append(filesOf(a.ledger), a.seriesFiles(others...)...)
	explained := setOf(a.ledger.Provenance().AccountedFiles)

	slices.SortStableFunc(survey.Waiting, func(x, y Receipt) int { return x.Sequence - y.Sequence })
	for _, file := range survey.Waiting {
		sent := findFile(files, file.Name) != nil && (file.Created.IsZero() || times.has(file.Created))
		if !sent && !explained[file.Name] && file.Sequence >= drop.Numbering().First {
			unknown = append(unknown, file)
		}
		explained[timeName(file.Created)] = true
	}
	isOurs := p.codeMatcher(a)
	for _, reply := range survey.Replies {
		for answer := range reply.answers {
			if created := answer.FileCreated; !created.IsZero() && !times.has(created) && !explained[timeName(created)] && isOurs(answer) {
				explained[timeName(created)] = true
				unknown = append(unknown, Receipt{Name: timeName(created), Created: created})
			}
		}
	}
	return survey.Waiting, unknown, nil
}

// codeMatcher returns a function that tells whether an answer may be about this
// catalogue. One that names no work may be.
func (p *Planner) codeMatcher(a *account) func(*Acknowledgement) bool {
	ours := sync.OnceValue(func() map[string]bool {
		codes := map[string]bool{"": true}
		for _, w := range p.Catalog.Works {
			codes[strings.ToUpper(w.Code)] = true
		}
		for _, code := range a.ledger.Codes() {
			codes[strings.ToUpper(code)] = true
		}
		for former := range a.codesByFormer() {
			codes[former] = true
		}
		return codes
	})
	return func(answer *Acknowledgement) bool {
		return ours()[strings.ToUpper(answer.Code)] || answer.CodeWithoutSuffix != "" && ours()[strings.ToUpper(answer.CodeWithoutSuffix)]
	}
}
