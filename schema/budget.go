package schema

import (
	"errors"
	"maps"
	"math"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/function"
)

// budget is what is left for a file's expressions to spend. Every value that
// an expression yields is paid for by weight, so that a few lines cannot
// expand into gigabytes or hours.
type budget struct{ left float64 }

var errOverBudget = errors.New("the result would be too large")

func newBudget(base, sourceBytes int) *budget {
	return &budget{left: float64(base + budgetPerByte*sourceBytes)}
}

// baseFor returns the base budget of each of so many files. It moves in halves,
// so that adding a file seldom makes the cache forget the others.
func baseFor(files int) int {
	base := baseBudget
	for base*files > sharedBudget {
		base /= 2
	}
	return base
}

func (b *budget) spent() bool { return b.left < 0 }

// context returns the functions that expressions may call. One that can return
// far more than it is given is charged for its result before it runs.
func (b *budget) context() *hcl.EvalContext {
	funcs := maps.Clone(functions())
	for name, estimate := range amplifiers {
		inner := funcs[name]
		funcs[name] = function.New(&function.Spec{
			Params: inner.Params(), VarParam: inner.VarParam(),
			Type: function.StaticReturnType(cty.DynamicPseudoType),
			Impl: func(args []cty.Value, _ cty.Type) (cty.Value, error) {
				b.left -= max(0, estimate(args))
				if b.spent() {
					return cty.DynamicVal, errOverBudget
				}
				return inner.Call(args)
			},
		})
	}
	return &hcl.EvalContext{Functions: funcs}
}

// metered is an expression that pays for its value. Once the budget is spent
// it yields an unknown value at once, which unwinds every loop around it.
type metered struct {
	hclsyntax.Expression
	budget *budget
}

func (m metered) Value(ctx *hcl.EvalContext) (cty.Value, hcl.Diagnostics) {
	if m.budget.spent() {
		return cty.DynamicVal, nil
	}
	v, diags := m.Expression.Value(ctx)
	// An error in a loop comes once for each turn; the first says it all.
	if len(diags) > 0 {
		diags = diags[:1]
		m.budget.left -= 64 * nodeWeight
	}
	m.budget.left -= weigh(v, 0, m.budget.left)
	if m.budget.spent() {
		return cty.DynamicVal, nil
	}
	return v, diags
}

// nodeWeight is the weight of a value before what it holds.
const nodeWeight = 16

func weight(v cty.Value) float64 { return weigh(v, 0, math.MaxFloat64) }

// weigh estimates, in bytes, the cost of handling a value. It may stop early
// once that is past limit.
func weigh(v cty.Value, depth int, limit float64) float64 {
	switch {
	case v == cty.NilVal || v.IsNull() || !v.IsKnown():
	case v.Type() == cty.String:
		return nodeWeight + float64(len(v.AsString())) + exponentWeight(v.AsString())
	case v.Type() == cty.Number:
		if exp := v.AsBigFloat().MantExp(nil); exp > 1024 || exp < -1024 {
			return math.Inf(1)
		}
		// Comparing or printing a 512-bit number takes microseconds.
		return 4 * nodeWeight
	case v.CanIterateElements():
		n := float64(v.LengthInt())
		if n > maxElements || depth > maxNesting {
			return math.Inf(1)
		}
		total := float64(nodeWeight)
		if v.Type().IsTupleType() {
			total += n * n / 64 // Finding one type for all elements is quadratic.
		}
		for it := v.ElementIterator(); total <= limit && it.Next(); {
			key, element := it.Element()
			if key.Type() == cty.String {
				total += float64(len(key.AsString()))
			}
			total += weigh(element, depth+1, limit-total)
		}
		return total
	}
	return nodeWeight
}

// exponentWeight charges for text like "1e999999999", which any operator or
// function would turn into a number of that many digits.
func exponentWeight(s string) float64 {
	at := strings.LastIndexAny(s, "eEpP")
	if at < 1 || strings.Trim(s[:at], "+-.0123456789") != "" {
		return 0
	}
	exponent, _ := strconv.ParseInt(s[at+1:], 10, 64)
	return float64(exponent) * float64(exponent) / 1000
}
