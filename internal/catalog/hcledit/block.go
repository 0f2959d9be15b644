// Package hcledit writes parties and works as a person would, and changes them
// in a person's files without disturbing the rest.
//
// Changes are spliced into the source rather than made in an hclwrite tree,
// which would lay out the whole file anew.
package hcledit

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/zclconf/go-cty/cty"
)

const indentStep = "  "

// block is a block as it would be written, with defaults left out.
type block struct {
	kind, label string
	// identity is what tells the block from others of its kind while its attributes
	// change. For a writer, it is the party.
	identity string
	// order, where the order of blocks has a meaning, is the same for all of them
	// and changes with it. They are then written anew, since none can be moved.
	order      string
	attributes []attribute
	blocks     []*block
}

type attribute struct {
	name, expr string
	// canonical is the expression with its list sorted, so that two which differ
	// only in order compare equal.
	canonical string
	// items are the elements of a list, in order.
	items []string
}

// usualAttributes is the number that most blocks have, or fewer.
const usualAttributes = 4

func (b *block) set(name, expr string) {
	if b.attributes == nil {
		b.attributes = make([]attribute, 0, usualAttributes)
	}
	b.attributes = append(b.attributes, attribute{name: name, expr: expr, canonical: expr})
}

func (b *block) setText(name, value string) { b.setTextUnlessDefault(name, value, "") }

func (b *block) setTextUnlessDefault(name, value, byDefault string) {
	if value != "" && value != byDefault {
		b.set(name, quote(value))
	}
}

func (b *block) setFlag(name string, value bool) {
	if value {
		b.set(name, "true")
	}
}

// setList sets an attribute to a list whose order means nothing.
func setList[T any](b *block, name string, items []T, expr func(T) string) {
	if len(items) == 0 {
		return
	}
	exprs := make([]string, len(items))
	for i, item := range items {
		exprs[i] = expr(item)
	}
	written := "[" + strings.Join(exprs, ", ") + "]"
	sorted := "[" + strings.Join(slices.Sorted(slices.Values(exprs)), ", ") + "]"
	b.attributes = append(b.attributes, attribute{name: name, expr: written, canonical: sorted, items: exprs})
}

func (b *block) addBlock(kind, identity string) *block {
	inner := &block{kind: kind, identity: identity}
	b.blocks = append(b.blocks, inner)
	return inner
}

func (b *block) attribute(name string) attribute {
	for _, a := range b.attributes {
		if a.name == name {
			return a
		}
	}
	return attribute{}
}

// canonical returns a text that is equal for two blocks which differ only in order.
func (b *block) canonical() string {
	parts := make([]string, 0, len(b.attributes)+len(b.blocks))
	for _, a := range b.attributes {
		parts = append(parts, a.name+"="+a.canonical)
	}
	for _, inner := range b.blocks {
		parts = append(parts, inner.canonical())
	}
	slices.Sort(parts)
	return b.kind + b.order + "{" + strings.Join(parts, "\n") + "}"
}

// appendTo writes the block as hclwrite.Format would leave it.
func (b *block) appendTo(out []byte, indent string) []byte {
	put := func(parts ...string) {
		for _, part := range parts {
			out = append(out, part...)
		}
	}
	put(indent, b.kind)
	if b.label != "" {
		put(" ", quote(b.label))
	}
	put(" {\n")
	width := 0
	for _, a := range b.attributes {
		width = max(width, len(a.name))
	}
	for _, a := range b.attributes {
		put(indent, indentStep, a.name, strings.Repeat(" ", width-len(a.name)), " = ", a.expr, "\n")
	}
	for i, inner := range b.blocks {
		if i > 0 || len(b.attributes) > 0 {
			put("\n")
		}
		out = inner.appendTo(out, indent+indentStep)
	}
	put(indent, "}\n")
	return out
}

// quote writes text as a string that HCL reads as that text, never as a template.
func quote(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' || r == '{' }) {
		return `"` + text + `"`
	}
	quoted := string(hclwrite.TokensForValue(cty.StringVal(text)).Bytes())
	// HCL misreads the escape of "${" after another dollar sign, and of "%{"
	// after another per cent sign.
	quoted = strings.ReplaceAll(quoted, "$$${", `$\u0024{`)
	return strings.ReplaceAll(quoted, "%%%{", `%\u0025{`)
}
