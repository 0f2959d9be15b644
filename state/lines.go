package state

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
)

const (
	// maxLineBytes bounds a line, and so what one entry can hold.
	maxLineBytes = 256 << 20
	blockBytes   = 1 << 20

	checksumPrefix     = `,"crc":"`
	checksumSuffix     = `"}`
	checksumFieldBytes = len(checksumPrefix) + 8 + len(checksumSuffix)
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum continues a CRC-32C.
func checksum(sum uint32, text []byte) uint32 {
	return crc32.Update(sum, castagnoli, text)
}

// appendHex appends a checksum as eight hexadecimal digits.
func appendHex(text []byte, sum uint32) []byte {
	var raw [4]byte
	binary.BigEndian.PutUint32(raw[:], sum)
	return hex.AppendEncode(text, raw[:])
}

// endWithChecksum takes a JSON object without its closing brace. It adds the
// checksum of that text as the last field, closes the object and ends the line.
func endWithChecksum(text []byte) []byte {
	sum := checksum(0, text)
	text = append(text, checksumPrefix...)
	text = appendHex(text, sum)
	return append(text, checksumSuffix+"\n"...)
}

// encodeLine returns the line for a value that is a JSON object.
func encodeLine(value any) ([]byte, error) {
	text, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	line := endWithChecksum(text[:len(text)-1])
	if len(line) > maxLineBytes {
		return nil, fmt.Errorf("one change to state cannot exceed %d MiB", maxLineBytes>>20)
	}
	return line, nil
}

// cutChecksum returns the part of a line before its checksum, and whether they match.
func cutChecksum(line []byte) (content []byte, intact bool) {
	if len(line) < checksumFieldBytes {
		return nil, false
	}
	content = line[:len(line)-checksumFieldBytes]
	want := make([]byte, 0, checksumFieldBytes)
	want = append(want, checksumPrefix...)
	want = appendHex(want, checksum(0, content))
	want = append(want, checksumSuffix...)
	return content, bytes.Equal(want, line[len(content):])
}

// preamble is the first fields of a header and of each line of the journal. It says
// which Cantus can read what follows, and whose state that is.
type preamble struct {
	FormatVersion int   `json:"format_version"`
	Scope         Scope `json:"scope"`
}

// lineReader reads the lines of one of a scope's files. It reads in blocks
// that it never reuses, so that a line can be kept without being copied.
type lineReader struct {
	source io.Reader
	size   int64
	path   string
	scope  Scope

	unread []byte
	atEnd  bool
	// number is that of the last line returned, counting from 1.
	number int
	// end is the offset in the file of what follows that line.
	end int64
	// terminated means that the line had a line ending.
	terminated bool
}

// next returns a line without its line ending, or io.EOF.
func (r *lineReader) next() ([]byte, error) {
	length := bytes.IndexByte(r.unread, '\n') + 1
	for length == 0 && !r.atEnd {
		if err := r.readBlock(); err != nil {
			return nil, err
		}
		length = bytes.IndexByte(r.unread, '\n') + 1
	}
	r.terminated = length > 0
	if !r.terminated {
		length = len(r.unread)
	}
	if length == 0 {
		return nil, io.EOF
	}
	line := r.unread[:length]
	r.unread = r.unread[length:]
	r.end += int64(length)
	r.number++
	if r.number == 1 {
		line = bytes.TrimPrefix(line, []byte("\ufeff"))
	}
	line = bytes.TrimSuffix(line, []byte("\n"))
	return bytes.TrimSuffix(line, []byte("\r")), nil
}

// readBlock reads more of the file, into a new block that starts with the line
// that is not yet complete.
func (r *lineReader) readBlock() error {
	// The four extra bytes are for a byte-order mark and a carriage return.
	const limit = maxLineBytes + 4
	if len(r.unread) >= limit {
		r.number++
		return r.damaged("the line is longer than %d MiB", maxLineBytes>>20)
	}
	// A small file gets a small block, and a long line gets ever larger ones.
	size := int(min(r.size+1, blockBytes))
	size = max(size, 4*len(r.unread))
	block := make([]byte, min(size, limit))
	kept := copy(block, r.unread)
	n, err := io.ReadFull(r.source, block[kept:])
	r.unread = block[:kept+n]
	r.atEnd = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
	if err != nil && !r.atEnd {
		return fmt.Errorf("reading %s: %w", r.path, err)
	}
	return nil
}

// verify returns what precedes the checksum of a line, or says what is wrong.
func (r *lineReader) verify(line []byte) ([]byte, error) {
	if content, intact := cutChecksum(line); intact {
		return content, nil
	}
	for _, marker := range []string{"<<<<<<<", "|||||||", "=======", ">>>>>>>"} {
		if bytes.HasPrefix(line, []byte(marker)) {
			return nil, r.mergedBadly("it has git conflict markers")
		}
	}
	if bytes.HasPrefix(line, []byte("\xff\xfe")) || bytes.HasPrefix(line, []byte("\xfe\xff")) {
		return nil, r.damaged("it was saved as UTF-16, and state is UTF-8")
	}
	return nil, r.damaged("the line does not match its checksum, so it was edited or damaged")
}

// decodeWithPreamble decodes a line that starts with a preamble. It checks the
// version first, because a later format may differ in everything else.
func (r *lineReader) decodeWithPreamble(line []byte, into any) error {
	var found preamble
	preambleErr := json.Unmarshal(line, &found)
	if found.FormatVersion > latestFormat {
		return r.refuse(fmt.Sprintf("it has format_version %d, and this Cantus reads up to %d", found.FormatVersion, latestFormat), upgradeAdvice)
	}
	content, err := r.verify(line)
	if err != nil {
		return err
	}
	if preambleErr != nil {
		return r.damaged("the line is malformed: %v", preambleErr)
	}
	if found.FormatVersion < firstFormat {
		return r.damaged("the line has no format_version, so the one before it is missing")
	}
	if err := decodeStrictly(slices.Concat(content, []byte("}")), into); err != nil {
		return r.unreadable(undecodable("the line", err))
	}
	if found.Scope != r.scope {
		return r.refuse(fmt.Sprintf("it holds the state of %q, not of %s", found.Scope.String(), r.scope),
			"State cannot be copied between environments or accounts: move the folder back, or restore it from git")
	}
	return nil
}

// fileError says why a file cannot be trusted, and what to do about it.
type fileError struct {
	path          string
	line          int
	cause, advice string
	// kind is an error that callers can test for, or nil.
	kind error
}

// ErrDamaged matches the error for a file that is not as Cantus wrote it, as after
// a git merge that was left in conflict or resolved line by line.
var ErrDamaged = errors.New("state is damaged")

func (e *fileError) Unwrap() error { return e.kind }

func (e *fileError) Error() string {
	return fmt.Sprintf("%s:%d: %s. %s. The file was left as it is", e.path, e.line, e.cause, e.advice)
}

func (r *lineReader) refuse(cause, advice string) error {
	return &fileError{path: r.path, line: max(r.number, 1), cause: cause, advice: advice}
}

func (r *lineReader) damaged(format string, args ...any) error {
	return &fileError{path: r.path, line: max(r.number, 1), cause: fmt.Sprintf(format, args...), advice: restoreAdvice(r.scope), kind: ErrDamaged}
}

func (r *lineReader) mergedBadly(sign string) error {
	cause := sign + ": state was changed on two branches"
	return &fileError{path: r.path, line: r.number, cause: cause, advice: "Run `cantus state merge`, which keeps what both sent", kind: ErrDamaged}
}

// unreadable refuses a line whose checksum is right but which cannot be decoded.
func (r *lineReader) unreadable(cause error) error {
	if isUnknown(cause) {
		return r.refuse(cause.Error(), upgradeAdvice)
	}
	return r.damaged("%v", cause)
}

func restoreAdvice(scope Scope) string {
	return fmt.Sprintf("Restore %s from git, or run `cantus state merge` if a merge was resolved by hand (docs/state.md says what to do if there is no good copy)", scope.Folder())
}
