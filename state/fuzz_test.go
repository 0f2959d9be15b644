package state

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func readerOf(text string) *lineReader {
	return &lineReader{source: strings.NewReader(text), size: int64(len(text)), path: "fuzzed", scope: uat}
}

// fuzzFile gives read each input, and again with its checksums put right, which
// a fuzzer cannot do. What is not refused must be usable and survive a rewrite.
func fuzzFile(f *testing.F, name string, read func(*testing.T, string) (*Ledger, error)) {
	f.Add(tree(f, "testdata/v1", uat.Folder())[name])
	f.Add(tree(f, halfWay(f).path())[name])
	f.Fuzz(func(t *testing.T, text string) {
		for _, text := range []string{text, withRightChecksums(text)} {
			ledger, err := read(t, text)
			if err != nil {
				_, refused := errors.AsType[*fileError](err)
				require.True(t, refused, err)
				continue
			}
			readAll(t, ledger)
			var written bytes.Buffer
			require.NoError(t, writeState(&written, ledger, nil))
			again, err := readStateFile(written.String())
			require.NoError(t, err)
			require.Equal(t, ledger.Fingerprint(), again.Fingerprint())
		}
	})
}

func readAll(t *testing.T, ledger *Ledger) {
	codes := ledger.Codes()
	require.True(t, slices.IsSorted(codes))
	require.Len(t, codes, ledger.Len())
	for _, code := range codes {
		_, found := ledger.Peek(code)
		require.True(t, found)
		_, _ = ledger.Record(code)
	}
	ledger.Links()
	ledger.Submissions()
	ledger.Decision(4711)
	ledger.Intent()
	ledger.Cursor()
}

func readStateFile(text string) (*Ledger, error) {
	r := readerOf(text)
	head, err := r.readHeader()
	if err != nil {
		return nil, err
	}
	return r.readLedger(head)
}

func FuzzStateFile(f *testing.F) {
	fuzzFile(f, stateName, func(_ *testing.T, text string) (*Ledger, error) {
		r := readerOf(text)
		head, err := r.readHeader()
		if err != nil {
			return nil, err
		}
		// The header's count and digest are as hard to guess as a checksum.
		var digest uint32
		head.Rows = 0
		for line := range strings.Lines(text[r.end:]) {
			line = strings.TrimRight(line, "\r\n")
			digest = checksum(digest, []byte(line[max(len(line)-checksumFieldBytes, 0):]))
			head.Rows++
		}
		head.Digest = string(appendHex(nil, digest))
		return r.readLedger(head)
	})
}

func FuzzJournal(f *testing.F) {
	fuzzFile(f, journalName, func(t *testing.T, text string) (*Ledger, error) {
		j, err := readerOf(text).readJournal()
		if err != nil {
			return nil, err
		}
		cut, err := readerOf(text[:j.size]).readJournal()
		require.NoError(t, err)
		require.Equal(t, j, cut, "cutting off a torn line changed the journal")
		ledger := newLedger(uat, 1, nil)
		for _, c := range j.changes {
			ledger.apply(c)
		}
		return ledger, nil
	})
}
