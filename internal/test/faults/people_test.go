//go:build unix

package faults

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/simulator"
	"cantus/internal/test/pgtest"
)

// defaultHistories is enough to meet every act.
const defaultHistories = 32

var histories = flag.Int("histories", defaultHistories, "how many histories TestPeople plays")

// TestPeople plays people at work in git. Whenever Cantus tells one of them that
// nothing is left to do, with no warning, each registry must hold what that
// person's catalogue declares; and SOCAN must never be sent a row twice unasked.
// A history is made from its number, so -run 'TestPeople/17$' plays that one again.
func TestPeople(t *testing.T) {
	t.Parallel()
	var mu sync.Mutex
	counts := map[string]int{}
	t.Cleanup(func() { reportActs(t, counts) })
	for seed := range *histories {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			tm := &team{
				t: t, dice: rand.New(rand.NewPCG(uint64(seed), 1)), dir: memoryDir(t), clock: &clock{now: time.Date(2026, 3, 4, 12, 0, 0, 0, time.UTC)},
				lastDeclared: map[string]string{}, lastRow: map[string]map[string]string{}, withdrawn: map[string]bool{},
				count: func(what string) {
					mu.Lock()
					defer mu.Unlock()
					counts[what]++
				},
			}
			tm.registry = simulator.New(simulator.Options{Now: tm.clock.Now})
			t.Cleanup(func() {
				if t.Failed() {
					t.Log(tm.transcript.String())
				}
			})
			// Of four histories, one has its state in PostgreSQL and one has a database to go wrong with.
			switch seed % 4 {
			case 0:
				tm.database = pgtest.URL(t)
			case 1:
				tm.wrongDatabase = pgtest.URL(t)
			}
			tm.play()
		})
	}
}

// What the histories must have met, besides each act.
const (
	historyPlayed   = "history"
	claimChecked    = "nothing left to do, and the registries checked"
	restoredFromGit = "state restored from git history"
	stoppedByFiles  = "apply stopped by SOCAN's files"
	conflictMerged  = "conflict resolved by state merge"
)

func reportActs(t *testing.T, counts map[string]int) {
	names := []string{historyPlayed, claimChecked, restoredFromGit, stoppedByFiles, conflictMerged}
	for _, a := range acts() {
		names = append(names, a.name)
	}
	var table strings.Builder
	for _, name := range names {
		fmt.Fprintf(&table, "\n%7d  %s", counts[name], name)
		if counts[historyPlayed] >= defaultHistories {
			assert.Positive(t, counts[name], "never exercised: %s", name)
		}
	}
	t.Log(table.String())
}

func (tm *team) play() {
	tm.start()
	for range 6 {
		person, a := pick(tm.dice, tm.people), pick(tm.dice, acts())
		if tm.dice.IntN(3) > 0 {
			person.work()
		}
		if a.do(person) {
			tm.count(a.name)
		}
		person.plan()
	}
	pick(tm.dice, tm.people).putRight()
	tm.count(historyPlayed)
}

// plan checks the claim of a plan that makes one, and returns the plan.
func (c *checkout) plan(flags ...string) result {
	r := c.cantus(append([]string{"plan", "--detailed-exitcode"}, flags...)...)
	if r.isQuiet() {
		c.verifyRegistries()
		c.count(claimChecked)
	}
	return r
}

func (r result) isQuiet() bool { return r.code == 0 && !strings.Contains(r.output, "Warning") }

func (c *checkout) verifyRegistries() {
	all, err := c.registry.Submissions(agency)
	require.NoError(c.t, err)
	titles := map[string]string{}
	for _, registration := range all {
		titles[registration.Code] = registration.Submission.OriginalTitle
	}
	excused := c.excusedWorks()
	for _, work := range c.works() {
		require.Equal(c.t, work.title, titles[work.code], "the title of %s at the ISWC Database", work.code)
		if row := c.lastRow[work.code]; !work.removed && !excused[work.code] {
			require.Equal(c.t, work.title, row["Work Title"], "the title of %s at SOCAN", work.code)
			require.Equal(c.t, work.share, row["Writer Share 1"], "the writer's share of %s at SOCAN", work.code)
		}
	}
}

