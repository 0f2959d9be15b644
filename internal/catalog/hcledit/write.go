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
func Work(w *schema.Work) []byte { return workBlock(w).appendTo(make([]byte, 0, 512), "") }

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
	b.text("name", p.Name)
	b.name(schema.Name{First: p.FirstName, Last: p.LastName})
	b.text("ipi", string(p.IPI))
	if p.Society != "" {
		b.text("society", p.Society.Name())
	}
	b.text("code", p.Code)
	b.flag("group", p.Group)
	b.flag("unknown", p.Unknown)
	return b
}

func workBlock(w *schema.Work) *block {
	b := &block{kind: "work", label: w.Label}
	b.text("code", w.Code)
	b.text("title", w.Title)
	b.text("socan_title", w.SOCANTitle)
	b.text("iswc", punctuate(w.ISWC))
	list(b, "isrcs", w.ISRCs, quote)
	b.text("duration", w.Duration.String())
	b.textUnless("category", w.Category, "DOM")
	b.text("bvltr", w.BVLTR)
	list(b, "instrumentation", w.Instrumentation, quote)
	if w.RegisterWith != nil && len(w.RegisterWith) == 0 {
		b.set("register_with", "[]")
	}
	list(b, "register_with", w.RegisterWith, quote)
	list(b, "already_registered", w.AlreadyRegistered, quote)
	for _, alternate := range w.AlternateTitles {
		inner := b.add("alternate_title", alternate.Title)
		inner.text("title", alternate.Title)
		inner.textUnless("type", alternate.Type, "AT")
	}
	for _, performer := range w.Performers {
		b.add("performer", performer.Last).name(performer)
	}
	if w.Split != nil {
		b.set("split", "split."+w.Split.Label)
	} else {
		b.shares(w)
	}
	b.provenance(w)
	return b
}

func (b *block) name(n schema.Name) {
	b.text("first_name", n.First)
	b.text("last_name", n.Last)
}

func (b *block) shares(w *schema.Work) *block {
	for _, writer := range w.Writers {
		inner := b.add("writer", writer.Party.Label)
		inner.set("party", writer.Party.Address())
		inner.text("role", writer.Role)
		inner.set("share", writer.Share.String())
		list(inner, "publishers", writer.Publishers, (*schema.Party).Address)
	}
	for _, publisher := range w.Publishers {
		inner := b.add("publisher", publisher.Party.Label)
		inner.set("party", publisher.Party.Address())
		inner.set("share", publisher.Share.String())
		inner.flag("controlled", publisher.Controlled)
		for _, sub := range publisher.SubPublishers {
			innermost := inner.add("sub_publisher", sub.Party.Label)
			innermost.set("party", sub.Party.Address())
			innermost.textUnless("role", sub.Role, "SE")
			innermost.text("territory", sub.Territory)
			innermost.set("share", sub.Share.String())
		}
	}
	return b
}

func (b *block) provenance(w *schema.Work) {
	if o := w.Origin; o != nil {
		inner := b.add("origin", "")
		inner.text("purpose", o.Purpose)
		inner.text("production_title", o.ProductionTitle)
		inner.text("library", o.Library)
		inner.text("cd_identifier", o.CDIdentifier)
		inner.text("cut", o.Cut)
	}
	if pd := w.PublicDomain; pd != nil {
		inner := b.add("public_domain", "")
		inner.text("original_title", pd.OriginalTitle)
		for _, writer := range pd.Writers {
			inner.add("writer", writer.Last).name(writer)
		}
	}
	if d := w.DerivedFrom; d != nil {
		inner := b.add("derived_from", "")
		inner.text("type", d.Type)
		list(inner, "sources", d.Sources, reference)
		list(inner, "titles", d.Titles, quote)
	}
	if d := w.Disambiguation; d != nil {
		inner := b.add("disambiguation", "")
		inner.text("reason", d.Reason)
		list(inner, "from", d.From, reference)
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

// Removal returns a removed block.
func Removal(r *schema.Removal) []byte {
	b := &block{kind: "removed"}
	b.text("code", r.Code)
	b.text("reason", r.Reason)
	b.flag("forget", r.Forget)
	list(b, "from", r.From, quote)
	return b.appendTo(nil, "")
}

// Decision returns a decision block.
func Decision(d *schema.Decision) []byte {
	b := &block{kind: "decision"}
	b.set("task", strconv.FormatInt(d.Task, 10))
	b.text("status", d.Status)
	b.text("reason", d.Reason)
	return b.appendTo(nil, "")
}
