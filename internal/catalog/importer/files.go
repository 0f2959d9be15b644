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

// drawer collects the edits to each file, and makes them a file at a time, so
// that only one syntax tree is in memory.
type drawer struct {
	fsys  fs.FS
	order []string
	edits map[string][]func(*hcledit.File) error
}

func (d *drawer) add(name string, edit func(*hcledit.File) error) {
	if d.edits[name] == nil {
		d.order = append(d.order, name)
	}
	d.edits[name] = append(d.edits[name], edit)
}

// write turns what was decided into changes to files. Parties come before the
// works that refer to them.
func (im *importer) write() error {
	d := &drawer{fsys: im.FS, edits: make(map[string][]func(*hcledit.File) error)}
	byLabel := func(a, b *schema.Party) int { return strings.Compare(a.Label, b.Label) }
	added := slices.SortedFunc(slices.Values(im.parties.added), byLabel)
	im.report.AddedParties = len(added)
	if err := d.append(path.Join(im.Folder, "parties"), len(added), func(i int) []byte { return hcledit.Party(added[i]) }); err != nil {
		return err
	}
	for _, p := range slices.SortedFunc(maps.Keys(im.parties.declared), byLabel) {
		if before := im.parties.declared[p]; im.parties.used[p] {
			im.report.UpdatedParties++
			d.add(p.Place.File, func(f *hcledit.File) error { return f.UpdateParty(&before, p) })
		}
	}
	for _, u := range im.updated {
		d.add(u.current.Place.File, func(f *hcledit.File) error { return f.UpdateWork(u.current, u.wanted) })
	}
	err := d.append(path.Join(im.Folder, "works"), len(im.added), func(i int) []byte {
		return append(hcledit.Comment(im.added[i].comment), hcledit.Work(im.added[i].work)...)
	})
	if err != nil {
		return err
	}
	im.report.Changes, err = d.changes()
	return err
}

// append puts blocks in stem.hcl if they all fit there, and otherwise in new,
// numbered files in the folder stem.
func (d *drawer) append(stem string, count int, block func(int) []byte) error {
	var pages [][]byte
	for i := range count {
		text := block(i)
		if last := len(pages) - 1; last >= 0 && len(pages[last])+len(text) < maxFileSize {
			pages[last] = append(append(pages[last], '\n'), text...)
		} else {
			pages = append(pages, append(make([]byte, 0, maxFileSize), text...))
		}
	}
	size, _, err := d.size(stem + ".hcl")
	number := 0
	for _, page := range pages {
		name := stem + ".hcl"
		for taken := len(pages) > 1 || size+len(page) > maxFileSize; taken && err == nil; _, taken, err = d.size(name) {
			number++
			name = fmt.Sprintf("%s/%04d.hcl", stem, number)
		}
		d.add(name, func(f *hcledit.File) error {
			f.Append(page)
			return nil
		})
	}
	return err
}

func (d *drawer) size(name string) (size int, exists bool, err error) {
	info, err := fs.Stat(d.fsys, name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return 0, false, nil
	case err != nil:
		return 0, false, err
	}
	return int(info.Size()), true, nil
}

func (d *drawer) changes() (changes []hcledit.Change, err error) {
	for _, name := range d.order {
		raw, err := fs.ReadFile(d.fsys, name)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		file, err := hcledit.Edit(name, raw)
		if err != nil {
			return nil, err
		}
		for _, edit := range d.edits[name] {
			if err := edit(file); err != nil {
				return nil, err
			}
		}
		delete(d.edits, name)
		change, err := file.Change()
		if err != nil {
			return nil, err
		}
		changes = append(changes, change)
	}
	return changes, nil
}
