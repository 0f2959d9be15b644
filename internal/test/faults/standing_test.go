package faults

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/internal/simulator"
)

// The ways in which an answer can be hard to place, as they are counted.
const (
	answerToOldRevision = "an answer to an old revision is read"
	answerOutOfOrder    = "an answer is read after a later one"
	answerWithoutDate   = "an answer has neither date nor file"
	answerFromBMI       = "another society's answer is read"
)

func answerNames() []string {
	return []string{answerToOldRevision, answerOutOfOrder, answerWithoutDate, answerFromBMI}
}

// societyAnswer is what a society has said of one row of one file.
type societyAnswer struct {
	file, code, society, status string
	// date is empty if the society gives none.
	date string
	read bool
}

// societies is the true account of what SOCAN and BMI have answered, in order.
type societies struct {
	answers []*societyAnswer
	// meddled means that another society has changed something at the ISWC Database.
	meddled bool
}

func (c *societies) hasAnswered(file string) bool {
	return slices.ContainsFunc(c.answers, func(a *societyAnswer) bool { return a.file == file })
}

// verdict returns a society's last word on a row, or nil.
func (s *sequence) verdict(file, code, society string) (last *societyAnswer) {
	for _, a := range s.answers {
		if a.file == file && s.presentCode(a.code) == code && a.society == society {
			last = a
		}
	}
	return last
}

// acknowledge has the societies answer some files, has Cantus read some of their
// answers in any order, and checks that no standing claims too much.
func (s *sequence) acknowledge(dice *rand.Rand) {
	s.clock.advance(pick(dice, []time.Duration{0, 24 * time.Hour}))
	s.answerFiles(dice, 0.6)
	last := s.lastRows()
	for range min(len(s.answers), 1+dice.IntN(2)) {
		var some []*societyAnswer
		for range 1 + dice.IntN(6) {
			some = append(some, pick(dice, s.answers))
		}
		named := dice.IntN(3) == 0
		if !s.read(some, named) {
			continue
		}
		for _, a := range some {
			later := s.answers[slices.Index(s.answers, a)+1:]
			for name, is := range map[string]bool{
				answerToOldRevision: last[s.presentCode(a.code)].file != a.file,
				answerOutOfOrder:    slices.ContainsFunc(later, func(other *societyAnswer) bool { return other.read && other.code == a.code }),
				answerWithoutDate:   a.date == "" && !named,
				answerFromBMI:       a.society == "BMI",
			} {
				if is {
					s.counts[name]++
				}
			}
		}
	}
	s.verifyNoFalseComfort()
}

// answerFiles gives each row of some files a receipt and a verdict from SOCAN, and perhaps one from BMI.
func (s *sequence) answerFiles(dice *rand.Rand, chance float64) {
	uploads, err := s.registry.Uploads()
	require.NoError(s.t, err)
	last := s.lastRows()
	for _, upload := range slices.DeleteFunc(uploads, func(u simulator.Upload) bool { return failed(u) || s.hasAnswered(u.Name) || dice.Float64() > chance }) {
		rows, err := upload.Rows()
		require.NoError(s.t, err)
		for _, cells := range rows {
			code := cells["Submitter Work ID"]
			say := func(society string, statuses ...string) {
				a := &societyAnswer{file: upload.Name, code: code, society: society, status: pick(dice, statuses)}
				// docs/standing.md assumes that an answer dated after a revision is about that one.
				if last[s.presentCode(code)].file == upload.Name && dice.IntN(2) == 0 {
					a.date = s.clock.Now().Format(time.DateOnly)
				}
				s.answers = append(s.answers, a)
			}
			say("SOCAN", "RA")
			say("SOCAN", "AS", "AS", "RJ", "CO")
			if dice.IntN(2) == 0 {
				say("BMI", "AS", "RJ", "NP")
			}
		}
	}
}

