package render

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"cantus/planner"
	"cantus/schema"
)

// fact is one line that is shown under a change: a note, or else a difference.
type fact struct {
	note string
	schema.Difference
}

// factsOf leaves out the contents of a new work, which no two have in common.
func factsOf(c *planner.Change) (facts []fact) {
	for _, note := range notes(c) {
		facts = append(facts, fact{note: note})
	}
	for _, d := range c.Differences {
		if !shownWithParty(c, d) {
			facts = append(facts, fact{Difference: d})
		}
	}
	return facts
}

var anyISWC = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\bT\d{10}\b`) })

// withoutISWC makes a sentence about one work true of any.
func withoutISWC(text string) string { return anyISWC().ReplaceAllString(text, "T…") }

// withoutCodes does the same, with CODE in place of the work's code, also where that
// ends the name of a step, and OLD in place of the one that a move leaves.
func withoutCodes(text string, c *planner.Change) string {
	return replaceCode(replaceCode(text, c.Code, "CODE"), c.FormerCode(), "OLD")
}

func replaceCode(text, code, placeholder string) string {
	if code == "" {
		return text
	}
	words := strings.Split(text, " ")
	for i, word := range words {
		bare := strings.TrimRight(word, ".,:;`")
		if before, found := strings.CutSuffix(bare, code); found && (before == "" || strings.HasSuffix(before, "/")) {
			words[i] = before + placeholder + word[len(bare):]
		}
	}
	return strings.Join(words, " ")
}

// general is a fact without what ties it to one work: the ISWC in a note, and the
// name in a path such as "writer Ada Roy, published by". A share keeps its holder.
func (f fact) general() fact {
	if f.note != "" {
		return fact{note: withoutISWC(f.note)}
	}
	general := fact{Difference: schema.Difference{Path: pathOf(f.Difference), Before: f.Before, After: f.After}}
	capacity, rest, _ := strings.Cut(f.Path, " ")
	if comma := strings.LastIndex(rest, ", "); comma >= 0 && f.Holder == "" {
		general.Path = "a " + capacity + rest[comma:]
	}
	return general
}

// outline is a difference without its values: what is added, dropped or altered.
func (f fact) outline() fact {
	blank := func(value string) string {
		if value == "" {
			return ""
		}
		return "…"
	}
	return fact{Difference: schema.Difference{Path: f.Path, Before: blank(f.Before), After: blank(f.After)}}
}

// likeness is what some changes have in common.
type likeness struct {
	// example is the fact as the first of the changes has it.
	example fact
	// general stands for the facts, unless they are all the same.
	general fact
	same    bool
	// varies means that the changes have only an outline in common.
	varies  bool
	changes []*planner.Change
	// members identifies the changes, so that likenesses of the same ones are shown together.
	members []byte
}

// likes are changes of one action, divided into those that can be told together and the rest.
type likes struct {
	together, apart []*planner.Change
	likenesses      []*likeness
}

// findLikes takes a change together with others only if each of its facts is told
// there, so that nothing rare is lost among what is common. Facts that share only
// their outline are told by an example, but never those of a dangerous change.
func findLikes(changes []*planner.Change) likes {
	facts := make([][]fact, len(changes))
	times, outlines := map[fact]int{}, map[fact]int{}
	for i, c := range changes {
		facts[i] = factsOf(c)
		for _, f := range facts[i] {
			times[f.general()]++
		}
	}
	for f, n := range times {
		if n < minAlike && f.note == "" {
			outlines[f.outline()] += n
		}
	}
	var found likes
	byKey := map[fact]*likeness{}
	for i, c := range changes {
		isRare := func(f fact) bool {
			general := f.general()
			return times[general] < minAlike && (outlines[general.outline()] <= maxUnfolded || mustName(c))
		}
		if slices.ContainsFunc(facts[i], isRare) {
			found.apart = append(found.apart, c)
			continue
		}
		found.together = append(found.together, c)
		for _, f := range facts[i] {
			key := f.general()
			varies := times[key] < minAlike
			if varies {
				key = key.outline()
			}
			if byKey[key] == nil {
				byKey[key] = &likeness{example: f, general: key, same: true, varies: varies}
				found.likenesses = append(found.likenesses, byKey[key])
			}
			byKey[key].add(i, c, f)
		}
	}
	if len(found.together) < minAlike {
		return likes{apart: changes}
	}
	slices.SortStableFunc(found.likenesses, func(a, b *likeness) int { return cmp.Compare(len(b.changes), len(a.changes)) })
	return found
}

func (l *likeness) add(index int, c *planner.Change, f fact) {
	l.same = l.same && f == l.example
	if len(l.changes) == 0 || l.changes[len(l.changes)-1] != c {
		l.changes = append(l.changes, c)
		l.members = append(strconv.AppendInt(l.members, int64(index), 10), ' ')
	}
}
