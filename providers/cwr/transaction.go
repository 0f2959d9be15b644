package cwr

import (
	"slices"
	"strings"

	"cantus/internal/format/cwr"
	"cantus/schema"
)

// transaction writes the records of one view, in the order that CWR prescribes.
type transaction struct {
	*cwr.Writer
	receiver *receiver
	work     *schema.Work
}

func (t *transaction) write(transactionType string) {
	t.writeWork(transactionType)
	t.writeParties()
	for _, alternate := range t.work.AlternateTitles {
		t.Add("ALT", cwr.AlternateTitle.Is(alternate.Title), cwr.TitleType.Is(alternate.Type))
	}
	t.writeSources()
	for _, performer := range t.work.Performers {
		t.Add("PER", cwr.PerformerLastName.Is(performer.Last), cwr.PerformerFirstName.Is(performer.First))
	}
	for _, recording := range t.work.Recordings {
		t.writeRecording(recording)
	}
	t.writeOrigin()
	t.writeInstrumentation()
	for _, n := range t.work.WorkNumbers {
		t.Add("XRF", cwr.ReferenceIssuer.Is(string(n.Society)), cwr.ReferenceID.Is(n.Number), cwr.ReferenceType.Is("W"), cwr.ReferenceValidity.Is("Y"))
	}
}

// either returns one of two codes.
func either(condition bool, ifTrue, ifFalse string) string {
	if condition {
		return ifTrue
	}
	return ifFalse
}

func (t *transaction) writeWork(transactionType string) {
	w := t.work
	c := w.Classification.OrZero()
	t.Begin(transactionType,
		cwr.Title.Is(w.Title),
		cwr.WorkLanguage.Is(c.Language),
		cwr.WorkCode.Is(w.Code),
		cwr.WorkISWC.Is(string(w.ISWC)),
		cwr.DistributionCategory.Is(c.DistributionCategory),
		cwr.WorkDuration.IsDuration(w.Duration),
		// A catalogue that lists no recording has not said that there is none.
		cwr.Recorded.Is(either(len(w.Recordings) > 0, "Y", "U")),
		cwr.TextMusicRelationship.Is(c.TextMusic),
		cwr.CompositeType.Is(c.CompositeType),
		cwr.VersionType.Is(either(w.IsModified(), "MOD", "ORI")),
		cwr.ExcerptType.Is(c.ExcerptType),
		cwr.MusicArrangement.Is(c.MusicArrangement),
		cwr.LyricAdaptation.Is(c.LyricAdaptation),
		cwr.WorkType.Is(c.WorkType),
		cwr.GrandRights.Is(either(c.GrandRights, "Y", "N")),
		cwr.ComponentCount.IsNumber(c.ComponentCount),
	)
}

// writeSources writes what [viewer.derivation] and [viewer.publicDomain] have kept.
func (t *transaction) writeSources() {
	if from := t.work.DerivedFrom; from != nil {
		var iswc string
		if len(from.Sources) > 0 {
			iswc = string(from.Sources[0].ISWC)
		}
		if from.Type == excerpt {
			t.Add("EWT", cwr.EntireTitle.Is(from.Titles[0]), cwr.EntireISWC.Is(iswc))
		} else {
			t.Add("VER", cwr.OriginalTitle.Is(from.Titles[0]), cwr.SourceISWC.Is(iswc))
		}
	}
	if original := t.work.PublicDomain; original != nil {
		var writers [maxOriginalWriters]schema.Name
		copy(writers[:], original.Writers)
		t.Add("VER",
			cwr.OriginalTitle.Is(original.OriginalTitle),
			cwr.OriginalLastName1.Is(writers[0].Last), cwr.OriginalFirstName1.Is(writers[0].First),
			cwr.OriginalLastName2.Is(writers[1].Last), cwr.OriginalFirstName2.Is(writers[1].First),
		)
	}
}

func (t *transaction) writeRecording(r schema.Recording) {
	t.Add("REC",
		cwr.RecordingReleased.Is(strings.ReplaceAll(r.ReleaseDate, "-", "")),
		cwr.RecordingDuration.IsDuration(r.Duration),
		cwr.RecordingAlbum.Is(r.Album),
		cwr.RecordingLabel.Is(r.RecordLabel),
		cwr.RecordingCatalogueNumber.Is(r.CatalogNumber),
		cwr.RecordingEAN.Is(r.EAN),
		cwr.RecordingISRC.Is(r.ISRC),
		cwr.RecordingFormat.Is(either(t.receiver.needsRecordingFormat, "A", "")),
		cwr.RecordingTechnique.Is(either(t.receiver.needsRecordingFormat, "U", "")),
		cwr.RecordingTitle.Is(r.Title),
		cwr.RecordingArtist.Is(r.Artist),
		cwr.RecordingISRCValidity.Is(either(r.ISRC != "", "Y", "")),
	)
}

func (t *transaction) writeOrigin() {
	o := t.work.Origin
	if o == nil {
		return
	}
	// CWR's code for the use of a cue is the first letter of the catalogue's word.
	use := t.work.BVLTR[:min(1, len(t.work.BVLTR))]
	t.Add("ORN",
		cwr.Purpose.Is(o.Purpose), cwr.ProductionTitle.Is(o.ProductionTitle),
		cwr.CDIdentifier.Is(o.CDIdentifier), cwr.Cut.Is(o.Cut), cwr.Library.Is(o.Library), cwr.CueUse.Is(use),
	)
}

// writeInstrumentation gives single instruments an INS record of their own, so
// that they are not read as the members of an ensemble.
func (t *transaction) writeInstrumentation() {
	var single []string
	for _, code := range t.work.Instrumentation {
		if slices.Contains(ensembles, code) {
			t.Add("INS", cwr.StandardInstrumentation.Is(code))
		} else {
			single = append(single, code)
		}
	}
	if len(single) > 0 {
		t.Add("INS")
	}
	for _, code := range single {
		t.Add("IND", cwr.Instrument.Is(code))
	}
}
