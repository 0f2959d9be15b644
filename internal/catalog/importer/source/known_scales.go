package source

import (
	"slices"
)

// listedTotals returns what a work's writers, publishers and collectors are said to
// own, in billionths of one per cent of the whole work.
func (e *sheetWork) listedTotals(s scale) (writers, publishers, collectors int64) {
	for _, listed := range e.listed {
		switch value := s.billionths(listed.owns); listed.capacity {
		case asWriter:
			writers += value / s.writers
		case asPublisher:
			publishers += value / s.publishers
		case asCollector:
			collectors += value / s.publishers
		}
	}
	return writers, publishers, collectors
}

// fits reports whether a work's shares make the whole on a scale, with or without those
// of its collectors. A scale that divides is for writers who have exactly half, or all.
func (e *sheetWork) fits(s scale) bool {
	writers, publishers, collectors := e.listedTotals(s)
	if s.writers > 1 && !isNear(writers, 50) && !isNear(writers, 100) {
		return false
	}
	return isNear(writers+publishers, 100) || isNear(writers+publishers+collectors, 100)
}

// collectorsOwn reports whether the shares beside a work's collectors are a part of its
// total, as at BMI, and do not repeat those of their publishers.
func (e *sheetWork) collectorsOwn(s scale) bool {
	writers, publishers, collectors := e.listedTotals(s)
	return collectors > 0 && writers+publishers+collectors <= 100*billion+tolerance
}

// usualScale returns the one of the layout's scales that most works fit. A spreadsheet
// may have turned the percentages into fractions.
func (t *table) usualScale() scale {
	candidates := slices.Clone(t.known.scales)
	for _, s := range t.known.scales {
		s.fractions = true
		candidates = append(candidates, s)
	}
	usual, most := percentages, -1
	for _, s := range candidates {
		fitting := 0
		for _, e := range t.open {
			if e.fits(s) {
				fitting++
			}
		}
		if fitting > most {
			usual = s
			most = fitting
		}
	}
	return usual
}

// scaleOf returns the file's usual scale, unless the work plainly has another of the
// layout's. Writers with 100 and publishers with 50 do not show that, because half of
// the publishers may be missing.
func (t *table) scaleOf(e *sheetWork, usual scale) scale {
	s := usual
	if len(t.known.scales) > 1 && !e.fits(usual) {
		writers, publishers, _ := e.listedTotals(percentages)
		isPublisher := func(listed listedParty) bool { return listed.capacity == asPublisher }
		switch {
		case e.fits(percentages) && (publishers > 0 || !slices.ContainsFunc(e.listed, isPublisher)):
			s = percentages
		case e.fits(twoHundreds) || isNear(writers, 100):
			s = twoHundreds
		}
	}
	notes := s.notes()
	if s.publishers > 1 {
		// A work's own totals may be anything here.
		notes[0] = "The file counts shares to 200, so all of them are halved."
	}
	for _, text := range notes {
		e.note(text)
	}
	return s
}

// dropRepeats keeps one copy of a work that is listed several times over, as it is in
// a download for several accounts. Equal rows that are needed to make up the shares stay.
func (e *sheetWork) dropRepeats(s scale) {
	writers, publishers, _ := e.listedTotals(s)
	if e.Carries.Shares && writers+publishers <= 100*billion+tolerance || len(e.listed) == 0 {
		return
	}
	counts := make(map[listedParty]int, len(e.listed))
	for _, listed := range e.listed {
		counts[listed]++
	}
	copies := 0
	for _, count := range counts {
		copies = greatestCommonDivisor(copies, count)
	}
	if copies == 1 || len(e.rows) == 1 {
		return
	}
	kept := make(map[listedParty]int, len(counts))
	e.listed = slices.DeleteFunc(e.listed, func(listed listedParty) bool {
		kept[listed]++
		return kept[listed] > counts[listed]/copies
	})
	e.note("A work whose rows are all repeated is read once.")
}

func greatestCommonDivisor(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
