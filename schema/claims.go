package schema

import (
	"fmt"
	"slices"
)

// Claims are what each party of a work owns and collects, after the defaults,
// the usual rule, deals and the short form have been applied. Whatever needs
// those figures reads them here, and not from the blocks.
type Claims struct {
	// Writers has a claim for each of the work's Writers, in their order.
	Writers []Claim
	// Chains has a chain for each of the work's Publishers, in their order.
	Chains []Chain
}

// Chain is a chain of title, in CWR's order. It opens with the original
// publisher (role E) or an income participant (PA). If the share was sold, the
// acquirer (AQ) is next, and the original publisher owns and collects nothing.
// Administrators (AM), sub-publishers (SE) and substituted publishers (ES)
// follow as declared, each once for a role and an agreement, and own nothing.
type Chain []Claim

// Owner returns the claim of the publisher block's own party.
func (c Chain) Owner() *Claim { return &c[c.ownerIndex()] }

// Collectors returns the claims that follow the owner's.
func (c Chain) Collectors() []Claim { return c[c.ownerIndex()+1:] }

func (c Chain) ownerIndex() int {
	if len(c) > 1 && c[1].Role == "AQ" {
		return 1
	}
	return 0
}

// Claim is one party's part in a work.
type Claim struct {
	Party *Party
	// Role is a writer's role, or a publisher's as [Chain] lists them.
	Role string
	// Controlled is set if the submitter represents the party. It is the same
	// throughout a chain.
	Controlled bool
	Owns       Shares
	Collects   Collection
	// Agreement is a publisher's.
	Agreement Agreement
	// Publishers and Agreements are a writer's. Each publisher is the party of
	// some chain's [Chain.Owner].
	Publishers []*Party
	Agreements []WriterAgreement
	// Path leads to the declaration, for [Work.At].
	Path string
}

// All returns every claim: the writers', and then those of each chain.
func (c Claims) All() (all []*Claim) {
	for i := range c.Writers {
		all = append(all, &c.Writers[i])
	}
	for _, chain := range c.Chains {
		for i := range chain {
			all = append(all, &chain[i])
		}
	}
	return all
}

// StatesRights reports whether anything but performing shares and the short
// form of sub-publishing bears on the work's claims.
func (w *Work) StatesRights() bool {
	return w.Defaults != nil ||
		slices.ContainsFunc(w.Writers, func(writer Writer) bool { return writer.Rights != nil }) ||
		slices.ContainsFunc(w.Publishers, Publisher.statesRights)
}

func (p Publisher) statesRights() bool {
	return p.Rights != nil || slices.ContainsFunc(p.SubPublishers, func(sub SubPublisher) bool { return sub.Rights != nil })
}

// Claims works out the claims of a declared work or of a view. The caller may
// change the result, but not the parties or the writers' lists in it.
//
// An owner that is controlled, and whose block says nothing of collection,
// collects what it owns throughout the world, less whatever the rest of its
// chain collects of the same right in the same country. Nobody else collects
// anything that is not declared.
func (w *Work) Claims() Claims {
	claims := Claims{Writers: make([]Claim, len(w.Writers)), Chains: make([]Chain, len(w.Publishers))}
	for i, writer := range w.Writers {
		rights := writer.Rights.OrZero()
		claims.Writers[i] = Claim{
			Party:      writer.Party,
			Role:       writer.Role,
			Controlled: rights.Controlled || len(writer.Publishers) > 0,
			Owns:       rights.with(writer.Share),
			Publishers: writer.Publishers,
			Agreements: rights.Agreements,
			Path:       fmt.Sprintf("writer[%d]", i),
		}
	}
	for i, publisher := range w.Publishers {
		claims.Chains[i] = openChain(publisher, fmt.Sprintf("publisher[%d]", i))
	}
	for _, right := range w.UsualRights() {
		claims.applyUsualRule(right)
	}
	for i, writer := range w.Writers {
		claims.Writers[i].collectAsOwner(writer.Rights.OrZero().Terms, nil)
	}
	for i, publisher := range w.Publishers {
		chain := claims.Chains[i].withCollectors(publisher)
		chain.Owner().collectAsOwner(publisher.Rights.OrZero().Terms, chain.Collectors())
		claims.Chains[i] = chain
	}
	return claims
}

func openChain(p Publisher, path string) Chain {
	rights := p.Rights.OrZero()
	owner := Claim{Party: p.Party, Role: "E", Controlled: p.Controlled, Owns: rights.with(p.Share), Agreement: rights.Agreement, Path: path}
	switch {
	case rights.AcquiredFrom != nil:
		owner.Role = "AQ"
		return Chain{{Party: rights.AcquiredFrom, Role: "E", Controlled: p.Controlled, Path: path + ".acquired_from"}, owner}
	case rights.IncomeParticipant:
		owner.Role = "PA"
	}
	return Chain{owner}
}

// withCollectors adds a publisher's own sub-publishers, and then its deal's.
func (c Chain) withCollectors(p Publisher) Chain {
	owner := *c.Owner()
	for i, sub := range p.SubPublishers {
		rights := sub.Rights.OrZero()
		collects := collectionOf(rights.Collects).Add(CountriesOf(sub.Territory), rights.with(sub.Share))
		path := fmt.Sprintf("%s.sub_publisher[%d]", owner.Path, i)
		c = c.withCollector(Claim{Party: sub.Party, Role: sub.Role, Collects: collects, Agreement: rights.Agreement, Path: path})
	}
	if deal := p.Rights.OrZero().Deal; deal != nil {
		for _, member := range deal.SubPublishers {
			collects := Collection{}.Add(member.Countries(), member.Collects(owner.Owns))
			c = c.withCollector(Claim{Party: member.Party, Role: member.Role, Collects: collects, Agreement: member.Agreement, Path: owner.Path + ".deal"})
		}
	}
	return c
}

// withCollector adds a claim, or joins it to an earlier one that it continues:
// the short form takes a block for each territory.
func (c Chain) withCollector(claim Claim) Chain {
	collectors := c.Collectors()
	for i, earlier := range collectors {
		if identical(earlier.Party, claim.Party) && earlier.Role == claim.Role && earlier.Agreement == claim.Agreement {
			collectors[i].Collects = earlier.Collects.Plus(claim.Collects)
			return c
		}
	}
	claim.Controlled = c[0].Controlled
	return append(c, claim)
}

// identical also recognises a party in a stored view, where each mention is a copy.
func identical(a, b *Party) bool { return a == b || a != nil && b != nil && *a == *b }

func collectionOf(blocks []Collects) (c Collection) {
	for _, block := range blocks {
		c = c.Add(block.Countries(), block.Shares())
	}
	return c
}

func (c *Claim) collectAsOwner(terms Terms, collectors []Claim) {
	if terms.statesCollection() {
		c.Collects = collectionOf(terms.Collects)
	} else {
		c.Collects = c.defaultCollection(collectors)
	}
}

func (c *Claim) defaultCollection(collectors []Claim) Collection {
	if !c.Controlled || c.Owns.IsZero() {
		return nil
	}
	left := Collection{{territories().world, c.Owns}}
	for _, collector := range collectors {
		for _, taken := range collector.Collects {
			left = left.Change(taken.Countries, func(shares Shares) Shares {
				for _, right := range AllRights() {
					shares.Set(right, max(0, shares.Of(right)-taken.Shares.Of(right)))
				}
				return shares
			})
		}
	}
	return left
}
