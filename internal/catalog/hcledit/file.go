package hcledit

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/hashicorp/hcl/v2/hclwrite"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"cantus/schema"
)

// File collects changes to one HCL file. It parses the file once, however
// many there are.
type File struct {
	name     string
	raw      []byte
	encoding encoding.Encoding
	crlf     bool
	source   []byte
	blocks   map[string]*hclsyntax.Block
	// unlabelled has the other blocks, such as removed ones.
	unlabelled hclsyntax.Blocks
	edited     map[*hclsyntax.Block]splice
	comments   []splice
	appended   []byte
}

// byteOrderMarks are the byte-order marks of the encodings that a file keeps.
var byteOrderMarks = map[string]encoding.Encoding{
	"\xef\xbb\xbf": unicode.UTF8BOM,
	"\xff\xfe":     unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM),
	"\xfe\xff":     unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM),
}

// Edit starts on a file, given its bytes as they are on disk, or nil for a
// file that is yet to be made. The name is relative to the catalogue's folder.
func Edit(name string, raw []byte) (*File, error) {
	f := &File{name: name, raw: raw, encoding: encoding.Nop, edited: make(map[*hclsyntax.Block]splice)}
	for mark, marked := range byteOrderMarks {
		if bytes.HasPrefix(raw, []byte(mark)) {
			f.encoding = marked
		}
	}
	var err error
	if f.source, err = f.encoding.NewDecoder().Bytes(raw); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	f.crlf = 2*bytes.Count(f.source, []byte("\r\n")) > bytes.Count(f.source, []byte("\n"))
	return f, nil
}

// Succession says that one party takes the place of another. A block that
// passes between them is edited and not written anew, so it keeps its comments.
type Succession struct{ From, To *schema.Party }

// UpdateWork changes the block of the work with current's label, which the
// file declares as current, so that it declares wanted. It touches only the
// attributes and inner blocks that differ. A split stays while the shares are
// those of the split.
func (f *File) UpdateWork(current, wanted *schema.Work, successions ...Succession) error {
	target := *wanted
	target.Label = current.Label
	if current.Split != nil && (target.Split == nil || target.Split == current.Split) {
		target.Split = nil
		if SameShares(current, wanted) {
			target.Split = current.Split
		}
	}
	for _, party := range wanted.Parties() {
		if party.Label == "" {
			return fmt.Errorf("%s cannot refer to %s, which is not a declared party", current.Address(), party)
		}
	}
	ordered := current.StatesRights() || wanted.StatesRights()
	return f.update(workBlock(current, ordered), workBlock(&target, ordered), successions...)
}

// UpdateParty is as [File.UpdateWork], for a party.
func (f *File) UpdateParty(current, wanted *schema.Party) error {
	target := partyBlock(wanted)
	target.label = current.Label
	return f.update(partyBlock(current), target)
}

// Append puts text, such as a block from [Work] or [Party], at the end of the
// file, after an empty line.
func (f *File) Append(text []byte) {
	if len(f.appended) > 0 {
		f.appended = append(f.appended, '\n')
	}
	f.appended = append(f.appended, text...)
}

// Change returns the file with every change made.
func (f *File) Change() (Change, error) {
	// A comment goes first, since an empty one starts where its block does.
	splices := slices.Clone(f.comments)
	for _, s := range f.edited {
		splices = append(splices, s)
	}
	text := applySplices(f.source, 0, splices)
	if len(f.appended) > 0 {
		for len(text) > 0 && !bytes.HasSuffix(text, []byte("\n\n")) && !bytes.HasSuffix(text, []byte("\n\r\n")) {
			text = append(text, f.withFileLineEnds("\n")...)
		}
		text = append(text, f.withFileLineEnds(string(f.appended))...)
	}
	after, err := f.encoding.NewEncoder().Bytes(text)
	return Change{Name: f.name, Before: f.raw, After: after}, err
}

func (f *File) update(current, wanted *block, successions ...Succession) error {
	syntax, err := f.findUnchanged(current.kind + "." + current.label)
	if err != nil {
		return err
	}
	return f.updateBlock(syntax, current, wanted, successions)
}

