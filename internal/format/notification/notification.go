// Package notification finds the ISWCs that a notification file of the ISWC
// Database mentions. The layouts of those files are not published, so nothing
// else in one is read: it says which works to ask about, and never how they stand.
package notification

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"cantus/internal/format/textfile"
	"cantus/schema"
)

const iswcLength = 11

// archiveMarks begin zip and gzip files, in which no ISWC would be found.
var archiveMarks = []string{"PK\x03\x04", "\x1f\x8b"}

// ReadFiles returns the ISWCs that any of the files mentions, sorted.
func ReadFiles(names []string) ([]schema.ISWC, error) {
	found := map[schema.ISWC]bool{}
	for _, name := range names {
		data, file, err := textfile.Open(name)
		if err != nil {
			return nil, err
		}
		if err := errors.Join(scan(data, found), file.Close()); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return slices.Sorted(maps.Keys(found)), nil
}

// scan adds each T and ten digits whose check digit is right. It asks for no
// boundary on either side, because fixed-width records have none, and it reads
// bytes and not lines, because a JSON file may be one line of any length.
func scan(r io.Reader, found map[schema.ISWC]bool) error {
	in := bufio.NewReader(r)
	head, _ := in.Peek(4) // A failure recurs below.
	if slices.ContainsFunc(archiveMarks, func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }) {
		return errors.New("the file is compressed; unpack it first")
	}
	var candidate []byte
	for {
		b, err := in.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case b == 'T' || b == 't':
			candidate = append(candidate[:0], b)
		case b == 0 || b == '-' || b == '.' || b == ' ':
			// These are the other half of a UTF-16 character, and an ISWC's punctuation.
		case len(candidate) > 0 && '0' <= b && b <= '9':
			candidate = append(candidate, b)
		default:
			candidate = candidate[:0]
		}
		if len(candidate) == iswcLength {
			if iswc, err := schema.ParseISWC(string(candidate)); err == nil {
				found[iswc] = true
			}
			candidate = candidate[:0]
		}
	}
}
