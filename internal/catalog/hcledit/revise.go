package hcledit

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// revision works out the splices that turn one block into another.
type revision struct {
	source []byte
	// successors maps the label of a party to that of the one which takes its blocks.
	successors map[string]string
	splices    []splice
}

func (r *revision) replace(start, end int, text string) {
	r.splices = append(r.splices, splice{start, end, text})
}

// revise changes syntax, which decodes to current, to mean wanted.
func (r *revision) revise(syntax *hclsyntax.Block, current, wanted *block) {
	if current.canonical() == wanted.canonical() {
		return
	}
	indent := r.indentAt(syntax.TypeRange.Start.Byte)
	if syntax.OpenBraceRange.Start.Line == syntax.CloseBraceRange.Start.Line || !r.startsLine(syntax.CloseBraceRange.Start.Byte) {
		r.reviseOneLine(syntax, current, wanted, indent)
		return
	}
	inner := indent + indentStep
	for _, a := range syntax.Body.Attributes {
		inner = r.indentAt(a.SrcRange.Start.Byte)
	}
	r.reviseAttributes(syntax, current, wanted, inner)
	r.reviseBlocks(syntax, current, wanted, inner)
}

// reviseOneLine handles a block such as performer { last_name = "Roy" }, which
// has room for one attribute and must be opened out to take more.
func (r *revision) reviseOneLine(syntax *hclsyntax.Block, current, wanted *block, indent string) {
	opened := *wanted
	opened.label = current.label
	opened.attributes = slices.Clone(wanted.attributes)
	for i, a := range opened.attributes {
		written := syntax.Body.Attributes[a.name]
		switch {
		case written == nil:
		case current.attribute(a.name).canonical == a.canonical:
			opened.attributes[i].expr = string(bytes.ReplaceAll(r.valueRange(written).SliceBytes(r.source), []byte("\r\n"), []byte("\n")))
		case len(opened.attributes) == 1 && len(opened.blocks) == 0:
			r.replace(r.valueRange(written).Start.Byte, r.valueRange(written).End.Byte, a.expr)
			return
		}
	}
	text := opened.appendTo(nil, indent)
	r.replace(syntax.Range().Start.Byte, syntax.Range().End.Byte, string(bytes.TrimSpace(text)))
}

// valueRange is the range of an attribute's expression, with any brackets round it.
func (r *revision) valueRange(a *hclsyntax.Attribute) hcl.Range {
	return hcl.RangeBetween(a.Expr.Range(), a.SrcRange)
}

func (r *revision) reviseAttributes(syntax *hclsyntax.Block, current, wanted *block, indent string) {
	// A new attribute goes after the one that it follows in a new block.
	after := r.lineEnd(syntax.OpenBraceRange.End.Byte)
	for _, a := range wanted.attributes {
		written := syntax.Body.Attributes[a.name]
		switch {
		case current.attribute(a.name).canonical == a.canonical:
		case written == nil:
			r.replace(after, after, indent+a.name+" = "+a.expr+"\n")
		default:
			r.reviseValue(written, current.attribute(a.name), a)
		}
		if written != nil {
			after = r.lineEnd(written.SrcRange.End.Byte)
		}
	}
	for _, a := range current.attributes {
		if written := syntax.Body.Attributes[a.name]; written != nil && wanted.attribute(a.name).name == "" {
			r.remove(written.SrcRange, false)
		}
	}
}

// innerBlock is an inner block: its text, what it decodes to, and what it is to become.
type innerBlock struct {
	syntax          *hclsyntax.Block
	current, wanted *block
}

