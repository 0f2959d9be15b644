package schema

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// Place is a top-level block, or something inside one.
//
// A catalogue keeps no range for each of its millions of attributes. It keeps
// the block's line, and parses the file again when there is something to say.
type Place struct {
	File string `json:"file"`
	Line int    `json:"line"`
	// Path leads from the block to an attribute or an inner block, as in
	// "publisher[0].sub_publisher[1].share".
	Path string `json:"-"`
}

// At returns the place that path leads to from the same block.
func (p Place) At(path string) Place {
	p.Path = path
	return p
}

func (p Place) String() string { return p.File + ":" + strconv.Itoa(p.Line) }

// Errorf returns a problem that stops the catalogue from being used.
func (p Place) Errorf(summary, format string, args ...any) Problem {
	return Problem{Place: p, Summary: summary, Detail: fmt.Sprintf(format, args...)}
}

// Warnf returns a problem that the user should know of, and that stops nothing.
func (p Place) Warnf(summary, format string, args ...any) Problem {
	return Problem{Place: p, Warning: true, Summary: summary, Detail: fmt.Sprintf(format, args...)}
}

// Problem is something that a rule has to say about a place. The zero Place
// is the catalogue as a whole.
type Problem struct {
	Place   Place  `json:"place,omitzero"`
	Warning bool   `json:"warning,omitempty"`
	Summary string `json:"summary"`
	Detail  string `json:"detail"`
	// Cause is needed only where the summary does not tell which problems are alike.
	Cause Cause `json:"-"`
}

// Cause is the heading under which like problems are shown as one. A problem that
// has none goes by its summary. A diagnostic carries it as its Extra.
type Cause string

// Diagnostics gives each problem its exact range, and says only once what
// several works found in a party or split that they share.
func (c *Catalog) Diagnostics(problems []Problem) hcl.Diagnostics {
	var diags hcl.Diagnostics
	said := make(map[Problem]bool, len(problems))
	byFile := make(map[string][]int)
	var places []Place
	for _, p := range problems {
		if said[p] {
			continue
		}
		said[p] = true
		severity := hcl.DiagError
		if p.Warning {
			severity = hcl.DiagWarning
		}
		byFile[p.Place.File] = append(byFile[p.Place.File], len(diags))
		places = append(places, p.Place)
		diag := &hcl.Diagnostic{Severity: severity, Summary: p.Summary, Detail: p.Detail}
		if p.Cause != "" {
			diag.Extra = p.Cause
		}
		diags = append(diags, diag)
	}
	for file, indexes := range byFile {
		blocks := c.blocksByLine(file)
		for _, i := range indexes {
			if block := blocks[places[i].Line]; block != nil {
				diags[i].Subject = follow(block, places[i].Path).Ptr()
			}
		}
	}
	return diags
}

func (c *Catalog) blocksByLine(file string) map[int]*hclsyntax.Block {
	blocks := make(map[int]*hclsyntax.Block)
	if contents, _ := parse(c.sources[file], file, hcl.InitialPos); contents != nil {
		for _, block := range contents.Blocks {
			blocks[block.TypeRange.Start.Line] = block
		}
	}
	return blocks
}

// follow walks a path as far as it leads. An attribute that was left out is
// blamed on the block that should hold it.
func follow(block *hclsyntax.Block, path string) hcl.Range {
	for step := range strings.SplitSeq(path, ".") {
		name, index, _ := strings.Cut(step, "[")
		if attr, ok := block.Body.Attributes[name]; ok {
			return attr.Expr.Range()
		}
		n, _ := strconv.Atoi(strings.TrimSuffix(index, "]"))
		inner := blocksOfType(block.Body, name)
		if n >= len(inner) {
			break
		}
		block = inner[n]
	}
	return block.DefRange()
}

func blocksOfType(body *hclsyntax.Body, name string) []*hclsyntax.Block {
	var blocks []*hclsyntax.Block
	for _, block := range body.Blocks {
		if block.Type == name {
			blocks = append(blocks, block)
		}
	}
	return blocks
}