func (f *File) updateBlock(syntax *hclsyntax.Block, current, wanted *block, successions []Succession) error {
	text, err := f.revised(syntax, current, wanted, successions)
	if err == nil && text != string(syntax.Range().SliceBytes(f.source)) {
		f.edited[syntax] = splice{syntax.Range().Start.Byte, syntax.Range().End.Byte, text}
	}
	return err
}

// revised returns the text of a block that declares current, changed to declare wanted.
func (f *File) revised(syntax *hclsyntax.Block, current, wanted *block, successions []Succession) (string, error) {
	r := revision{source: f.source, successors: make(map[string]string)}
	for _, s := range successions {
		r.successors[s.From.Label] = s.To.Label
	}
	if wanted.label != current.label {
		label := syntax.LabelRanges[0]
		r.replace(label.Start.Byte, label.End.Byte, quote(wanted.label))
	}
	r.revise(syntax, current, wanted)
	before := syntax.Range().SliceBytes(f.source)
	if len(r.splices) == 0 {
		return string(before), nil
	}
	for i := range r.splices {
		r.splices[i].text = f.withFileLineEnds(r.splices[i].text)
	}
	after := applySplices(before, syntax.Range().Start.Byte, r.splices)
	if wanted.isWrittenAs(after) {
		// To format and parse the block again would be most of the cost of a large import.
		return string(after), nil
	}
	// A block that was formatted stays so; any other keeps its own layout.
	if current.isWrittenAs(before) || bytes.Equal(before, hclwrite.Format(before)) {
		after = hclwrite.Format(after)
	}
	if _, diags := hclsyntax.ParseConfig(after, f.name, syntax.Range().Start); diags.HasErrors() {
		return "", fmt.Errorf("%s.%s cannot be changed as it is laid out; run cantus fmt first: %w", current.kind, current.label, diags)
	}
	return string(after), nil
}

// isWrittenAs reports whether a text is exactly what a new block would be given.
func (b *block) isWrittenAs(text []byte) bool {
	return bytes.Equal(text, bytes.TrimSpace(b.appendTo(make([]byte, 0, len(text)+1), "")))
}

// findUnchanged is find for a block that is to be changed, which can be done only once.
func (f *File) findUnchanged(address string) (*hclsyntax.Block, error) {
	syntax, err := f.find(address)
	if _, twice := f.edited[syntax]; twice {
		return nil, fmt.Errorf("%s is already changed in %s", address, f.name)
	}
	return syntax, err
}

// parse lists the file's blocks, once.
func (f *File) parse() error {
	if f.blocks != nil {
		return nil
	}
	parsed, diags := hclsyntax.ParseConfig(f.source, f.name, hcl.InitialPos)
	if diags.HasErrors() {
		return diags
	}
	f.blocks = make(map[string]*hclsyntax.Block)
	for _, b := range parsed.Body.(*hclsyntax.Body).Blocks {
		if len(b.Labels) == 1 {
			f.blocks[b.Type+"."+b.Labels[0]] = b
		} else {
			f.unlabelled = append(f.unlabelled, b)
		}
	}
	return nil
}

func (f *File) find(address string) (*hclsyntax.Block, error) {
	if err := f.parse(); err != nil {
		return nil, err
	}
	if f.blocks[address] == nil {
		return nil, fmt.Errorf("%s is not in %s", address, f.name)
	}
	return f.blocks[address], nil
}

func (f *File) withFileLineEnds(text string) string {
	if !f.crlf {
		return text
	}
	return string(bytes.ReplaceAll([]byte(text), []byte("\n"), []byte("\r\n")))
}

// splice replaces a range of the source.
type splice struct {
	start, end int
	text       string
}

// applySplices makes splices in a part of the source that begins at offset. Where
// two removals claim the same empty line, it goes once.
func applySplices(part []byte, offset int, splices []splice) []byte {
	slices.SortStableFunc(splices, func(a, b splice) int { return a.start - b.start })
	out := make([]byte, 0, len(part))
	done := 0
	for _, s := range splices {
		out = append(out, part[done:max(done, s.start-offset)]...)
		out = append(out, s.text...)
		done = max(done, s.end-offset)
	}
	return append(out, part[done:]...)
}