func (r *revision) reviseBlocks(syntax *hclsyntax.Block, current, wanted *block, indent string) {
	blocks := pairWithSyntax(syntax.Body.Blocks, current.blocks)
	added := slices.Clone(wanted.blocks)
	// Blocks that are unchanged are paired first, then those that are edited, and
	// then those that pass to another party.
	added = pairByKey(blocks, added, (*block).canonical)
	added = pairByKey(blocks, added, func(b *block) string { return b.kind + b.order + " " + b.identity })
	added = pairByKey(blocks, added, func(b *block) string { return b.kind + b.order + " " + cmp.Or(r.successors[b.identity], b.identity) })
	last := make(map[string]int)
	for _, d := range blocks {
		last[d.syntax.Type] = r.lineEnd(d.syntax.Range().End.Byte)
		if d.wanted == nil {
			r.remove(d.syntax.Range(), true)
		} else {
			r.revise(d.syntax, d.current, d.wanted)
		}
	}
	for _, b := range added {
		at, ok := last[b.kind]
		if !ok {
			at = r.lineStart(syntax.CloseBraceRange.Start.Byte)
		}
		r.replace(at, at, string(b.appendTo([]byte("\n"), indent)))
	}
}

// pairWithSyntax pairs the blocks of each type with their values, in order.
// Where their numbers differ it cannot tell which is which, and pairs none.
func pairWithSyntax(syntax []*hclsyntax.Block, values []*block) []innerBlock {
	byKind := make(map[string][]*block)
	for _, b := range values {
		byKind[b.kind] = append(byKind[b.kind], b)
	}
	counts := make(map[string]int)
	for _, s := range syntax {
		counts[s.Type]++
	}
	blocks := make([]innerBlock, len(syntax))
	for i, s := range syntax {
		blocks[i].syntax = s
		if left := byKind[s.Type]; len(left) == counts[s.Type] {
			blocks[i].current = left[0]
			byKind[s.Type] = left[1:]
			counts[s.Type]--
		}
	}
	return blocks
}

// pairByKey gives each wanted block to a declared one with the same key, and
// returns those that are left.
func pairByKey(blocks []innerBlock, wanted []*block, key func(*block) string) []*block {
	unpaired := make(map[string][]*innerBlock)
	for i, d := range blocks {
		if d.current != nil && d.wanted == nil {
			k := key(d.current)
			unpaired[k] = append(unpaired[k], &blocks[i])
		}
	}
	return slices.DeleteFunc(wanted, func(b *block) bool {
		k := key(b)
		if len(unpaired[k]) == 0 {
			return false
		}
		unpaired[k][0].wanted = b
		unpaired[k] = unpaired[k][1:]
		return true
	})
}

// remove takes out an attribute or block. It takes out its lines too, unless a
// comment shares them. If withGap is set, an empty line above goes as well or,
// at the top of the file, one below.
func (r *revision) remove(what hcl.Range, withGap bool) {
	start, end := what.Start.Byte, what.End.Byte
	rest := r.source[end:r.lineEnd(end)]
	if !r.startsLine(start) || len(bytes.TrimSpace(rest)) > 0 {
		r.replace(start, end+len(rest)-len(bytes.TrimLeft(rest, " \t")), "")
		return
	}
	start = r.lineStart(start)
	end += len(rest)
	switch {
	case !withGap:
	case start == 0 && len(bytes.TrimSpace(r.source[end:r.lineEnd(end)])) == 0:
		end = r.lineEnd(end)
	case start > 0 && len(bytes.TrimSpace(r.source[r.lineStart(start-1):start])) == 0:
		start = r.lineStart(start - 1)
	}
	r.replace(start, end, "")
}

func (r *revision) lineStart(at int) int { return bytes.LastIndexByte(r.source[:at], '\n') + 1 }

// lineEnd is where the next line starts, past any comment that runs over several.
func (r *revision) lineEnd(at int) int {
	for {
		rest := bytes.TrimLeft(r.source[at:], " \t")
		if !bytes.HasPrefix(rest, []byte("/*")) {
			return at + bytes.IndexByte(r.source[at:], '\n') + 1
		}
		at = len(r.source) - len(rest) + bytes.Index(rest, []byte("*/")) + 2
	}
}

func (r *revision) startsLine(at int) bool { return r.lineStart(at)+len(r.indentAt(at)) == at }

func (r *revision) indentAt(at int) string {
	line := r.source[r.lineStart(at):at]
	return string(line[:len(line)-len(bytes.TrimLeft(line, " \t"))])
}
