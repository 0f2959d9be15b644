package schema

func (c *codec) terms(t *Terms) {
	optional(c, &t.Mechanical, number)
	optional(c, &t.Sync, number)
	sequence(c, &t.Collects, func(c *codec, block *Collects) {
		sequence(c, &block.Territories, text)
		sequence(c, &block.Except, text)
		number(c, &block.Share)
		number(c, &block.Mechanical)
		number(c, &block.Sync)
	})
	c.flag(&t.CollectsNothing)
}

func (c *codec) agreement(a *Agreement) { c.texts(&a.Number, &a.Type) }

func (c *codec) writerRights(r *WriterRights) {
	c.terms(&r.Terms)
	c.flag(&r.Controlled)
	sequence(c, &r.Agreements, func(c *codec, a *WriterAgreement) {
		c.standIn(&a.Publisher)
		text(c, &a.Number)
	})
}

func (c *codec) publisherRights(r *PublisherRights) {
	c.terms(&r.Terms)
	c.agreement(&r.Agreement)
	optional(c, &r.AcquiredFrom, func(c *codec, p *Party) { text(c, &p.Label) })
	c.flag(&r.IncomeParticipant)
	optional(c, &r.Deal, func(c *codec, d *Deal) { text(c, &d.Label) })
}

func (c *codec) subPublisherRights(r *SubPublisherRights) {
	c.terms(&r.Terms)
	c.agreement(&r.Agreement)
}

func (c *codec) deal(d *Deal) {
	c.header(&d.Label, &d.Place)
	sequence(c, &d.SubPublishers, func(c *codec, m *DealMember) {
		c.standIn(&m.Party)
		text(c, &m.Role)
		sequence(c, &m.Territories, text)
		sequence(c, &m.Except, text)
		sequence(c, &m.Rights, text)
		number(c, &m.Percent)
		c.agreement(&m.Agreement)
	})
}

func (c *codec) defaults(d *Defaults) {
	c.place(&d.Place)
	sequence(c, &d.PublishersHold, text)
}

func (c *codec) details(w *Work) {
	optional(c, &w.Classification, func(c *codec, k *Classification) {
		c.texts(&k.Language, &k.DistributionCategory, &k.WorkType, &k.TextMusic)
		c.texts(&k.MusicArrangement, &k.LyricAdaptation, &k.CompositeType, &k.ExcerptType)
		number(c, &k.ComponentCount)
		c.flag(&k.GrandRights)
	})
	sequence(c, &w.Recordings, func(c *codec, r *Recording) {
		c.texts(&r.ISRC, &r.Title, &r.Artist, &r.Album, &r.RecordLabel, &r.CatalogNumber, &r.EAN, &r.ReleaseDate)
		number(c, &r.Duration)
	})
	sequence(c, &w.WorkNumbers, func(c *codec, n *WorkNumber) {
		text(c, &n.Society)
		text(c, &n.Number)
	})
	text(c, &w.Notes)
	sequence(c, &w.Tags, text)
}
