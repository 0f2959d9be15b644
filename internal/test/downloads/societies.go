package downloads

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// ASCAP has a row for each party, with IPI numbers that have lost their zeros. The
// account is that of [Ours].
var ASCAP = &Layout{
	Name:   "ascap",
	Number: numberedFrom(880_000_000),
	headings: commaSeparated("Party ID 1:,Party ID 2:,Party ID:,Total Number Of Works:,Member Name:,Work Title,ASCAP Work ID,Interested Parties,IPI Number," +
		"Interested Party Status,Role,Society,Own%,Collect%,Registration Date,Registration Status,Surveyed Work,ISWC Number,Work Licenced By ASCAP,Share Licenced By ASCAP"),
	rows: func(w Work, number string) (rows [][]string) {
		add := func(p Party, role string, owns, collects Share) {
			standing := "Identified Authoritative"
			// The member has had its own writers identified, with or without a number.
			isOurWriter := slices.ContainsFunc(w.Writers, func(o Writer) bool { return o.Party == p && o.Publisher == Ours.Name })
			if p.IPI == "" && !isOurWriter {
				standing = "UnIdentified Non-Authoritative"
			}
			rows = append(rows, []string{
				"4410", "", "4410", "", strings.ToUpper(Ours.Name), strings.ToUpper(w.Title), number, withComma(p), strings.TrimLeft(p.IPI, "0"), standing, role,
				cmp.Or(p.Society, "NS"), owns.String() + "%", collects.String() + "%", registered, cmp.Or(w.Status, "Accepted"), "N", w.ISWC, "Y", "Y",
			})
		}
		for _, writer := range w.Writers {
			add(writer.Party, writer.Role, writer.Share, writer.Share)
		}
		for _, p := range w.Publishers {
			if p.Administrator.Name == "" {
				add(p.Party, "E", p.Share, p.Share-p.Uncollected)
				continue
			}
			add(p.Party, "E", p.Share, 0)
			add(p.Administrator, "AM", 0, p.Share)
		}
		return rows
	},
}

// BMI counts to 200, puts surnames first without a comma, and has no writers' roles.
// It shows no administrators.
var BMI = &Layout{
	Name:   "bmi",
	Number: numberedFrom(41_000_000),
	headings: commaSeparated("TitleNumber,Title,WtrPubIndicator,PubType,Participant,Share,IPNameNumber,CurrentAffliation," +
		"RegistrationDate,RegistrationOrigin,ISWCNumber,SongviewStatus"),
	rows: func(w Work, number string) (rows [][]string) {
		add := func(p Party, kind, publisherType, name string, share Share) {
			rows = append(rows, []string{
				number, strings.ToUpper(w.Title), kind, publisherType, strings.ToUpper(name), (2 * share).String(), p.IPI,
				fmt.Sprintf("%-8s", cmp.Or(p.Society, "NA")), registered, "WORKS REGISTRATION", punctuated(w.ISWC), cmp.Or(w.Status, "Reconciled"),
			})
		}
		for _, p := range w.Publishers {
			add(p.Party, "P", "O", p.Name, p.Share)
		}
		for _, writer := range w.Writers {
			last, junior := strings.CutSuffix(writer.Last, " Jr")
			name := last + " " + writer.First
			if junior {
				name += " Jr"
			} else if writer.Number%13 == 0 {
				name += " Mr"
			}
			add(writer.Party, "W", " ", name, writer.Share)
		}
		return rows
	},
}

// SESAC has neither IPI numbers, roles, administrators nor statuses.
var SESAC = &Layout{
	Name:     "sesac",
	Number:   numberedFrom(5_200_000),
	headings: commaSeparated("Song #,Song Title,Reg. Date,ISWC #,Affiliate #,Name,Pro,Publisher/Writer,Share %"),
	rows: func(w Work, number string) (rows [][]string) {
		add := func(p Party, kind string, share Share) {
			rows = append(rows, []string{
				number, strings.ToUpper(w.Title), registered, w.ISWC, strconv.Itoa(p.Number), strings.ToUpper(p.FullName()),
				cmp.Or(p.Society, "UNKNOWN"), kind, share.String() + "0000",
			})
		}
		for _, writer := range w.Writers {
			add(writer.Party, "W", writer.Share)
		}
		for _, p := range w.Publishers {
			add(p.Party, "P", p.Share)
		}
		return rows
	},
}

