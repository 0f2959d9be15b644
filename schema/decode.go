package schema

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"github.com/zclconf/go-cty/cty"

	"cantus/internal/codes"
	"cantus/internal/suggest"
)

// declarations are the blocks of one file. Until they are linked, the
// parties and splits that they refer to are stand-ins with only a Label.
type declarations struct {
	providers []*Provider
	parties   []*Party
	splits    []*Split
	deals     []*Deal
	defaults  []*Defaults
	works     []*Work
	merges    []*Merge
	removals  []*Removal
	moves     []*Move
	decisions []*Decision

	// broken holds the works, splits and deals whose shares could not be read. No
	// rule is applied to them, since it could only repeat that.
	broken map[Place]bool
}

type decoder struct {
	evaluator
	declarations
	standIns *standIns
	// unknowns counts the values that an error elsewhere has made unknown.
	unknowns int
}

var (
	partyShape    = shape{optional: []string{"name", "first_name", "last_name", "ipi", "society", "mechanical_society", "sync_society", "code", "unknown", "group"}}
	splitShape    = shape{blocks: []string{"writer", "publisher"}}
	mergeShape    = shape{required: []string{"preferred", "duplicates"}}
	removedShape  = shape{required: []string{"code"}, optional: []string{"reason", "forget", "from"}}
	decisionShape = shape{required: []string{"task", "status"}, optional: []string{"reason"}}
)

// blockTypes are the top-level blocks, and whether each has a label.
var blockTypes = map[string]bool{
	"provider": true, "party": true, "split": true, "work": true, "merge": true, "deal": true,
	"removed": false, "moved": false, "decision": false, "locals": false, "defaults": false,
}

// file decodes the blocks, and reports whether it got to the last.
func (d *decoder) file(contents *hclsyntax.Body) bool {
	for name, attr := range contents.Attributes {
		d.errorf(attr.NameRange, "Argument outside a block", "%q must be inside a block. A value to use elsewhere goes in a locals block.", name)
	}
	for _, block := range contents.Blocks {
		if len(d.diags) >= maxErrors {
			d.errorf(block.TypeRange, "Too many errors", "The file has not been read from here on.")
			return false
		}
		label, ok := d.label(block)
		if !ok {
			continue
		}
		place := Place{File: block.TypeRange.Filename, Line: block.TypeRange.Start.Line}
		switch block.Type {
		case "provider":
			d.providers = append(d.providers, d.provider(block, strings.ToLower(label), place))
		case "party":
			d.parties = append(d.parties, decodeParty(d.open(block, &partyShape), label, place))
		case "split":
			d.splits = append(d.splits, decodeSplit(d.open(block, &splitShape), label, place))
		case "deal":
			d.deals = append(d.deals, decodeDeal(d.open(block, &dealShape), label, place))
		case "defaults":
			d.defaults = append(d.defaults, decodeDefaults(d.open(block, &defaultsShape), place))
		case "work":
			d.works = append(d.works, decodeWork(d.open(block, &workShape), label, place))
		case "merge":
			d.merges = append(d.merges, decodeMerge(d.open(block, &mergeShape), label, place))
		case "removed":
			d.removals = append(d.removals, decodeRemoval(d.open(block, &removedShape), place))
		case "moved":
			d.moves = append(d.moves, decodeMove(d.open(block, &movedShape), place))
		case "decision":
			d.decisions = append(d.decisions, decodeDecision(d.open(block, &decisionShape), place))
		}
	}
	return true
}

func (d *decoder) label(block *hclsyntax.Block) (string, bool) {
	switch labelled, known := blockTypes[block.Type]; {
	case !known && terraformWords[block.Type] != "":
		d.errorf(block.TypeRange, "Unsupported block", "%s", terraformWords[block.Type])
	case !known:
		names := slices.Sorted(maps.Keys(blockTypes))
		d.errorf(block.TypeRange, "Unsupported block", "A catalogue has blocks of these types only: %s.%s", strings.Join(names, ", "), suggest.Sentence(block.Type, names))
	case !labelled && len(block.Labels) > 0:
		d.errorf(block.LabelRanges[0], "Unexpected label", "A %s block takes no label.", block.Type)
	case !labelled:
		return "", true
	case len(block.Labels) != 1:
		d.errorf(block.DefRange(), "Wrong number of labels", "A %s block takes one label, as in %s \"example\" { … }.", block.Type, block.Type)
	case !validLabel(block.Labels[0]):
		d.errorf(block.LabelRanges[0], "Invalid label", "A label starts with a letter or an underscore, and holds only letters, digits, underscores and dashes.")
	default:
		return block.Labels[0], true
	}
	return "", false
}

