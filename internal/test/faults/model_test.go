package faults

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// TestModel applies random edits under random faults, runs again with none,
// and checks that the registries hold what the catalogue says, once.
func TestModel(t *testing.T) {
	t.Setenv("PATH", "") // Without git, a command is several times quicker.
	root, counts := memoryDir(t), map[string]int{}
	rapid.Check(t, func(t *rapid.T) {
		dir, err := os.MkdirTemp(root, "")
		require.NoError(t, err)
		defer os.RemoveAll(dir)
		s := &sequence{world: newWorld(t, dir), draw: t, counts: counts}
		s.drawConditions()
		s.drawSociety()
		s.play()
		s.recover()
		s.verify()
		s.verifyStandings()
		s.countWorks()
		s.countQuestions()
	})

	names := slices.Concat([]string{"sequence"}, workKinds(), conditionNames(), answerNames(), faultNames(), societyNames())
	for _, e := range edits() {
		names = append(names, e.name)
	}
	for _, c := range commands() {
		names = append(names, c.name)
	}
	for _, d := range disputes() {
		names = append(names, d.name)
	}
	var table strings.Builder
	for _, name := range names {
		fmt.Fprintf(&table, "\n%7d  %s", counts[name], name)
		if counts["sequence"] >= defaultChecks {
			assert.Positive(t, counts[name], "never exercised: %s", name)
		}
	}
	t.Log(table.String())
}

// memoryDir returns a folder in which syncing costs nothing, if there is one.
func memoryDir(t *testing.T) string {
	dir, err := os.MkdirTemp("/dev/shm", "cantus-")
	if err != nil {
		return t.TempDir()
	}
	t.Cleanup(func() { assert.NoError(t, os.RemoveAll(dir)) })
	return dir
}

// sequence is one run of the model.
type sequence struct {
	*world
	societies
	draw   *rapid.T
	counts map[string]int

	// lag is how long the registry's searches take to show a write, and mustWait
	// means that they cannot be believed at once.
	lag      time.Duration
	mustWait bool
	// lostItem means that a search has left out a work, which a drift check takes for deleted.
	lostItem bool
	// allowed lists, by kind of drift, the codes of the works that it has happened to.
	allowed map[string][]string
}

// dice is a source of even chances. Rapid's own draws favour small values.
func (s *sequence) dice() *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(s.draw, "dice"), rapid.Uint64().Draw(s.draw, "dice")))
}

func (s *sequence) play() {
	s.batchSize = rapid.SampledFrom([]int{2, 3, 4, 1}).Draw(s.draw, "batch_size")
	s.rowsPerFile = rapid.SampledFrom([]int{100, 3}).Draw(s.draw, "rows_per_file")
	s.requestsPerMinute = rapid.SampledFrom([]int{10, 3}).Draw(s.draw, "requests_per_minute")
	for range rapid.IntRange(2, 5).Draw(s.draw, "works") {
		s.create()
	}
	if rapid.IntRange(0, 2).Draw(s.draw, "start") < 2 {
		s.apply()
	}
	for range rapid.IntRange(2, 5).Draw(s.draw, "rounds") {
		dice := s.dice()
		for range rapid.IntRange(2, 5).Draw(s.draw, "edits") {
			if e := pick(dice, weightedEdits()); e.make(s) {
				s.t.Logf("edit: %s", e.name)
				s.counts[e.name]++
				s.meddled = s.meddled || strings.HasPrefix(e.name, "another society")
			}
		}
		c := commands()[0]
		if dice.IntN(2) == 0 {
			c = pick(dice, commands())
		}
		s.counts[c.name]++
		c.run(s, dice)
		s.pause()
		if dice.IntN(2) == 0 {
			s.acknowledge(dice)
		}
		if dice.IntN(14) == 0 {
			s.dispute(pick(dice, disputes()), dice)
		}
	}
}

func pick[T any](dice *rand.Rand, items []T) T { return items[dice.IntN(len(items))] }

// stormy runs a command under a few kinds of fault. With all kinds at once, it
// would seldom get far.
func (s *sequence) stormy(dice *rand.Rand, args ...string) result {
	storm := &storm{world: s.world, random: dice, chance: pick(dice, []float64{0.08, 0.2, 0.5})}
	storm.struck = func(fault string) {
		s.counts[fault]++
		s.lostItem = s.lostItem || fault == searchItemMissing
	}
	weighted := append(faultNames(), itemMissing, itemMissing, itemMissing) // It seldom has a chance.
	for range 1 + dice.IntN(5) {
		storm.faults = append(storm.faults, pick(dice, weighted))
	}
	s.addSocietyFaults(storm)
	r := storm.run(args...)
	s.verifyClaims(r.output)
	s.verifyMoves()
	return r
}

type command struct {
	name string
	run  func(*sequence, *rand.Rand)
}

func commands() []command {
	just := func(args ...string) command {
		return command{strings.Join(args, " "), func(s *sequence, dice *rand.Rand) { s.stormy(dice, args...) }}
	}
	return []command{
		just("apply", "--auto-approve"),
		just("apply", "--auto-approve", "--refresh", "changed"),
		just("apply", "--auto-approve", "--refresh", "none"),
		just("drift"),
		just("drift", "--max-requests", "1"),
		just("status"),
		{"apply a saved plan", (*sequence).applySaved},
	}
}

// applySaved applies a saved plan, and if that failed tries the same file again.
func (s *sequence) applySaved(dice *rand.Rand) {
	file := filepath.Join(s.dir, "next.plan")
	if s.stormy(dice, "plan", "--out", file).code == 0 && s.stormy(dice, "apply", file).code != 0 {
		s.stormy(dice, "apply", file)
	}
}

// recover is what docs/recovery.md tells the user to do.
func (s *sequence) recover() {
	uploads, err := s.registry.Uploads()
	require.NoError(s.t, err)
	if slices.ContainsFunc(uploads, failed) {
		s.succeed("status")
	}
	if s.mustWait {
		s.waitForSearches()
	}
	s.finishMoves()
	output := s.succeed("apply", "--auto-approve", "--refresh", "all")
	s.verifyClaims(output)
	if s.mustWait || strings.Contains(output, "Not yet confirmed") {
		s.waitForSearches()
	}
	if strings.Contains(output, "Not yet confirmed") {
		s.succeed("apply", "--auto-approve", "--refresh", "all")
	}
	// A work that returns to a declared ISWC which has been merged away is
	// registered first, and that merge is then drift like any other.
	if len(s.declared(func(x *work) bool { return x.iswc != "" && x.mergedByOthers && s.deletions[x.code] > 0 })) > 0 {
		s.succeed("apply", "--auto-approve", "--refresh", "all")
	}
	s.insist()
}

func workKinds() []string {
	return []string{"derived work", "work on a split", "declared ISWC", "SOCAN-only work"}
}

func (s *sequence) countWorks() {
	s.counts["sequence"]++
	for _, x := range s.works {
		for i, is := range []bool{x.source != nil, x.onSplit, x.iswc != "", x.socanOnly} {
			if is {
				s.counts[workKinds()[i]]++
			}
		}
	}
}
