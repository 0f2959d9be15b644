package importer

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"cantus/internal/catalog/hcledit"
	"cantus/schema"
)

// maxFileSize keeps a file to some thousands of lines, which a person can
// review and a code host will show.
const maxFileSize = 96 << 10

// pendingEdits collects the edits to each file. It makes them one file at a time, so
// that only one syntax tree is in memory.
type pendingEdits struct {
	fsys  fs.FS
	order []string
	edits map[string][]func(*hcledit.File) error
}

func (pending *pendingEdits) add(name string, edit func(*hcledit.File) error) {
	if pending.edits[name] == nil {
		pending.order = append(pending.order, name)
	}
	pending.edits[name] = append(pending.edits[name], edit)
}

// collectChanges turns what was decided into changes to files. Parties and deals
// come before the works that refer to them.
func (im *importer) collectChanges() error {
	pending := &pendingEdits{fsys: im.FS, edits: make(map[string][]func(*hcledit.File) error)}
	if err := im.collectParties(pending); err != nil {
		return err
	}
	deals := findDeals(im.Catalog.Deals, im.worksWithNewShares())
	im.report.AddedDeals = len(deals)
	if err := pending.appendBlocks(path.Join(im.Folder, "deals"), len(deals), func(i int) []byte { return hcledit.Deal(deals[i]) }); err != nil {
		return err
	}
	for _, g := range im.updated {
		pending.add(g.declared.Place.File, func(f *hcledit.File) error {
			wanted := g.work
			g.work = nil
			return errors.Join(f.UpdateWork(g.declared, wanted), f.UpdateComment(g.declared.Address(), g.comment))
		})
	}
	err := pending.appendBlocks(path.Join(im.Folder, "works"), len(im.added), func(i int) []byte {
		block := append(hcledit.Comment(im.added[i].comment.String()), hcledit.Work(im.added[i].work)...)
		// A large import has no room for every work beside its text.
		im.added[i].work, im.added[i].comment = nil, nil
		if i == 0 {
			im.report.FirstAdded = block
		}
		return block
	})
	if err != nil {
		return err
	}
	im.report.Changes, err = pending.changes()
	return err
}

func (im *importer) collectParties(pending *pendingEdits) error {
	byLabel := func(a, b *schema.Party) int { return strings.Compare(a.Label, b.Label) }
	added := slices.SortedFunc(slices.Values(im.parties.added), byLabel)
	im.report.AddedParties = len(added)
	err := pending.appendBlocks(path.Join(im.Folder, "parties"), len(added), func(i int) []byte {
		var above comment
		if im.spellings.guessed[added[i]] {
			above.add(nameMark, ". Delete this line once you have checked it.")
		}
		return append(hcledit.Comment(above.String()), hcledit.Party(added[i])...)
	})
	for _, p := range slices.SortedFunc(maps.Keys(im.parties.used), byLabel) {
		before, gained := im.parties.beforeImport[p]
		if gained {
			pending.add(p.Place.File, func(f *hcledit.File) error { return f.UpdateParty(&before, p) })
		}
		if im.spellings.confirmed[p] {
			above := im.commentAbove(p.Place)
			above.drop(nameMark)
			pending.add(p.Place.File, func(f *hcledit.File) error { return f.UpdateComment(p.Address(), above) })
		}
		if gained || im.spellings.confirmed[p] {
			im.report.UpdatedParties++
		}
	}
	return err
}

// worksWithNewShares returns the works whose writers and publishers are a file's.
func (im *importer) worksWithNewShares() (works []*schema.Work) {
	for _, g := range im.added {
		works = append(works, g.work)
	}
	for _, g := range im.updated {
		if g.work.StatesRights() && !sameShares(g.declared, g.work) {
			works = append(works, g.work)
		}
	}
	return works
}

// appendBlocks puts new blocks in stem.hcl if they all fit there, and otherwise
// in new, numbered files in the folder stem.
func (pending *pendingEdits) appendBlocks(stem string, count int, block func(int) []byte) error {
	texts := joinIntoFiles(count, block)
	size, _, err := pending.size(stem + ".hcl")
	if err != nil {
		return err
	}
	if len(texts) == 1 && size+len(texts[0]) <= maxFileSize {
		pending.appendText(stem+".hcl", texts[0])
		return nil
	}
	for number := 1; len(texts) > 0; number++ {
		name := fmt.Sprintf("%s/%04d.hcl", stem, number)
		_, exists, err := pending.size(name)
		if err != nil {
			return err
		}
		if !exists {
			pending.appendText(name, texts[0])
			texts = texts[1:]
		}
	}
	return nil
}

// joinIntoFiles joins blocks into texts that each keep within maxFileSize.
func joinIntoFiles(count int, block func(int) []byte) (texts [][]byte) {
	for i := range count {
		next := block(i)
		last := len(texts) - 1
		if last >= 0 && len(texts[last])+len(next) < maxFileSize {
			texts[last] = append(texts[last], '\n')
		} else {
			texts = append(texts, make([]byte, 0, maxFileSize))
			last++
		}
		texts[last] = append(texts[last], next...)
	}
	return texts
}

func (pending *pendingEdits) appendText(name string, text []byte) {
	pending.add(name, func(f *hcledit.File) error {
		f.Append(text)
		return nil
	})
}

func (pending *pendingEdits) size(name string) (size int, exists bool, err error) {
	info, err := fs.Stat(pending.fsys, name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return 0, false, nil
	case err != nil:
		return 0, false, err
	}
	return int(info.Size()), true, nil
}

// changes makes the edits, and returns each file before and after them.
func (pending *pendingEdits) changes() (changes []hcledit.Change, err error) {
	for _, name := range pending.order {
		raw, err := fs.ReadFile(pending.fsys, name)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		file, err := hcledit.Edit(name, raw)
		if err != nil {
			return nil, err
		}
		for _, edit := range pending.edits[name] {
			if err := edit(file); err != nil {
				return nil, err
			}
		}
		delete(pending.edits, name)
		change, err := file.Change()
		if err != nil {
			return nil, err
		}
		changes = append(changes, change)
	}
	return changes, nil
}