func validLabel(label string) bool {
	plain := allOf(label, func(b byte) bool { return 'a' <= b && b <= 'z' || b == '_' || isLetterOrDigit(b) })
	// ValidIdentifier starts a lexer, which is slow for so common a case.
	return len(label) <= maxTextLength && (plain && !isDigit(label[0]) || hclsyntax.ValidIdentifier(label))
}

func (d *decoder) provider(block *hclsyntax.Block, name string, place Place) *Provider {
	names := slices.Sorted(maps.Keys(block.Body.Attributes))
	b := d.open(block, &shape{optional: names})
	p := &Provider{Name: name, Place: place}
	for _, name := range names {
		p.Settings = append(p.Settings, Setting{Name: name, Value: get(b, name, asText)})
	}
	return p
}

func decodeParty(b body, label string, place Place) *Party {
	return &Party{
		Label:     label,
		Place:     place,
		Name:      get(b, "name", asText),
		FirstName: get(b, "first_name", asText),
		LastName:  get(b, "last_name", asText),
		IPI:       get(b, "ipi", parsed(parseDeclaredIPI)),
		Society:   get(b, "society", parsed(ParseSociety)),
		Code:      get(b, "code", asCode),
		Unknown:   get(b, "unknown", asBool),
		Group:     get(b, "group", asBool),

		MechanicalSociety: get(b, "mechanical_society", parsed(ParseSociety)),
		SyncSociety:       get(b, "sync_society", parsed(ParseSociety)),
	}
}

// parseDeclaredIPI keeps a mistyped number beside the error, so that each of
// the party's works is not also told that the party has none.
func parseDeclaredIPI(text string) (IPI, error) {
	ipi, err := ParseIPI(text)
	if err != nil {
		return IPI(text), err
	}
	return ipi, nil
}

func decodeSplit(b body, label string, place Place) *Split {
	split := &Split{Label: label, Place: place}
	split.Writers, split.Publishers = decodeShares(b, place)
	if len(split.work().Parties()) > maxSplitParties {
		b.errorf(b.block.DefRange(), "Split too large", "A split can have at most %d writers, publishers and sub-publishers.", maxSplitParties)
		b.broken[place] = true
	}
	return split
}

func decodeMerge(b body, label string, place Place) *Merge {
	before := len(b.diags)
	m := &Merge{Label: label, Place: place, Preferred: get(b, "preferred", asRef), Duplicates: list(b, "duplicates", asRef)}
	if m.Duplicates != nil && len(m.Duplicates) == 0 && len(b.diags) == before {
		b.missing(b.block, "duplicates")
	}
	return m
}

func decodeRemoval(b body, place Place) *Removal {
	before := len(b.diags)
	r := &Removal{
		Place:  place,
		Code:   get(b, "code", asCode),
		Reason: get(b, "reason", asText),
		Forget: get(b, "forget", asBool),
		From:   list(b, "from", asProviderName),
	}
	if r.Reason == "" && !r.Forget && len(b.diags) == before {
		b.errorf(b.block.DefRange(), "Removal without a reason",
			"Give a reason to withdraw the work (ISWC error 133), or forget = true to stop managing it and send nothing.")
	}
	return r
}

func decodeDecision(b body, place Place) *Decision {
	return &Decision{
		Place:  place,
		Task:   get(b, "task", parsed(parseTask)),
		Status: get(b, "status", parsed(codes.DecisionStatuses.Parse)),
		Reason: get(b, "reason", asText),
	}
}

func parseTask(text string) (int64, error) {
	task, err := strconv.ParseInt(text, 10, 64)
	if err != nil || task < 1 {
		return 0, errors.New("a task is a whole number, as `cantus tasks` lists it")
	}
	return task, nil
}

// asParty reads a reference to a party, and returns its stand-in.
func (d *decoder) asParty(v cty.Value) (*Party, error) {
	label, err := asLabel("party", v)
	if err != nil {
		return nil, err
	}
	return d.standIns.party(label), nil
}
