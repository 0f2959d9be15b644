package hcledit

import (
	"bytes"

	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// Replace puts text, such as a block from [Removal], in the place of the block at
// an address. Without text, it takes the block out. Comments round the block stay.
func (f *File) Replace(address string, text []byte) error {
	syntax, err := f.findUnchanged(address)
	if err != nil {
		return err
	}
	f.replaceBlock(syntax, text)
	return nil
}

func (f *File) replaceBlock(syntax *hclsyntax.Block, text []byte) {
	r := revision{source: f.source}
	if len(text) == 0 {
		r.remove(syntax.Range(), true)
	} else {
		r.replace(syntax.Range().Start.Byte, syntax.Range().End.Byte, f.withFileLineEnds(string(bytes.TrimSpace(text))))
	}
	f.edited[syntax] = r.splices[0]
}
