package state

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var firstLog = filepath.Join(logDir, logName(1))

func replacing(old, with string) func(string) string {
	return func(text string) string { return strings.Replace(text, old, with, 1) }
}

// lines keeps the lines with these numbers, in this order.
func lines(numbers ...int) func(string) string {
	return func(text string) (kept string) {
		for _, n := range numbers {
			kept += strings.SplitAfter(text, "\n")[n-1]
		}
		return kept
	}
}

// withRightChecksums puts right the checksum of every line that has one.
func withRightChecksums(text string) string {
	all := strings.SplitAfter(text, "\n")
	for i, line := range all {
		if end := strings.LastIndex(line, checksumPrefix); end >= 0 {
			all[i] = string(endWithChecksum([]byte(line[:end])))
		}
	}
	return strings.Join(all, "")
}

func forging(old, with string) func(string) string {
	return func(text string) string { return withRightChecksums(replacing(old, with)(text)) }
}

func TestDamageIsRefused(t *testing.T) {
	const restore = "from git"
	conflict := replacing("\n", "\n<<<<<<< HEAD\n")
	newer := replacing(`"format_version":1`, `"format_version":99`)
	foreign := forging(`"uat"`, `"production"`)
	for _, tc := range []struct {
		file          string
		damage        func(string) string
		line          int
		cause, advice string
	}{
		{stateName, replacing("Title of B", "Title of b"), 3, "checksum", restore},
		{stateName, replacing(`"serial":3`, `"serial":4`), 1, "checksum", restore},
		{stateName, func(s string) string { return s[:len(s)-9] }, 4, "checksum", restore},
		{stateName, lines(1, 2, 4), 3, "counts 3 rows and the file has 2", restore},
		{stateName, lines(2, 3, 4), 1, "no format_version", restore},
		{stateName, lines(1, 3, 2, 4), 3, "out of order", restore},
		{stateName, lines(1, 2, 2, 4), 3, "repeated", restore},
		{stateName, lines(), 1, "empty", restore},
		{stateName, forging("Title of B", "Another"), 1, "mixes two versions", restore},
		{stateName, forging(`{"record"`, `{"song"`), 2, `a kind of row, "song"`, "Upgrade Cantus"},
		{stateName, forging(`"sent"`, `"seen"`), 2, "record is malformed", restore},
		{stateName, forging(`"rows":3`, `"rows":-3`), 1, "impossible", restore},
		{stateName, forging(`"rows":3`, `"rows":9000000000000`), 4, "the file has 3", restore},
		{stateName, replacing("{", "\xff\xfe{\x00"), 1, "UTF-16", restore},
		{stateName, replacing("{", "<<<<<<< HEAD\n{"), 1, "conflict markers", "cantus state merge"},
		{stateName, conflict, 2, "conflict markers", "cantus state merge"},
		{stateName, newer, 1, "format_version 99", "Upgrade Cantus"},
		{stateName, foreign, 1, `"iswc/production/101", not of iswc/uat/101`, restore},

		{journalName, replacing("Title of E", "Title of e"), 2, "checksum", restore},
		{journalName, replacing("Title of F", "Title of f"), 3, "checksum", restore},
		{journalName, replacing("Title of E", "\x00\x00"), 2, "checksum", restore},
		{journalName, lines(1, 3), 2, "entry 6 does not follow entry 4", restore},
		{journalName, lines(2, 3), 1, "starts at entry 5", "move the journal away"},
		{journalName, conflict, 2, "conflict markers", "cantus state merge"},
		{journalName, newer, 1, "format_version 99", "Upgrade Cantus"},
		{journalName, func(s string) string { return s + `{"format_version":98}` }, 4, "format_version 98", "Upgrade Cantus"},
		{journalName, foreign, 1, "iswc/production/101", restore},

		{firstLog, replacing(`"answer":"B"`, `"answer":"b"`), 3, "checksum", restore},
		{firstLog, lines(1, 2, 3), 3, "missing", restore},
		{firstLog, conflict, 2, "conflict markers", "cantus state merge"},
		{firstLog, newer, 1, "format_version 99", "Upgrade Cantus"},
		{firstLog, foreign, 1, "iswc/production/101", restore},
	} {
		t.Run(tc.file+" "+tc.cause, func(t *testing.T) {
			at := halfWay(t)
			at.edit(t, tc.file, tc.damage)
			damaged := tree(t, at.path())
			_, err := at.lock(t).Load(t.Context(), uat)
			if tc.file == firstLog {
				require.NoError(t, err)
				_, err = at.open(t).History(t.Context(), uat)
			}
			require.ErrorContains(t, err, fmt.Sprintf("%s:%d: ", filepath.Join(uat.Folder(), tc.file), tc.line))
			require.ErrorContains(t, err, tc.cause)
			require.ErrorContains(t, err, tc.advice)
			assert.Equal(t, damaged, tree(t, at.path()))
		})
	}
}

