package workspace

import (
	"sort"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// fault is what makes an error the same one after an edit, which may move its line and reword its advice.
type fault struct{ summary, file, block string }

// faults counts a catalogue's errors.
type faults map[fault]int

func faultsIn(diags hcl.Diagnostics, source func(file string) []byte) faults {
	found := faults{}
	blocks := map[string]hclsyntax.Blocks{}
	for _, d := range diags {
		if d.Severity != hcl.DiagError {
			continue
		}
		f := fault{summary: d.Summary}
		if d.Subject != nil {
			f.file = d.Subject.Filename
			if _, parsed := blocks[f.file]; !parsed {
				// A file that does not parse has an error that says so, and still has a body.
				file, _ := hclsyntax.ParseConfig(source(f.file), f.file, hcl.InitialPos)
				blocks[f.file] = file.Body.(*hclsyntax.Body).Blocks
			}
			f.block = addressAt(blocks[f.file], d.Subject.Start.Byte)
		}
		found[f]++
	}
	return found
}

// addressAt returns the address of the block at an offset in its file, or "" if no labelled one is there.
func addressAt(blocks hclsyntax.Blocks, offset int) string {
	at := sort.Search(len(blocks), func(i int) bool { return blocks[i].Range().End.Byte > offset })
	if at == len(blocks) || len(blocks[at].Labels) == 0 || !blocks[at].Range().ContainsOffset(offset) {
		return ""
	}
	return blocks[at].Type + "." + blocks[at].Labels[0]
}

func (f faults) total() (n int) {
	for _, count := range f {
		n += count
	}
	return n
}

// improveOn reports whether some of the earlier errors are gone, and none is new.
func (f faults) improveOn(earlier faults) bool {
	for fault, count := range f {
		if count > earlier[fault] {
			return false
		}
	}
	return f.total() < earlier.total()
}
