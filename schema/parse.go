package schema

import (
	"bytes"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// parse parses HCL that starts at pos. It returns a body or errors.
func parse(src []byte, name string, pos hcl.Pos) (*hclsyntax.Body, hcl.Diagnostics) {
	for _, check := range []func([]byte, string) *hcl.Diagnostic{checkTokens, checkNesting} {
		if diag := check(src, name); diag != nil {
			return nil, hcl.Diagnostics{diag}
		}
	}
	parsed, diags := hclsyntax.ParseConfig(src, name, pos)
	if !diags.HasErrors() {
		return parsed.Body.(*hclsyntax.Body), nil
	}
	if mended, slips := mendNumbers(src, name, pos); slips != nil {
		// What the parser says of these is no help, so it is asked only about the rest.
		_, others := hclsyntax.ParseConfig(mended, name, pos)
		diags = SortDiagnostics(append(slips, others...))
	}
	diags = slices.Clone(diags[:min(len(diags), maxErrors)])
	for _, diag := range diags {
		if diag.Subject != nil {
			diag.Detail += lookalikeHint(src[min(len(src), max(0, diag.Subject.Start.Byte-pos.Byte)):])
		}
	}
	return nil, diags
}

// lookalikes are what word processors and web pages put in place of the
// characters of HCL, and which an editor shows as if they were those.
var lookalikes = []struct{ characters, hint string }{
	{"\u00a0\u202f\u200b\ufeff", " This is a no-break or invisible space: type a plain one."},
	{"“”‘’«»", ` This is a typographic quotation mark: type a plain ".`},
}

func lookalikeHint(at []byte) string {
	for _, lookalike := range lookalikes {
		if bytes.IndexAny(at[:min(len(at), 3)], lookalike.characters) == 0 {
			return lookalike.hint
		}
	}
	return ""
}

func errorAt(where hcl.Range, summary, detail string) *hcl.Diagnostic {
	return &hcl.Diagnostic{Severity: hcl.DiagError, Summary: summary, Detail: detail, Subject: &where}
}
