package hcledit

import (
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"cantus/schema"
)

// Removal returns a removed block.
func Removal(r *schema.Removal) []byte { return removalBlock(r).appendTo(nil, "") }

func removalBlock(r *schema.Removal) *block {
	b := &block{kind: "removed"}
	b.setText("code", r.Code)
	b.setText("reason", r.Reason)
	b.setFlag("forget", r.Forget)
	setList(b, "from", r.From, quote)
	return b
}

// NarrowRemoval makes a removed block apply only to the providers in from. It takes
// the block out of the file if there are none.
func (f *File) NarrowRemoval(current *schema.Removal, from []string) error {
	if err := f.parse(); err != nil {
		return err
	}
	// The block has no label, so it is known by its line.
	at := slices.IndexFunc(f.unlabelled, func(b *hclsyntax.Block) bool { return b.TypeRange.Start.Line == current.Place.Line })
	if at < 0 {
		return fmt.Errorf("no removed block is at %s", current.Place)
	}
	if len(from) == 0 {
		f.replaceBlock(f.unlabelled[at], nil)
		return nil
	}
	wanted := *current
	wanted.From = from
	return f.updateBlock(f.unlabelled[at], removalBlock(current), removalBlock(&wanted), nil)
}
