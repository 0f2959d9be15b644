package source

import (
	"cmp"
	"slices"
	"strings"

	"cantus/internal/codes"
	"cantus/internal/format/cwr"
	"cantus/schema"
)

// cwrParty is a writer or a publisher, as its records have it.
type cwrParty struct {
	schema.Claim
	// code is what other records call it by. An unknown party does not keep its own.
	code string
	// chain is a publisher's chain number.
	chain string
	// owners are those that hold a publisher's share, or for which it acts.
	owners []*cwrParty
	// seller is the original publisher of an acquirer.
	seller     *cwrParty
	collectors []schema.Claim
}

// shareFields are the fields of a record's performing, mechanical and synchronisation shares.
type shareFields [3]cwr.Field

func (t *transaction) shares(r cwr.Record, fields shareFields) (shares schema.Shares) {
	for i, right := range schema.AllRights() {
		shares.Set(right, parseField(t, r, fields[i], cwr.ParseShare))
	}
	return shares
}

func (t *transaction) readPublisher(r cwr.Record) {
	if len(t.publishers) == maxList {
		t.fail("the work has more publishers than the limit of %d", maxList)
		return
	}
	party := schema.Party{
		Name:              copyField(r, cwr.PublisherName),
		Code:              copyField(r, cwr.PublisherCode),
		IPI:               parseField(t, r, cwr.PublisherIPI, schema.ParseIPI),
		Society:           t.society(r, cwr.PublisherSociety),
		MechanicalSociety: t.society(r, cwr.PublisherMechanicalSociety),
		SyncSociety:       t.society(r, cwr.PublisherSyncSociety),
	}
	t.publishers = append(t.publishers, &cwrParty{code: party.Code, chain: r.Get(cwr.PublisherChain), Claim: schema.Claim{
		Party:      t.party(r, party),
		Role:       strings.ToUpper(copyField(r, cwr.PublisherRole)),
		Controlled: r.Type == "SPU",
		Owns:       t.shares(r, shareFields{cwr.PublisherShare, cwr.PublisherMechanical, cwr.PublisherSync}),
		Agreement: schema.Agreement{
			Number: copyField(r, cwr.PublisherAgreement),
			Type:   parseDetail(t, r, cwr.PublisherAgreementType, codes.AgreementTypes.Parse),
		},
	}})
	t.noteSubmitterAgreement(r, cwr.PublisherSubmitterAgreement)
}

func (t *transaction) noteSubmitterAgreement(r cwr.Record, f cwr.Field) {
	if r.Get(f) != "" {
		t.note("The submitter's own agreement numbers are not carried. Those that societies gave are.")
	}
}

func (t *transaction) readWriter(r cwr.Record) {
	role := parseField(t, r, cwr.WriterRole, schema.ParseWriterRole)
	if role == "" {
		t.GuessedRoles = true
		t.note(noteNoRole)
	}
	party := schema.Party{
		FirstName:         copyField(r, cwr.WriterFirstName),
		LastName:          copyField(r, cwr.WriterLastName),
		Code:              copyField(r, cwr.WriterCode),
		IPI:               parseField(t, r, cwr.WriterIPI, schema.ParseIPI),
		Society:           t.society(r, cwr.WriterSociety),
		MechanicalSociety: t.society(r, cwr.WriterMechanicalSociety),
		SyncSociety:       t.society(r, cwr.WriterSyncSociety),
	}
	writer := &cwrParty{code: party.Code, Claim: schema.Claim{
		Party: t.party(r, party),
		Role:  cmp.Or(role, defaultRole),
		Owns:  t.shares(r, shareFields{cwr.WriterShare, cwr.WriterMechanical, cwr.WriterSync}),
	}}
	writer.Controlled = r.Type == "SWR" && !writer.Party.Unknown
	t.writers = append(t.writers, writer)
}

// territoryFields are those of a record that gives a collection.
type territoryFields struct {
	capacity                   string
	code, inclusion, territory cwr.Field
	shares                     shareFields
}

var (
	publisherTerritory = territoryFields{
		"publisher", cwr.CollectorCode, cwr.Inclusion, cwr.Territory,
		shareFields{cwr.CollectionShare, cwr.CollectionMechanical, cwr.CollectionSync},
	}
	writerTerritory = territoryFields{
		"writer", cwr.WriterCollectorCode, cwr.WriterInclusion, cwr.WriterTerritory,
		shareFields{cwr.WriterCollectionShare, cwr.WriterCollectionMechanical, cwr.WriterCollectionSync},
	}
)

// readTerritory gives a collection to the latest of the parties with the
// record's code. A later record replaces an earlier one in its own countries.
func (t *transaction) readTerritory(r cwr.Record, fields territoryFields, parties []*cwrParty) {
	territory := parseField(t, r, fields.territory, schema.ParseTerritory)
	shares := t.shares(r, fields.shares)
	switch inclusion := strings.ToUpper(r.Get(fields.inclusion)); {
	case inclusion == "E":
		shares = schema.Shares{}
	case inclusion != "I" || territory == "":
		t.fail("the %s record on line %d does not include (I) or exclude (E) a territory", r.Type, r.Line)
	}
	for _, party := range slices.Backward(parties) {
		if party.code == r.Get(fields.code) {
			party.Collects = party.Collects.Change(schema.CountriesOf(territory), func(schema.Shares) schema.Shares { return shares })
			t.hasTerritories = true
			return
		}
	}
	t.fail("the %s record on line %d is for %s %q, which does not come before it", r.Type, r.Line, fields.capacity, r.Get(fields.code))
}

