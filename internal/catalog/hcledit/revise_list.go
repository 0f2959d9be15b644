package hcledit

import (
	"bytes"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// reviseValue changes an attribute's value. In a list that is written out, it
// touches only the elements that differ, so the rest keep their comments and expressions.
func (r *revision) reviseValue(written *hclsyntax.Attribute, current, wanted attribute) {
	list, literal := written.Expr.(*hclsyntax.TupleConsExpr)
	if !literal || len(list.Exprs) != len(current.items) || len(current.items) == 0 || len(wanted.items) == 0 {
		r.replace(r.valueRange(written).Start.Byte, r.valueRange(written).End.Byte, wanted.expr)
		return
	}
	added := slices.DeleteFunc(slices.Clone(wanted.items), func(item string) bool { return slices.Contains(current.items, item) })
	var dropped []int
	last := 0
	for i, item := range current.items {
		switch at := list.Exprs[i].Range(); {
		case slices.Contains(wanted.items, item):
			last = i
		case len(added) > 0:
			r.replace(at.Start.Byte, at.End.Byte, added[0])
			added = added[1:]
			last = i
		default:
			dropped = append(dropped, i)
		}
	}
	oneLine := list.Range().Start.Line == list.Range().End.Line
	for _, i := range dropped {
		if at := list.Exprs[i].Range(); oneLine && i > last {
			// The comma before it goes, so that none is left at the end.
			r.replace(list.Exprs[i-1].Range().End.Byte, at.End.Byte, "")
		} else {
			r.remove(r.withComma(at), false)
		}
	}
	if len(added) > 0 {
		r.addElements(list.Exprs[last].Range(), added, oneLine)
	}
}

// addElements adds to a list after its last element, on lines of their own if that has one.
func (r *revision) addElements(last hcl.Range, items []string, oneLine bool) {
	end := r.withComma(last).End.Byte
	rest := r.source[end:r.lineEnd(end)]
	if oneLine || end == last.End.Byte || !r.startsLine(last.Start.Byte) || bytes.Contains(rest, []byte("]")) {
		r.replace(last.End.Byte, last.End.Byte, ", "+strings.Join(items, ", "))
		return
	}
	for _, item := range items {
		r.replace(end+len(rest), end+len(rest), r.indentAt(last.Start.Byte)+item+",\n")
	}
}

// withComma extends a list element's range over the comma that follows it.
func (r *revision) withComma(element hcl.Range) hcl.Range {
	if rest := bytes.TrimLeft(r.source[element.End.Byte:], " \t\r\n"); bytes.HasPrefix(rest, []byte(",")) {
		element.End.Byte = len(r.source) - len(rest) + 1
	}
	return element
}
