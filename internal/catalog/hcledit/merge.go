package hcledit

import (
	"bytes"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"cantus/schema"
)

// DropDuplicates takes duplicates out of a merge block, and the block out of
// the file if none is left.
func (f *File) DropDuplicates(merge *schema.Merge, drop func(schema.Ref) bool) error {
	syntax, err := f.find(merge.Address())
	if err != nil {
		return err
	}
	r := revision{source: f.source}
	kept := slices.DeleteFunc(slices.Clone(merge.Duplicates), drop)
	value := syntax.Body.Attributes["duplicates"].Expr
	switch list, literal := value.(*hclsyntax.TupleConsExpr); {
	case len(kept) == 0:
		r.remove(syntax.Range(), syntax.Range().Start.Line > 1)
	case literal && len(list.Exprs) == len(merge.Duplicates):
		for i, element := range list.Exprs {
			if drop(merge.Duplicates[i]) {
				r.remove(r.withComma(element.Range()), false)
			}
		}
	default:
		references := make([]string, len(kept))
		for i, ref := range kept {
			references[i] = reference(ref)
		}
		r.replace(value.Range().Start.Byte, value.Range().End.Byte, "["+strings.Join(references, ", ")+"]")
	}
	start := syntax.Range().Start.Byte
	end := syntax.Range().End.Byte
	if len(kept) == 0 {
		f.edited[syntax] = r.splices[0]
	} else {
		text := string(applySplices(f.source[start:end], start, r.splices))
		f.edited[syntax] = splice{start, end, strings.Replace(text, ", ]", "]", 1)}
	}
	return nil
}

// withComma extends a list element's range over the comma that follows it.
func (r *revision) withComma(element hcl.Range) hcl.Range {
	if rest := bytes.TrimLeft(r.source[element.End.Byte:], " \t\r\n"); bytes.HasPrefix(rest, []byte(",")) {
		element.End.Byte = len(r.source) - len(rest) + 1
	}
	return element
}
