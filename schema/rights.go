package schema

import (
	"cmp"
	"slices"
)

// Right is one of the rights in a work, each of which is shared out on its own.
type Right string

// The rights.
const (
	Performing Right = "performing"
	Mechanical Right = "mechanical"
	Sync       Right = "sync"
)

// AllRights returns the rights in the order in which CWR has them.
func AllRights() []Right { return []Right{Performing, Mechanical, Sync} }

// Shares is a share of each right. The zero value is no claim.
type Shares struct{ Performing, Mechanical, Sync Share }

// Of returns the share of one right.
func (s Shares) Of(right Right) Share { return *s.field(right) }

// Set changes the share of one right.
func (s *Shares) Set(right Right, share Share) { *s.field(right) = share }

func (s *Shares) field(right Right) *Share {
	switch right {
	case Mechanical:
		return &s.Mechanical
	case Sync:
		return &s.Sync
	default:
		return &s.Performing
	}
}

// Plus adds two sets of shares, right by right.
func (s Shares) Plus(other Shares) Shares {
	return Shares{s.Performing + other.Performing, s.Mechanical + other.Mechanical, s.Sync + other.Sync}
}

// IsZero reports whether there is no share of any right.
func (s Shares) IsZero() bool { return s == Shares{} }

// Terms are what a writer, publisher or sub-publisher block says about other
// rights than the performing one, and about collection. They are as declared:
// [Work.Claims] says what they come to.
type Terms struct {
	// Mechanical and Sync are what a writer or publisher owns, and what a
	// sub-publisher collects in its Territory. Nil means that none is stated,
	// which leaves room for the usual rule (see [Defaults]) where zero does not.
	Mechanical *Share `json:"mechanical,omitempty"`
	Sync       *Share `json:"sync,omitempty"`
	// Collects replaces an owner's default collection, or a sub-publisher's Territory.
	Collects []Collects `json:"collects,omitempty"`
	// CollectsNothing replaces them with nothing.
	CollectsNothing bool `json:"collects_nothing,omitempty"`
}

// stated returns the share of the mechanical or the synchronisation right, or nil.
func (t Terms) stated(right Right) *Share {
	if right == Mechanical {
		return t.Mechanical
	}
	return t.Sync
}

// with returns the stated shares beside a performing share.
func (t Terms) with(performing Share) Shares {
	var none Share
	return Shares{performing, *cmp.Or(t.Mechanical, &none), *cmp.Or(t.Sync, &none)}
}

func (t Terms) statesCollection() bool { return len(t.Collects) > 0 || t.CollectsNothing }

// isEmpty reports whether the terms say nothing.
func (t Terms) isEmpty() bool {
	return t.Mechanical == nil && t.Sync == nil && !t.statesCollection()
}

// Collects is one collects block. Its territories are as [ParseTerritory] returns them.
type Collects struct {
	Territories []string `json:"territories"`
	Except      []string `json:"except,omitempty"`
	// Share is the performing share.
	Share      Share `json:"share,omitempty"`
	Mechanical Share `json:"mechanical,omitempty"`
	Sync       Share `json:"sync,omitempty"`
}

// Countries returns the countries in which the block collects.
func (c Collects) Countries() Countries {
	return CountriesOf(c.Territories...).Except(CountriesOf(c.Except...))
}

// Shares returns what the block collects in each of its countries.
func (c Collects) Shares() Shares { return Shares{c.Share, c.Mechanical, c.Sync} }

// Agreement is the contract under which a publisher holds or collects its shares.
type Agreement struct {
	// Number is the one that a society gave the agreement.
	Number string `json:"number,omitempty"`
	// Type is OS or OG for an original agreement that is specific or general,
	// and PS or PG for a sub-publishing one.
	Type string `json:"type,omitempty"`
}

// WriterAgreement is a writer's contract with one of the writer's publishers.
type WriterAgreement struct {
	Publisher *Party `json:"publisher"`
	// Number is the one that a society gave the agreement.
	Number string `json:"number"`
}

// WriterRights is the part of a writer block that most catalogues do without.
type WriterRights struct {
	Terms
	// Controlled is set for a writer whom the submitter represents without a publisher.
	Controlled bool              `json:"controlled,omitempty"`
	Agreements []WriterAgreement `json:"agreements,omitempty"`
}

