package society

import (
	"slices"

	"cantus/internal/simulator/checkdigit"
)

func (t transaction) title() string { return t.records[0].text(20, 60) }
func (t transaction) code() string  { return t.records[0].text(82, 14) }
func (t transaction) iswc() string  { return t.records[0].text(96, 11) }

func (t transaction) only(kinds ...string) []record {
	return slices.DeleteFunc(slices.Clone(t.records), func(r record) bool { return !slices.Contains(kinds, r.kind()) })
}

func (t transaction) publishers() []record { return t.only("SPU", "OPU") }
func (t transaction) writers() []record    { return t.only("SWR", "OWR") }

// societies returns each party's society for performing rights.
func (t transaction) societies() (codes []string) {
	for _, publisher := range t.publishers() {
		codes = append(codes, publisher.text(113, 3))
	}
	for _, writer := range t.writers() {
		codes = append(codes, writer.text(127, 3))
	}
	return codes
}

func (t transaction) writersIdentified() bool {
	return !slices.ContainsFunc(t.writers(), func(writer record) bool { return writer.number(116, 11) <= 0 })
}

// Shares are in hundredths of a point.
const (
	whole     = 10000
	half      = 5000
	tolerance = 6
)

// The columns at which publishers and writers have what they own of each right.
var (
	publisherShares = [3]int{116, 124, 132}
	writerShares    = [3]int{130, 138, 146}
)

func total(parties []record, column int) (sum int) {
	for _, party := range parties {
		sum += party.number(column, 5)
	}
	return sum
}

// workRules have the numbers of the specification's rules for a transaction. Zero
// stands for a rule about one record or field.
var workRules = []struct {
	number int
	text   string
	broken func(transaction) bool
}{
	{0, "THE TITLE OR THE SUBMITTER WORK NUMBER IS MISSING", func(t transaction) bool { return t.title() == "" || t.code() == "" }},
	{0, "THE ISWC IS NOT VALID", func(t transaction) bool { return t.iswc() != "" && !checkdigit.ValidISWC(t.iswc()) }},
	{0, "A TERRITORY DOES NOT FOLLOW ITS PARTY", transaction.hasStrayTerritory},
	{0, "A PWR DOES NOT NAME AN ORIGINAL PUBLISHER OF THE WORK", transaction.hasStrayLink},
	{15, "THE WORK HAS NO COMPOSER OR AUTHOR", func(t transaction) bool { return !t.hasRole("C", "A", "CA") }},
	{4, "PUBLISHERS OWN MORE THAN 50% OF THE PERFORMING RIGHT", func(t transaction) bool {
		return total(t.publishers(), publisherShares[0]) > half+tolerance
	}},
	{11, "OWNERSHIP OF A RIGHT TOTALS NEITHER 100% NOR 0%", transaction.hasWrongTotal},
	{17, "A CHAIN DOES NOT OPEN WITH AN ORIGINAL PUBLISHER", transaction.hasHeadlessChain},
	{10, "A MODIFIED WORK HAS NO ARRANGER, ADAPTOR OR TRANSLATOR", func(t transaction) bool { return t.isModified() && !t.hasModifier() }},
	{23, "AN ORIGINAL WORK HAS AN ARRANGER, ADAPTOR OR TRANSLATOR", func(t transaction) bool { return !t.isModified() && t.hasModifier() }},
}

func checkWork(t transaction) *message {
	for _, rule := range workRules {
		if rule.broken(t) {
			return workFault(rule.number, rule.text)
		}
	}
	return nil
}

func (t transaction) isModified() bool  { return t.records[0].text(143, 3) == "MOD" }
func (t transaction) hasModifier() bool { return t.hasRole("AR", "AD", "SR", "SA", "TR") }

func (t transaction) hasRole(roles ...string) bool {
	return slices.ContainsFunc(t.writers(), func(writer record) bool { return slices.Contains(roles, writer.text(105, 2)) })
}

func (t transaction) hasWrongTotal() bool {
	for right := range publisherShares {
		owned := total(t.publishers(), publisherShares[right]) + total(t.writers(), writerShares[right])
		if owned != 0 && (owned < whole-tolerance || owned > whole+tolerance) {
			return true
		}
	}
	return false
}

func isOriginal(publisher record) bool {
	return slices.Contains([]string{"E", "PA"}, publisher.text(77, 2))
}

func (t transaction) hasHeadlessChain() bool {
	chain := 0
	for _, publisher := range t.only("SPU") {
		if publisher.number(20, 2) != chain && !isOriginal(publisher) {
			return true
		}
		chain = publisher.number(20, 2)
	}
	return false
}

func (t transaction) hasStrayTerritory() bool {
	party := ""
	for _, r := range t.records {
		switch r.kind() {
		case "SPU", "OPU":
			party = r.text(22, 9)
		case "SWR", "OWR":
			party = r.text(20, 9)
		case "SPT", "OPT", "SWT", "OWT":
			if r.text(20, 9) != party {
				return true
			}
		}
	}
	return false
}

func (t transaction) hasStrayLink() bool {
	return slices.ContainsFunc(t.only("PWR"), func(link record) bool {
		return !slices.ContainsFunc(t.publishers(), func(p record) bool { return isOriginal(p) && p.text(22, 9) == link.text(20, 9) })
	})
}