// findOwners returns the publishers that get a publisher block, each with the
// rest of its chain.
func (t *transaction) findOwners() (owners []*cwrParty) {
	// By chain number, these are the original publisher and the latest owner.
	original := map[string]*cwrParty{}
	latest := map[string]*cwrParty{}
	for _, p := range t.publishers {
		owner := latest[p.chain]
		switch {
		case owner != nil && slices.Contains(codes.SubPublisherRoles.Codes, p.Role):
			t.addCollector(owner, p)
			continue
		case owner != nil && p.Role == "AQ":
			p.seller = original[p.chain]
			p.seller.owners = append(p.seller.owners, p)
			latest[p.chain] = p
		case owner != nil && p.Role == "PA":
			// An income participant does not take over the chain that it is in.
		default:
			original[p.chain], latest[p.chain] = p, p
			if p.Role != "PA" {
				p.Role = "E"
			}
		}
		p.owners = []*cwrParty{p}
		owners = append(owners, p)
	}
	// An original publisher that has sold everything is named only by its acquirers.
	return slices.DeleteFunc(owners, func(p *cwrParty) bool {
		soldOut := len(p.owners) > 1 && p.Owns.IsZero() && len(p.Collects) == 0 && len(p.collectors) == 0
		if soldOut {
			p.owners = p.owners[1:]
		}
		return soldOut
	})
}

func (t *transaction) addCollector(owner, p *cwrParty) {
	p.owners = []*cwrParty{owner}
	if !p.Owns.IsZero() {
		t.warn("the share of %s that %s owns is given to its original publisher, %s", p.Owns, p.Party, owner.Party)
		owner.Owns = owner.Owns.Plus(p.Owns)
		p.Owns = schema.Shares{}
	}
	if p.Controlled && !owner.Controlled {
		// The whole chain becomes the user's, so others' collection in it must not.
		t.noteOthersDropped(len(owner.Collects)+len(owner.collectors) > 0)
		owner.Controlled, owner.Collects, owner.collectors = true, nil, nil
	}
	if !p.Controlled && (owner.Controlled || len(p.Collects) == 0) {
		t.noteOthersDropped(true)
		return
	}
	owner.collectors = append(owner.collectors, p.Claim)
}

func (t *transaction) noteOthersDropped(dropped bool) {
	if dropped {
		t.note("Other parties' sub-publishers are carried only if they collect, and are in no chain of yours.")
	}
}

// setShares gives the work its writers and publishers.
func (t *transaction) setShares(owners []*cwrParty) {
	var claims schema.Claims
	for _, writer := range t.writers {
		claims.Writers = append(claims.Writers, writer.Claim)
	}
	for _, owner := range owners {
		chain := append(schema.Chain{owner.Claim}, owner.collectors...)
		if owner.seller != nil && owner.seller.Party != owner.Party {
			chain = slices.Insert(chain, 0, schema.Claim{Party: owner.seller.Party, Role: "E"})
		} else if owner.seller != nil {
			chain[0].Role = "E"
		}
		claims.Chains = append(claims.Chains, chain)
	}
	t.dropIncompleteRights(claims)
	if !t.hasTerritories {
		t.CollectionAssumed = true
		t.assumeDefaultCollection(claims)
	}
	t.Work.Writers, t.Work.Publishers = claims.Blocks()
}

// dropIncompleteRights keeps a work whose performing shares are sound, though
// those of another right are not.
func (t *transaction) dropIncompleteRights(claims schema.Claims) {
	all := claims.All()
	for _, right := range []schema.Right{schema.Mechanical, schema.Sync} {
		var total schema.Share
		for _, claim := range all {
			total += claim.Owns.Of(right)
		}
		if total == 0 || total.IsWhole() {
			continue
		}
		t.warn("the %s shares add up to %s and not to 100, so none of them is imported", right, total)
		for _, claim := range all {
			claim.Owns.Set(right, 0)
			claim.Collects = claim.Collects.Map(func(shares schema.Shares) schema.Shares {
				shares.Set(right, 0)
				return shares
			})
		}
	}
}

// assumeDefaultCollection serves a work that says nothing of anybody's
// collection, which is not to say that nobody collects.
func (t *transaction) assumeDefaultCollection(claims schema.Claims) {
	for _, claim := range claims.All() {
		if claim.Controlled && !claim.Owns.IsZero() {
			claim.Collects = claim.Collects.Add(schema.CountriesOf(schema.World), claim.Owns)
			t.note("A work without territories (SPT, SWT) gets the default: its controlled parties collect what they own, everywhere.")
		}
	}
}
