package compare

import (
	"cmp"
	"slices"

	"cantus/schema"
)

// Kind is a kind of finding. Its text is part of the JSON and CSV formats.
type Kind string

// The kinds of finding. [Kinds] says what each one means.
const (
	Conflict      Kind = "conflict"
	Refused       Kind = "refused"
	MissingWork   Kind = "missing_work"
	OursMissing   Kind = "our_party_missing"
	OurShareLower Kind = "our_share_lower"
	OurIPI        Kind = "our_ipi"
	Duplicate     Kind = "duplicate"
	ExtraWork     Kind = "extra_work"
	MissingParty  Kind = "missing_party"
	ExtraParty    Kind = "extra_party"
	OtherShare    Kind = "share"
	PartyDetail   Kind = "party_detail"
	ISWC          Kind = "iswc"
	Title         Kind = "title"
	DoubtfulWork  Kind = "doubtful_work"
	DoubtfulParty Kind = "doubtful_party"
	Unread        Kind = "unread"
	Elsewhere     Kind = "elsewhere"
)

// Weight is how much a kind of finding matters. Its text is part of the formats too.
type Weight string

// The weights, from the heaviest.
const (
	// Costly differences keep money from us.
	Costly Weight = "costly"
	// Different is any other difference.
	Different Weight = "different"
	// Unsure findings may hide a difference.
	Unsure Weight = "unsure"
	// Expected findings are no differences.
	Expected Weight = "expected"
)

// Meaning describes a kind of finding.
type Meaning struct {
	Kind    Kind
	Weight  Weight
	Heading string
}

// Kinds lists the kinds of finding, in the order in which they are reported.
var Kinds = []Meaning{
	{Conflict, Costly, "In conflict or in doubt there"},
	{Refused, Costly, "Refused there"},
	{MissingWork, Costly, "Missing there"},
	{OursMissing, Costly, "A party of ours is missing there"},
	{OurShareLower, Costly, "Our share is lower there"},
	{OurIPI, Costly, "A party of ours has another IPI number there"},
	{Duplicate, Different, "Listed more than once there"},
	{ExtraWork, Different, "Not in the catalogue"},
	{MissingParty, Different, "Another party is missing there"},
	{ExtraParty, Different, "A party there is not on our work"},
	{OtherShare, Different, "Other shares differ"},
	{PartyDetail, Different, "A party's role, society or IPI number differs"},
	{ISWC, Different, "The ISWC differs"},
	{Title, Different, "The title differs"},
	{DoubtfulWork, Unsure, "May be a work of ours, and was not compared"},
	{DoubtfulParty, Unsure, "A party may not be the one that it was compared with"},
	{Unread, Unsure, "Could not be read, and was not compared"},
	{Elsewhere, Expected, "Not there, as our parties belong to other societies"},
}

// Finding is one thing that a comparison found about one work.
type Finding struct {
	Kind Kind `json:"kind"`
	// Address is that of the declared work, if there is one. Code and Title are that
	// work's, or else the file's.
	Address string `json:"address,omitempty"`
	Code    string `json:"code,omitempty"`
	Title   string `json:"title"`
	// File and Where are the work's place in the file, and Number is the society's
	// for it. All are empty for a work that the file lacks.
	File   string `json:"file,omitempty"`
	Where  string `json:"place,omitempty"`
	Number string `json:"number,omitempty"`

	// Party is set if the finding is about one, and Field names what differs.
	Party string `json:"party,omitempty"`
	Field string `json:"field,omitempty"`
	// Ours and Theirs are the catalogue's value and the file's.
	Ours   string `json:"ours,omitempty"`
	Theirs string `json:"theirs,omitempty"`
	// Gap is the file's share less the catalogue's, where both are known.
	Gap schema.Share `json:"gap,omitempty"`
	// Detail says all of that in words.
	Detail string `json:"detail"`
}

// Section is the findings of one kind, with the largest gap first.
type Section struct {
	Meaning
	Findings []Finding
	// Works is how many works they are about.
	Works int
}

func sections(findings []Finding) (all []Section) {
	byKind := make(map[Kind][]Finding)
	for _, f := range findings {
		byKind[f.Kind] = append(byKind[f.Kind], f)
	}
	for _, meaning := range Kinds {
		found := byKind[meaning.Kind]
		if found == nil {
			continue
		}
		slices.SortStableFunc(found, func(a, b Finding) int { return cmp.Compare(max(b.Gap, -b.Gap), max(a.Gap, -a.Gap)) })
		section := Section{Meaning: meaning, Findings: found}
		section.Works = countWorks(section)
		all = append(all, section)
	}
	return all
}

// countWorks counts a work once, however many findings it has.
func countWorks(sections ...Section) int {
	works := make(map[[2]string]bool)
	for _, section := range sections {
		for _, f := range section.Findings {
			if f.Address != "" {
				works[[2]string{f.Address}] = true
			} else {
				works[[2]string{f.File, f.Where}] = true
			}
		}
	}
	return len(works)
}