// excusedWorks are those in the files that somebody has accounted for, and that this
// checkout has no way of knowing. Cantus has been told to go on without them.
func (c *checkout) excusedWorks() map[string]bool {
	uploads, err := c.registry.Uploads()
	require.NoError(c.t, err)
	excused := map[string]bool{}
	for _, upload := range uploads {
		if !slices.Contains(c.accounted, upload.Name) || c.canKnow(upload.Name) {
			continue
		}
		rows, err := upload.Rows()
		require.NoError(c.t, err)
		for _, row := range rows {
			excused[row["Submitter Work ID"]] = true
		}
	}
	return excused
}

// canKnow reports whether the checkout has a file's copy, and some state that records
// it. A rebase that takes one side can leave that state in another person's reflog alone.
func (c *checkout) canKnow(name string) bool {
	const folder = "cantus.state/socan/sandbox-9999999/"
	if _, err := os.Stat(filepath.Join(c.dir, folder, "workbooks", name)); err != nil {
		return false
	}
	row := `{"submission":{"name":"` + name
	working, _ := os.ReadFile(filepath.Join(c.dir, folder, "state.jsonl"))
	return strings.Contains(string(working), row) || c.mustGit("log", "--all", "--reflog", "--full-history", "--format=%h", "-S"+row, "--", folder) != ""
}

var withdrawal = regexp.MustCompile(`manual (?:work|removed)\.(W\d+): SOCAN`)

// apply applies, and checks each row that SOCAN then has against the one before it.
func (c *checkout) apply(flags ...string) result {
	r := c.cantus(append([]string{"apply", "--auto-approve"}, flags...)...)
	for _, match := range withdrawal.FindAllStringSubmatch(r.output, -1) {
		c.withdrawn[match[1]] = true
	}
	uploads, err := c.registry.Uploads()
	require.NoError(c.t, err)
	excused := c.excusedWorks()
	for _, upload := range uploads[c.uploads:] {
		rows, err := upload.Rows()
		require.NoError(c.t, err)
		for _, row := range rows {
			code := row["Submitter Work ID"]
			if !c.withdrawn[code] && !excused[code] {
				require.NotEqual(c.t, c.lastRow[code], row, "%s repeats the last row of %s", upload.Name, code)
			}
			c.lastRow[code], c.withdrawn[code] = row, false
		}
	}
	c.uploads = len(uploads)

	if strings.Contains(r.output, "Cantus has restored it") {
		c.count(restoredFromGit)
	}
	if strings.Contains(r.output, "Error: State does not know") {
		c.count(stoppedByFiles)
	}
	return r
}

// applyAndCommit also keeps the commit at the origin, as a rescue branch does, so
// that no state is lost for good whatever is done to the branch.
func (c *checkout) applyAndCommit(flags ...string) result {
	r := c.apply(flags...)
	c.commit("Record an apply")
	if c.database == "" {
		c.mustGit("push", "-q", "origin", "HEAD:refs/heads/"+c.fresh("kept-"))
	}
	return r
}

var (
	mergeAdvice   = regexp.MustCompile("`cantus state merge (\\w+)`")
	insistAdvice  = regexp.MustCompile("`cantus apply --target (\\S+)`")
	omittedAdvice = regexp.MustCompile(`Work "(W\d+)"`)
)

// putRight does what Cantus advises until it has nothing to say, which must come
// to pass whatever has been done before.
func (c *checkout) putRight() {
	c.mustGit("fetch", "-q", "origin")
	for range 12 {
		r := c.plan("--allow-undo")
		merge, insist := mergeAdvice.FindStringSubmatch(r.output), insistAdvice.FindStringSubmatch(r.output)
		switch {
		case r.isQuiet():
			return
		case merge != nil:
			c.mustCantus("state", "merge", merge[1])
		case r.code == 1:
			omitted := omittedAdvice.FindAllStringSubmatch(r.output, -1)
			require.NotEmpty(c.t, omitted, "the plan fails for no reason that people could have caused")
			for _, match := range omitted {
				c.write(match[1]+".hcl", c.lastDeclared[match[1]])
			}
		case r.code == 0 && insist != nil:
			// A colleague's apply that exactly undid ours looks like another society's rejection.
			require.Zero(c.t, c.apply("--allow-undo", "--target", insist[1]).code)
		default:
			require.Zero(c.t, c.apply("--allow-undo").code)
		}
		c.commit("Follow the advice")
	}
	require.Fail(c.t, "following the advice never ends")
}
