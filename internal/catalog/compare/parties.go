package compare

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// rounding is the largest gap that is no difference. Files have two decimals, and
// move the last of them to make thirds add up.
const rounding = 2 * schema.Percent / 100

func (p *pairing) compareParties() {
	if len(p.Work.Writers) == 0 {
		p.omit(omitNoWriters)
		return
	}
	ours, theirs := holdersOf(p.declared), holdersOf(p.Work)
	p.chooseRights(ours, theirs)
	if p.Carries.Roles && p.GuessedRoles {
		p.omit(omitRoles)
	}
	if !slices.ContainsFunc(ours, func(h *holder) bool { return h.controlled }) {
		p.omit(omitNoControl)
	}
	couples := pairHolders(ours, theirs)
	listsUs := slices.ContainsFunc(couples, func(c couple) bool {
		return c.ours != nil && c.theirs != nil && c.ours.controlled && c.ours.capacity != writer
	})
	for _, c := range couples {
		switch {
		case c.ours == nil:
			p.reportExtra(c.theirs)
		case c.theirs == nil:
			p.reportMissing(c.ours, listsUs)
		default:
			p.compareDetails(c)
			p.compareShares(c)
		}
	}
}

// measure is one share of one party.
type measure struct {
	right schema.Right
	// where is empty for a share that is owned, and else says where it is collected.
	where        schema.Countries
	ours, theirs schema.Share
}

func (m measure) field() string {
	if m.where.IsEmpty() {
		return string(m.right) + " share"
	}
	return fmt.Sprintf("%s collection in %s", m.right, m.where)
}

// measures returns the shares that differ by more than rounding. What a party
// collects follows what it owns, so of one right only one of the two is given.
func (p *pairing) measures(ours, theirs *holder) (differing []measure) {
	for _, right := range schema.AllRights() {
		owned := measure{right: right, ours: ours.owns.Of(right), theirs: theirs.owns.Of(right)}
		switch {
		case slices.Contains(p.owned, right) && owned.differs():
			differing = append(differing, owned)
		case slices.Contains(p.collected, right) && p.knownHere(ours, right) && p.knownThere(theirs):
			differing = append(differing, p.collections(right, ours.collects, theirs.collects)...)
		}
	}
	return differing
}

func (m measure) differs() bool { return max(m.ours-m.theirs, m.theirs-m.ours) > rounding }

// knownHere reports whether the catalogue says what a party collects of a right. It
// does for each of ours, if it says what they own. It need not for anybody else.
func (p *pairing) knownHere(h *holder, right schema.Right) bool {
	return h == nobody || h.collectsStated(right) || h.controlled && slices.Contains(p.ownedHere, right)
}

// knownThere is as knownHere, for the file.
func (p *pairing) knownThere(h *holder) bool {
	switch carries := p.Carries; {
	case h == nobody:
		return true
	case carries.Rights:
		return h.statesCollection || h.controlled
	case carries.Collection.Territory == "":
		return h.statesCollection && len(h.collects) > 0
	case carries.Shares:
		return h.capacity == subPublisher
	}
	return h.capacity != writer
}

// collections compares what is collected of one right, country by country.
func (p *pairing) collections(right schema.Right, ours, theirs schema.Collection) (differing []measure) {
	if slices.Equal(ours, theirs) {
		return nil
	}
	there := p.throughout(theirs.Only(right))
	for _, a := range p.throughout(ours.Only(right)) {
		for _, b := range there {
			m := measure{right, a.Countries.Intersect(b.Countries).Intersect(p.area), a.Shares.Of(right), b.Shares.Of(right)}
			if !m.where.IsEmpty() && m.differs() {
				differing = append(differing, m)
			}
		}
	}
	return differing
}

// throughout adds to a collection the countries of the file in which it has nothing.
func (p *pairing) throughout(c schema.Collection) []schema.Collected {
	return append(slices.Clip(c), schema.Collected{Countries: p.area.Except(c.Countries())})
}

func (p *pairing) compareShares(c couple) {
	for _, m := range p.measures(c.ours, c.theirs) {
		gap := m.theirs - m.ours
		kind, direction := OtherShare, "more"
		if gap < 0 {
			direction = "less"
		}
		if gap < 0 && c.ours.controlled {
			kind = OurShareLower
		}
		f := p.finding(kind, fmt.Sprintf("%s: the %s is %s%% there and %s%% here, %s %s", c.ours, m.field(), m.theirs, m.ours, max(gap, -gap), direction))
		f.Party, f.Field, f.Gap = c.ours.party.String(), m.field(), gap
		f.Ours, f.Theirs = m.ours.String(), m.theirs.String()
		p.found = append(p.found, f)
	}
}

