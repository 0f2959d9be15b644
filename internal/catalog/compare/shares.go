package compare

import (
	"fmt"
	"slices"

	"cantus/schema"
)

// rounding is the largest gap that is no difference. Files have two decimals, and
// move the last of them to make thirds add up.
const rounding = 2 * schema.Percent / 100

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
		case slices.Contains(p.collected, right) && ours.controlled && theirs.collectsStated(right) && !p.knownHere(ours, right):
			p.omit(fmt.Sprintf(omitCollectedHere, right))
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
	differing := p.measures(c.ours, c.theirs)
	if c.ours.controlled && !slices.ContainsFunc(differing, func(m measure) bool { return m.theirs < m.ours }) {
		p.compareKept(c)
	}
	for _, m := range differing {
		switch {
		case m.theirs == 0 && c.theirs.shareUnstated:
			p.omit(omitBlank)
		case m.theirs < m.ours && c.ours.controlled:
			p.reportShare(OurShareLower, c.ours, m, "")
		default:
			p.reportShare(OtherShare, c.ours, m, "")
		}
	}
}

// compareKept finds an owner of ours who has its share there, and does not collect it.
// To collect more is no finding, since it only says that a collector is not listed.
func (p *pairing) compareKept(c couple) {
	const right = schema.Performing
	if p.Carries.Rights || c.theirs.capacity == subPublisher || !slices.Contains(p.collected, right) {
		return
	}
	owned := c.theirs.owns.Of(right)
	kept := c.theirs.collects
	if c.theirs.capacity == writer {
		kept = schema.Collection{}.Add(p.area, c.theirs.owns)
	}
	kind, why := OurShareLower, ", as another collects for it"
	if c.theirs.uncollected > 0 {
		// The file is at odds with itself, which an import of it does not take over.
		kind, why = Conflict, fmt.Sprintf(", though it owns %s%% there", owned)
		kept = kept.Change(p.area, func(shares schema.Shares) schema.Shares {
			shares.Performing = max(0, shares.Performing-c.theirs.uncollected)
			return shares
		})
	}
	for _, m := range p.collections(right, c.ours.collects, kept) {
		if m.theirs < min(m.ours, owned) {
			p.reportShare(kind, c.ours, m, why)
		}
	}
}

func (p *pairing) reportShare(kind Kind, h *holder, m measure, why string) {
	gap, direction := m.theirs-m.ours, "more"
	if gap < 0 {
		direction = "less"
	}
	f := p.finding(kind, fmt.Sprintf("%s: the %s is %s%% there and %s%% here, %s %s%s", h, m.field(), m.theirs, m.ours, max(gap, -gap), direction, why))
	f.Party, f.Field, f.Gap = h.party.String(), m.field(), gap
	f.Ours, f.Theirs = m.ours.String(), m.theirs.String()
	p.found = append(p.found, f)
}
