package simulator_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"cantus/internal/simulator"
	"cantus/internal/simulator/checkdigit"
)

const search = "GET /iswc/searchByIswc?iswc=" + unseen

func dataFile(t testing.TB) string { return filepath.Join(t.TempDir(), "scratch", "simulator.db") }

func TestGateway(t *testing.T) {
	r := start(t, simulator.Options{Key: "key", RequestsPerMinute: 2, MonthlyQuota: 3, MaxBatch: 1})
	assert.Equal(t, 401, r.do(search, "", "Ocp-Apim-Subscription-Key", "wrong").status)

	r.must(413, "POST /iswc/searchByIswc/batch", `[{"iswc":"`+unseen+`"},{"iswc":"`+unseen+`"}]`)
	r.now = r.now.Add(20500 * time.Millisecond)
	r.must(404, search, "")
	assert.Equal(t, "40", r.must(429, search, "").header.Get("Retry-After"))
	r.now = r.now.Add(39500 * time.Millisecond)
	r.must(404, search, "")

	assert.Equal(t, "3540", r.must(403, search, "").header.Get("Retry-After"))
	r.now = r.now.Add(3540 * time.Second)
	r.must(404, search, "")

	assert.JSONEq(t, `{"GET /iswc/searchByIswc":6,"POST /iswc/searchByIswc/batch":1}`, r.must(200, "GET /simulator/counts", "").body)
	assert.JSONEq(t, `{"time":"2026-03-31T23:00:00Z","method":"POST","path":"/iswc/searchByIswc/batch","status":413,"items":2}`,
		r.must(200, "GET /simulator/requests", "").get("1"))
	r.must(204, "DELETE /simulator/requests", "")
	assert.Empty(t, r.Requests())
}

func TestFileIsMadeByFirstWriteAndShared(t *testing.T) {
	options := simulator.Options{Path: dataFile(t), RequestsPerMinute: 4}
	first := start(t, options)
	first.must(404, search, "")
	first.status(first.token(), `"TYPE":"L"`)
	first.must(200, "GET /simulator/uploads", "")
	assert.NoDirExists(t, filepath.Dir(options.Path))

	iswc := first.add("A", "Aurora", ada)
	second := start(t, options)
	assert.Equal(t, iswc, second.add("B", "Aurora", ada))
	assert.Equal(t, `["A","B"]`, first.held("A", "works.#.workcode"))
	second.must(429, search, "")
}

func TestDamagedFileIsReported(t *testing.T) {
	path := filepath.Join(t.TempDir(), "simulator.db")
	require.NoError(t, os.WriteFile(path, []byte("not a database"), 0o600))
	assert.Contains(t, start(t, simulator.Options{Path: path}).must(500, search, "").get("message"), "simulator.db")
}

func TestConcurrentServersShareAFile(t *testing.T) {
	options := simulator.Options{Path: dataFile(t), RequestsPerMinute: 100}
	var clients errgroup.Group
	for s := range 2 {
		server := httptest.NewServer(simulator.New(options))
		t.Cleanup(server.Close)
		for c := range 5 {
			request, err := http.NewRequestWithContext(t.Context(), http.MethodPost, server.URL+"/submission",
				strings.NewReader(work(fmt.Sprint(s, c), "Aurora", ada)))
			require.NoError(t, err)
			request.Header = http.Header{"Ocp-Apim-Subscription-Key": {"key"}, "Content-Type": {"application/json"}}
			clients.Go(func() error {
				reply, err := server.Client().Do(request)
				if err != nil {
					return err
				}
				return reply.Body.Close()
			})
		}
	}
	require.NoError(t, clients.Wait())
	held, err := simulator.New(options).Submissions("101")
	require.NoError(t, err)
	require.Len(t, held, 10)
	for _, registration := range held {
		assert.Equal(t, held[0].ISWC, registration.ISWC)
	}
}

func cues(n int) simulator.Seed {
	var seed simulator.Seed
	for i := range n {
		seed.Submissions = append(seed.Submissions, simulator.SeedSubmission{
			Agency: "101", ISWC: checkdigit.ISWC(uint64(i+1) * 7919),
			Submission: json.RawMessage(work(fmt.Sprint("S", i), fmt.Sprint("Cue ", i), ada+","+ben+","+north)),
		})
	}
	return seed
}

func TestSeed(t *testing.T) {
	path, seed := dataFile(t), cues(1001)
	r := start(t, simulator.Options{Path: path, StrictISWCs: true})
	last := seed.Submissions[1000].ISWC
	seed.Files = []simulator.SeedFile{{Member: "9999999", Name: "old.xlsx", Code: "cw000001z99.xlsx", Status: 1020}}

	seed.Merges = []simulator.SeedMerge{{Duplicate: last, Preferred: "T1"}}
	require.ErrorContains(t, r.Seed(seed), `"T1"`)
	assert.NoFileExists(t, path)

	seed.Merges[0].Preferred = unseen
	require.NoError(t, r.Seed(seed))
	assert.Equal(t, last, r.held("S1000", "iswc"))
	assert.Equal(t, unseen, r.add("B", "Cue 1000", ada+","+ben), "a match follows the merge")

	token := r.token()
	assert.Equal(t, "ACCEPTED: 9999999 - cw000002z99.xlsx", r.upload(token, "new.xlsx", contact("E"), []byte("x")).body)
	assert.Equal(t, "[1020,1]", r.status(token, `"TYPE":"L"`).get("fileListResponse.#.Status"))
}

// BenchmarkAddBatch shows that a request's cost hardly depends on the number of stored works.
func BenchmarkAddBatch(b *testing.B) {
	for _, stored := range []int{1000, 100_000} {
		b.Run(fmt.Sprint(stored), func(b *testing.B) {
			r := start(b, simulator.Options{Path: dataFile(b)})
			require.NoError(b, r.Seed(cues(stored)))
			items, n := make([]string, 100), 0
			for b.Loop() {
				for i := range items {
					n++
					items[i] = fmt.Sprintf(`{"submissionId":%d,"submission":%s}`, i, work(fmt.Sprint("N", n), fmt.Sprint("New ", n), ada+","+ben))
				}
				r.must(207, "POST /submission/batch", "["+strings.Join(items, ",")+"]")
			}
		})
	}
}
