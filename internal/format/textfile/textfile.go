// Package textfile reads the lines of a text file in whatever encoding and with
// whatever line ends it was saved.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strings"
	"unicode"

	"golang.org/x/text/encoding"
	"golang.org/x/text/unicode/norm"
)

// The limits leave room for a million works with all their sub-publishers.
const (
	MaxSize = 16 << 30
	MaxLine = 1 << 20
)

// Open opens a file that can be read more than once and is within [MaxSize].
func Open(path string) (*io.SectionReader, io.Closer, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, nil, err
	case !info.Mode().IsRegular():
		return nil, nil, fmt.Errorf("%s is a folder or a pipe, not a file", path)
	case info.Size() > MaxSize:
		return nil, nil, fmt.Errorf("%s is larger than the limit of %d GiB; split it", path, MaxSize>>30)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	return io.NewSectionReader(file, 0, info.Size()), file, nil
}

// Text is a text file whose encoding is known.
type Text struct {
	// Assumed says, for a file that does not show its encoding, which was
	// taken and how a word then reads. It is otherwise empty.
	Assumed string

	data     *io.SectionReader
	encoding encoding.Encoding
}

// Lines yields each line without its line end, which is LF, CRLF or CR.
func (t *Text) Lines() iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		var r io.Reader = io.NewSectionReader(t.data, 0, t.data.Size())
		if t.encoding != nil {
			r = t.encoding.NewDecoder().Reader(r)
		}
		lines := newScanner(r)
		n := 1
		for ; lines.Scan(); n++ {
			// Joined files have marks in the middle, and DOS ends a file with Ctrl-Z.
			if !yield(strings.TrimSuffix(strings.TrimPrefix(lines.Text(), "\ufeff"), "\x1a"), nil) {
				return
			}
		}
		if err := lines.Err(); err != nil {
			yield("", lineError(n, err))
		}
	}
}

func lineError(n int, err error) error {
	if errors.Is(err, bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than the limit of %d MiB", n, MaxLine>>20)
	}
	return fmt.Errorf("line %d: %w", n, err)
}

func newScanner(r io.Reader) *bufio.Scanner {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 64<<10), MaxLine)
	lines.Split(splitLines)
	return lines
}

func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	if end < 0 {
		return bufio.ScanLines(data, atEOF)
	}
	// A file converted twice ends its lines in CR CR LF.
	for _, ending := range []string{"\n", "\r\n", "\r\r\n"} {
		switch rest := data[end:]; {
		case bytes.HasPrefix(rest, []byte(ending)):
			return end + len(ending), data[:end], nil
		case !atEOF && bytes.HasPrefix([]byte(ending), rest):
			return 0, nil, nil
		}
	}
	return end + 1, data[:end], nil
}

// Clean returns a value as a catalogue holds it: in Unicode's composed form,
// without space round it, and with a space for each run of line breaks or tabs.
func Clean(value string) string {
	value = strings.TrimFunc(value, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || r == '\u200b' || r == '\ufeff' || unicode.Is(unicode.Bidi_Control, r)
	})
	if strings.ContainsFunc(value, isBreak) {
		value = strings.Join(strings.Fields(strings.Join(strings.FieldsFunc(value, isBreak), " ")), " ")
	}
	return norm.NFC.String(strings.ReplaceAll(value, "\u00a0", " "))
}

func isBreak(r rune) bool { return unicode.IsControl(r) || r == '\u2028' || r == '\u2029' }
