package schema

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// checkRights applies the rules for other rights and for collection. A work
// that says nothing of them costs nothing here.
func (w *Work) checkRights() (problems []Problem) {
	stated := Work{Writers: w.Writers, Publishers: w.Publishers}
	if !stated.StatesRights() {
		return nil
	}
	for i, writer := range w.Writers {
		problems = append(problems, w.checkWriterRights(writer, fmt.Sprintf("writer[%d]", i))...)
	}
	for i, publisher := range w.Publishers {
		problems = append(problems, w.checkPublisherRights(publisher, fmt.Sprintf("publisher[%d]", i))...)
	}
	if len(problems) > 0 || w.PlaceholderShares {
		return problems
	}
	claims := w.Claims().All()
	if problems := slices.Concat(w.checkOwnership(claims), w.checkCollection(claims)); len(problems) > 0 {
		return problems
	}
	return w.checkControlledCollection(claims)
}

func (w *Work) checkWriterRights(writer Writer, path string) []Problem {
	rights := writer.Rights.OrZero()
	problems := w.checkOverlaps(rights.Collects, path)
	if rights.Controlled && writer.Party.Unknown {
		problems = append(problems, w.At(path+".controlled").Errorf("Unknown writer is controlled", "Only a writer who is named can be controlled."))
	}
	for i, agreement := range rights.Agreements {
		at := w.At(fmt.Sprintf("%s.agreement[%d].publisher", path, i))
		switch {
		case !slices.Contains(writer.Publishers, agreement.Publisher):
			problems = append(problems, at.Errorf("Agreement with another publisher", "%s is not among the publishers of %s.", agreement.Publisher, writer.Party))
		case slices.ContainsFunc(rights.Agreements[:i], func(o WriterAgreement) bool { return o.Publisher == agreement.Publisher }):
			problems = append(problems, at.Errorf("Agreement listed twice", "%s already has an agreement with %s.", writer.Party, agreement.Publisher))
		}
	}
	return problems
}

func (w *Work) checkPublisherRights(p Publisher, path string) []Problem {
	rights := p.Rights.OrZero()
	problems := w.checkOverlaps(rights.Collects, path)
	switch at := w.At(path + ".acquired_from"); {
	case rights.AcquiredFrom == p.Party:
		problems = append(problems, at.Errorf("Share acquired from its owner", "Name the original publisher, from which %s has the share.", p.Party))
	case rights.AcquiredFrom != nil && rights.IncomeParticipant:
		problems = append(problems, at.Errorf("Income participant as an acquirer", "A publisher is an acquirer or an income participant, but not both."))
	}
	for i, sub := range p.SubPublishers {
		problems = append(problems, w.checkOverlaps(sub.Rights.OrZero().Collects, fmt.Sprintf("%s.sub_publisher[%d]", path, i))...)
	}
	return problems
}

// checkOverlaps refuses two blocks of one party for the same right and country,
// because a reader could take the second to add to the first or to replace it.
func (w *Work) checkOverlaps(blocks []Collects, path string) []Problem {
	var earlier Collection
	for i, block := range blocks {
		for _, right := range AllRights() {
			twice := earlier.Only(right).Countries().Intersect(block.Countries())
			if block.Shares().Of(right) > 0 && !twice.IsEmpty() {
				return []Problem{w.At(fmt.Sprintf("%s.collects[%d].territories", path, i)).Errorf("Territories overlap",
					"An earlier collects block already gives the %s share in %s. Take that out of one of the two with except.", right, twice)}
			}
		}
		earlier = earlier.Add(block.Countries(), block.Shares())
	}
	return nil
}

func (w *Work) checkOwnership(claims []*Claim) (problems []Problem) {
	var owned Shares
	for _, claim := range claims {
		owned = owned.Plus(claim.Owns)
	}
	for _, right := range []Right{Mechanical, Sync} {
		total := owned.Of(right)
		if w.States(right) && total != 0 && !total.IsWhole() {
			problems = append(problems, w.SharesPlace().Errorf("Shares do not add up to 100",
				"The %s shares make %s. Once anybody has one, they must make 100, give or take %s, so state those of the other writers and publishers too.",
				right, total, shareTolerance))
		}
	}
	return problems
}