// nobody stands for the side on which a party is not listed.
var nobody = new(holder)

// reportMissing reports a declared party that the file would list if it knew of it.
// Even a file that leaves parties out lists some publisher of ours, if it has a
// claim of ours at all. listsUs is set if it does.
func (p *pairing) reportMissing(h *holder, listsUs bool) {
	lost := p.measures(h, nobody)
	switch {
	case h.capacity != writer && !p.Carries.Publishers:
		return
	case p.Carries.OmitsAdministrators && slices.Equal(h.roles, []string{"AM"}):
		return
	case h.party.Unknown && lost == nil:
		return
	case h.capacity == subPublisher && lost == nil && !p.collectsThere(h):
		return
	case p.Carries.OmitsParties && (!h.controlled || h.capacity == writer || listsUs && lost == nil):
		return
	}
	f := p.finding(MissingParty, h.String())
	if h.controlled {
		f.Kind = OursMissing
	}
	f.Party = h.party.String()
	if lost != nil {
		f.Field, f.Ours, f.Gap = lost[0].field(), lost[0].ours.String(), -lost[0].ours
		f.Detail += fmt.Sprintf(", whose %s is %s%% here", f.Field, f.Ours)
	}
	p.found = append(p.found, f)
}

// collectsThere reports whether a sub-publisher collects, whatever the amount,
// something that the file has a place for.
func (p *pairing) collectsThere(h *holder) bool {
	collects := h.collects
	if !p.Carries.Rights {
		collects = collects.Only(collectedRight(p.Carries))
	}
	return !collects.Countries().Intersect(p.area).IsEmpty()
}

func (p *pairing) reportExtra(h *holder) {
	gained := p.measures(nobody, h)
	// A publisher in a file that names none is the one that --publisher gave it.
	if h.party.Unknown && gained == nil || h.capacity != writer && !p.Carries.Publishers && gained == nil {
		return
	}
	f := p.finding(ExtraParty, h.String())
	f.Party = h.party.String()
	if gained != nil {
		f.Field, f.Theirs, f.Gap = gained[0].field(), gained[0].theirs.String(), gained[0].theirs
		f.Detail += fmt.Sprintf(", whose %s is %s%% there", f.Field, f.Theirs)
	}
	p.found = append(p.found, f)
}

// compareDetails compares what both sides say of a party. What only one says is
// no difference.
func (p *pairing) compareDetails(c couple) {
	ours, theirs := c.ours.party, c.theirs.party
	if ours.Unknown {
		return
	}
	differs := func(kind Kind, field, here, there string) Finding {
		f := p.differs(kind, field, here, there)
		f.Party = ours.String()
		f.Detail = c.ours.String() + ": " + f.Detail
		return f
	}
	switch otherIPI := ours.IPI != "" && theirs.IPI != "" && ours.IPI != theirs.IPI; {
	case otherIPI && c.ours.controlled:
		p.found = append(p.found, differs(OurIPI, "IPI number", string(ours.IPI), string(theirs.IPI)))
	case otherIPI:
		p.found = append(p.found, differs(PartyDetail, "IPI number", string(ours.IPI), string(theirs.IPI)))
	case c.doubtful && (ours.FullName() != theirs.FullName() || ours.IPI != theirs.IPI):
		f := differs(DoubtfulParty, "name", ours.String(), theirs.String())
		f.Detail = fmt.Sprintf("%s is taken for %s there", c.ours, theirs)
		p.found = append(p.found, f)
	}
	if here, there := roleOf(c.ours), roleOf(c.theirs); p.Carries.Roles && !p.GuessedRoles && c.ours.capacity == writer && here != there {
		p.found = append(p.found, differs(PartyDetail, "role", here, there))
	}
	switch {
	case ours.Society == "" || theirs.Society == "":
	case ours.Society == theirs.Society:
		p.confirmed = append(p.confirmed, ours)
	case theirs.Society == source.NoSociety:
		p.societies = append(p.societies, societyFinding{differs(PartyDetail, "society", ours.Society.Name(), ""), ours})
	default:
		p.societies = append(p.societies, societyFinding{differs(PartyDetail, "society", ours.Society.Name(), theirs.Society.Name()), ours})
	}
}

// roleOf gives a writer's roles. A composer who is also listed as author is CA.
func roleOf(h *holder) string {
	roles := strings.Join(slices.Sorted(slices.Values(h.roles)), " and ")
	if roles == "A and C" {
		return "CA"
	}
	return roles
}
