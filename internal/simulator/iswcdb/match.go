package iswcdb

import (
	"crypto/sha256"
	"encoding/base64"
	"slices"
	"strconv"

	"cantus/internal/simulator/store"
)

const (
	maxPotentialMatches = 10
	maxSearchResults    = 100
)

// creators returns the parties that matching counts: a group's members, not the group (MD/17).
func (db *DB) creators(s Submission) []Party {
	return slices.DeleteFunc(slices.Clone(s.InterestedParties), func(p Party) bool {
		return !p.creator() || len(db.rules.Groups[p.NameNumber]) > 0
	})
}

// digest keeps index keys short, however long the title.
func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return base64.RawURLEncoding.EncodeToString(sum[:12])
}

// identityPrefixes index the works that the database takes as the same. There
// is one for each title, since alternate titles count too (MD/03).
func (db *DB) identityPrefixes(s Submission) (prefixes []string) {
	identity := s.DerivedWorkType
	for _, p := range db.creators(s) {
		identity += "," + p.Role + strconv.FormatInt(p.NameNumber, 10)
	}
	for _, title := range s.titles() {
		prefixes = append(prefixes, titlePrefix(title)+"="+digest(identity)+"/")
	}
	return prefixes
}

// titlePrefix starts all the index keys of a title, which so share a page.
func titlePrefix(title string) string { return "title/" + digest(standardTitle(title)) + "/" }

func creatorPrefix(titlePrefix string, nameNumber int64) string {
	return titlePrefix + strconv.FormatInt(nameNumber, 10) + "/"
}

func (s Submission) titles() []string {
	titles := []string{s.OriginalTitle}
	for _, t := range s.OtherTitles {
		titles = append(titles, t.Title)
	}
	return titles
}

// indexKeys end in the work's ID, so that the oldest of equal works is found first.
func (db *DB) indexKeys(w work) []string {
	if w.ISWC == "" || w.Deleted {
		return nil
	}
	id := store.Ordinal(w.ID)
	var keys []string
	for _, prefix := range db.identityPrefixes(w.Data) {
		keys = append(keys, prefix+id)
	}
	for _, title := range w.Data.titles() {
		prefix := titlePrefix(title)
		for _, p := range w.Data.InterestedParties {
			if p.creator() {
				keys = append(keys, creatorPrefix(prefix, p.NameNumber)+id)
			}
		}
	}
	return keys
}

func (db *DB) reindex(old, w work) {
	for _, key := range db.indexKeys(old) {
		db.tx.Delete(key)
	}
	for _, key := range db.indexKeys(w) {
		store.Put(db.tx, key, w.ISWC)
	}
}

// match returns the preferred ISWC of the work that s is taken to be, or "".
func (db *DB) match(s Submission) string {
	sources := s.sourceISWCs()
	for _, prefix := range db.identityPrefixes(s) {
		for iswc := range store.Scan[string](db.tx, prefix) {
			if !slices.Contains(sources, iswc) {
				return db.preferred(iswc)
			}
		}
	}
	return ""
}

// lookUp returns the ISWCs that have one of the titles and one of the creators,
// reading at most limit index records for each pair.
func (db *DB) lookUp(titles []string, creators []int64, limit int) []string {
	var found []string
	for _, title := range titles {
		prefix := titlePrefix(title)
		for _, creator := range creators {
			read := 0
			for iswc := range store.Scan[string](db.tx, creatorPrefix(prefix, creator)) {
				if len(found) == limit || read == limit {
					break
				}
				if read++; !slices.Contains(found, iswc) {
					found = append(found, iswc)
				}
			}
		}
	}
	return found
}

// similar returns the ISWCs with the title of s and one of its creators, apart
// from those that s itself says it differs or derives from.
func (db *DB) similar(s Submission) []string {
	var creators []int64
	for _, p := range db.creators(s) {
		creators = append(creators, p.NameNumber)
	}
	named := append(s.sourceISWCs(), s.distinctISWCs()...)
	return slices.DeleteFunc(db.lookUp([]string{s.OriginalTitle}, creators, maxPotentialMatches), func(iswc string) bool {
		return slices.Contains(named, iswc)
	})
}

// compare applies PV/04: s must share a title and its creators with a work on iswc, if it has any.
func (db *DB) compare(s Submission, iswc string) *Rejection {
	works := db.liveWorks(iswc)
	if len(works) == 0 {
		return nil
	}
	ours := map[string]bool{}
	for _, title := range s.titles() {
		ours[standardTitle(title)] = true
	}
	code := 127
	for _, w := range works {
		if slices.ContainsFunc(w.Data.titles(), func(t string) bool { return ours[standardTitle(t)] }) {
			if slices.Equal(db.creators(s), db.creators(w.Data)) {
				return nil
			}
			code = 247
		}
	}
	return Reject(code)
}
