package textfile

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// byteOrderMarks are the byte-order marks of the wide encodings, longest first.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM)},
	{"\xff\xfe", utf.UTF16(utf.LittleEndian, utf.ExpectBOM)},
	{"\xfe\xff", utf.UTF16(utf.BigEndian, utf.ExpectBOM)},
}

// Decode works out how a file is encoded. A byte-order mark decides; then the
// encoding that the user named, if any; then the bytes themselves.
func Decode(data *io.SectionReader, named string) (*Text, error) {
	text := &Text{data: data}
	head, err := io.ReadAll(io.NewSectionReader(data, 0, 1024))
	if err != nil {
		return nil, err
	}
	for _, m := range byteOrderMarks {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			text.encoding = m.encoding
			return text, nil
		}
	}
	hasUTF8Mark := bytes.HasPrefix(head, []byte("\ufeff"))
	if named != "" && !hasUTF8Mark {
		text.encoding, err = encodingByName(named)
		if err != nil || text.encoding != utf.UTF8 {
			return text, err
		}
		return text, text.chooseUTF8OrWindows(true)
	}
	text.encoding = unmarkedUTF16(head)
	if text.encoding != nil {
		return text, nil
	}
	return text, text.chooseUTF8OrWindows(hasUTF8Mark)
}

func encodingByName(name string) (encoding.Encoding, error) {
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", "")} {
		if e, err := htmlindex.Get(spelling); err == nil {
			return e, nil
		}
		if e, err := ianaindex.IANA.Encoding(spelling); err == nil && e != nil {
			return e, nil
		}
	}
	return nil, fmt.Errorf("%q is not an encoding that Cantus knows; try utf-8, utf-16le, windows-1252, macintosh or cp850", name)
}

// unmarkedUTF16 recognises UTF-16 that has no byte-order mark, by the zero byte
// beside each Latin letter. It returns nil for anything else.
func unmarkedUTF16(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/4 && zeros[0] < zeros[1]/8+1:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	case zeros[0] > len(head)/4 && zeros[1] < zeros[0]/8+1:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	}
	return nil
}

// chooseUTF8OrWindows reads the whole file, since its only accent may be in the last
// line. A file that is not UTF-8 is taken for Windows-1252 only if its words then
// look western European, and nothing else in it shows that it is meant to be UTF-8.
func (t *Text) chooseUTF8OrWindows(claimsUTF8 bool) error {
	lines := newScanner(io.NewSectionReader(t.data, 0, t.data.Size()))
	n := 1
	firstNonUTF8Line := 0
	for ; lines.Scan(); n++ {
		line := lines.Bytes()
		switch {
		case bytes.IndexByte(line, 0) >= 0:
			return fmt.Errorf("line %d holds a NUL byte, so the file is damaged, or is not a text file or an xlsx workbook", n)
		case utf8.Valid(line):
			claimsUTF8 = claimsUTF8 || utf8.RuneCount(line) < len(line)
		default:
			claimsUTF8 = claimsUTF8 || hasUTF8Accent(line)
			word, plausible := readAsWindows(line)
			if !plausible && !claimsUTF8 {
				return fmt.Errorf("line %d is not UTF-8, and as Windows-1252 it would read %q; name the file's encoding with --encoding, such as macintosh, cp850 or windows-1250", n, word)
			}
			if firstNonUTF8Line == 0 {
				firstNonUTF8Line = n
				t.encoding = charmap.Windows1252
				t.Assumed = fmt.Sprintf("The file is not UTF-8, so it was read as Windows-1252: line %d has %q. If that is wrong, use --encoding.", n, word)
			}
		}
		if claimsUTF8 && firstNonUTF8Line > 0 {
			return fmt.Errorf("the file is in UTF-8, but line %d is not; correct that line, or name the encoding with --encoding", firstNonUTF8Line)
		}
	}
	if err := lines.Err(); err != nil {
		return lineError(n, err)
	}
	return nil
}

// hasUTF8Accent looks for the UTF-8 of À to ÿ, which Windows-1252 text hardly has by chance.
func hasUTF8Accent(line []byte) bool {
	return bytes.ContainsFunc(line, func(r rune) bool { return 'À' <= r && r <= 'ÿ' })
}

// readAsWindows returns a word of the line that is not ASCII, and whether all
// such words could be western European.
func readAsWindows(line []byte) (example string, plausible bool) {
	decoded, _ := charmap.Windows1252.NewDecoder().Bytes(line) // Every byte has a meaning, so this cannot fail.
	separates := func(r rune) bool { return r < utf8.RuneSelf && !unicode.IsLetter(r) }
	for word := range strings.FieldsFuncSeq(string(decoded), separates) {
		if utf8.RuneCountInString(word) == len(word) {
			continue
		}
		example = word
		if !couldBeWestern([]rune(word)) {
			return word, false
		}
	}
	return example, true
}

// couldBeWestern reports false for the signs that text in another code page was
// read as Windows-1252: a capital or a symbol within a word, or a long run of accents.
func couldBeWestern(word []rune) bool {
	run := 0
	for i, r := range word {
		if r < utf8.RuneSelf {
			run = 0
			continue
		}
		run++
		afterLower := i > 0 && unicode.IsLower(word[i-1])
		inside := i > 0 && i < len(word)-1 && unicode.IsLetter(word[i-1]) && unicode.IsLetter(word[i+1])
		switch {
		case run > 4, r == utf8.RuneError, unicode.IsControl(r), afterLower && unicode.IsUpper(r),
			inside && !unicode.IsLetter(r) && !strings.ContainsRune("’‘´–—·…°\u00a0\u00ad", r):
			return false
		}
	}
	return true
}
