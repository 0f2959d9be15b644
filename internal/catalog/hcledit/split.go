package hcledit

import (
	"strings"

	"cantus/schema"
)

// UpdateSplit is as [File.UpdateWork], for a split. If wanted has another label,
// the split stays as it is, and the changes are made in a copy below it.
func (f *File) UpdateSplit(current, wanted *schema.Split, successions ...Succession) error {
	if wanted.Label == current.Label {
		return f.update(splitBlock(current), splitBlock(wanted), successions...)
	}
	syntax, err := f.findUnchanged("split." + current.Label)
	if err != nil {
		return err
	}
	text, err := f.revised(syntax, splitBlock(current), splitBlock(wanted), successions)
	if err != nil {
		return err
	}
	end := syntax.Range().End.Byte
	if below := (&revision{source: f.source}).lineEnd(end); below > end {
		f.edited[syntax] = splice{below, below, f.withFileLineEnds("\n") + text + f.withFileLineEnds("\n")}
	} else {
		f.Append([]byte(strings.ReplaceAll(text, "\r\n", "\n") + "\n"))
	}
	return nil
}

func splitBlock(s *schema.Split) *block {
	b := &block{kind: "split", label: s.Label}
	return b.addShares(&schema.Work{Writers: s.Writers, Publishers: s.Publishers}, true)
}
