package schema

import "slices"

// Blocks returns the plainest writers and publishers that make these claims,
// without defaults or deals. Equal claims give equal blocks however they were
// spelt, which is what a provider's view needs: take [Work.Claims], replace the
// parties with their views, round the shares, and put the blocks in the view.
// The view's own Claims are then those claims.
func (c Claims) Blocks() (writers []Writer, publishers []Publisher) {
	for _, claim := range c.Writers {
		rights := WriterRights{
			Terms:      claim.ownerTerms(nil),
			Controlled: claim.Controlled && len(claim.Publishers) == 0,
			Agreements: claim.Agreements,
		}
		writers = append(writers, Writer{
			Party: claim.Party, Role: claim.Role, Share: claim.Owns.Performing, Publishers: claim.Publishers, Rights: rights.OrNil(),
		})
	}
	for _, chain := range c.Chains {
		publishers = append(publishers, chain.block())
	}
	return writers, publishers
}

func (c Chain) block() Publisher {
	owner := c.Owner()
	rights := PublisherRights{Terms: owner.ownerTerms(c.Collectors()), Agreement: owner.Agreement, IncomeParticipant: owner.Role == "PA"}
	if owner.Role == "AQ" {
		rights.AcquiredFrom = c[0].Party
	}
	p := Publisher{Party: owner.Party, Share: owner.Owns.Performing, Controlled: owner.Controlled, Rights: rights.OrNil()}
	for _, collector := range c.Collectors() {
		p.SubPublishers = append(p.SubPublishers, collector.collectorBlock(owner.Controlled))
	}
	return p
}

func (c *Claim) ownerTerms(collectors []Claim) Terms {
	terms := termsOf(c.Owns)
	if !slices.Equal(c.Collects, c.defaultCollection(collectors)) {
		terms.Collects = c.Collects.blocks()
		terms.CollectsNothing = len(c.Collects) == 0
	}
	return terms
}

// collectorBlock uses the short form for the world, the US or Canada. SOCAN is
// sent every short form, has room for few, and takes none outside a controlled chain.
func (c *Claim) collectorBlock(controlled bool) SubPublisher {
	sub := SubPublisher{Party: c.Party, Role: c.Role}
	blocks := c.Collects.blocks()
	terms := Terms{Collects: blocks, CollectsNothing: len(blocks) == 0}
	if controlled && len(blocks) == 1 && len(blocks[0].Territories) == 1 && len(blocks[0].Except) == 0 && slices.Contains([]string{World, US, Canada}, blocks[0].Territories[0]) {
		sub.Territory = blocks[0].Territories[0]
		sub.Share = blocks[0].Share
		terms = termsOf(blocks[0].Shares())
	}
	sub.Rights = SubPublisherRights{Terms: terms, Agreement: c.Agreement}.OrNil()
	return sub
}

func termsOf(shares Shares) Terms {
	return Terms{Mechanical: pointerUnless(shares.Mechanical == 0, shares.Mechanical), Sync: pointerUnless(shares.Sync == 0, shares.Sync)}
}

func (c Collection) blocks() (blocks []Collects) {
	for _, entry := range c {
		block := Collects{Share: entry.Shares.Performing, Mechanical: entry.Shares.Mechanical, Sync: entry.Shares.Sync}
		block.Territories, block.Except = entry.Countries.Spell()
		blocks = append(blocks, block)
	}
	return blocks
}
