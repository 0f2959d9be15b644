package render

import (
	"cmp"
	"slices"
	"strings"

	"cantus/planner"
	"cantus/schema"
)

// danger is something that may misdirect royalties or be hard to take back.
type danger struct {
	kind dangerKind
	// Either party is set, or change, which is the first that has the danger.
	party  *partyChange
	change *planner.Change
	// former and note are those of a [planner.Danger].
	former, note string
	// workList has all the works that a writer's or an account's danger is told for.
	workList
}

// dangerKind orders dangers. Those that a reader could least guess from the
// count of actions come first, and so are the last to be left out.
type dangerKind int

const (
	accountChanged dangerKind = iota
	anotherSong
	reusedCode
	newCode
	unfinished
	deletedBefore
	returnedISWC
	ipiChanged
	iswcMoved
	writerLetGo
	workLetGo
	merged
	demerged
	deleted
	byHand
)

// dangerKinds has each kind's heading for readers, and its name in JSON.
var dangerKinds = [...]struct {
	heading string
	name    planner.DangerKind
}{
	accountChanged: {"Another account", planner.AnotherAccount},
	anotherSong:    {"Another song", planner.AnotherSong},
	reusedCode:     {"Reused code", planner.ReusedCode},
	newCode:        {"Same song, new code", planner.NewCode},
	unfinished:     {"Forgotten unfinished", planner.Unfinished},
	deletedBefore:  {"Deleted before", planner.DeletedBefore},
	returnedISWC:   {"Returned ISWC", planner.HasReturnedISWC},
	ipiChanged:     {"IPI number", "ipi_number"},
	iswcMoved:      {"Another ISWC", "another_iswc"},
	writerLetGo:    {"Writer no longer controlled", planner.WriterLetGo},
	workLetGo:      {"Work no longer controlled", planner.WorkLetGo},
	merged:         {"Merge", "merge"},
	demerged:       {"Demerge", "demerge"},
	deleted:        {"Delete", "delete"},
	byHand:         {"Manual step", "manual"},
}

func (d *danger) heading() string { return dangerKinds[d.kind].heading }

// dangerKey is equal for two dangers that are told as one.
type dangerKey struct {
	kind    dangerKind
	subject string
	change  *planner.Change
}

func (d *danger) key() dangerKey {
	switch d.kind {
	case anotherSong, reusedCode, newCode, iswcMoved, workLetGo:
		// These are true of the work, however many registries it goes to.
		return dangerKey{kind: d.kind, subject: d.change.Code}
	case writerLetGo:
		return dangerKey{kind: d.kind, subject: d.former}
	case accountChanged:
		if d.former != "" {
			return dangerKey{kind: d.kind, subject: d.change.Provider + "/" + d.former}
		}
	default:
	}
	return dangerKey{kind: d.kind, change: d.change}
}

func dangers(changes []*planner.Change, parties []*partyChange) (found []*danger) {
	for _, p := range parties {
		if p.Field == schema.IPIField {
			found = append(found, &danger{kind: ipiChanged, party: p})
		}
	}
	type listing struct {
		danger *danger
		work   string
	}
	told := map[dangerKey]*danger{}
	listed := map[listing]bool{}
	for _, c := range changes {
		for _, d := range dangersOf(c) {
			key := d.key()
			if told[key] == nil {
				told[key] = d
				found = append(found, d)
			}
			if entry := (listing{told[key], c.Code}); concernsWork(c) && !listed[entry] {
				listed[entry] = true
				told[key].add(c)
			}
		}
	}
	// One registry may show for certain what another's audit trail only suggests.
	found = slices.DeleteFunc(found, func(d *danger) bool {
		return d.kind == reusedCode && told[dangerKey{kind: anotherSong, subject: d.change.Code}] != nil
	})
	slices.SortStableFunc(found, func(a, b *danger) int { return cmp.Compare(a.kind, b.kind) })
	return found
}

// dangersOf returns the dangers that a change is marked with, and the one that its
// action or differences show.
func dangersOf(c *planner.Change) (found []*danger) {
	for _, marked := range c.Dangers {
		for kind, known := range dangerKinds {
			if known.name == marked.Kind && canBeMarked(dangerKind(kind)) {
				found = append(found, &danger{kind: dangerKind(kind), change: c, former: marked.Former, note: marked.Note})
			}
		}
	}
	if kind, ok := dangerOfAction(c); ok {
		found = append(found, &danger{kind: kind, change: c})
	}
	return found
}

// canBeMarked keeps a damaged plan file from claiming a danger whose details it lacks.
func canBeMarked(kind dangerKind) bool { return kind != ipiChanged && kind != iswcMoved }

func dangerOfAction(c *planner.Change) (dangerKind, bool) {
	switch c.Action {
	case planner.Merge:
		return merged, true
	case planner.Demerge:
		return demerged, true
	case planner.Delete:
		return deleted, true
	case planner.Manual:
		return byHand, true
	default:
		if strings.HasPrefix(c.Address, "provider.") {
			return accountChanged, c.ChangesAccount
		}
		return iswcMoved, alters(c) && slices.ContainsFunc(c.Differences, movesISWC)
	}
}

func movesISWC(d schema.Difference) bool { return d.Path == "iswc" && d.Before != "" && d.After != "" }
