package schema

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/zclconf/go-cty/cty"
	"github.com/zclconf/go-cty/cty/function"
	"github.com/zclconf/go-cty/cty/function/stdlib"
)

// functions are go-cty's pure functions, under the names that Terraform gives
// them. None reads a file, the environment or the clock.
var functions = sync.OnceValue(func() map[string]function.Function {
	return map[string]function.Function{
		"abs": stdlib.AbsoluteFunc, "ceil": stdlib.CeilFunc, "floor": stdlib.FloorFunc, "log": stdlib.LogFunc,
		"max": stdlib.MaxFunc, "min": stdlib.MinFunc, "parseint": stdlib.ParseIntFunc, "pow": stdlib.PowFunc,
		"signum": stdlib.SignumFunc,

		"chomp": stdlib.ChompFunc, "format": stdlib.FormatFunc, "formatlist": stdlib.FormatListFunc,
		"indent": stdlib.IndentFunc, "join": stdlib.JoinFunc, "lower": stdlib.LowerFunc, "regex": stdlib.RegexFunc,
		"regexall": stdlib.RegexAllFunc, "regexreplace": stdlib.RegexReplaceFunc, "replace": stdlib.ReplaceFunc,
		"split": stdlib.SplitFunc, "strlen": stdlib.StrlenFunc, "strrev": stdlib.ReverseFunc, "substr": stdlib.SubstrFunc,
		"title": stdlib.TitleFunc, "trim": stdlib.TrimFunc, "trimprefix": stdlib.TrimPrefixFunc,
		"trimspace": stdlib.TrimSpaceFunc, "trimsuffix": stdlib.TrimSuffixFunc, "upper": stdlib.UpperFunc,

		"chunklist": stdlib.ChunklistFunc, "coalesce": stdlib.CoalesceFunc, "coalescelist": stdlib.CoalesceListFunc,
		"compact": stdlib.CompactFunc, "concat": stdlib.ConcatFunc, "contains": stdlib.ContainsFunc,
		"distinct": stdlib.DistinctFunc, "element": stdlib.ElementFunc, "flatten": stdlib.FlattenFunc,
		"keys": stdlib.KeysFunc, "length": stdlib.LengthFunc, "lookup": stdlib.LookupFunc, "merge": stdlib.MergeFunc,
		"range": stdlib.RangeFunc, "reverse": stdlib.ReverseListFunc, "setintersection": stdlib.SetIntersectionFunc,
		"setproduct": stdlib.SetProductFunc, "setsubtract": stdlib.SetSubtractFunc, "setunion": stdlib.SetUnionFunc,
		"slice": stdlib.SliceFunc, "sort": stdlib.SortFunc, "values": stdlib.ValuesFunc, "zipmap": stdlib.ZipmapFunc,

		"csvdecode": stdlib.CSVDecodeFunc, "jsondecode": stdlib.JSONDecodeFunc, "jsonencode": stdlib.JSONEncodeFunc,
		"formatdate": stdlib.FormatDateFunc, "timeadd": stdlib.TimeAddFunc,

		"tobool": stdlib.MakeToFunc(cty.Bool), "tonumber": stdlib.MakeToFunc(cty.Number), "tostring": stdlib.MakeToFunc(cty.String),
		"tolist": stdlib.MakeToFunc(cty.List(cty.DynamicPseudoType)), "toset": stdlib.MakeToFunc(cty.Set(cty.DynamicPseudoType)),
		"tomap": stdlib.MakeToFunc(cty.Map(cty.DynamicPseudoType)),
	}
})

// amplifiers are the functions whose work or result can be far larger than
// their arguments. Each estimates it, to be paid before the function runs.
var amplifiers = map[string]func(args []cty.Value) float64{
	"replace":      func(a []cty.Value) float64 { return weight(a[0]) * weight(a[2]) },
	"regexreplace": func(a []cty.Value) float64 { return weight(a[0]) * (weight(a[1]) + weight(a[2])) },
	"regex":        func(a []cty.Value) float64 { return weight(a[0]) * weight(a[1]) },
	"regexall":     func(a []cty.Value) float64 { return weight(a[0]) * weight(a[1]) },
	"split":        func(a []cty.Value) float64 { return weight(a[1]) * nodeWeight },
	"join":         func(a []cty.Value) float64 { return weight(a[0]) * weight(cty.TupleVal(a[1:])) / nodeWeight },
	"distinct":     func(a []cty.Value) float64 { return weight(a[0]) * length(a[0]) },
	"trim":         func(a []cty.Value) float64 { return weight(a[0]) * weight(a[1]) / nodeWeight },
	"csvdecode":    squared,
	"jsondecode":   squared,
	"parseint":     squared,
	"format":       formatSize,
	"indent": func(a []cty.Value) float64 {
		spaces, _ := a[0].AsBigFloat().Float64()
		return spaces * weight(a[1])
	},
	"formatlist": func(a []cty.Value) float64 {
		rows := 1.0
		for _, arg := range a {
			rows = max(rows, length(arg))
		}
		return rows * formatSize(a)
	},
	"setproduct": func(a []cty.Value) float64 {
		size := float64(len(a) * nodeWeight)
		for _, arg := range a {
			size *= length(arg)
		}
		return size
	},
}

func squared(args []cty.Value) float64 { return weight(args[0]) * weight(args[0]) / 256 }

var verbNumbers = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`%[-+# 0]*(\d*)\.?(\d*)`) })

// formatSize bounds what a format string makes: its widths and precisions,
// and the largest argument once for each verb.
func formatSize(args []cty.Value) float64 {
	largest := 0.0
	for _, arg := range args[1:] {
		largest = max(largest, weight(arg)/length(arg))
	}
	size := weight(args[0]) + largest*float64(strings.Count(args[0].AsString(), "%"))
	for _, verb := range verbNumbers().FindAllStringSubmatch(args[0].AsString(), -1) {
		width, _ := strconv.ParseFloat(verb[1], 64)
		precision, _ := strconv.ParseFloat(verb[2], 64)
		size += width + precision
	}
	return size
}

// length is the number of elements of a collection, and at least one.
func length(v cty.Value) float64 {
	if v.IsNull() || !v.IsKnown() || !v.CanIterateElements() {
		return 1
	}
	return max(1, float64(v.LengthInt()))
}
