package state

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
)

// walkFields visits each stored field of a shape, and those within it for as
// long as visit returns true.
func walkFields(s *shape, prefix string, visit func(path string, field storedField) bool) {
	for _, field := range s.fields {
		if visit(prefix+field.key, field) && field.shape != nil {
			walkFields(field.shape, prefix+field.key+".", visit)
		}
	}
}

// testdata/v1/fields.txt lists the fields of format 1, and is never regenerated.
func TestNewFieldsAreTagged(t *testing.T) {
	fixture, err := os.ReadFile("testdata/v1/fields.txt")
	require.NoError(t, err)
	released := map[string]bool{}
	for path := range strings.FieldsSeq(string(fixture)) {
		released[path] = true
	}
	walkFields(entryShape, "", func(path string, field storedField) bool {
		if field.since > firstFormat {
			return false
		}
		assert.True(t, released[path], "Format 1 has no field %s, so a released Cantus would drop it. "+
			"Tag %s with `since:\"%d\"` and omitempty, or with `json:\"-\"` if it is not to be stored. Do not edit the fixture.", path, field.Name, latestFormat)
		known := released[path]
		delete(released, path)
		return known
	})
	assert.Empty(t, released, "Released state holds these fields. Keep their JSON keys, without a since tag.")
}

func TestNewFieldsAreLeftOutWhileUnused(t *testing.T) {
	for owner, s := range shapes {
		for _, field := range s.fields {
			leftOut := field.omitZero || field.omitEmpty && field.Type.Kind() != reflect.Struct && field.Type.Kind() != reflect.Array
			assert.True(t, field.since == firstFormat || leftOut,
				"%s.%s would be written into state of format 1. Add omitempty to its json tag, or omitzero if it is a struct.", owner, field.Name)
		}
	}
}

func TestEachFormatHasAMigration(t *testing.T) {
	names, err := migrationNames()
	require.NoError(t, err)
	assert.Len(t, names, latestFormat)
}

func TestFormatIsThatOfTheFieldsInUse(t *testing.T) {
	type leaf struct {
		Old      string
		New      int      `json:"new,omitempty" since:"2"`
		List     []string `json:"list,omitempty" since:"2"`
		Explicit []string `json:"explicit,omitzero" since:"2"`
	}
	type tree struct {
		leaf
		Pointer  *leaf
		Slice    []*leaf
		Map      map[string]leaf
		Children []tree
		Unstored leaf `json:"-"`
	}
	used := leaf{New: 1}
	for want, values := range map[int][]tree{
		1: {{}, {Pointer: &leaf{Old: "x", List: []string{}}}, {Slice: []*leaf{nil}}, {Unstored: used}},
		2: {
			{leaf: used}, {Pointer: &used}, {Slice: []*leaf{{}, &used}}, {Map: map[string]leaf{"a": used}},
			{Children: []tree{{Pointer: &used}}}, {leaf: leaf{Explicit: []string{}}},
		},
	} {
		for _, value := range values {
			assert.Equal(t, want, shapeOf(reflect.TypeFor[tree]()).formatOf(reflect.ValueOf(value)), "%+v", value)
		}
	}
}

// needsFormat2 is an entry that records work A, and uses a field of format 2.
func needsFormat2() Entry {
	entry := created("A")
	entry.Events[0].Simulated = true
	return entry
}

// storedFormat returns the highest version that an older Cantus would find.
func storedFormat(t *testing.T, at place) string {
	if at.isDatabase() {
		return ask(t, at, `SELECT max(version)::text FROM cantus_migrations`)[0]
	}
	files := tree(t, at.path())
	if strings.Contains(files[stateName]+files[journalName], `"format_version":2`) {
		return "2"
	}
	return "1"
}

func TestFormatRisesWhenNeededAndNeverFalls(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.lock(t)
		ledger := writeSample(t, store)
		require.NoError(t, ledger.Clone().Assume(needsFormat2()))
		checkpoint(t, store, ledger)
		assert.Equal(t, "1", storedFormat(t, at))

		write(t, store, ledger, needsFormat2())
		assert.Equal(t, "2", storedFormat(t, at))
		for range 2 {
			ledger = load(t, store, uat)
			write(t, store, ledger, Entry{DropRecords: []string{"A"}})
			checkpoint(t, store, ledger)
			assert.Equal(t, "2", storedFormat(t, at))
		}
		assert.True(t, history(t, store, uat)[2].Simulated)
		if !at.isDatabase() {
			assert.Contains(t, tree(t, at.path(logDir))[logName(4)], `"format_version":2`)
		}

		write(t, store, load(t, store, sandbox), created("B"))
		assert.Equal(t, firstFormat, load(t, store, sandbox).format)
	})
}

func TestFailedAppendLeavesTheTablesAtVersion1(t *testing.T) {
	at := inPostgres(t)
	store := at.lock(t)
	ledger := load(t, store, uat)
	pgtest.Exec(t, string(at), `ALTER TABLE cantus_migrations ADD CHECK (version = 1)`)
	require.ErrorContains(t, store.Append(t.Context(), ledger, needsFormat2()), "violates")
	assert.Empty(t, answers(t, store))
	write(t, store, ledger, created("B"))
	assert.Equal(t, firstFormat, load(t, store, uat).format)
}