// A pull can bring a colleague's state file over an interrupted run's journal.
func TestJournalOfAnotherStateIsRefused(t *testing.T) {
	for _, codes := range []string{"XYZ", "ABCXYZ", "ABCDEFG", "AB"} {
		theirs := inFiles(t)
		store := theirs.lock(t)
		ledger := load(t, store, uat)
		for _, code := range codes {
			write(t, store, ledger, created(string(code)))
		}
		checkpoint(t, store, ledger)

		at := halfWay(t)
		at.edit(t, stateName, func(string) string { return tree(t, theirs.path())[stateName] })
		_, err := at.open(t).Load(t.Context(), uat)
		require.ErrorContains(t, err, "does not continue this state.jsonl", codes)
	}
}

func TestLogWithoutItsStateIsRefused(t *testing.T) {
	at := halfWay(t)
	require.NoError(t, os.Remove(at.path(stateName)))
	require.NoError(t, os.Remove(at.path(journalName)))
	_, err := at.open(t).Load(t.Context(), uat)
	require.ErrorContains(t, err, "state.jsonl is missing or older")
}

func TestEndlessLineIsRefused(t *testing.T) {
	at := halfWay(t)
	require.NoError(t, os.Truncate(at.path(stateName), maxLineBytes+blockBytes))
	_, err := at.open(t).Load(t.Context(), uat)
	require.ErrorContains(t, err, "state.jsonl:5: the line is longer than 256 MiB")
}

func TestLinesLongerThanABlock(t *testing.T) {
	at := halfWay(t)
	store := at.lock(t)
	ledger := load(t, store, uat)
	write(t, store, ledger, Entry{Records: []Record{record("B", strings.Repeat("la", 2*blockBytes))}}, created("G"))
	assert.Equal(t, ledger.Fingerprint(), load(t, store, uat).Fingerprint())
	checkpoint(t, store, ledger)
	assert.Equal(t, ledger.Fingerprint(), load(t, store, uat).Fingerprint())
}

