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
	// maxLine bounds a line, and so what one entry can hold.
	maxLine   = 256 << 20
	blockSize = 1 << 20

	sealOpen  = `,"crc":"`
	sealClose = `"}`
	sealLen   = len(sealOpen) + 8 + len(sealClose)
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum continues a CRC-32C.
func checksum(sum uint32, text []byte) uint32 {
	return crc32.Update(sum, castagnoli, text)
}

func appendSum(text []byte, sum uint32) []byte {
	var raw [4]byte
	binary.BigEndian.PutUint32(raw[:], sum)
	return hex.AppendEncode(text, raw[:])
}

// seal closes a JSON object with the checksum of all that precedes it, and
// ends the line.
func seal(open []byte) []byte {
	sum := checksum(0, open)
	return append(appendSum(append(open, sealOpen...), sum), sealClose+"\n"...)
}

// sealObject returns the line for a value that is a JSON object.
func sealObject(value any) ([]byte, error) {
	text, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	line := seal(text[:len(text)-1])
	if len(line) > maxLine {
		return nil, fmt.Errorf("one change to state cannot exceed %d MiB", maxLine>>20)
	}
	return line, nil
}

// unseal returns what precedes the checksum of a line, if that is right.
func unseal(line []byte) (open []byte, ok bool) {
	if len(line) < sealLen {
		return nil, false
	}
	open = line[:len(line)-sealLen]
	want := append(make([]byte, 0, sealLen), sealOpen...)
	want = append(appendSum(want, checksum(0, open)), sealClose...)
	return open, bytes.Equal(want, line[len(open):])
}

// stamp starts every file, and every line of the journal.
type stamp struct {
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
	// number, end and terminated describe the last line returned. end is the
	// offset in the file of what follows it.
	number     int
	end        int64
	terminated bool
}

// next returns a line without its line ending, or io.EOF.
func (r *lineReader) next() ([]byte, error) {
	length := bytes.IndexByte(r.unread, '\n') + 1
	for length == 0 && !r.atEnd {
		if err := r.fill(); err != nil {
			return nil, err
		}
		length = bytes.IndexByte(r.unread, '\n') + 1
	}
	if r.terminated = length > 0; !r.terminated {
		if length = len(r.unread); length == 0 {
			return nil, io.EOF
		}
	}
	line := r.unread[:length]
	r.unread, r.end = r.unread[length:], r.end+int64(length)
	if r.number++; r.number == 1 {
		line = bytes.TrimPrefix(line, []byte("\ufeff"))
	}
	return bytes.TrimSuffix(bytes.TrimSuffix(line, []byte("\n")), []byte("\r")), nil
}

func (r *lineReader) fill() error {
	// The slack is for a byte-order mark and a carriage return.
	const limit = maxLine + 4
	if len(r.unread) >= limit {
		r.number++
		return r.damaged("the line is longer than %d MiB", maxLine>>20)
	}
	block := make([]byte, min(max(int(min(r.size+1, blockSize)), 4*len(r.unread)), limit))
	kept := copy(block, r.unread)
	n, err := io.ReadFull(r.source, block[kept:])
	r.unread = block[:kept+n]
	if r.atEnd = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF); err != nil && !r.atEnd {
		return fmt.Errorf("reading %s: %w", r.path, err)
	}
	return nil
}

// verify returns what precedes the checksum of a line, or says what is wrong.
func (r *lineReader) verify(line []byte) ([]byte, error) {
	if open, ok := unseal(line); ok {
		return open, nil
	}
	for _, marker := range []string{"<<<<<<<", "|||||||", "=======", ">>>>>>>"} {
		if bytes.HasPrefix(line, []byte(marker)) {
			return nil, r.refuse("it has git conflict markers: state was changed on two branches",
				fmt.Sprintf("Take the whole of %s from the branch that applied last, without merging lines, then run cantus plan", scopePath(r.scope)))
		}
	}
	if bytes.HasPrefix(line, []byte("\xff\xfe")) || bytes.HasPrefix(line, []byte("\xfe\xff")) {
		return nil, r.damaged("it was saved as UTF-16, and state is UTF-8")
	}
	return nil, r.damaged("the line does not match its checksum, so it was edited or damaged")
}

// decodeStamped decodes a line that starts with a stamp. The version comes
// first, because a later format may differ in everything else.
func (r *lineReader) decodeStamped(line []byte, into any) error {
	var found stamp
	stampErr := json.Unmarshal(line, &found)
	if found.FormatVersion > latestFormat {
		return r.refuse(fmt.Sprintf("it has format_version %d, and this Cantus reads up to %d", found.FormatVersion, latestFormat), upgradeAdvice)
	}
	open, err := r.verify(line)
	if err != nil {
		return err
	}
	if stampErr != nil {
		return r.damaged("the line is malformed: %v", stampErr)
	}
	if found.FormatVersion < firstFormat {
		return r.damaged("the line has no format_version, so the one before it is missing")
	}
	if err := decodeStrictly(slices.Concat(open, []byte("}")), into); err != nil {
		return r.unreadable(undecodable("the line", err))
	}
	if found.Scope != r.scope {
		return r.refuse(fmt.Sprintf("it holds the state of %q, not of %s", found.Scope.String(), r.scope),
			"State cannot be copied between environments or accounts: move the folder back, or restore it from git")
	}
	return nil
}

// refusal is the error for a file that cannot be trusted.
type refusal struct {
	path          string
	line          int
	cause, wayOut string
}

func (e *refusal) Error() string {
	return fmt.Sprintf("%s:%d: %s. %s. The file was left as it is", e.path, e.line, e.cause, e.wayOut)
}

func (r *lineReader) refuse(cause, wayOut string) error {
	return &refusal{path: r.path, line: max(r.number, 1), cause: cause, wayOut: wayOut}
}

func (r *lineReader) damaged(format string, args ...any) error {
	return r.refuse(fmt.Sprintf(format, args...), restoreAdvice(r.scope))
}

// unreadable refuses a line whose checksum is right but which cannot be decoded.
func (r *lineReader) unreadable(cause error) error {
	if isUnknown(cause) {
		return r.refuse(cause.Error(), upgradeAdvice)
	}
	return r.damaged("%v", cause)
}

func restoreAdvice(scope Scope) string {
	return fmt.Sprintf("Restore %s from git, or delete that folder and rebuild it with an apply (docs/state.md says what is then sent again)", scopePath(scope))
}
