package schema

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"cantus/internal/suggest"
)

// shape lists what a block may hold.
type shape struct {
	required, optional []string
	// blocks may be repeated, and singles may not.
	blocks, singles []string
}

// body reads the contents of one block.
type body struct {
	*decoder
	block *hclsyntax.Block
	shape *shape
}

// open reports whatever a block holds that its shape does not allow.
func (d *decoder) open(block *hclsyntax.Block, s *shape) body {
	for name, attr := range block.Body.Attributes {
		switch {
		case slices.Contains(s.required, name) || slices.Contains(s.optional, name):
		case slices.Contains(s.blocks, name) || slices.Contains(s.singles, name):
			d.errorf(attr.NameRange, "Unsupported argument", "%s is a block: write %s { … }, without the equals sign.", name, name)
		case terraformWords[name] != "":
			d.errorf(attr.NameRange, "Unsupported argument", "%s", terraformWords[name])
		default:
			d.errorf(attr.NameRange, "Unsupported argument", "A %s block has no argument named %q.%s",
				block.Type, name, suggest.Sentence(name, slices.Concat(s.required, s.optional)))
		}
	}
	for _, name := range s.required {
		if block.Body.Attributes[name] == nil {
			d.missing(block, name)
		}
	}
	if len(block.Body.Blocks) > maxListLength {
		d.errorf(block.DefRange(), "Too many blocks", "A block can hold at most %d others.", maxListLength)
		block.Body.Blocks = nil
	}
	for _, inner := range block.Body.Blocks {
		switch single := slices.Contains(s.singles, inner.Type); {
		case !single && !slices.Contains(s.blocks, inner.Type) && terraformWords[inner.Type] != "":
			d.errorf(inner.TypeRange, "Unsupported block", "%s", terraformWords[inner.Type])
		case !single && !slices.Contains(s.blocks, inner.Type):
			d.errorf(inner.TypeRange, "Unsupported block", "A %s block cannot hold a %q block.%s",
				block.Type, inner.Type, suggest.Sentence(inner.Type, slices.Concat(s.blocks, s.singles)))
		case len(inner.Labels) > 0:
			d.errorf(inner.LabelRanges[0], "Unexpected label", "A %s block takes no label.", inner.Type)
		case single && blocksOfType(block.Body, inner.Type)[0] != inner:
			d.errorf(inner.TypeRange, "Duplicate block", "A %s block can hold only one %s block.", block.Type, inner.Type)
		}
	}
	return body{d, block, s}
}

func (d *decoder) missing(block *hclsyntax.Block, name string) {
	d.errorf(block.DefRange(), "Missing required argument", "A %s block needs a value for %q%s.", block.Type, name, missingCodes[block.Type+"."+name])
}

// missingCodes and invalidCodes give the ISWC Database's own error for an
// attribute that is absent, or that has a value it would refuse.
var (
	missingCodes = map[string]string{
		"work.code": " (ISWC error 136)", "work.title": " (ISWC error 109)", "alternate_title.title": " (ISWC error 109)",
		"writer.role": " (ISWC error 106)", "performer.last_name": " (ISWC error 126)",
		"disambiguation.reason": " (ISWC error 123)",
	}
	invalidCodes = map[string]string{
		"work.iswc": " (ISWC error 113)", "work.bvltr": " (ISWC error 125)", "work.instrumentation": " (ISWC error 146)",
		"party.ipi": " (ISWC error 134)", "writer.role": " (ISWC error 139)", "alternate_title.type": " (ISWC error 135)",
		"derived_from.sources": " (ISWC error 119)", "disambiguation.from": " (ISWC error 122)",
		"disambiguation.reason": " (ISWC error 123)", "merge.preferred": " (ISWC error 113)", "merge.duplicates": " (ISWC error 113)",
	}
	mistypedCodes = map[string]string{
		"work.iswc": " (ISWC error 141)", "party.ipi": " (ISWC error 137)",
		"merge.preferred": " (ISWC error 141)", "merge.duplicates": " (ISWC error 141)",
	}
)

func (b body) invalid(attr *hclsyntax.Attribute, err error) {
	key := b.block.Type + "." + attr.Name
	code := invalidCodes[key]
	if mistyped, ok := mistypedCodes[key]; ok && errors.Is(err, ErrCheckDigit) {
		code = mistyped
	}
	text := err.Error()
	b.errorf(attr.Expr.Range(), "Invalid value for "+attr.Name, "%s%s%s.", strings.ToUpper(text[:1]), text[1:], code)
}

// value evaluates an attribute. It is not ok if the attribute is absent, null,
// empty text, or has an error.
func (b body) value(name string) (attr *hclsyntax.Attribute, v cty.Value, ok bool) {
	attr = b.block.Body.Attributes[name]
	if attr == nil {
		return nil, v, false
	}
	v = b.eval(attr.Expr)
	if !v.IsWhollyKnown() {
		b.unknowns++
		return attr, v, false
	}
	if v.IsNull() || v.Type() == cty.String && strings.TrimSpace(v.AsString()) == "" {
		if slices.Contains(b.shape.required, name) {
			b.missing(b.block, name)
		}
		return attr, v, false
	}
	return attr, v, true
}

// get reads an attribute, or returns the zero value.
func get[T any](b body, name string, read func(cty.Value) (T, error)) (result T) {
	if attr, v, ok := b.value(name); ok {
		var err error
		if result, err = read(v); err != nil {
			b.invalid(attr, err)
		}
	}
	return result
}

// maxListErrors is how many of a list's bad entries are reported.
const maxListErrors = 5

// list reads a list without its repeats. It is nil only if none is given.
func list[T comparable](b body, name string, read func(cty.Value) (T, error)) []T {
	attr, v, ok := b.value(name)
	if !ok {
		return nil
	}
	if t := v.Type(); !t.IsTupleType() && !t.IsListType() && !t.IsSetType() {
		b.invalid(attr, errors.New("a list is needed here: put square brackets around the value"))
		return nil
	}
	if v.LengthInt() > maxListLength {
		b.invalid(attr, fmt.Errorf("a list can have at most %d entries", maxListLength))
		return nil
	}
	items, before := make([]T, 0, v.LengthInt()), len(b.diags)
	for _, element := range v.Elements() {
		if element.IsNull() || len(b.diags) == before+maxListErrors {
			continue
		}
		if item, err := read(element); err != nil {
			b.invalid(attr, err)
		} else if !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}

// each decodes the inner blocks of one type.
func each[T any](b body, name string, s *shape, decode func(body) T) (items []T) {
	for _, inner := range b.block.Body.Blocks {
		if inner.Type == name {
			items = append(items, decode(b.open(inner, s)))
		}
	}
	return items
}

// single decodes the inner block of one type, or returns nil.
func single[T any](b body, name string, s *shape, decode func(body) T) *T {
	if items := each(b, name, s, decode); len(items) > 0 {
		return &items[0]
	}
	return nil
}
