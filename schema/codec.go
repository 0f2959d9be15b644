package schema

import "encoding/binary"

// codec writes a file's declarations for the cache, or reads them back. Each
// type is described once, for both directions, so that the two cannot differ.
//
// It is not encoding/gob because a warm plan spends its time here: every
// string read is a slice of the one entry, and nothing is reflected on.
type codec struct {
	reading bool
	out     []byte
	in      string
	// truncated is set if the input ends early or asks for more than it holds.
	truncated bool

	file     string
	standIns *standIns
}

func number[T ~int | ~int64](c *codec, n *T) {
	if !c.reading {
		c.out = binary.AppendUvarint(c.out, uint64(*n))
		return
	}
	*n = 0
	for i := 0; i < len(c.in) && i < binary.MaxVarintLen64; i++ {
		*n |= T(c.in[i]&0x7f) << (7 * i)
		if c.in[i] < 0x80 {
			c.in = c.in[i+1:]
			return
		}
	}
	*n = 0
	c.truncated = true
}

// count writes or reads the length of a text or list. Each element takes at
// least one byte, so a length beyond the rest of the input is damage.
func (c *codec) count(n int) int {
	number(c, &n)
	if c.reading && (n < 0 || n > len(c.in)) {
		c.truncated = true
		return 0
	}
	return n
}

func text[T ~string](c *codec, s *T) {
	n := c.count(len(*s))
	if c.reading {
		*s = T(c.in[:n])
		c.in = c.in[n:]
	} else {
		c.out = append(c.out, *s...)
	}
}

func (c *codec) texts(all ...*string) {
	for _, s := range all {
		text(c, s)
	}
}

func (c *codec) flag(b *bool) {
	n := 0
	if *b {
		n = 1
	}
	number(c, &n)
	*b = n == 1
}

// sequence writes or reads a slice. It keeps the difference between a nil slice
// and an empty one.
func sequence[T any](c *codec, items *[]T, code func(*codec, *T)) {
	present := *items != nil
	c.flag(&present)
	if !present {
		return
	}
	n := c.count(len(*items))
	if c.reading {
		*items = make([]T, n)
	}
	for i := range *items {
		code(c, &(*items)[i])
	}
}

func optional[T any](c *codec, p **T, code func(*codec, *T)) {
	present := *p != nil
	c.flag(&present)
	if present {
		if c.reading {
			*p = new(T)
		}
		code(c, *p)
	}
}

func blocks[T any](c *codec, items *[]*T, code func(*codec, *T)) {
	sequence(c, items, func(c *codec, p **T) { optional(c, p, code) })
}

func (c *codec) declarations(d *declarations) {
	blocks(c, &d.providers, func(c *codec, p *Provider) {
		c.header(&p.Name, &p.Place)
		sequence(c, &p.Settings, func(c *codec, s *Setting) { c.texts(&s.Name, &s.Value) })
	})
	blocks(c, &d.parties, (*codec).party)
	blocks(c, &d.splits, func(c *codec, s *Split) {
		c.header(&s.Label, &s.Place)
		c.shares(&s.Writers, &s.Publishers)
	})
	blocks(c, &d.deals, (*codec).deal)
	blocks(c, &d.defaults, (*codec).defaults)
	blocks(c, &d.works, (*codec).work)
	blocks(c, &d.merges, func(c *codec, m *Merge) {
		c.header(&m.Label, &m.Place)
		c.ref(&m.Preferred)
		sequence(c, &m.Duplicates, (*codec).ref)
	})
	blocks(c, &d.removals, func(c *codec, r *Removal) {
		c.header(&r.Code, &r.Place)
		text(c, &r.Reason)
		c.flag(&r.Forget)
		sequence(c, &r.From, text)
	})
	blocks(c, &d.moves, func(c *codec, m *Move) {
		c.header(&m.From, &m.Place)
		text(c, &m.To)
	})
	blocks(c, &d.decisions, func(c *codec, d *Decision) {
		c.header(&d.Status, &d.Place)
		text(c, &d.Reason)
		number(c, &d.Task)
	})
}

