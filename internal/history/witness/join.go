package witness

import (
	"reflect"
	"slices"
	"time"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// joiner works out the entry that gives our version of a scope all that theirs
// knows. It needs no common ancestor, because the events that only one side has
// say what that side did after the two parted.
type joiner struct {
	ours, theirs *version
	// onlyOurs and onlyTheirs hold the last time that an event which the other
	// side lacks mentions each work code or address.
	onlyOurs, onlyTheirs map[string]time.Time
	// dropped holds the last time that either side took each out of state.
	dropped map[string]time.Time
	// discarded is the time through which the user has given up what we lack.
	discarded time.Time
	entry     state.Entry
}

// join returns the entry, which is zero if theirs adds nothing.
func join(ours, theirs *version) (state.Entry, error) {
	j := &joiner{ours: ours, theirs: theirs, discarded: ours.ledger.Provenance().DiscardedThrough}
	newOurs, newTheirs := without(ours.events, theirs.events), without(theirs.events, ours.events)
	j.entry.Events = slices.DeleteFunc(slices.Clone(newTheirs), func(e state.Event) bool { return j.isDiscarded(e.At) })
	if len(j.entry.Events) == 0 {
		j.entry.Events = nil
		if len(newTheirs) > 0 {
			return state.Entry{}, nil
		}
	}
	j.onlyOurs, j.onlyTheirs = lastMentions(newOurs), lastMentions(j.entry.Events)
	j.dropped = lastMentions(dropEvents(slices.Concat(ours.events, newTheirs)))

	if err := j.joinRecords(); err != nil {
		return state.Entry{}, err
	}
	j.joinLinks()
	j.joinSubmissions()
	j.joinDecisions()
	j.joinProvenance()
	j.joinRefusals()
	j.joinSteps()
	oursAhead := len(newTheirs) == 0 && (len(newOurs) > 0 || ours.ledger.Serial() >= theirs.ledger.Serial())
	if !oursAhead {
		j.joinIntent()
		j.joinUnconfirmed()
	}
	return j.entry, nil
}

func isEmpty(entry state.Entry) bool { return reflect.ValueOf(entry).IsZero() }

func (j *joiner) isDiscarded(at time.Time) bool {
	return !j.discarded.IsZero() && !at.After(j.discarded)
}

// dropEvents returns the events that take something out of state, each about that
// thing alone: a demerge names two works, and drops neither.
func dropEvents(events []state.Event) (found []state.Event) {
	for _, e := range events {
		if !drops(e) {
			continue
		}
		if isMerge(e.Address) || isAbout(e, planner.Demerge) {
			e.Codes = nil
		}
		found = append(found, e)
	}
	return found
}

// takeTheirs decides between two different accounts of a subject. Each time is
// that at which the side sent it, and is zero if the side does not have it. order
// is positive if theirs is the later of two sends, and negative if ours is.
func (j *joiner) takeTheirs(subject string, ours, theirs time.Time, order int) bool {
	lastOurs, oursActed := j.onlyOurs[subject]
	lastTheirs, theirsActed := j.onlyTheirs[subject]
	switch {
	case oursActed != theirsActed:
		// Only one side has done anything, so no two clocks need be compared.
		return theirsActed
	case theirs.IsZero():
		return !j.dropped[subject].Before(ours)
	case j.isDiscarded(theirs):
		return false
	case ours.IsZero():
		return j.dropped[subject].Before(theirs)
	case order != 0:
		return order > 0
	}
	// Both have the same send, and one has since learnt more about it.
	return lastTheirs.After(lastOurs)
}

func (j *joiner) joinRecords() error {
	codes := slices.Concat(j.ours.ledger.Codes(), j.theirs.ledger.Codes())
	slices.Sort(codes)
	sequences := j.fileSequences()
	filesOfOurs, filesOfTheirs := fileNames(j.ours.ledger), fileNames(j.theirs.ledger)
	for _, code := range slices.Compact(codes) {
		ours, err := j.ours.ledger.Record(code)
		if err != nil {
			return err
		}
		theirs, err := j.theirs.ledger.Record(code)
		if err != nil {
			return err
		}
		j.noteUnknownFile(j.onlyOurs, ours, filesOfTheirs)
		j.noteUnknownFile(j.onlyTheirs, theirs, filesOfOurs)
		switch {
		case reflect.DeepEqual(ours, theirs):
		case isSameSend(ours, theirs) && hasAcks(ours) && hasAcks(theirs):
			j.joinAcks(ours, theirs)
		case theirs == nil:
			if j.takeTheirs(code, ours.At, time.Time{}, 0) {
				j.entry.DropRecords = append(j.entry.DropRecords, code)
			}
		case ours == nil && j.takeTheirs(code, time.Time{}, theirs.At, 0),
			ours != nil && j.takeTheirs(code, ours.At, theirs.At, compareSends(theirs, ours, sequences)):
			j.entry.Records = append(j.entry.Records, *theirs)
		}
	}
	return nil
}

// noteUnknownFile counts a send as something that only its side did, if the other
// side does not know the file. Its event may be in a log that git has dropped.
func (j *joiner) noteUnknownFile(onlyThisSide map[string]time.Time, record *state.Record, otherSideKnows map[string]bool) {
	if record == nil || record.File == "" || otherSideKnows[record.File] || j.isDiscarded(record.At) {
		return
	}
	if _, mentioned := onlyThisSide[record.Code]; !mentioned {
		onlyThisSide[record.Code] = record.At
	}
}

func fileNames(ledger *state.Ledger) map[string]bool {
	names := map[string]bool{}
	for _, file := range ledger.Submissions() {
		names[file.Name] = true
	}
	return names
}

// fileSequences returns each file's number, by name. An apply numbers its file
// after all that the registry lists, so the numbers give the order of arrival
// whatever the clocks said. If two files share a number, they do not, and the
// result is nil.
func (j *joiner) fileSequences() map[string]int {
	sequences, names := map[string]int{}, map[int]string{}
	for _, file := range slices.Concat(j.ours.ledger.Submissions(), j.theirs.ledger.Submissions()) {
		if other, taken := names[file.Sequence]; taken && other != file.Name {
			return nil
		}
		sequences[file.Name], names[file.Sequence] = file.Sequence, file.Name
	}
	return sequences
}

// compareSends is positive if x was sent after y, and negative if before.
func compareSends(x, y *state.Record, sequences map[string]int) int {
	if sequences[x.File] != 0 && sequences[y.File] != 0 && x.File != y.File {
		return sequences[x.File] - sequences[y.File]
	}
	return x.At.Compare(y.At)
}

func (j *joiner) joinLinks() {
	ours := map[schema.ISWC]state.Link{}
	for _, link := range j.ours.ledger.Links() {
		ours[link.Duplicate.ISWC] = link
	}
	for _, theirs := range j.theirs.ledger.Links() {
		our := ours[theirs.Duplicate.ISWC]
		delete(ours, theirs.Duplicate.ISWC)
		if !reflect.DeepEqual(our, theirs) && j.takeTheirsLink(our, theirs) {
			j.entry.Links = append(j.entry.Links, theirs)
		}
	}
	for _, our := range j.ours.ledger.Links() {
		if _, onlyOurs := ours[our.Duplicate.ISWC]; onlyOurs && j.takeTheirsLink(our, state.Link{}) {
			j.entry.DropLinks = append(j.entry.DropLinks, our.Duplicate.ISWC)
		}
	}
}

// takeTheirsLink takes a zero link for one that a side does not have.
func (j *joiner) takeTheirsLink(ours, theirs state.Link) bool {
	address := theirs.Address
	if address == "" {
		address = ours.Address
	}
	return j.takeTheirs(address, ours.At, theirs.At, theirs.At.Compare(ours.At))
}

func (j *joiner) joinDecisions() {
	for _, theirs := range j.theirs.ledger.Decisions() {
		if _, known := j.ours.ledger.Decision(theirs.Task); !known && !j.isDiscarded(theirs.At) {
			j.entry.Decisions = append(j.entry.Decisions, theirs)
		}
	}
}

func (j *joiner) joinProvenance() {
	joined, theirs := j.ours.ledger.Provenance(), j.theirs.ledger.Provenance()
	for _, name := range theirs.AccountedFiles {
		if !slices.Contains(joined.AccountedFiles, name) {
			joined.AccountedFiles = append(joined.AccountedFiles, name)
			j.entry.Provenance = &joined
		}
	}
	for _, digest := range theirs.RecordedReplies {
		if !slices.Contains(joined.RecordedReplies, digest) {
			joined.RecordedReplies = append(joined.RecordedReplies, digest)
			j.entry.Provenance = &joined
		}
	}
	if theirs.LastSequence > joined.LastSequence {
		joined.LastSequence = theirs.LastSequence
		j.entry.Provenance = &joined
	}
	if theirs.Simulated && !joined.Simulated {
		joined.Simulated = true
		j.entry.Provenance = &joined
	}
}

// joinIntent keeps the later of the requests whose outcome is not known, so that
// the next apply asks the registry about it. Of its works, it keeps only those
// that have not been sent since, or the answer would overwrite a later send.
func (j *joiner) joinIntent() {
	ours, theirs := j.ours.ledger.Intent(), j.theirs.ledger.Intent()
	open := ours
	if theirs != nil && !j.isDiscarded(theirs.At) && (ours == nil || theirs.At.After(ours.At)) {
		open = theirs
	}
	if open == nil {
		return
	}
	kept := *open
	kept.Records = slices.DeleteFunc(slices.Clone(open.Records), func(record state.Record) bool { return j.sentSince(record.Code, open.At) })
	switch {
	case len(open.Records) > 0 && len(kept.Records) == 0:
		j.entry.Settles = open == ours
	case open != ours || len(kept.Records) < len(open.Records):
		j.entry.Intent = &kept
	}
}

// joinUnconfirmed does for the requests that searches have yet to show what
// joinIntent does for the open one.
func (j *joiner) joinUnconfirmed() {
	outdated := func(u state.Unconfirmed) bool {
		return !u.Accepted && slices.ContainsFunc(u.Request.Records, func(record state.Record) bool { return j.sentSince(record.Code, u.Request.At) })
	}
	for _, ours := range j.ours.ledger.AllUnconfirmed() {
		if outdated(ours) {
			j.entry.DropUnconfirmed = append(j.entry.DropUnconfirmed, ours.Subject)
		}
	}
	for _, theirs := range j.theirs.ledger.AllUnconfirmed() {
		ours, _ := j.ours.ledger.Unconfirmed(theirs.Subject)
		if theirs.Request.At.After(ours.Request.At) && !j.isDiscarded(theirs.Request.At) && !outdated(theirs) {
			j.entry.Unconfirmed = append(j.entry.Unconfirmed, theirs)
		}
	}
}

func (j *joiner) sentSince(code string, at time.Time) bool {
	if !j.dropped[code].Before(at) {
		return true
	}
	return slices.ContainsFunc([]*version{j.ours, j.theirs}, func(v *version) bool {
		record, err := v.ledger.Record(code)
		return err == nil && record != nil && !record.At.Before(at)
	})
}
