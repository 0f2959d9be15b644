package cwr

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"cantus/internal/format/cwr"
	"cantus/planner"
	"cantus/schema"
)

// Review notes how shares are rounded, and reports what only the works together,
// or their last versions, can show.
func (p *provider) Review(outgoing []planner.Outgoing) (notes []string, problems []schema.Problem) {
	known := make(map[string]*schema.Party)
	for _, work := range outgoing {
		if work.Sent == nil {
			continue
		}
		for _, party := range work.Sent.Parties() {
			known[party.Code] = party
		}
	}
	reviewed := make(map[*schema.Party]bool)
	blank := make(blankSocieties)
	for _, work := range outgoing {
		exact := p.exactClaims(work.Declared).All()
		for _, claim := range exact {
			blank.add(claim)
			if party := claim.Party; !reviewed[party] && party.Code != "" {
				reviewed[party] = true
				problems = append(problems, p.checkIDKept(party, known[strings.ToUpper(party.Code)])...)
			}
		}
		var note string
		movesShares := work.Sent == nil || slices.ContainsFunc(work.Differences, func(d schema.Difference) bool { return d.Gain != 0 })
		if movesShares && slices.ContainsFunc(exact, needsRounding) {
			note = roundingNote(exact, p.claims(work.Declared).All())
		}
		notes = append(notes, note)
	}
	return notes, append(problems, blank.warnings(p.registry.Title)...)
}

// checkIDKept refuses to give a party the code under which another was sent. A new
// name alone, or a new IPI name number alone, is a correction.
func (p *provider) checkIDKept(party, sent *schema.Party) []schema.Problem {
	if sent == nil || sent.IPI != "" && sent.IPI == party.IPI || cwr.Names.Spell(party.FullName()) == sent.FullName() {
		return nil
	}
	const summary = "Party code passes to another party"
	at := party.Place.At("code")
	if sent.IPI == "" || party.IPI == "" {
		return []schema.Problem{at.Warnf(summary,
			"%s knows the code %s as %s. Unless %s is the same party, give it a code of its own.", p.registry.Title, sent.Code, sent, party)}
	}
	return []schema.Problem{at.Errorf(summary,
		"%s knows the code %s as %s, with the IPI name number %s, and may pay by that code. Give %s a code of its own.", p.registry.Title, sent.Code, sent, sent.IPI, party)}
}

// maxListed is how many items a message names before it counts the rest.
const maxListed = 6

func abridge(items []string, separator string) string {
	if len(items) > maxListed {
		items = append(items[:maxListed:maxListed], fmt.Sprintf("and %d more", len(items)-maxListed))
	}
	return strings.Join(items, separator)
}

// roundingNote lists the shares that rounding changes.
func roundingNote(exact, rounded []*schema.Claim) string {
	var changes []string
	for i, before := range exact {
		after := rounded[i]
		for _, right := range schema.AllRights() {
			if was, is := before.Owns.Of(right), after.Owns.Of(right); was != is {
				changes = append(changes, fmt.Sprintf("%s, %s, %s as %s", before.Party, right, was, is))
			}
		}
	}
	for i, before := range exact {
		after := rounded[i]
		for _, area := range areas([]*schema.Claim{before, after}) {
			for _, right := range schema.AllRights() {
				// What an owner collects of its own share follows from the list above.
				if was, is := sharesIn(before.Collects, area).Of(right), sharesIn(after.Collects, area).Of(right); was != is && was != before.Owns.Of(right) {
					changes = append(changes, fmt.Sprintf("%s, %s, %s, %s as %s", before.Party, right, area, was, is))
				}
			}
		}
	}
	return "Rounded to two decimals: " + abridge(changes, "; ") + "."
}

// blankSocieties has, for each right, the controlled parties that collect it and
// name no society for it.
type blankSocieties map[schema.Right]map[string]bool

func (b blankSocieties) add(claim *schema.Claim) {
	for _, right := range []schema.Right{schema.Performing, schema.Mechanical} {
		collects := slices.ContainsFunc(claim.Collects, func(entry schema.Collected) bool { return entry.Shares.Of(right) > 0 })
		if !claim.Controlled || !collects || claim.Party.SocietyFor(right) != "" {
			continue
		}
		if b[right] == nil {
			b[right] = make(map[string]bool)
		}
		b[right][claim.Party.String()] = true
	}
}

func (b blankSocieties) warnings(title string) (problems []schema.Problem) {
	for _, right := range schema.AllRights() {
		if names := slices.Sorted(maps.Keys(b[right])); len(names) > 0 {
			problems = append(problems, schema.Place{}.Warnf("Society left blank",
				"%s is sent no %s society for these controlled parties, which collect that right and declare none: %s.", title, right, abridge(names, ", ")))
		}
	}
	return problems
}