func (w *Work) checkCollection(claims []*Claim) (problems []Problem) {
	total, owned := sumClaims(claims)
	for _, right := range AllRights() {
		for _, entry := range total.Only(right) {
			// Where the owners' shares are themselves too many, that has been said.
			if collected := entry.Shares.Of(right); collected > max(100*Percent+shareTolerance, owned.Of(right)) {
				problems = append(problems, w.SharesPlace().Errorf("More than 100 is collected",
					"The %s shares that are collected in %s make %s.", right, entry.Countries, collected))
			}
		}
	}
	return problems
}

// checkControlledCollection warns where the controlled parties together collect
// more of a right than they own, and so claim somebody else's share or nobody's.
// It takes them together because a publisher may collect for its writer.
func (w *Work) checkControlledCollection(claims []*Claim) (problems []Problem) {
	controlled := slices.DeleteFunc(slices.Clone(claims), func(claim *Claim) bool { return !claim.Controlled })
	total, owned := sumClaims(controlled)
	for _, right := range AllRights() {
		for _, entry := range total.Only(right) {
			if collected := entry.Shares.Of(right); collected > owned.Of(right)+shareTolerance {
				claim := furthestOver(controlled, right, entry.Countries)
				problems = append(problems, w.collectionPlace(claim, right).Warnf("More is collected than is owned",
					"The controlled parties collect %s of the %s right in %s, but own %s of it. Lower what %s collects, or declare the share that it collects for.",
					collected, right, entry.Countries, owned.Of(right), claim.Party))
			}
		}
	}
	return problems
}

func sumClaims(claims []*Claim) (collected Collection, owned Shares) {
	for _, claim := range claims {
		collected = collected.Plus(claim.Collects)
		owned = owned.Plus(claim.Owns)
	}
	return collected, owned
}

// furthestOver returns the claim that, in any of some countries, collects the most
// of a right beyond what it owns.
func furthestOver(claims []*Claim, right Right, where Countries) *Claim {
	excess := func(claim *Claim) Share {
		var most Share
		for _, entry := range claim.Collects {
			if !entry.Countries.Intersect(where).IsEmpty() {
				most = max(most, entry.Shares.Of(right))
			}
		}
		return most - claim.Owns.Of(right)
	}
	return slices.MaxFunc(claims, func(a, b *Claim) int { return cmp.Compare(excess(a), excess(b)) })
}

// collectionPlace returns where a claim says what it collects of a right. An owner's
// own attributes say what it owns, so for an owner that is its first collects block.
func (w *Work) collectionPlace(claim *Claim, right Right) Place {
	attribute := string(right)
	switch {
	case !strings.Contains(claim.Path, ".sub_publisher["):
		attribute = "collects"
	case right == Performing:
		attribute = "share"
	}
	return w.At(claim.Path + "." + attribute)
}

// Check refuses a deal whose sub-publishers would collect more than is owned.
func (d *Deal) Check() []Problem {
	whole := Shares{100 * Percent, 100 * Percent, 100 * Percent}
	var total Collection
	for i, member := range d.SubPublishers {
		total = total.Add(member.Countries(), member.Collects(whole))
		for _, entry := range total {
			if most := max(entry.Shares.Performing, entry.Shares.Mechanical, entry.Shares.Sync); most > 100*Percent {
				return []Problem{d.Place.At(fmt.Sprintf("sub_publisher[%d].territories", i)).Errorf("Territories overlap",
					"With %s, the deal's sub-publishers collect %s per cent of the publisher's share in %s. Use except, rights or percent.",
					member.Party, most, entry.Countries)}
			}
		}
	}
	return nil
}
