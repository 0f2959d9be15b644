package state

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/schema"
)

// benchEntry records works from first on, in 400 to 900 bytes each.
func benchEntry(first, works int) (entry Entry) {
	for n := first; n < first+works; n++ {
		r := record(fmt.Sprintf("NS%07d", n), fmt.Sprint("Northern Lights, cue ", n))
		r.ISWC = schema.ISWC(fmt.Sprintf("T%010d", n))
		for range 2 + n%5 {
			party := &schema.Party{FirstName: "Ada", LastName: "Roy", IPI: "00000000199", Society: "101"}
			r.Sent.Writers = append(r.Sent.Writers, schema.Writer{Party: party, Role: "CA", Share: 125_000})
		}
		entry.Records = append(entry.Records, r)
	}
	return entry
}

func BenchmarkStore(b *testing.B) {
	for _, size := range []struct {
		store string
		at    func(testing.TB) place
		works int
	}{
		{"files", inFiles, 1000}, {"files", inFiles, 100_000}, {"files", inFiles, 1_000_000},
		{"postgres", inPostgres, 1000}, {"postgres", inPostgres, 100_000},
	} {
		b.Run(fmt.Sprint(size.store, "/", size.works), func(b *testing.B) {
			store := size.at(b).lock(b)
			ledger := load(b, store, uat)
			for first := 0; first < size.works; first += 1000 {
				write(b, store, ledger, benchEntry(first, 1000))
				if first%100_000 == 99_000 {
					checkpoint(b, store, ledger)
					ledger = load(b, store, uat)
				}
			}
			checkpoint(b, store, ledger)
			benchmarkOperations(b, store)
		})
	}
}

func benchmarkOperations(b *testing.B, store Store) {
	run := func(name string, operation func(*testing.B)) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				operation(b)
			}
		})
	}
	run("Load", func(b *testing.B) { load(b, store, uat) })

	ledger := load(b, store, uat)
	codes, batch := ledger.Codes(), benchEntry(0, 100)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(codes), func(i, j int) { codes[i], codes[j] = codes[j], codes[i] })
	run("PeekAll", func(b *testing.B) {
		for _, code := range codes {
			if _, ok := ledger.Peek(code); !ok {
				require.Fail(b, "no record", code)
			}
		}
	})
	run("Fingerprint", func(*testing.B) { ledger.Fingerprint() })
	run("Append100", func(b *testing.B) { write(b, store, ledger, batch) })
	checkpoint(b, store, ledger)
	run("AppendAndCheckpoint", func(b *testing.B) {
		write(b, store, ledger, batch)
		checkpoint(b, store, ledger)
	})
}
