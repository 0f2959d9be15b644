package planner

import (
	"fmt"
	"slices"
	"strings"

	"cantus/schema"
)

// DangerKind is a way in which a change may misdirect royalties.
type DangerKind string

// The dangers that a change's action and differences do not show by themselves.
const (
	// AnotherSong means that the work's code has so far named a different song.
	AnotherSong DangerKind = "another_song"
	// ReusedCode means that the code is that of a work which was removed.
	ReusedCode DangerKind = "reused_code"
	// DeletedBefore means that a database has deleted the work, and may now give it another ISWC.
	DeletedBefore DangerKind = "deleted_before"
	// HasReturnedISWC means that a society has returned an ISWC for the work, and a
	// database may now give it another.
	HasReturnedISWC DangerKind = "returned_iswc"
	// WorkLetGo means that the work loses its last controlled publisher.
	WorkLetGo DangerKind = "work_not_controlled"
	// WriterLetGo means that one of its writers does.
	WriterLetGo DangerKind = "writer_not_controlled"
	// AnotherAccount means that the provider's works have so far gone to a
	// different account in the same environment.
	AnotherAccount DangerKind = "another_account"
	// NewCode means that a new work is the same song as one that is removed with it.
	NewCode DangerKind = "new_code"
	// Unfinished means that a work is forgotten before the registry has taken what was meant for it.
	Unfinished DangerKind = "unfinished"
	// ByHand means that the change leaves a step for a person to take.
	ByHand DangerKind = "manual"
)

// Danger is something that a reader must know before a change goes ahead. It
// only describes the change, and has no part in what is sent.
type Danger struct {
	Kind DangerKind `json:"kind"`
	// Former is what the change leaves behind: the song's title, the removed
	// work's address or code, the ISWC, the writer, or the account. It may be empty.
	Former string `json:"former,omitempty"`
	// Note is a sentence that gives the evidence, if there is more to say.
	Note string `json:"note,omitempty"`
}

// Revision is a change with the work that its code names before and after it.
// Either is nil where there is no such work.
type Revision struct {
	Change        *Change
	Before, After *schema.Work
}

// Assess gives each change its gains and its dangers. It needs all the changes
// together, to see a song that moves from one code to another. The matches say
// which parties are the same before and after.
func Assess(revisions []Revision, matches ...schema.PartyMatch) {
	var displaced []Revision
	for _, r := range revisions {
		if r.Before == nil || r.After == nil {
			continue
		}
		r.Change.Gains = schema.Gains(r.Before, r.After, matches...)
		if !schema.SameSong(r.Before, r.After) {
			displaced = append(displaced, r)
		}
	}
	if len(displaced) > 0 {
		songs := indexSongs(revisions)
		for _, r := range displaced {
			songs.checkCode(r)
		}
	}
	checkNewCodes(revisions)
	for _, r := range revisions {
		// If the code names another song, its writers are bound to be others too.
		if r.Before != nil && r.After != nil && !r.Change.has(AnotherSong) {
			checkControl(r, matches)
		}
	}
}

func (c *Change) has(kind DangerKind) bool {
	return slices.ContainsFunc(c.Dangers, func(d Danger) bool { return d.Kind == kind })
}

// movingSongs holds, by title, the songs that leave a code and that come to one.
type movingSongs struct{ leaving, arriving map[string][]Revision }

func indexSongs(revisions []Revision) movingSongs {
	songs := movingSongs{leaving: map[string][]Revision{}, arriving: map[string][]Revision{}}
	add := func(index map[string][]Revision, w *schema.Work, r Revision) {
		if w != nil {
			key := w.TitleKey()
			index[key] = append(index[key], r)
		}
	}
	for _, r := range revisions {
		if r.Before == nil || r.After == nil || !schema.SameSong(r.Before, r.After) {
			add(songs.leaving, r.Before, r)
			add(songs.arriving, r.After, r)
		}
	}
	return songs
}

// checkCode marks a change whose code comes to name another song. A new title
// with no writer in common shows that. So does a song that moves between codes,
// which is the only sign when two songs by one writer swap theirs.
func (s movingSongs) checkCode(r Revision) {
	var evidence []string
	if schema.AnotherSong(r.Before, r.After) {
		evidence = append(evidence, "The two have no writer in common.")
	}
	leaving := s.leaving[r.After.TitleKey()]
	if i := slices.IndexFunc(leaving, func(o Revision) bool { return schema.SameSong(o.Before, r.After) }); i >= 0 {
		evidence = append(evidence, fmt.Sprintf("This song had the code %s.", leaving[i].Change.Code))
	}
	arriving := s.arriving[r.Before.TitleKey()]
	if i := slices.IndexFunc(arriving, func(o Revision) bool { return schema.SameSong(r.Before, o.After) }); i >= 0 {
		evidence = append(evidence, fmt.Sprintf("That song moves to %s.", arriving[i].Change.Code))
	}
	if len(evidence) > 0 {
		r.Change.Dangers = append(r.Change.Dangers, Danger{Kind: AnotherSong, Former: r.Before.Title, Note: strings.Join(evidence, " ")})
	}
}

func checkControl(r Revision, matches []schema.PartyMatch) {
	if !r.Before.Controlled() {
		return
	}
	if !r.After.Controlled() {
		r.Change.Dangers = append(r.Change.Dangers, Danger{Kind: WorkLetGo})
		return
	}
	for _, writer := range schema.WritersLetGo(r.Before, r.After, matches...) {
		name := writer.String()
		if id := writer.Identifier(); id != "" {
			name += " (" + id + ")"
		}
		r.Change.Dangers = append(r.Change.Dangers, Danger{Kind: WriterLetGo, Former: name})
	}
}
