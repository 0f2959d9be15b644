package schema

import (
	"crypto/sha256"
	"maps"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"cantus/internal/suggest"
)

// locals holds the values of all locals blocks. Once evaluateLocals has
// returned it, it is only read.
type locals struct {
	declared map[string]*hclsyntax.Attribute
	names    []string
	values   map[string]cty.Value
	// waiting are the locals whose evaluation has begun and not ended.
	waiting []string
	// digest covers the blocks' text, and so every value.
	digest []byte
}

// maxLocalSuggestions bounds, for each file, the searches of every local's name.
const maxLocalSuggestions = 3

// excerpt is a locals block within its file.
type excerpt struct {
	start hcl.Pos
	end   int
}

func localsExcerpts(body *hclsyntax.Body) []excerpt {
	var excerpts []excerpt
	for _, block := range blocksOfType(body, "locals") {
		excerpts = append(excerpts, excerpt{start: block.Range().Start, end: block.Range().End.Byte})
	}
	return excerpts
}

func evaluateLocals(files []*file) (*locals, hcl.Diagnostics) {
	l := &locals{declared: map[string]*hclsyntax.Attribute{}, values: map[string]cty.Value{}}
	e := &evaluator{locals: l}
	hash, size := sha256.New(), 0
	for _, f := range files {
		for _, x := range f.locals {
			text := f.text[x.start.Byte:x.end]
			hash.Write(text)
			size += len(text)
			body, diags := parse(text, f.name, x.start)
			e.diags = append(e.diags, diags...)
			if body != nil {
				l.declare(body.Blocks[0], e)
			}
		}
	}
	l.names = slices.Sorted(maps.Keys(l.declared))
	l.digest = hash.Sum(nil)
	e.budget = newBudget(baseBudget, size)
	for _, name := range l.names {
		l.value(name, l.declared[name].NameRange, e)
	}
	return l, e.diags
}

func (l *locals) declare(block *hclsyntax.Block, e *evaluator) {
	if len(block.Labels) > 0 || len(block.Body.Blocks) > 0 {
		e.errorf(block.DefRange(), "Invalid locals block", "A locals block has no label, and holds only lines like name = value.")
	}
	for name, attr := range block.Body.Attributes {
		if first, ok := l.declared[name]; ok {
			e.errorf(attr.NameRange, "Duplicate local", "local.%s is already declared at %s:%d.", name, first.NameRange.Filename, first.NameRange.Start.Line)
			continue
		}
		l.declared[name] = attr
	}
}

// value returns a local's value, evaluating it with e if this is its first use.
func (l *locals) value(name string, where hcl.Range, e *evaluator) cty.Value {
	if v, ok := l.values[name]; ok {
		return v
	}
	attr, ok := l.declared[name]
	switch {
	case !ok:
		suggestion := ""
		e.misses++
		if e.misses <= maxLocalSuggestions {
			suggestion = suggest.Sentence(name, l.names)
		}
		e.errorf(where, "Unknown local", "No locals block declares %q.%s", name, suggestion)
	case slices.Contains(l.waiting, name):
		e.errorf(where, "Cycle in locals", "local.%s depends on itself.", name)
	case len(l.waiting) == maxLocalChain:
		e.errorf(where, "Nested too deeply", "At most %d locals may each depend on the next.", maxLocalChain)
	default:
		l.waiting = append(l.waiting, name)
		l.values[name] = e.eval(attr.Expr)
		l.waiting = l.waiting[:len(l.waiting)-1]
		return l.values[name]
	}
	return cty.DynamicVal
}