func (c *codec) header(name *string, place *Place) {
	text(c, name)
	c.place(place)
}

// place leaves the file's name out, so that a renamed file is still cached.
func (c *codec) place(place *Place) {
	number(c, &place.Line)
	place.File = c.file
}

func (c *codec) party(p *Party) {
	c.header(&p.Label, &p.Place)
	c.texts(&p.Name, &p.FirstName, &p.LastName, &p.Code)
	text(c, &p.IPI)
	text(c, &p.Society)
	text(c, &p.MechanicalSociety)
	text(c, &p.SyncSociety)
	c.flag(&p.Unknown)
	c.flag(&p.Group)
}

func (c *codec) work(w *Work) {
	c.header(&w.Label, &w.Place)
	c.texts(&w.Code, &w.Title, &w.SOCANTitle, &w.Category, &w.BVLTR)
	text(c, &w.ISWC)
	number(c, &w.Duration)
	c.flag(&w.PlaceholderShares)
	for _, list := range []*[]string{&w.ISRCs, &w.Instrumentation, &w.RegisterWith, &w.AlreadyRegistered, &w.HoldUntilValid} {
		sequence(c, list, text)
	}
	sequence(c, &w.AlternateTitles, func(c *codec, t *AlternateTitle) { c.texts(&t.Title, &t.Type) })
	sequence(c, &w.Performers, (*codec).name)
	c.shares(&w.Writers, &w.Publishers)
	c.details(w)
	optional(c, &w.Split, func(c *codec, s *Split) { text(c, &s.Label) })
	optional(c, &w.Origin, func(c *codec, o *Origin) {
		c.texts(&o.Purpose, &o.ProductionTitle, &o.Library, &o.CDIdentifier, &o.Cut)
	})
	optional(c, &w.PublicDomain, func(c *codec, p *PublicDomain) {
		text(c, &p.OriginalTitle)
		sequence(c, &p.Writers, (*codec).name)
	})
	optional(c, &w.DerivedFrom, func(c *codec, d *Derivation) {
		text(c, &d.Type)
		sequence(c, &d.Sources, (*codec).ref)
		sequence(c, &d.Titles, text)
	})
	optional(c, &w.Disambiguation, func(c *codec, d *Disambiguation) {
		text(c, &d.Reason)
		sequence(c, &d.From, (*codec).ref)
	})
}

func (c *codec) shares(writers *[]Writer, publishers *[]Publisher) {
	sequence(c, writers, func(c *codec, w *Writer) {
		c.standIn(&w.Party)
		text(c, &w.Role)
		number(c, &w.Share)
		sequence(c, &w.Publishers, (*codec).standIn)
		optional(c, &w.Rights, (*codec).writerRights)
	})
	sequence(c, publishers, func(c *codec, p *Publisher) {
		c.standIn(&p.Party)
		number(c, &p.Share)
		c.flag(&p.Controlled)
		optional(c, &p.Rights, (*codec).publisherRights)
		sequence(c, &p.SubPublishers, func(c *codec, s *SubPublisher) {
			c.standIn(&s.Party)
			c.texts(&s.Role, &s.Territory)
			number(c, &s.Share)
			optional(c, &s.Rights, (*codec).subPublisherRights)
		})
	})
}

func (c *codec) standIn(p **Party) {
	if !c.reading {
		text(c, &(*p).Label)
		return
	}
	var label string
	text(c, &label)
	*p = c.standIns.party(label)
}

func (c *codec) name(n *Name) { c.texts(&n.First, &n.Last) }

func (c *codec) ref(r *Ref) {
	text(c, &r.Label)
	text(c, &r.ISWC)
}

func (c *codec) excerpts(excerpts *[]excerpt) {
	sequence(c, excerpts, func(c *codec, x *excerpt) {
		for _, n := range []*int{&x.start.Line, &x.start.Column, &x.start.Byte, &x.end} {
			number(c, n)
		}
	})
}
