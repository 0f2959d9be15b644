package schema

import (
	"cmp"

	"github.com/zclconf/go-cty/cty"

	"cantus/internal/codes"
	"cantus/internal/generic/lists"
)

var (
	workShape = shape{
		required: []string{"code", "title"},
		optional: []string{
			"iswc", "isrcs", "duration", "category", "bvltr", "instrumentation", "socan_title",
			"language", "distribution_category", "work_type", "text_music", "music_arrangement", "lyric_adaptation",
			"composite_type", "component_count", "excerpt_type", "grand_rights", "notes", "tags",
			"split", "register_with", "already_registered", "hold_until_valid", "placeholder_shares",
		},
		blocks:  []string{"alternate_title", "performer", "writer", "publisher", "recording", "work_number"},
		singles: []string{"origin", "public_domain", "derived_from", "disambiguation"},
	}
	titleShape          = shape{required: []string{"title"}, optional: []string{"type"}}
	nameShape           = shape{required: []string{"last_name"}, optional: []string{"first_name"}}
	originShape         = shape{optional: []string{"purpose", "production_title", "library", "cd_identifier", "cut"}}
	publicDomainShape   = shape{required: []string{"original_title"}, blocks: []string{"writer"}}
	derivationShape     = shape{required: []string{"type"}, optional: []string{"sources", "titles"}}
	disambiguationShape = shape{required: []string{"reason"}, optional: []string{"from"}}
)

func decodeWork(b body, label string, place Place) *Work {
	w := &Work{
		Label:             label,
		Place:             place,
		Code:              get(b, "code", asCode),
		Title:             get(b, "title", asText),
		SOCANTitle:        get(b, "socan_title", asText),
		ISWC:              get(b, "iswc", parsed(ParseISWC)),
		ISRCs:             lists.NilIfEmpty(list(b, "isrcs", parsed(ParseISRC))),
		Duration:          get(b, "duration", parsed(ParseDuration)),
		Category:          cmp.Or(get(b, "category", parsed(codes.Categories.Parse)), "DOM"),
		BVLTR:             get(b, "bvltr", parsed(codes.CueUses.Parse)),
		Instrumentation:   lists.NilIfEmpty(list(b, "instrumentation", parsed(ParseInstrument))),
		RegisterWith:      list(b, "register_with", asProviderName),
		AlreadyRegistered: lists.NilIfEmpty(list(b, "already_registered", asProviderName)),
		HoldUntilValid:    lists.NilIfEmpty(list(b, "hold_until_valid", asProviderName)),
		PlaceholderShares: get(b, "placeholder_shares", asBool),
		AlternateTitles:   each(b, "alternate_title", &titleShape, decodeTitle),
		Performers:        each(b, "performer", &nameShape, decodeName),
		Origin:            single(b, "origin", &originShape, decodeOrigin),
		PublicDomain:      single(b, "public_domain", &publicDomainShape, decodePublicDomain),
		DerivedFrom:       single(b, "derived_from", &derivationShape, decodeDerivation),
		Disambiguation:    single(b, "disambiguation", &disambiguationShape, decodeDisambiguation),
		Classification:    decodeClassification(b),
		Recordings:        each(b, "recording", &recordingShape, decodeRecording),
		WorkNumbers:       each(b, "work_number", &workNumberShape, decodeWorkNumber),
		Notes:             get(b, "notes", asNotes),
		Tags:              lists.NilIfEmpty(list(b, "tags", asText)),
	}
	w.Writers, w.Publishers = decodeShares(b, place)
	before := b.faults()
	w.Split = get(b, "split", asSplit)
	if w.Split != nil && len(w.Writers)+len(w.Publishers) > 0 {
		b.errorf(b.block.Body.Attributes["split"].Range(), "Shares given twice", "A work takes its shares from a split, or from writer and publisher blocks, but not from both.")
	}
	if b.faults() > before {
		b.broken[place] = true
	}
	return w
}

func decodeShares(b body, place Place) ([]Writer, []Publisher) {
	before := b.faults()
	writers := each(b, "writer", &writerShape, decodeWriter)
	publishers := each(b, "publisher", &publisherShape, decodePublisher)
	if b.faults() > before {
		b.broken[place] = true
	}
	return writers, publishers
}

func (d *decoder) faults() int { return len(d.diags) + d.unknowns }

func decodeWriter(b body) Writer {
	before := b.faults()
	writer := Writer{
		Party:      get(b, "party", b.asParty),
		Role:       get(b, "role", parsed(ParseWriterRole)),
		Share:      get(b, "share", asShare),
		Publishers: lists.NilIfEmpty(list(b, "publishers", b.asParty)),
		Rights:     decodeWriterRights(b),
	}
	if b.has("controlled") && !writer.Rights.OrZero().Controlled && len(writer.Publishers) > 0 && b.faults() == before {
		b.refuse("controlled", "Published writer is not controlled", "A writer with publishers is controlled. Delete one of the two.")
	}
	return writer
}

func decodePublisher(b body) Publisher {
	return Publisher{
		Party:         get(b, "party", b.asParty),
		Share:         get(b, "share", asShare),
		Controlled:    get(b, "controlled", asBool),
		SubPublishers: each(b, "sub_publisher", &subPublisherShape, decodeSubPublisher),
		Rights:        decodePublisherRights(b),
	}
}

func decodeTitle(b body) AlternateTitle {
	return AlternateTitle{Title: get(b, "title", asText), Type: cmp.Or(get(b, "type", parsed(ParseTitleType)), "AT")}
}

func decodeName(b body) Name {
	return Name{First: get(b, "first_name", asText), Last: get(b, "last_name", asText)}
}

func decodeOrigin(b body) Origin {
	return Origin{
		Purpose:         get(b, "purpose", parsed(ParsePurpose)),
		ProductionTitle: get(b, "production_title", asText),
		Library:         get(b, "library", asText),
		CDIdentifier:    get(b, "cd_identifier", asText),
		Cut:             get(b, "cut", asText),
	}
}

func decodePublicDomain(b body) PublicDomain {
	return PublicDomain{OriginalTitle: get(b, "original_title", asText), Writers: each(b, "writer", &nameShape, decodeName)}
}

func decodeDerivation(b body) Derivation {
	return Derivation{
		Type:    get(b, "type", parsed(codes.DerivationTypes.Parse)),
		Sources: lists.NilIfEmpty(list(b, "sources", asRef)),
		Titles:  lists.NilIfEmpty(list(b, "titles", asText)),
	}
}

func decodeDisambiguation(b body) Disambiguation {
	return Disambiguation{Reason: get(b, "reason", parsed(codes.DisambiguationReasons.Parse)), From: lists.NilIfEmpty(list(b, "from", asRef))}
}

func asSplit(v cty.Value) (*Split, error) {
	label, err := asLabel("split", v)
	if err != nil {
		return nil, err
	}
	return &Split{Label: label}, nil
}
