package schema

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"cantus/internal/suggest"
)

// reference is the value of party.x, work.x, split.x or deal.x. It is opaque, and
// checked only once every file is decoded, so that what a file means depends
// on nothing but its own text and the locals.
type reference struct{ kind, label string }

var referenceKinds = []string{"party", "work", "split", "deal"}

var referenceType = cty.CapsuleWithOps("reference", reflect.TypeFor[reference](), &cty.CapsuleOps{
	RawEquals: func(a, b any) bool { return *a.(*reference) == *b.(*reference) },
	HashKey:   func(v any) string { return v.(*reference).label },
})

func referenceVal(kind, label string) cty.Value {
	return cty.CapsuleVal(referenceType, &reference{kind, label})
}

// evaluator evaluates the expressions of one file, or of all the locals.
type evaluator struct {
	locals *locals
	budget *budget
	ctx    *hcl.EvalContext
	diags  hcl.Diagnostics
	// misses counts the unknown locals for which a near miss has been sought.
	misses int
}

func (e *evaluator) errorf(where hcl.Range, summary, format string, args ...any) {
	e.diags = append(e.diags, errorAt(where, summary, fmt.Sprintf(format, args...)))
}

// eval returns the value of an expression, or an unknown value once the
// reason has been reported.
func (e *evaluator) eval(expr hclsyntax.Expression) cty.Value {
	// Nearly every expression of a catalogue is one of these three.
	switch x := expr.(type) {
	case *hclsyntax.TemplateExpr:
		if x.IsStringLiteral() {
			return x.Parts[0].(*hclsyntax.LiteralValueExpr).Val
		}
	case *hclsyntax.LiteralValueExpr:
		if x.SrcRange.End.Byte-x.SrcRange.Start.Byte <= len("1e99") {
			return x.Val
		}
	case *hclsyntax.ScopeTraversalExpr:
		if x.Traversal.RootName() != "local" {
			return e.variable(x.Traversal)
		}
	}
	if e.budget.spent() {
		return cty.DynamicVal
	}
	if e.ctx == nil {
		e.ctx = e.budget.context()
	}
	before, where := len(e.diags), expr.Range()
	prepared := e.prepare(expr, nil, 0)
	if len(e.diags) > before {
		return cty.DynamicVal
	}
	v, diags := prepared.Value(e.ctx)
	if e.budget.spent() {
		e.errorf(where, "Expression too large", "Evaluating this would take more memory or time than a catalogue may use. "+
			"A collection may have %d elements, nested %d deep, and a file's expressions may handle at most %d MiB of values and %d times the file's size.",
			maxElements, maxNesting, baseBudget>>20, budgetPerByte)
		return cty.DynamicVal
	}
	e.diags = append(e.diags, diags...)
	if diags.HasErrors() {
		return cty.DynamicVal
	}
	return v
}

// variable returns the value of a name such as party.x or local.deal.share.
func (e *evaluator) variable(traversal hcl.Traversal) cty.Value {
	root, where := traversal.RootName(), traversal.SourceRange()
	if root != "local" && !slices.Contains(referenceKinds, root) {
		if advice := terraformNames[root]; advice != "" && len(traversal) > 1 {
			e.errorf(where, "Unknown name", "%s", advice)
			return cty.DynamicVal
		}
		e.errorf(where, "Unknown name", "Names start with party, work, split, deal or local. If %q is text, put it in quotes.%s",
			root, suggest.Sentence(root, append([]string{"local"}, referenceKinds...)))
		return cty.DynamicVal
	}
	label, ok := secondName(traversal)
	switch {
	case !ok:
		e.errorf(where, "Incomplete reference", "Name one, as in %s.example.", root)
	case root == "local":
		v, diags := traversal[2:].TraverseRel(e.locals.value(label, where, e))
		e.diags = append(e.diags, diags...)
		return v
	case len(traversal) > 2:
		e.errorf(where, "Invalid reference", "%s.%s can be referred to only as a whole. To share a value, put it in a locals block.", root, label)
	default:
		return referenceVal(root, label)
	}
	return cty.DynamicVal
}

func secondName(traversal hcl.Traversal) (string, bool) {
	if len(traversal) < 2 {
		return "", false
	}
	switch step := traversal[1].(type) {
	case hcl.TraverseAttr:
		return step.Name, true
	case hcl.TraverseIndex:
		if step.Key.Type() == cty.String {
			return step.Key.AsString(), true
		}
	}
	return "", false
}