func TestWindowsTextReadsTheSame(t *testing.T) {
	at := copyOfFixture(t)
	for _, name := range []string{stateName, journalName, firstLog} {
		at.edit(t, name, func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") })
	}
	store := at.lock(t)
	assertSample(t, store)
	write(t, store, load(t, store, uat), created("third"))
	assert.Equal(t, "firstsecondthird", answers(t, store))
}

func TestOneChangedWorkIsTwoChangedLines(t *testing.T) {
	at := halfWay(t)
	store := at.lock(t)
	ledger := load(t, store, uat)
	checkpoint(t, store, ledger)
	before := tree(t, at.path())
	checkpoint(t, store, ledger)
	assert.Equal(t, before, tree(t, at.path()))

	write(t, store, ledger, Entry{Records: []Record{record("C", "Retitled")}})
	assert.Equal(t, before[stateName], tree(t, at.path())[stateName])
	checkpoint(t, store, ledger)
	after := tree(t, at.path())
	assert.Equal(t, []string{"log/000000000001.jsonl", "log/000000000004.jsonl", stateName}, slices.Sorted(maps.Keys(after)))
	assert.Equal(t, lines(2, 3, 5, 6, 7)(before[stateName]), lines(2, 3, 5, 6, 7)(after[stateName]))
	assert.Contains(t, lines(4)(after[stateName]), `"title":"Retitled"`)
}

func TestScopesOverlooksStrayFiles(t *testing.T) {
	at := halfWay(t)
	for _, name := range []string{"README", "iswc/uat-102"} {
		require.NoError(t, os.WriteFile(filepath.Join(string(at), stateDir, name), nil, 0o666))
	}
	require.NoError(t, os.WriteFile(at.path(logDir, ".DS_Store"), nil, 0o666))
	store := at.open(t)
	scopes, err := store.Scopes(t.Context())
	require.NoError(t, err)
	assert.Equal(t, []Scope{uat}, scopes)
	assert.Equal(t, "ABCDEF", answers(t, store))
}

// useEverything returns the first error in using every file of a store.
func useEverything(t *testing.T, store Store) error {
	ledger := newLedger(uat, 0, nil)
	for _, step := range []func() error{
		func() error { return store.Lock(t.Context(), ada) },
		func() (err error) { ledger, err = store.Load(t.Context(), uat); return err },
		func() error { _, err := store.History(t.Context(), uat); return err },
		func() error { return store.Append(t.Context(), ledger, created("G")) },
		func() error { _, err := store.File(t.Context(), uat, fullSubmission().Name); return err },
		func() error { return store.PutFile(t.Context(), uat, "new.xlsx", nil) },
		func() error { return store.Checkpoint(t.Context(), ledger) },
	} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func TestSymbolicLinksAreRefused(t *testing.T) {
	names := []string{stateDir, stateDir + "/iswc", scratchDir, scratchDir + "/" + lockName, scratchDir + "/.gitignore"}
	for _, name := range []string{"", stateName, journalName, logDir, firstLog, workbooksDir, workbooksDir + "/" + fullSubmission().Name} {
		names = append(names, filepath.Join(uat.Folder(), name))
	}
	for _, name := range names {
		for _, inside := range []bool{false, true} {
			t.Run(fmt.Sprint(name, " ", inside), func(t *testing.T) {
				at, away := copyOfFixture(t), t.TempDir()
				require.NoError(t, at.lock(t).Close())
				if inside {
					away = filepath.Join(string(at), "works")
					require.NoError(t, os.Mkdir(away, 0o777))
				}
				link, target := filepath.Join(string(at), name), filepath.Join(away, "target")
				require.NoError(t, os.Rename(link, target))
				relative, err := filepath.Rel(filepath.Dir(link), target)
				require.NoError(t, err)
				if err := os.Symlink(relative, link); err != nil {
					t.Skipf("cannot make a symbolic link: %v", err)
				}
				before := tree(t, away)
				require.ErrorContains(t, useEverything(t, at.open(t)), filepath.FromSlash(name)+" is a symbolic link")
				assert.Equal(t, before, tree(t, away))
			})
		}
	}
}

func TestScratchDir(t *testing.T) {
	catalog := t.TempDir()
	dir, err := ScratchDir(catalog)
	require.NoError(t, err)
	assert.Equal(t, filepath.Join(catalog, ".cantus"), dir)
	assert.Equal(t, map[string]string{".cantus/.gitignore": "*\n"}, tree(t, catalog))

	require.NoError(t, os.Mkdir(filepath.Join(dir, "simulator"), 0o777))
	if err := os.Symlink(t.TempDir(), filepath.Join(dir, "simulator", "records")); err != nil {
		t.Skipf("cannot make a symbolic link: %v", err)
	}
	_, err = ScratchDir(catalog)
	require.ErrorContains(t, err, "records is a symbolic link")
}

func TestForceUnlockSparesALiveProcess(t *testing.T) {
	at := inFiles(t)
	at.lockElsewhere(t)
	store := at.open(t)
	_, err := store.ForceUnlock(t.Context())
	require.ErrorContains(t, err, ada.String()+", which is still running")
	require.ErrorContains(t, store.Lock(t.Context(), ada), ada.String())
}

func TestDamagedScratchCountsAsEmpty(t *testing.T) {
	at := inFiles(t)
	store := at.lock(t)
	for name, content := range map[string]string{windowName(uat): `["2026-03-04T12:00:00Z",7]`, holderName: `{"user":"\u001b[2J"}`} {
		require.NoError(t, os.WriteFile(filepath.Join(string(at), scratchDir, name), []byte(content), 0o666))
	}
	assert.Equal(t, []time.Time{noon}, window(t, store, uat, noon))
	require.EqualError(t, at.open(t).Lock(t.Context(), ada), "state is locked by another process")
}
