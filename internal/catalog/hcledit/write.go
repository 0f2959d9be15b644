package hcledit

import (
	"strconv"
	"strings"

	"cantus/schema"
)

// Party returns the block that declares a party.
func Party(p *schema.Party) []byte { return partyBlock(p).appendTo(nil, "") }

// Work returns the block that declares a work. It refers to parties, splits
// and other works by their labels.
func Work(w *schema.Work) []byte {
	return workBlock(w, w.StatesRights()).appendTo(make([]byte, 0, 512), "")
}

// Comment returns text as comment lines, to put above a block.
func Comment(text string) []byte {
	var out []byte
	for line := range strings.Lines(text) {
		out = append(out, "# "+strings.Join(strings.Fields(line), " ")+"\n"...)
	}
	return out
}

func partyBlock(p *schema.Party) *block {
	b := &block{kind: "party", label: p.Label}
	b.setText("name", p.Name)
	b.setName(schema.Name{First: p.FirstName, Last: p.LastName})
	b.setText("ipi", string(p.IPI))
	b.setSociety("society", p.Society)
	b.setSociety("mechanical_society", p.MechanicalSociety)
	b.setSociety("sync_society", p.SyncSociety)
	b.setText("code", p.Code)
	b.setFlag("group", p.Group)
	b.setFlag("unknown", p.Unknown)
	return b
}

// workBlock is told whether the order of sub-publishers has a meaning, so that two
// versions of a work can be compared on the same terms.
func workBlock(w *schema.Work, ordered bool) *block {
	b := &block{kind: "work", label: w.Label}
	b.setText("code", w.Code)
	b.setText("title", w.Title)
	b.setText("socan_title", w.SOCANTitle)
	b.setText("iswc", punctuate(w.ISWC))
	setList(b, "isrcs", w.ISRCs, quote)
	b.setText("duration", w.Duration.String())
	b.setTextUnlessDefault("category", w.Category, "DOM")
	b.setText("bvltr", w.BVLTR)
	setList(b, "instrumentation", w.Instrumentation, quote)
	b.setClassification(w.Classification.OrZero())
	setList(b, "tags", w.Tags, quote)
	b.setText("notes", w.Notes)
	if w.RegisterWith != nil && len(w.RegisterWith) == 0 {
		b.set("register_with", "[]")
	}
	setList(b, "register_with", w.RegisterWith, quote)
	setList(b, "already_registered", w.AlreadyRegistered, quote)
	setList(b, "hold_until_valid", w.HoldUntilValid, quote)
	b.setFlag("placeholder_shares", w.PlaceholderShares)
	for _, alternate := range w.AlternateTitles {
		inner := b.addBlock("alternate_title", alternate.Title)
		inner.setText("title", alternate.Title)
		inner.setTextUnlessDefault("type", alternate.Type, "AT")
	}
	for _, performer := range w.Performers {
		b.addBlock("performer", performer.Last).setName(performer)
	}
	if w.Split != nil {
		b.set("split", "split."+w.Split.Label)
	} else {
		b.addShares(w, ordered)
	}
	b.addProvenance(w)
	b.addRecordingsAndNumbers(w)
	return b
}

func (b *block) setName(n schema.Name) {
	b.setText("first_name", n.First)
	b.setText("last_name", n.Last)
}

func (b *block) addShares(w *schema.Work, ordered bool) *block {
	for _, writer := range w.Writers {
		b.addWriter(writer)
	}
	for _, publisher := range w.Publishers {
		b.addPublisher(publisher, ordered)
	}
	return b
}

func (b *block) addProvenance(w *schema.Work) {
	if o := w.Origin; o != nil {
		inner := b.addBlock("origin", "")
		inner.setText("purpose", o.Purpose)
		inner.setText("production_title", o.ProductionTitle)
		inner.setText("library", o.Library)
		inner.setText("cd_identifier", o.CDIdentifier)
		inner.setText("cut", o.Cut)
	}
	if pd := w.PublicDomain; pd != nil {
		inner := b.addBlock("public_domain", "")
		inner.setText("original_title", pd.OriginalTitle)
		for _, writer := range pd.Writers {
			inner.addBlock("writer", writer.Last).setName(writer)
		}
	}
	if d := w.DerivedFrom; d != nil {
		inner := b.addBlock("derived_from", "")
		inner.setText("type", d.Type)
		setList(inner, "sources", d.Sources, reference)
		setList(inner, "titles", d.Titles, quote)
	}
	if d := w.Disambiguation; d != nil {
		inner := b.addBlock("disambiguation", "")
		inner.setText("reason", d.Reason)
		setList(inner, "from", d.From, reference)
	}
}

func reference(ref schema.Ref) string {
	if ref.Label != "" {
		return "work." + ref.Label
	}
	return quote(punctuate(ref.ISWC))
}

// punctuate writes an ISWC as it is printed: T-034.524.680-1.
func punctuate(iswc schema.ISWC) string {
	s := string(iswc)
	if len(s) != 11 {
		return s
	}
	return "T-" + s[1:4] + "." + s[4:7] + "." + s[7:10] + "-" + s[10:]
}

// Decision returns a decision block.
func Decision(d *schema.Decision) []byte {
	b := &block{kind: "decision"}
	b.set("task", strconv.FormatInt(d.Task, 10))
	b.setText("status", d.Status)
	b.setText("reason", d.Reason)
	return b.appendTo(nil, "")
}
