package source

import (
	"fmt"
	"slices"

	"cantus/schema"
)

// Remark is what a download says of one party in a work, beyond what can be declared.
type Remark struct {
	Party  *schema.Party
	Writer bool
	// Conflict is the society's status for the party, if that shows a doubt.
	Conflict string
	// ShareUnstated is set if the party's share is blank, and may be more than zero.
	ShareUnstated bool
	// Uncollected is the part of an owner's share that, by the file's own figures,
	// neither it nor anybody in its chain collects.
	Uncollected schema.Share
}

// addRemarks keeps what there is to say of a work's rows. Its shares must have been checked.
func (t *table) addRemarks(e *sheetWork, s scale, chains []*chain) {
	for i, listed := range e.listed {
		plain := Remark{Party: listed.party, Writer: listed.capacity == asWriter}
		remark := plain
		remark.Conflict = listed.conflict
		switch {
		case listed.capacity == asCollector:
			remark.ShareUnstated = !listed.collects.given && !listed.owns.given
		case t.carries.Shares:
			// Beside shares that are accepted as the whole, a blank can only be nothing.
			remark.ShareUnstated = !listed.owns.given && e.Work.PlaceholderShares
		case listed.capacity == asPublisher:
			remark.ShareUnstated = !listed.collects.given
		}
		if t.carries.Shares && t.carries.Collection.Territory != "" && listed.collects.given {
			var left schema.Share
			if at := slices.IndexFunc(chains, func(c *chain) bool { return c.position == i && c.owner == listed }); at >= 0 {
				left = uncollected(chains[at:at+1], "")
			} else if plain.Writer {
				left = e.share(s, listed.owns, s.writers) - e.share(s, listed.collects, s.writers)
			}
			if left > slack {
				remark.Uncollected = left
			}
		}
		if remark != plain {
			e.Remarks = append(e.Remarks, remark)
		}
	}
}

// checkBlankShares accounts for the named owners who have no share in a work that makes
// 100 without them. A publisher may well have nothing. A writer seldom has, so the other
// shares are then in doubt, and the work is held.
func (t *table) checkBlankShares(e *sheetWork, chains []*chain) {
	if e.Work.PlaceholderShares {
		return
	}
	isBlank := func(p *schema.Party) bool {
		return !p.Unknown && !slices.ContainsFunc(e.listed, func(listed listedParty) bool { return listed.party == p && listed.owns.given })
	}
	for _, writer := range e.Work.Writers {
		if isBlank(writer.Party) {
			e.Work.PlaceholderShares = true
			e.comment(fmt.Sprintf("The shares in the %s leave that of %s blank, and 0 stands in for it.", t.format, writer.Party))
			e.note("A writer whose share is blank gets 0, and the work placeholder_shares = true, which holds it from registries that take shares.")
		}
	}
	if slices.ContainsFunc(chains, func(c *chain) bool { return c.owned == 0 && isBlank(c.owner.party) }) {
		e.note("A publisher whose share is blank gets 0, because the other shares make 100.")
	}
}
