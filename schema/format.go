package schema

import (
	"bytes"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclwrite"
)

// Format returns an HCL file in the standard layout, as UTF-8 without a
// byte-order mark. A file with CRLF line ends keeps them, since git may have
// put them there. A file that does not parse is returned as text, with errors.
func Format(name string, raw []byte) ([]byte, hcl.Diagnostics) {
	text, diag := normalise(name, raw)
	if diag != nil {
		return nil, hcl.Diagnostics{diag}
	}
	if _, diags := parse(text, name, hcl.InitialPos); diags.HasErrors() {
		return text, diags
	}
	text = hclwrite.Format(text)
	if bytes.Contains(raw, []byte("\r\n")) {
		text = bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))
	}
	return text, nil
}
