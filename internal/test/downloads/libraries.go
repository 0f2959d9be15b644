package downloads

import (
	"fmt"
	"slices"
	"strings"
)

// A library's export has this many numbered writers, and as many publishers.
const slots = 8

// SourceAudio has a row for each track. Where every writer has a publisher, writers
// and publishers each count to 100.
var SourceAudio = &Layout{
	Name:   "sourceaudio",
	Number: numberedFrom(16_000_000),
	headings: slices.Concat(
		commaSeparated("Sourceaudio Id,Title,Composer,Publisher,ISWC"),
		numbered("Publisher %d ", "Company,Pro Affiliation,CAE/IPI,Ownership Share,Role"),
		numbered("Writer %d ", "First Name,Last Name,Pro Affiliation,CAE/IPI,Ownership Share,Publisher,Role"),
	),
	rows: func(w Work, number string) [][]string {
		scale := Share(2)
		if slices.ContainsFunc(w.Writers, func(writer Writer) bool { return writer.Publisher == "" }) {
			scale = 1
		}
		var composers, companies, writers, publishers []string
		for _, p := range w.Publishers {
			companies = append(companies, p.Name)
			publishers = append(publishers, p.Name, p.Society, p.IPI, (scale * p.Share).String(), "Original Publisher")
		}
		for _, writer := range w.Writers {
			composers = append(composers, writer.FullName())
			writers = append(writers, writer.First, writer.Last, writer.Society, writer.IPI, (scale * writer.Share).String(), writer.Publisher, roleWords[writer.Role])
		}
		track := []string{number, w.Title, strings.Join(composers, ", "), strings.Join(companies, ", "), w.ISWC}
		return [][]string{slices.Concat(track, padded(publishers, 5), padded(writers, 7))}
	},
}

// Harvest has a row for each track, and lists administrators among the publishers.
var Harvest = &Layout{
	Name:   "harvest",
	Number: unnumbered,
	headings: slices.Concat(
		commaSeparated("Code,LIBRARY: Name,TRACK: Title,CODE: ISWC"),
		numbered("WRITER:%d: ", "First Name,Middle Name,Last Name,Capacity,Society,IPI,Owner Performance Share %,Original Publisher"),
		numbered("PUBLISHER:%d: ", "Name,Capacity,Society,IPI,Owner Performance Share %,Original Publisher"),
	),
	rows: func(w Work, _ string) [][]string {
		var writers, publishers []string
		for _, writer := range w.Writers {
			first, middle, _ := strings.Cut(writer.First, " ")
			writers = append(writers, first, middle, writer.Last, roleWords[writer.Role], writer.Society, writer.IPI, writer.Share.String(), writer.Publisher)
		}
		for _, p := range w.Publishers {
			publishers = append(publishers, p.Name, "Original Publisher", p.Society, p.IPI, p.Share.String(), "")
			if admin := p.Administrator; admin.Name != "" {
				publishers = append(publishers, admin.Name, "Administrator", admin.Society, admin.IPI, "0", p.Name)
			}
		}
		return [][]string{slices.Concat([]string{w.Code, "North Star", w.Title, w.ISWC}, padded(writers, 8), padded(publishers, 6))}
	},
}

// numbered returns the headings of every slot.
func numbered(prefix, headings string) (all []string) {
	for n := 1; n <= slots; n++ {
		for _, heading := range commaSeparated(headings) {
			all = append(all, fmt.Sprintf(prefix, n)+heading)
		}
	}
	return all
}

// padded fills the slots that have no party, each of which has so many columns.
func padded(cells []string, columns int) []string {
	return append(cells, make([]string, slots*columns-len(cells))...)
}
