package match

import (
	"slices"
	"strings"

	"cantus/internal/generic/lists"
	"cantus/schema"
)

// maxCandidates is the most works that one is compared with under one key, which
// keeps the time linear. Where more than this fit, none is a sure match anyway.
const maxCandidates = 64

func fewOf(records []*record) []*record { return records[:min(len(records), maxCandidates)] }

// eachCandidates calls visit with each record and those that may have the evidence
// in common with it, which include itself. It may do so several times for one
// record.
func (m *matcher) eachCandidates(by Evidence, visit func(r *record, candidates []*record)) {
	if by == ByTitle {
		m.eachByTitle(false, visit)
		return
	}
	visitAll := func(records []*record) {
		for _, r := range records {
			visit(r, records)
		}
	}
	if by == ByNumber {
		eachShared(m.sorted, func(r *record) []schema.WorkNumber { return r.numbers }, visitAll)
	} else {
		eachShared(m.sorted, func(r *record) []schema.ISWC { return []schema.ISWC{r.ISWC} }, visitAll)
	}
}

// eachShared calls visit with the records of each key that several groups have.
func eachShared[K comparable](records []*record, keysOf func(*record) []K, visit func([]*record)) {
	var none K
	var shared []K
	byKey := make(map[K][]*record, len(records))
	for _, r := range records {
		for _, key := range keysOf(r) {
			if key == none {
				continue
			}
			byKey[key] = append(byKey[key], r)
			if len(byKey[key]) == 2 {
				shared = append(shared, key)
			}
		}
	}
	for _, key := range shared {
		found := byKey[key]
		if slices.ContainsFunc(found, func(r *record) bool { return r.group != found[0].group }) {
			visit(found)
		}
	}
}

// eachByTitle finds the works of one title, and among those the works of one
// writer, so that thousands may be called "Intro". If loosely is set, it also
// finds those whose title or writers only come near.
func (m *matcher) eachByTitle(loosely bool, visit func(r *record, candidates []*record)) {
	titleKeys := func(r *record) []string { return []string{r.title.key} }
	if loosely {
		titleKeys = m.nearTitleKeys()
	}
	keys := make(map[*name][]string)
	eachShared(m.sorted, titleKeys, func(records []*record) {
		byWriter := make(map[string][]*record)
		for _, r := range records {
			for _, writer := range r.writers {
				if keys[writer] == nil {
					keys[writer] = writer.keys(loosely)
				}
				for _, key := range keys[writer] {
					byWriter[key] = append(byWriter[key], r)
				}
			}
		}
		for _, r := range records {
			writers := r.writers
			if !loosely {
				// A sure match has all the writers, so it is among the works of the rarest.
				writers = rarest(writers, func(n *name) (works int) {
					for _, key := range keys[n] {
						works = max(works, len(byWriter[key]))
					}
					return works
				})
			}
			for _, writer := range writers {
				var previous []*record
				for _, key := range keys[writer] {
					// The keys of one name mostly lead to the same works.
					if candidates := byWriter[key]; len(candidates) != len(previous) || !slices.Equal(fewOf(candidates), fewOf(previous)) {
						visit(r, candidates)
						previous = candidates
					}
				}
			}
		}
	})
}

func rarest(writers []*name, works func(*name) int) []*name {
	if len(writers) == 0 {
		return nil
	}
	return []*name{slices.MinFunc(writers, func(a, b *name) int { return works(a) - works(b) })}
}

// nearTitleKeys returns a function that gives two works a key in common if one's
// title may be a form of the other's.
func (m *matcher) nearTitleKeys() func(*record) []string {
	mayBeCut := make(map[string]string)
	for _, r := range m.sorted {
		if len(r.title.letters) >= minCut {
			mayBeCut[r.title.letters] = r.title.bare
		}
	}
	return func(r *record) []string {
		keys := []string{r.title.bare}
		for _, t := range r.otherTitles() {
			keys = lists.AppendNew(keys, t.bare)
		}
		for length := minCut; length < len(r.title.letters); length++ {
			if key, found := mayBeCut[r.title.letters[:length]]; found {
				keys = lists.AppendNew(keys, key)
			}
		}
		return keys
	}
}

// keys gives two names a key in common if they are surely the same: the IPI number,
// the letters, or two whole words. If loosely is set, a word and an initial are enough.
func (n *name) keys(loosely bool) []string {
	letters := []rune(strings.Join(n.words, ""))
	slices.Sort(letters)
	keys := []string{}
	// Numbered names, such as a library's "Staff 12" and "Staff 21", are no respellings.
	if len(letters) > 0 && !slices.ContainsFunc(n.words, marksVersion) || len(n.words) == 1 {
		keys = append(keys, string(letters))
	}
	if n.IPI != "" {
		keys = append(keys, "#"+string(n.IPI))
	}
	for i, word := range n.words {
		for j, other := range n.words {
			if i == j || isInitial(word) {
				continue
			}
			if word <= other && !isInitial(other) {
				keys = lists.AppendNew(keys, word+" "+other)
			}
			if loosely {
				keys = lists.AppendNew(keys, word+" "+other[:1]+".")
			}
		}
	}
	return keys
}
