package workbook

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"cantus/internal/simulator/checkdigit"
)

// share counts billionths of a percentage point, so that sums are exact.
type share int64

const (
	percent   share = 1e9
	tolerance       = 6 * percent / 100
)

func (s share) String() string { return strconv.FormatFloat(float64(s)/float64(percent), 'f', -1, 64) }

// ledger adds up one work's publishers.
type ledger struct {
	owned     share
	collected map[int]share // by territory
	// controlled holds the IDs and IPI numbers by which a writer may name its publisher.
	controlled []string
}

func (c *checker) parties() {
	l := ledger{collected: map[int]share{}}
	for n := range groups {
		if at := colPublishers + n*publisherWidth; c.used(at, publisherWidth) {
			c.publisher(at, &l)
		}
	}
	total := l.owned
	for n := range groups {
		if at := colWriters + n*writerWidth; n == 0 || c.used(at, writerWidth) {
			total += c.writer(at, l.controlled)
		}
	}
	if off := total - 100*percent; off < -tolerance || off > tolerance {
		c.expect(false, colCode, "has shares that total "+total.String()+", not 100")
	}
	c.atMostHalf(l.owned, "publishers' shares")
	for _, territory := range slices.Sorted(maps.Keys(l.collected)) {
		c.atMostHalf(l.collected[territory], "collection shares in territory "+strconv.Itoa(territory))
	}
}

func (c *checker) atMostHalf(total share, what string) {
	if total > 50*percent+tolerance {
		c.expect(false, colCode, "has "+what+" that total "+total.String()+", above 50")
	}
}

func (c *checker) writer(at int, controlled []string) share {
	c.required(at + writerLast)
	c.required(at + writerRole)
	c.oneOf(at+writerRole, "CA", "C", "A", "AR", "AD")
	c.society(at + writerSociety)
	c.identity(at+writerID, at+writerIPI, c.used(at+writerLinks, writerPublishers))
	for col := at + writerLinks; col < at+writerWidth; col++ {
		if link := c.cell(col); link != "" {
			named := slices.Contains(controlled, link) || slices.Contains(controlled, strings.TrimLeft(link, "0"))
			c.expect(named, col, "is not a controlled publisher of this work")
		}
	}
	return c.share(at + writerShare)
}

func (c *checker) publisher(at int, l *ledger) {
	c.required(at + publisherName)
	c.society(at + publisherSociety)
	l.owned += c.share(at + publisherShare)
	controlled := c.flag(at + publisherControlled)
	ids := c.identity(at+publisherID, at+publisherIPI, controlled)
	if controlled {
		l.controlled = append(l.controlled, ids[:]...)
	}
	for n := range subPublishers {
		if sub := at + publisherSubs + n*subWidth; c.used(sub, subWidth) {
			c.expect(controlled, sub, "is a sub-publisher of a publisher that is not controlled")
			c.subPublisher(sub, l)
		}
	}
}

func (c *checker) subPublisher(at int, l *ledger) {
	c.required(at + subName)
	c.required(at + subRole)
	c.oneOf(at+subRole, "AM", "SE")
	c.society(at + subSociety)
	l.collected[c.territory(at+subTerritory)] += c.share(at + subShare)
	ids := c.identity(at+subID, at+subIPI, true)
	l.controlled = append(l.controlled, ids[:]...)
}

// identity returns a party's internal ID and its IPI number without leading zeros.
func (c *checker) identity(id, ipi int, required bool) [2]string {
	c.optional(ipi, validIPI, "is not a valid IPI name number")
	c.expect(!required || cmp.Or(c.cell(id), c.cell(ipi)) != "", ipi, "is empty, and a controlled party needs it or an internal ID")
	return [2]string{c.cell(id), strings.TrimLeft(c.cell(ipi), "0")}
}

func validIPI(text string) bool {
	n, err := strconv.ParseInt(text, 10, 64)
	return err == nil && len(text) <= 11 && checkdigit.Digits(text) && checkdigit.ValidIPI(n)
}

func (c *checker) society(col int) {
	if c.required(col) {
		c.expect(len(c.cell(col)) <= 3 && listed(c.cell(col), societies[:]) > 0, col, "is not a society's numeric code")
	}
}

func (c *checker) territory(col int) int {
	switch c.cell(col) {
	case "World":
		return 2136
	case "US":
		return 840
	case "Canada":
		return 124
	}
	code := listed(c.cell(col), territories[:])
	c.expect(code > 0, col, "is not World, US, Canada or a territory's code")
	return code
}

// listed returns the number in text if it is among the sorted codes, and otherwise 0.
func listed(text string, codes []int) int {
	n, _ := strconv.Atoi(text)
	if _, found := slices.BinarySearch(codes, n); found && checkdigit.Digits(text) {
		return n
	}
	return 0
}

func (c *checker) share(col int) share {
	if !c.required(col) {
		return 0
	}
	whole, fraction, _ := strings.Cut(c.cell(col), ".")
	n, err := strconv.ParseInt(whole+(fraction + "000000000")[:9], 10, 64)
	if !c.expect(err == nil && checkdigit.Digits(whole+fraction) && share(n) <= 100*percent, col, "is not a number from 0 to 100") {
		return 0
	}
	return share(n)
}