// prepare rewrites an expression for evaluation: each name becomes its value,
// unless a for expression around it binds that name, and each node is metered.
func (e *evaluator) prepare(expr hclsyntax.Expression, bound []string, depth int) hclsyntax.Expression {
	if depth > maxNesting {
		e.diags = append(e.diags, tooDeep(expr.StartRange()))
		return expr
	}
	visit := func(children ...*hclsyntax.Expression) {
		for _, child := range children {
			if *child != nil {
				*child = e.prepare(*child, bound, depth+1)
			}
		}
	}
	visitAll := func(children []hclsyntax.Expression) {
		for i := range children {
			visit(&children[i])
		}
	}
	switch x := expr.(type) {
	case *hclsyntax.AnonSymbolExpr:
		return x
	case *hclsyntax.ScopeTraversalExpr:
		if e.payForKeys(x.Traversal) && !slices.Contains(bound, x.Traversal.RootName()) {
			expr = &hclsyntax.LiteralValueExpr{Val: e.variable(x.Traversal), SrcRange: x.SrcRange}
		}
	case *hclsyntax.IndexExpr:
		visit(&x.Key)
		if kind := hcl.ExprAsKeyword(x.Collection); slices.Contains(referenceKinds, kind) && !slices.Contains(bound, kind) {
			expr = computedReference{IndexExpr: x, kind: kind}
			break
		}
		// Picking one element costs nothing like the whole of a local.
		visit(&x.Collection)
		if m, ok := x.Collection.(metered); ok {
			if literal, ok := m.Expression.(*hclsyntax.LiteralValueExpr); ok {
				x.Collection = literal
			}
		}
	case *hclsyntax.ForExpr:
		visit(&x.CollExpr)
		bound = append(slices.Clip(bound), x.KeyVar, x.ValVar)
		visit(&x.KeyExpr, &x.ValExpr, &x.CondExpr)
	case *hclsyntax.ObjectConsExpr:
		for i := range x.Items {
			visit(&x.Items[i].KeyExpr, &x.Items[i].ValueExpr)
		}
	case *hclsyntax.ObjectConsKeyExpr:
		if x.ForceNonLiteral || hcl.ExprAsKeyword(x.Wrapped) == "" {
			visit(&x.Wrapped)
		}
	case *hclsyntax.BinaryOpExpr:
		visit(&x.LHS, &x.RHS)
	case *hclsyntax.UnaryOpExpr:
		visit(&x.Val)
	case *hclsyntax.ConditionalExpr:
		visit(&x.Condition, &x.TrueResult, &x.FalseResult)
	case *hclsyntax.ParenthesesExpr:
		visit(&x.Expression)
	case *hclsyntax.RelativeTraversalExpr:
		e.payForKeys(x.Traversal)
		visit(&x.Source)
	case *hclsyntax.SplatExpr:
		visit(&x.Source, &x.Each)
	case *hclsyntax.TemplateWrapExpr:
		visit(&x.Wrapped)
	case *hclsyntax.TemplateJoinExpr:
		visit(&x.Tuple)
	case *hclsyntax.TemplateExpr:
		visitAll(x.Parts)
	case *hclsyntax.TupleConsExpr:
		visitAll(x.Exprs)
	case *hclsyntax.FunctionCallExpr:
		visitAll(x.Args)
	}
	return metered{expr, e.budget}
}

// payForKeys pays for the literals in a.b[1], which are no expressions of their
// own, and reports whether the budget had room for them.
func (e *evaluator) payForKeys(traversal hcl.Traversal) bool {
	for _, step := range traversal {
		if index, ok := step.(hcl.TraverseIndex); ok {
			e.budget.left -= weight(index.Key)
		}
	}
	return !e.budget.spent()
}

// computedReference is party[expression], and likewise for works and splits.
type computedReference struct {
	*hclsyntax.IndexExpr
	kind string
}

func (c computedReference) Value(ctx *hcl.EvalContext) (cty.Value, hcl.Diagnostics) {
	label, diags := c.Key.Value(ctx)
	switch {
	case !label.IsKnown():
		return cty.DynamicVal, diags
	case label.IsNull() || label.Type() != cty.String:
		return cty.DynamicVal, diags.Append(errorAt(c.Key.Range(), "Invalid reference", "A label is text."))
	}
	return referenceVal(c.kind, label.AsString()), diags
}
