package textfile

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func read(data, named string) (lines []string, assumed string, err error) {
	text, err := Decode(io.NewSectionReader(strings.NewReader(data), 0, int64(len(data))), named)
	if err != nil {
		return nil, "", err
	}
	for line, err := range text.Lines() {
		if err != nil {
			return nil, "", err
		}
		lines = append(lines, line)
	}
	return lines, text.Assumed, nil
}

func encode(t *testing.T, e encoding.Encoding, text string) string {
	data, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return data
}

func TestEncodingsAndLineEnds(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			lines, assumed, err := read(encode(t, e, "title"+end+end+"L’été boréal"+end), "")
			require.NoError(t, err)
			assert.Equal(t, []string{"title", "", "L’été boréal"}, lines, "%v %q", e, end)
			assert.Equal(t, e == charmap.Windows1252, strings.Contains(assumed, "boréal"))
		}
	}
}

func TestOtherCodePagesMustBeNamed(t *testing.T) {
	for name, e := range map[string]encoding.Encoding{"macintosh": charmap.Macintosh, "cp850": charmap.CodePage850} {
		data := encode(t, e, "boréale")
		_, _, err := read(data, "")
		require.ErrorContains(t, err, "--encoding")
		lines, _, err := read(data, name)
		require.NoError(t, err)
		assert.Equal(t, []string{"boréale"}, lines)
	}
}

func TestRefusals(t *testing.T) {
	for data, want := range map[string]string{
		"été\n\xe9t\xe9":               "line 2 is not",
		"été \xff":                     "line 1 is not;",
		"%PDF-1.4 binary\x00":          "not a text file",
		strings.Repeat("x", MaxLine+1): "line 1 is longer",
	} {
		_, _, err := read(data, "")
		require.ErrorContains(t, err, want)
	}
	_, _, err := read("a", "klingon")
	require.ErrorContains(t, err, "not an encoding")

	huge := filepath.Join(t.TempDir(), "huge.csv")
	require.NoError(t, os.WriteFile(huge, nil, 0o600))
	if err := os.Truncate(huge, MaxSize+1); err != nil {
		t.Skip("no room for a sparse file")
	}
	_, _, err = Open(huge)
	require.ErrorContains(t, err, "larger than the limit")
}

func TestClean(t *testing.T) {
	assert.Equal(t, "été indien", Clean("\u00a0e\u0301té \r\nindien\u200b "))
}
