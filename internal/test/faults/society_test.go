package faults

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"cantus/internal/simulator/society"
	"cantus/internal/simulator/store"
)

// What the model counts of a CWR society.
const (
	withSociety     = "CWR provider"
	societyCollects = "society empties its folder"
	societyAnswers  = "society acknowledges"
	societyAsked    = "question whether a file arrived"
)

func societyNames() []string {
	return []string{withSociety, societyCollects, societyAnswers, societyAsked}
}

const cwrProvider = `provider "prs" {
  type           = "cwr"
  environment    = "test"
  receiver       = "PRS"
  sender_name    = "North Star Music"
  sender_ipi     = "00000000493"
  sender_code    = "NS"
  works_per_file = %d
}
`

// cwrSociety is a society whose two folders are on disk. It acts only when it is told to.
type cwrSociety struct {
	t       tester
	in, out string
	records store.Store
	// collected are all the files that it has taken, of which the first so many are answered.
	collected []society.File
	answered  int
	// staged means that a temporary file was there at the last write of state.
	staged bool
	// questions counts the times that Cantus has asked whether a file arrived.
	questions int
}

// addSociety gives the catalogue a CWR provider, whose folders are made in dir.
func (w *world) addSociety(dir string) {
	s := &cwrSociety{t: w.t, in: filepath.Join(dir, "in"), out: filepath.Join(dir, "out"), records: store.New("")}
	require.NoError(w.t, os.Mkdir(s.in, 0o777))
	require.NoError(w.t, os.Mkdir(s.out, 0o777))
	w.society = s
	w.hasCWR = true
	w.env["CANTUS_CWR_PRS_URL"] = "file:///" + strings.TrimPrefix(filepath.ToSlash(s.in), "/")
	w.env["CANTUS_CWR_PRS_ACK_FOLDER"] = s.out
}

// waiting returns the paths in its folder that match a pattern.
func (s *cwrSociety) waiting(pattern string) []string {
	paths, err := filepath.Glob(filepath.Join(s.in, pattern))
	require.NoError(s.t, err)
	return paths
}

func (s *cwrSociety) collect() {
	for _, path := range s.waiting("CW*") {
		content, err := os.ReadFile(path)
		require.NoError(s.t, err)
		require.NoError(s.t, os.Remove(path))
		s.collected = append(s.collected, society.File{Name: filepath.Base(path), Content: content})
	}
}

// empty also throws away what is not a CWR file.
func (s *cwrSociety) empty() {
	s.collect()
	for _, path := range s.waiting("*") {
		require.NoError(s.t, os.Remove(path))
	}
}

func (s *cwrSociety) answer() {
	s.collect()
	for ; s.answered < len(s.collected); s.answered++ {
		require.NoError(s.t, s.records.Update(func(tx *store.Tx) error {
			acks, err := society.Receive(tx, "052", s.collected[s.answered])
			for _, ack := range acks {
				require.NotContains(s.t, string(ack.Content), "\nMSG", "the society found fault with %s", s.collected[s.answered].Name)
				require.NoError(s.t, os.WriteFile(filepath.Join(s.out, ack.Name), ack.Content, 0o666))
			}
			return err
		}))
	}
}

func (s *sequence) drawSociety() {
	if s.dice().IntN(3) == 0 {
		s.counts[withSociety]++
		s.addSociety(s.dir)
	}
}

// addSocietyFaults has the society act during a command. Its file comes last in an
// apply, so a third of the storms spare all that comes before.
func (s *sequence) addSocietyFaults(storm *storm) {
	if s.society == nil {
		return
	}
	if storm.random.IntN(3) == 0 {
		storm.faults = nil
		storm.chance = 0.5
	}
	storm.faults = append(storm.faults, societyCollects, societyAnswers)
}

func (s *sequence) countQuestions() {
	if s.society != nil {
		s.counts[societyAsked] += s.society.questions
	}
}

// stir lets the society act between two writes of state. The process may also crash
// just before or after a file is renamed, which is when a crash matters most.
func (s *storm) stir() {
	if s.society == nil {
		return
	}
	wasStaged := s.society.staged
	s.society.staged = s.society.waiting("*.part") != nil
	if !s.dead && wasStaged && s.random.IntN(3) == 0 {
		_ = s.crash() // The write that follows reports it.
		if s.random.IntN(3) > 0 {
			s.society.empty()
		}
	}
	switch {
	case s.strikes(societyCollects):
		s.society.collect()
	case s.strikes(societyAnswers):
		s.society.answer()
	}
}

var question = regexp.MustCompile(`cantus state undelivered (\S+)`)

// answerQuestion tells the truth about a file, if a command has asked whether that arrived.
func (w *world) answerQuestion(output string) (asked bool) {
	match := question.FindStringSubmatch(output)
	if match == nil {
		return false
	}
	w.society.questions++
	name := match[1]
	at := slices.IndexFunc(w.society.collected, func(file society.File) bool { return file.Name == name })
	require.Empty(w.t, w.society.waiting(name), "the question is about a file that is in the folder")
	require.False(w.t, at >= 0 && at < w.society.answered, "the question is about a file that has been answered")
	if at >= 0 {
		w.succeed("state", "delivered", name)
	} else {
		w.succeed("state", "undelivered", name)
	}
	return true
}

// verifySociety checks that the society has each work as it is declared, that nothing
// came twice, and that status then says so. The society itself objects to a partial
// file, to a name that it has had before, and to a second NWR for a work.
func (w *world) verifySociety() {
	if w.society == nil {
		return
	}
	w.society.answer()
	last, repeats, times := map[string]string{}, map[string]int{}, map[string]bool{}
	known := map[string]string{}
	for i, file := range w.society.collected {
		created := string(file.Content[64:78])
		require.False(w.t, times[created], "%s has the time of another file", file.Name)
		times[created] = true
		for sentAs, records := range transactions(file.Content) {
			w.verifyKnownAs(known, "prs", sentAs, i)
			code := w.presentCode(sentAs)
			if last[code] == records {
				repeats[code]++
				require.LessOrEqual(w.t, repeats[code], w.deletions[code], "%s repeats the last revision of %s", file.Name, code)
			}
			last[code] = records
		}
	}

	w.succeed("status")
	accepted := w.succeed("list", "--provider", "prs", "--status", "accepted", "--status", "manual", "--format", "csv")
	for _, x := range w.declared(hasISWC) {
		require.Equal(w.t, strings.ToUpper(x.title), strings.TrimSpace(last[x.code][:60]), "the title in the CWR of %s", x.code)
		s := w.sharesOf(x)
		require.Regexp(w.t, fmt.Sprintf(`%011d101%03d00`, w.writers[s.first].ipi, s.firstShare), last[x.code], "a share in the CWR of %s", x.code)
		require.Contains(w.t, accepted, ","+x.code+",", "the standing of %s", x.code)
	}
}

// transactions returns each work's records, without their types and numbers, by code.
func transactions(content []byte) map[string]string {
	works, code := map[string]string{}, ""
	for line := range strings.Lines(string(content)) {
		switch line[:3] {
		case "HDR", "GRH", "GRT", "TRL":
			continue
		case "NWR", "REV":
			code = strings.TrimSpace(line[81:95])
		}
		works[code] += line[19:]
	}
	return works
}