func TestMigrateCarriesTheFormat(t *testing.T) {
	for want, entry := range map[string]Entry{"1": created("A"), "2": needsFormat2()} {
		from := inFiles(t).lock(t)
		write(t, from, load(t, from, uat), entry)
		for _, at := range []place{inPostgres(t), inFiles(t)} {
			to := at.lock(t)
			_, err := Migrate(t.Context(), from, to)
			require.NoError(t, err)
			assert.Equal(t, want, storedFormat(t, at))
			from = to
		}
	}
}

const unknownField = `"colour":"red",`

func requireUpgradeAdvice(t *testing.T, err error) {
	t.Helper()
	require.ErrorContains(t, err, `it has a field, "colour", that this Cantus does not know`)
	require.ErrorContains(t, err, upgradeAdvice)
}

// withUnknownField returns a copy of a JSON text for each object in it, with a
// field added to that object.
func withUnknownField(text string) (copies []string) {
	for i := range len(text) {
		if strings.HasPrefix(text[i:], `{"`) {
			copies = append(copies, text[:i+1]+unknownField+text[i+1:])
		}
	}
	return copies
}

func TestUnknownFieldsAreRefusedInEveryLineThatHasAPreamble(t *testing.T) {
	for _, name := range []string{stateName, firstLog, journalName} {
		at := copyOfFixture(t)
		first, rest, _ := strings.Cut(tree(t, at.path())[filepath.ToSlash(name)], "\n")
		for _, line := range withUnknownField(first) {
			at.edit(t, name, func(string) string { return withRightChecksums(line+"\n") + rest })
			requireUpgradeAdvice(t, readEverything(t, at.open(t)))
		}
	}
}

func readEverything(t *testing.T, store Store) error {
	ledger, err := store.Load(t.Context(), uat)
	if err != nil {
		return err
	}
	if _, err := store.History(t.Context(), uat); err != nil {
		return err
	}
	_, err = ledger.Record(fullRecord().Code)
	return err
}

// storeAsIs stores a ledger and its events unchecked, as a later Cantus could.
func storeAsIs(t *testing.T, at place, store Store, rows []row, events ...json.RawMessage) {
	if at.isDatabase() {
		pgtest.Exec(t, string(at), `DELETE FROM cantus_rows; DELETE FROM cantus_events; DELETE FROM cantus_ledgers`)
	} else {
		require.NoError(t, os.RemoveAll(at.path()))
	}
	require.NoError(t, store.(migratable).importScope(t.Context(), &scopeContents{ledger: newLedger(uat, 1, rows), events: events}))
}

func TestUnknownFieldsAreRefusedInEveryRowAndEvent(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.lock(t)
		for r := range writeSample(t, inFiles(t).lock(t)).rows() {
			if r.Key == "NS0002" {
				continue
			}
			for _, body := range withUnknownField(string(r.body)) {
				storeAsIs(t, at, store, []row{{rowID: r.rowID, body: []byte(body)}})
				requireUpgradeAdvice(t, readEverything(t, store))
			}
		}
		event, err := json.Marshal(fullEvent("first"))
		require.NoError(t, err)
		for _, body := range withUnknownField(string(event)) {
			storeAsIs(t, at, store, nil, []byte(body))
			requireUpgradeAdvice(t, readEverything(t, store))
		}
	})
}

func TestUnknownFieldsOutsideWorksAreRefusedOnLoading(t *testing.T) {
	for _, body := range []string{`{%s"code":"A","sent":{}}`, `{"code":"A","ack":{%s"status":""},"sent":{}}`, `{"code":"A","sent":{},"drift":{%s"kind":""}}`} {
		_, err := parseRow(recordRow, fmt.Appendf(nil, body, unknownField))
		assert.True(t, isUnknown(err), body)
	}
}

func TestUnknownFieldsInAWorkAreNeverDropped(t *testing.T) {
	onBothStores(t, func(t *testing.T, at place) {
		store := at.lock(t)
		body := `{"code":"A","sent":{` + unknownField + `"title":"Aurora"}}`
		storeAsIs(t, at, store, []row{{rowID: rowID{recordRow, "A"}, body: []byte(body)}})
		ledger := load(t, store, uat)
		for _, entry := range []Entry{created("A"), {DropRecords: []string{"A"}}, {Intent: &Intent{Records: created("A").Records}}} {
			requireUpgradeAdvice(t, store.Append(t.Context(), ledger, entry))
			requireUpgradeAdvice(t, ledger.Assume(entry))
		}
		write(t, store, ledger, created("B"))
		checkpoint(t, store, ledger)
		summary, _ := load(t, store, uat).Peek("A")
		assert.Contains(t, string(summary.Sent), unknownField)
	})
}

func TestUnknownKindsOfRowAreRefused(t *testing.T) {
	journal, database := halfWay(t), inPostgres(t)
	journal.edit(t, journalName, forging(`"kind":"record"`, `"kind":"song"`))
	writeSample(t, database.lock(t))
	pgtest.Exec(t, string(database), `UPDATE cantus_rows SET kind = 'song' WHERE kind = 'link'`)
	for _, at := range []place{journal, database} {
		_, err := at.open(t).Load(t.Context(), uat)
		require.ErrorContains(t, err, `a kind of row, "song", that this Cantus does not know`)
		require.ErrorContains(t, err, upgradeAdvice)
	}
}
