package schema

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// What a catalogue may ask of the machine that plans it. docs/limits.md
// repeats these for users.
const (
	maxFileSize    = 16 << 20
	maxCatalogSize = 2 << 30
	maxFiles       = 100_000
	// maxTokens bounds the words and signs of a file, each of which costs the
	// parser over a hundred bytes.
	maxTokens = 4_000_000
	// maxErrors is how many errors end the reading of a file.
	maxErrors = 1000
	// maxSplitParties bounds a split, which each of its works multiplies.
	maxSplitParties = 100
	// maxNesting bounds brackets, expressions and values alike.
	maxNesting = 64
	// maxOperators bounds the operators of one expression, each of which
	// costs the parser a level of recursion.
	maxOperators  = 10_000
	maxTextLength = 1000
	maxListLength = 1000
	// maxElements bounds a collection that an expression builds.
	maxElements = 10_000
	// maxLocalChain bounds how many locals may each wait on the next.
	maxLocalChain = 256

	// The expressions of a file may handle baseBudget bytes of values, and
	// budgetPerByte more for each byte of the file. The files' bases together
	// come to no more than sharedBudget.
	baseBudget    = 4 << 20
	budgetPerByte = 32
	sharedBudget  = 256 << 20
)

// checkTokens refuses a file whose tokens would not fit in memory. It counts
// words, signs and line ends, which is near enough and needs no lexer.
func checkTokens(src []byte, name string) *hcl.Diagnostic {
	if len(src) <= maxTokens {
		return nil
	}
	tokens, inWord := 0, false
	for _, b := range src {
		letter := b == '_' || b >= utf8.RuneSelf || isLetter(b&^0x20)
		word := letter || isDigit(b)
		if b != ' ' && (!word || !inWord) {
			tokens++
		}
		inWord = word
	}
	if tokens <= maxTokens {
		return nil
	}
	return errorAt(hcl.Range{Filename: name, Start: hcl.InitialPos, End: hcl.InitialPos}, "File too large",
		fmt.Sprintf("A file may have %d words, signs and lines together; split it.", maxTokens))
}

// checkNesting refuses a file that could overflow the parser's stack.
func checkNesting(src []byte, name string) *hcl.Diagnostic {
	// Lexing is most of the cost of parsing, so it is not done twice for a
	// file with too few of these characters to do harm.
	openers := 0
	for _, c := range []byte("([{!-?*") {
		openers += bytes.Count(src, []byte{c})
	}
	if openers <= maxOperators {
		return nil
	}
	tokens, _ := hclsyntax.LexConfig(src, name, hcl.InitialPos)
	depth, operators := 0, 0
	for _, token := range tokens {
		switch token.Type {
		case hclsyntax.TokenOParen, hclsyntax.TokenOBrack, hclsyntax.TokenOBrace, hclsyntax.TokenTemplateInterp, hclsyntax.TokenTemplateControl:
			depth++
			if token.Type == hclsyntax.TokenTemplateControl {
				operators++
			}
		case hclsyntax.TokenCParen, hclsyntax.TokenCBrack, hclsyntax.TokenCBrace, hclsyntax.TokenTemplateSeqEnd:
			depth = max(0, depth-1)
		case hclsyntax.TokenBang, hclsyntax.TokenMinus, hclsyntax.TokenQuestion, hclsyntax.TokenStar:
			operators++
		case hclsyntax.TokenEqual:
			// An attribute of a top-level block starts a new expression.
			if depth <= 1 {
				operators = 0
			}
		default:
		}
		if depth > maxNesting || operators > maxOperators {
			return tooDeep(token.Range)
		}
	}
	return nil
}

func tooDeep(where hcl.Range) *hcl.Diagnostic {
	return errorAt(where, "Nested too deeply", fmt.Sprintf("Blocks and expressions may be nested at most %d deep.", maxNesting))
}