// PublisherRights is the part of a publisher block that most catalogues do without.
type PublisherRights struct {
	Terms
	Agreement Agreement `json:"agreement,omitzero"`
	// AcquiredFrom is the original publisher, where the block's party is the
	// acquirer that has bought its share.
	AcquiredFrom *Party `json:"acquired_from,omitempty"`
	// IncomeParticipant is set for a party that is paid a share without publishing.
	IncomeParticipant bool `json:"income_participant,omitempty"`
	// Deal adds its sub-publishers to the chain, after the block's own.
	Deal *Deal `json:"deal,omitempty"`
}

func (r *PublisherRights) appendParties(parties []*Party) []*Party {
	if r.AcquiredFrom != nil {
		parties = append(parties, r.AcquiredFrom)
	}
	if r.Deal != nil {
		for _, member := range r.Deal.SubPublishers {
			parties = append(parties, member.Party)
		}
	}
	return parties
}

// SubPublisherRights is the part of a sub_publisher block that most catalogues do without.
type SubPublisherRights struct {
	Terms
	Agreement Agreement `json:"agreement,omitzero"`
}

// OrZero returns the rights, or empty ones for nil.
func (r *WriterRights) OrZero() WriterRights { return valueOrZero(r) }

// OrZero returns the rights, or empty ones for nil.
func (r *PublisherRights) OrZero() PublisherRights { return valueOrZero(r) }

// OrZero returns the rights, or empty ones for nil.
func (r *SubPublisherRights) OrZero() SubPublisherRights { return valueOrZero(r) }

// OrNil returns a pointer to the rights, or nil if they say nothing.
func (r WriterRights) OrNil() *WriterRights {
	return pointerUnless(r.isEmpty() && !r.Controlled && len(r.Agreements) == 0, r)
}

// OrNil returns a pointer to the rights, or nil if they say nothing.
func (r PublisherRights) OrNil() *PublisherRights {
	return pointerUnless(r.isEmpty() && r.Agreement == Agreement{} && r.AcquiredFrom == nil && !r.IncomeParticipant && r.Deal == nil, r)
}

// OrNil returns a pointer to the rights, or nil if they say nothing.
func (r SubPublisherRights) OrNil() *SubPublisherRights {
	return pointerUnless(r.isEmpty() && r.Agreement == Agreement{}, r)
}

func valueOrZero[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}

// pointerUnless allocates only if the value is not empty.
func pointerUnless[T any](empty bool, value T) *T {
	if empty {
		return nil
	}
	p := new(T)
	*p = value
	return p
}

// Deal is a set of sub-publishers that many publishers take. It has no shares
// of its own, because each work's differ. It is shared: do not modify it.
type Deal struct {
	Label         string       `json:"label"`
	Place         Place        `json:"-"`
	SubPublishers []DealMember `json:"sub_publishers"`
}

// Address is the name by which a publisher block refers to the deal.
func (d *Deal) Address() string { return "deal." + d.Label }

// DealMember is a sub-publisher or administrator in a deal.
type DealMember struct {
	Party       *Party   `json:"party"`
	Role        string   `json:"role"`
	Territories []string `json:"territories"`
	Except      []string `json:"except,omitempty"`
	// Rights are those that it collects. Nil means all three.
	Rights []Right `json:"rights,omitempty"`
	// Percent is how much it collects of what the publisher owns.
	Percent   Share     `json:"percent"`
	Agreement Agreement `json:"agreement,omitzero"`
}

// Countries returns the countries in which the member collects.
func (m DealMember) Countries() Countries {
	return CountriesOf(m.Territories...).Except(CountriesOf(m.Except...))
}

// Collects returns what the member collects for a publisher that owns these
// shares. It rounds down, so that a chain never collects more than it owns.
func (m DealMember) Collects(owned Shares) (collected Shares) {
	for _, right := range AllRights() {
		if m.Rights == nil || slices.Contains(m.Rights, right) {
			collected.Set(right, owned.Of(right)*m.Percent/(100*Percent))
		}
	}
	return collected
}

// Defaults is a catalogue's defaults block, which every work shares.
type Defaults struct {
	Place Place `json:"-"`
	// PublishersHold names the rights to which the usual rule applies: in a work
	// that states no share of the right, controlled publishers hold their own
	// and their writers' shares.
	PublishersHold []Right `json:"publishers_hold,omitempty"`
}
