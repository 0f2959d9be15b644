package importer

import (
	"slices"

	"cantus/schema"
)

// checkSameSong rejects a work of the input whose code is that of another song,
// which it would overwrite. The work was read from a file, and merged is what it
// would make of the declared work, current.
func (im *importer) checkSameSong(input *inputWork, current, read, merged *schema.Work) {
	// Where the file is silent or only respells, it describes the declared song.
	song := &schema.Work{Title: merged.Title, Writers: merged.Writers}
	if input.Carries.SOCANTitle && merged.SOCANTitle != current.SOCANTitle {
		song.Title = merged.SOCANTitle
	}
	if len(read.Writers) > 0 {
		song.Writers = read.Writers
	}
	if schema.SameSong(current, song) {
		return
	}
	const advice = "correct the code or, if it is the same song, make this change in the catalogue first"
	if other := im.declaredSong(song); other != nil {
		input.fail("the code is that of another song, %s %q, and this song is declared as %s with the code %s; %s",
			current.Address(), current.Title, other.Address(), other.Code, advice)
	} else if schema.AnotherSong(current, song) {
		input.fail("the code is that of another song, %s %q, which has no writer in common with this one; %s", current.Address(), current.Title, advice)
	}
}

// declaredSong returns a declared work with a song's title and one of its writers, or nil.
func (im *importer) declaredSong(song *schema.Work) *schema.Work {
	if im.byTitle == nil {
		im.byTitle = make(map[string][]*schema.Work, len(im.Catalog.Works))
		for _, w := range im.Catalog.Works {
			key := w.TitleKey()
			im.byTitle[key] = append(im.byTitle[key], w)
		}
	}
	candidates := im.byTitle[song.TitleKey()]
	if i := slices.IndexFunc(candidates, func(w *schema.Work) bool { return schema.SameSong(w, song) }); i >= 0 {
		return candidates[i]
	}
	return nil
}
