package schema

import (
	"fmt"
	"slices"
)

// shareTolerance is how far from 100 the shares of a work may sum. CWR allows
// as much, for thirds and sevenths that were rounded.
const shareTolerance = 6 * Percent / 100

// Check returns what is wrong with a party for any registry.
func (p *Party) Check() []Problem {
	person := p.FirstName != "" || p.LastName != ""
	var problem Problem
	switch {
	case p.Unknown && (person || p.Name != "" || p.IPI != "" || p.Society != "" || p.MechanicalSociety != "" || p.SyncSociety != "" || p.Code != "" || p.Group):
		problem = p.Place.At("unknown").Errorf("Unknown party with details", "A party with unknown = true takes no other argument.")
	case p.Unknown:
		return nil
	case person && p.Name != "":
		problem = p.Place.At("name").Errorf("Party with two names", "A person has first_name and last_name, and a publisher has name. Give one or the other.")
	case p.Name == "" && p.LastName == "":
		problem = p.Place.Errorf("Party without a name", "Give last_name for a person, name for a publisher, or unknown = true.")
	default:
		return nil
	}
	return []Problem{problem}
}

// Check returns what is wrong with a work for any registry.
func (w *Work) Check() []Problem {
	return slices.Concat(w.checkShares(), w.checkRelations())
}

func (w *Work) checkShares() []Problem {
	return slices.Concat(w.checkTotal(), w.checkWriters(), w.checkPublishers(), w.checkRights())
}

// checkOwn is Check without the shares of a split, which is checked once for all.
func (w *Work) checkOwn() []Problem {
	if w.Split != nil {
		return w.checkRelations()
	}
	return w.Check()
}

func (w *Work) checkTotal() []Problem {
	if len(w.Writers) == 0 {
		return []Problem{w.At("writer").Errorf("No writer", "A work needs at least one writer block (ISWC errors 104 and 111).")}
	}
	writers, publishers := w.ownedTotals()
	if w.PlaceholderShares || (writers + publishers).IsWhole() {
		return nil
	}
	return []Problem{w.SharesPlace().Errorf("Shares do not add up to 100",
		"Writers hold %s and publishers %s, which makes %s. Together they must hold 100, give or take %s.",
		writers, publishers, writers+publishers, shareTolerance)}
}

func (w *Work) ownedTotals() (writers, publishers Share) {
	for _, writer := range w.Writers {
		writers += writer.Share
	}
	for _, publisher := range w.Publishers {
		publishers += publisher.Share
	}
	return writers, publishers
}

// CheckSharesAreReal refuses a work with placeholder_shares. The Check of every
// provider whose view has shares must include it.
func (w *Work) CheckSharesAreReal() []Problem {
	if !w.PlaceholderShares {
		return nil
	}
	const remedy = "Enter or import the real ones, and delete placeholder_shares."
	at := w.At("placeholder_shares")
	if writers, publishers := w.ownedTotals(); !(writers + publishers).IsWhole() {
		return []Problem{at.Errorf("Shares do not make 100", "The shares that are known make %s. %s", writers+publishers, remedy)}
	}
	return []Problem{at.Errorf("Shares are placeholders", "This registry pays by the shares, and these only stand in for unknown ones. %s", remedy)}
}

func (w *Work) checkWriters() (problems []Problem) {
	for i, writer := range w.Writers {
		at := func(name string) Place { return w.At(fmt.Sprintf("writer[%d].%s", i, name)) }
		if writer.Party.Name != "" {
			problems = append(problems, at("party").Errorf("Publisher named as a writer",
				"%s has a name, so it is a publisher. A writer's party has last_name instead.", writer.Party))
		}
		if !writer.Party.Unknown && slices.ContainsFunc(w.Writers[:i], func(o Writer) bool { return o.Party == writer.Party && o.Role == writer.Role }) {
			problems = append(problems, at("party").Errorf("Writer listed twice",
				"%s is already a writer in role %s. Give the whole share in one block.", writer.Party, writer.Role))
		}
		for _, party := range writer.Publishers {
			if !slices.ContainsFunc(w.Publishers, func(p Publisher) bool { return p.Party == party && p.Controlled }) {
				problems = append(problems, at("publishers").Errorf("Writer's publisher is not controlled",
					"%s is named as a publisher of %s, so it needs a publisher block here with controlled = true.", party, writer.Party))
			}
		}
	}
	return problems
}

func (w *Work) checkPublishers() (problems []Problem) {
	for i, publisher := range w.Publishers {
		at := func(name string) Place { return w.At(fmt.Sprintf("publisher[%d].%s", i, name)) }
		if publisher.Party.Unknown && publisher.Controlled {
			problems = append(problems, at("controlled").Errorf("Unknown publisher is controlled", "Only a publisher that is named can be controlled."))
		}
		if !publisher.Party.Unknown && slices.ContainsFunc(w.Publishers[:i], func(o Publisher) bool { return o.Party == publisher.Party }) {
			problems = append(problems, at("party").Errorf("Publisher listed twice",
				"%s is already a publisher. Give the whole share in one block.", publisher.Party))
		}
		for j, sub := range publisher.SubPublishers {
			repeats := func(o SubPublisher) bool { return o.Party == sub.Party && o.Territory == sub.Territory }
			if sub.Territory != "" && slices.ContainsFunc(publisher.SubPublishers[:j], repeats) {
				problems = append(problems, at(fmt.Sprintf("sub_publisher[%d].party", j)).Errorf("Sub-publisher listed twice",
					"%s already collects for %s in territory %s.", sub.Party, publisher.Party, sub.Territory))
			}
		}
	}
	return problems
}

func (w *Work) checkRelations() (problems []Problem) {
	for _, ref := range w.Refs() {
		if ref.Code != "" && ref.Code == w.Code || ref.ISWC != "" && ref.ISWC == w.ISWC {
			problems = append(problems, w.Place.Errorf("Work refers to itself", "A work cannot be derived from itself, or kept apart from itself."))
		}
	}
	for _, provider := range w.HoldUntilValid {
		// An empty register_with sets the whole work aside, and its holds are for when it returns.
		if len(w.RegisterWith) > 0 && !w.RegistersWith(provider) {
			problems = append(problems, w.At("hold_until_valid").Warnf("Hold that never ends",
				"register_with leaves out %q, so the work is not sent there even once it is valid.", provider))
		}
	}
	for _, provider := range w.AlreadyRegistered {
		if !w.RegistersWith(provider) {
			problems = append(problems, w.At("already_registered").Errorf("Provider not in register_with",
				"The work is marked as already registered with %q, but register_with leaves that provider out.", provider))
		}
	}
	return problems
}