// read gives Cantus a sheet of answers, and reports whether it took them. It takes
// none while an upload's outcome is unknown, or if their works are withdrawn.
func (s *sequence) read(answers []*societyAnswer, named bool) bool {
	sheet := "Submitter Work ID,Status,Society,Date,File\n"
	for _, a := range answers {
		sheet += strings.Join([]string{a.code, a.status, a.society, a.date, map[bool]string{true: a.file}[named]}, ",") + "\n"
	}
	name := filepath.Join(s.dir, "answers.csv")
	require.NoError(s.t, os.WriteFile(name, []byte(sheet), 0o600))
	s.t.Logf("%s", sheet)
	r := s.run(context.Background(), s.registry, nil, "ack", name, "--provider", "socan")
	if r.code != 0 {
		require.Regexp(s.t, "run `cantus status` first|results of 0 works", r.output)
		return false
	}
	for _, a := range answers {
		a.read = true
	}
	return true
}

type listedWork struct {
	Code     string
	ISWC     string
	Standing map[string]struct{ Status string }
}

func (w *world) listed() map[string]listedWork {
	var list struct{ Works []listedWork }
	// Warnings may come before the JSON.
	_, output, _ := strings.Cut(w.succeed("list", "--format", "json"), `"format_version"`)
	require.NoError(w.t, json.NewDecoder(strings.NewReader(`{"format_version"`+output)).Decode(&list))
	byCode := map[string]listedWork{}
	for _, work := range list.Works {
		byCode[work.Code] = work
	}
	return byCode
}

// verifyNoFalseComfort holds after any command, however it ended.
func (s *sequence) verifyNoFalseComfort() {
	listed, last, held := s.listed(), s.lastRows(), s.registrations(agency)
	for _, x := range s.declared() {
		standing, row := listed[x.code].Standing, last[x.code]
		if standing["iswc"].Status == "accepted" && !s.meddled && s.allowed == nil {
			s.verifySubmissionContent(held[x.code], x)
		}
		status := standing["socan"].Status
		if status == "pending" || status == "manual" && !hasNotMoved(x) {
			continue
		}
		s.verifyRowContent(row, x)
		if status == "accepted" {
			verdict := s.verdict(row.file, x.code, "SOCAN")
			require.True(s.t, verdict != nil && verdict.status == "AS" && verdict.read, "%s is accepted, and SOCAN's verdict on %s is %+v", x.code, row.file, verdict)
		}
	}
}

// verifyStandings has Cantus read every answer with the name of its file, in any
// order. Each standing must then be exactly what the registries' own account says.
func (s *sequence) verifyStandings() {
	dice := s.dice()
	s.answerFiles(dice, 0.7)
	shuffled := slices.Clone(s.answers)
	dice.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	for some := range slices.Chunk(shuffled, 1+len(shuffled)/2) {
		s.read(some, true)
	}
	listed, last, held := s.listed(), s.lastRows(), s.registrations(agency)
	for _, x := range s.works {
		got := listed[x.code]
		want := "iswc accepted, socan " + s.trueStanding(x, last[x.code], held)
		switch _, sent := last[x.code]; {
		case x.removed && !sent && got.Code == "":
			continue
		case x.removed && !sent:
			// It is listed for the sake of another provider.
			want = "iswc excluded, socan excluded"
		case x.removed:
			want = "iswc excluded, socan manual"
		case x.socanOnly:
			want = strings.Replace(want, "accepted", "excluded", 1)
		default:
			require.Equal(s.t, s.current(held, x), got.ISWC, "the ISWC of %s", x.code)
		}
		require.Equal(s.t, want, fmt.Sprintf("iswc %s, socan %s", got.Standing["iswc"].Status, got.Standing["socan"].Status), "the standing of %s", x.code)
	}
}

// trueStanding is that at SOCAN of a declared work whose last row is as declared.
func (s *sequence) trueStanding(x *work, last row, held registrations) string {
	own := cmp.Or(s.verdict(last.file, x.code, "SOCAN"), &societyAnswer{}).status
	other := cmp.Or(s.verdict(last.file, x.code, "BMI"), &societyAnswer{}).status
	standing := map[string]string{"": "sent", "AS": "accepted", "RJ": "rejected", "CO": "conflict"}[own]
	if isDuplicate := s.mergeOf(x) != nil && held[x.code].Parent != ""; isDuplicate && (own == "" || own == "AS" && other != "RJ") {
		return "manual"
	}
	return standing
}
