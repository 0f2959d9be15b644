package hcledit

import (
	"slices"

	"cantus/schema"
)

// UpdateMerge is as [File.UpdateWork], for a merge. It takes the block out of the
// file if no duplicate is left.
func (f *File) UpdateMerge(current, wanted *schema.Merge) error {
	if len(wanted.Duplicates) == 0 {
		return f.Replace(current.Address(), nil)
	}
	return f.update(mergeBlock(current), mergeBlock(wanted))
}

// DropDuplicates takes duplicates out of a merge block.
func (f *File) DropDuplicates(merge *schema.Merge, drop func(schema.Ref) bool) error {
	wanted := *merge
	wanted.Duplicates = slices.DeleteFunc(slices.Clone(merge.Duplicates), drop)
	return f.UpdateMerge(merge, &wanted)
}

func mergeBlock(m *schema.Merge) *block {
	b := &block{kind: "merge", label: m.Label}
	b.set("preferred", reference(m.Preferred))
	setList(b, "duplicates", m.Duplicates, reference)
	return b
}