// MLCReport is The MLC's work report. Its only shares are those of the mechanical
// right that publishers collect, which are twice their performing shares.
var MLCReport = &Layout{
	Name: "mlc-report",
	Number: func(w Work) string {
		return fmt.Sprintf("%c%05s", w.Title[0], strings.ToUpper(strconv.FormatInt(int64(w.Serial), 36)))
	},
	headings: commaSeparated("MLC Song Code,Primary Title,ISWC,Member Song IDs,Artists,Party Id,Party Name,Party IPI,Party Role,Collectible Share," +
		"Chain of Title Id,Chain of Title Parent Id"),
	rows: func(w Work, number string) (rows [][]string) {
		// A party's place in the chain of title is the number of its row within the work.
		add := func(p Party, name, role, share string, parents ...string) {
			rows = append(rows, []string{
				number, strings.ToUpper(w.Title), w.ISWC, "", "", strconv.Itoa(p.Number), name, p.IPI, role, share, strconv.Itoa(len(rows) + 1), strings.Join(parents, "|"),
			})
		}
		for _, writer := range w.Writers {
			name := withComma(writer.Party)
			if writer.IPI == "" {
				name = strings.ToUpper(writer.FullName()) + ", null"
			}
			add(writer.Party, name, roleWords[writer.Role], "")
		}
		for _, p := range w.Publishers {
			var writers []string
			for i, writer := range w.Writers {
				if writer.Publisher == p.Name {
					writers = append(writers, strconv.Itoa(i+1))
				}
			}
			collected := (2 * p.Share).String() + "0"
			if p.Administrator.Name == "" {
				add(p.Party, withComma(p.Party), "Original Publisher", collected, writers...)
				continue
			}
			add(p.Party, withComma(p.Party), "Original Publisher", "0.000", writers...)
			add(p.Administrator, withComma(p.Administrator), "Administrator", collected, strconv.Itoa(len(rows)))
		}
		return rows
	},
}

// MLCBulk is The MLC's template for registering works. A publisher stands on the row
// of its first writer.
var MLCBulk = &Layout{
	Name:   "mlc-bulk",
	Number: unnumbered,
	headings: commaSeparated("PRIMARY TITLE *,MLC SONG CODE,MEMBERS SONG ID,ISWC          ,AKA TITLE †,AKA TITLE TYPE CODE †,WRITER LAST NAME *,WRITER FIRST NAME ," +
		"WRITER IPI NUMBER,WRITER ROLE CODE *,MLC PUBLISHER NUMBER,PUBLISHER NAME *,PUBLISHER IPI NUMBER *,ADMINISTRATOR MLC PUBLISHER NUMBER,ADMINISTRATOR NAME †," +
		"ADMINISTRATOR IPI NUMBER †,COLLECTION SHARE *,RECORDING TITLE †,RECORDING ARTIST NAME †,RECORDING ISRC,RECORDING LABEL"),
	rows: func(w Work, _ string) (rows [][]string) {
		for i, writer := range w.Writers {
			work, chain := make([]string, 6), make([]string, 7)
			if i == 0 {
				work = []string{w.Title, "", w.Code, w.ISWC, "", ""}
			}
			at := slices.IndexFunc(w.Publishers, func(p Publisher) bool { return p.Name == writer.Publisher })
			if at >= 0 && !slices.ContainsFunc(w.Writers[:i], func(o Writer) bool { return o.Publisher == writer.Publisher }) {
				p := w.Publishers[at]
				chain = []string{"", p.Name, p.IPI, "", p.Administrator.Name, p.Administrator.IPI, (2 * p.Share).String()}
			}
			rows = append(rows, slices.Concat(work, []string{writer.Last, writer.First, writer.IPI, writer.Role}, chain, make([]string, 4)))
		}
		return rows
	},
}

// withComma writes a name as "ROY VEGA, ADA".
func withComma(p Party) string {
	if p.Name != "" || p.First == "" {
		return strings.ToUpper(p.FullName())
	}
	return strings.ToUpper(p.Last + ", " + p.First)
}

func punctuated(iswc string) string {
	if len(iswc) != 11 {
		return iswc
	}
	return fmt.Sprintf("T-%s.%s.%s-%s", iswc[1:4], iswc[4:7], iswc[7:10], iswc[10:])
}
