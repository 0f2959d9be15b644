package compare

import (
	"fmt"
	"slices"
	"strings"

	"cantus/internal/catalog/importer/source"
	"cantus/internal/codes/partyname"
	"cantus/schema"
)

func (p *pairing) compareParties() {
	if len(p.Work.Writers) == 0 {
		p.omit(omitNoWriters)
		return
	}
	ours, theirs := holdersOf(p.declared), p.holders()
	p.chooseRights(ours, theirs)
	if p.Carries.Roles && p.GuessedRoles {
		p.omit(omitRoles)
	}
	if !slices.ContainsFunc(ours, func(h *holder) bool { return h.controlled }) {
		p.omit(omitNoControl)
	}
	couples := pairHolders(ours, theirs)
	listsChainOf := func(h *holder) bool {
		return slices.ContainsFunc(couples, func(c couple) bool {
			return c.ours != nil && c.theirs != nil && c.ours.capacity != writer && slices.Contains(h.chain, c.ours.party)
		})
	}
	for _, c := range couples {
		switch {
		case c.ours == nil:
			p.reportExtra(c.theirs)
		case c.theirs == nil:
			p.reportMissing(c.ours, listsChainOf(c.ours))
		default:
			p.compareDetails(c)
			p.compareShares(c)
			p.reportStatus(c)
		}
	}
}

// reportStatus reports a party of ours whom the society itself is unsure of, and so may not pay.
func (p *pairing) reportStatus(c couple) {
	if !c.ours.controlled || c.theirs.conflict == "" {
		return
	}
	f := p.finding(Conflict, fmt.Sprintf("%s: its status is %q", c.ours, c.theirs.conflict))
	f.Party, f.Field, f.Theirs = c.ours.party.String(), "status", c.theirs.conflict
	p.found = append(p.found, f)
}

// nobody stands for the side on which a party is not listed.
var nobody = new(holder)

// reportMissing reports a declared party that the file would list if it knew of it.
// Even a file that leaves parties out lists somebody in each chain of ours for which
// it has a claim. listsChain is set if it does so for this party's.
func (p *pairing) reportMissing(h *holder, listsChain bool) {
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
	case p.Carries.OmitsParties && (!h.controlled || h.capacity == writer || listsChain && lost == nil):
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
	case hasAnothersName(ours, theirs):
		f := differs(DoubtfulParty, "name", ours.String(), theirs.String())
		f.Detail = fmt.Sprintf("%s: its IPI number is listed there under the name %s", c.ours, theirs)
		p.found = append(p.found, f)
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

// hasAnothersName reports whether two parties have one IPI number, and names with nothing in common.
func hasAnothersName(ours, theirs *schema.Party) bool {
	here, there := ours.FullName(), theirs.FullName()
	if here == there || ours.IPI == "" || ours.IPI != theirs.IPI {
		return false
	}
	isName := func(name string) bool { return name != "" && name != source.StandInName(ours.IPI) }
	return isName(here) && isName(there) && !partyname.Similar(here, there)
}

// roleOf gives a writer's roles. A composer who is also listed as author is CA.
func roleOf(h *holder) string {
	roles := strings.Join(slices.Sorted(slices.Values(h.roles)), " and ")
	if roles == "A and C" {
		return "CA"
	}
	return roles
}
