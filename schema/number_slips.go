package schema

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// percentages are the attributes whose value is a share.
var percentages = append([]string{"percent"}, shareAttributes...)

// mendNumbers finds the shares that are written as people write them, 50% or 33,33,
// in a file that does not parse. It returns an error for each, and the text with
// them mended, in which everything else is where it was. Any local may be a share.
func mendNumbers(src []byte, name string, pos hcl.Pos) (mended []byte, slips hcl.Diagnostics) {
	tokens, _ := hclsyntax.LexConfig(src, name, pos)
	mended = bytes.Clone(src)
	depth, inLocals := 0, false
	for i, token := range tokens {
		switch token.Type {
		case hclsyntax.TokenOBrace:
			if depth == 0 {
				inLocals = i > 0 && string(tokens[i-1].Bytes) == "locals"
			}
			depth++
		case hclsyntax.TokenCBrace:
			depth = max(depth-1, 0)
		case hclsyntax.TokenEqual, hclsyntax.TokenColon:
			key := keyBefore(tokens[:i])
			if !inLocals && !slices.Contains(percentages, key) {
				continue
			}
			if where, found := slipAt(tokens[i+1:]); found {
				text := mended[where.Start.Byte-pos.Byte : where.End.Byte-pos.Byte]
				slips = append(slips, mendNumber(text, key, where))
			}
		default:
		}
	}
	return mended, slips
}

// keyBefore returns the name, bare or in quotes, with which tokens end.
func keyBefore(tokens hclsyntax.Tokens) string {
	last := len(tokens) - 1
	if last > 0 && tokens[last].Type == hclsyntax.TokenCQuote {
		last--
	}
	if last < 0 {
		return ""
	}
	return string(tokens[last].Bytes)
}

// valueEnds are the tokens that can follow a whole value.
var valueEnds = []hclsyntax.TokenType{
	hclsyntax.TokenNewline, hclsyntax.TokenComment, hclsyntax.TokenComma, hclsyntax.TokenCBrace, hclsyntax.TokenEOF,
}

// slipAt returns the range of a value that is a number with a decimal comma, a
// per cent sign or both. 50 % 7 is no slip, and neither is { a = 1, 2 = 3 }.
func slipAt(tokens hclsyntax.Tokens) (where hcl.Range, found bool) {
	n := 0
	take := func(types ...hclsyntax.TokenType) bool {
		for i, want := range types {
			if n+i >= len(tokens) || tokens[n+i].Type != want {
				return false
			}
		}
		n += len(types)
		return true
	}
	if !take(hclsyntax.TokenNumberLit) {
		return where, false
	}
	comma := allDigits(string(tokens[0].Bytes)) && take(hclsyntax.TokenComma, hclsyntax.TokenNumberLit)
	percent := take(hclsyntax.TokenPercent)
	if !comma && !percent || n == len(tokens) || !slices.Contains(valueEnds, tokens[n].Type) {
		return where, false
	}
	return hcl.RangeBetween(tokens[0].Range, tokens[n-1].Range), true
}

// mendNumber corrects text in place, padded to its length, and says what to type.
func mendNumber(text []byte, key string, where hcl.Range) *hcl.Diagnostic {
	written := string(text)
	number := strings.NewReplacer(",", ".", "%", "", " ", "", "\t", "").Replace(written)
	copy(text, fmt.Sprintf("%-*s", len(text), number))
	summary, rule := "Share with a per cent sign", "A share is a number of per cent, without the sign."
	if strings.Contains(written, ",") {
		summary, rule = "Share with a decimal comma", "A share is a plain number, with a point before its decimals."
	}
	return errorAt(where, summary, fmt.Sprintf("%s Type `%s = %s`.", rule, key, number))
}
