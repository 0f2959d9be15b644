// Package workbook reads and judges a SOCAN registration workbook for the
// simulator. It shares nothing with the code that writes one.
package workbook

import "fmt"

// Positions of the columns that a row has once, and of the first of each repeated group.
const (
	colTitle = iota
	colCode
	colISWC
	colISRC
	colDuration
	colAltTitles
	colArtists = colAltTitles + groups
)

const (
	colPurpose = colArtists + 2*groups + iota
	colProduction
	colLibrary
	colCD
	colCut
	colArrangement
	colOriginalTitle
	colOriginalWriters
	colWriters    = colOriginalWriters + 2*originalWriters
	colPublishers = colWriters + groups*writerWidth
	width         = colPublishers + groups*publisherWidth
)

const (
	groups           = 10 // of alternate titles, artists, writers and publishers
	originalWriters  = 2
	writerPublishers = 5
	subPublishers    = 6
)

// Offsets within a writer's columns.
const (
	writerLast = iota
	_          // first name
	writerRole
	writerSociety
	writerShare
	writerID
	writerIPI
	writerLinks
	writerWidth = writerLinks + writerPublishers
)

// Offsets within a publisher's columns.
const (
	publisherName = iota
	publisherSociety
	publisherShare
	publisherID
	publisherIPI
	publisherControlled
	publisherSubs
	publisherWidth = publisherSubs + subPublishers*subWidth
)

// Offsets within a sub-publisher's columns.
const (
	subName = iota
	subRole
	subSociety
	subTerritory
	subShare
	subID
	subIPI
	subWidth
)

// Columns returns the English names of the columns, in order.
func Columns() []string {
	ordinals := []string{"1st", "2nd", "3rd", "4th", "5th", "6th"}
	names := []string{"Work Title", "Submitter Work ID", "ISWC", "ISRC", "Work Title Duration (HHMMSS)"}
	repeat := func(times int, stems ...string) {
		for n := 1; n <= times; n++ {
			for _, stem := range stems {
				names = append(names, fmt.Sprintf("%s %d", stem, n))
			}
		}
	}
	repeat(groups, "Alt Title")
	repeat(groups, "Artist LN", "Artist FN")
	names = append(names, "Intended Purpose", "Production Title", "Library", "CD Identifier",
		"Work Title CD Cut#", "Arrangement of PD Work (Y/N)", "Original PD Title")
	repeat(originalWriters, "Original PD Writer LN", "Original PD Writer FN")

	writer := []string{
		"Writer LN", "Writer FN", "Writer Role Code", "Writer PR Affiliation",
		"Writer Share", "Writer Internal ID", "Writer IPI Name#",
	}
	for _, nth := range ordinals[:writerPublishers] {
		writer = append(writer, nth+" Controlled Pub IPI Name# or Internal ID for Writer")
	}
	repeat(groups, writer...)

	publisher := []string{
		"Original Pub Name", "Original Pub PR Affiliation", "Original Pub World Own Share",
		"Original Pub Internal ID", "Original Pub IPI Name#", "Original Pub Controlled (Y/N)",
	}
	for _, nth := range ordinals[:subPublishers] {
		for _, stem := range []string{"Name", "Role Code", "PR Affiliation", "Territory Code", "Collect Share", "Internal ID", "IPI Name#"} {
			publisher = append(publisher, nth+" AM/Sub Pub "+stem)
		}
	}
	repeat(groups, publisher...)
	return names
}
