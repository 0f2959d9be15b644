package sheet

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func TestWriteKeepsTextAsItIs(t *testing.T) {
	texts := []string{"=1+1", "007", " <a> & \"b\" ", "two\nlines", "bell\a", "_x0041_", "œuvre 東京", "007"}
	var out bytes.Buffer
	require.NoError(t, Write(&out, Table{Name: "A & B", Rows: 1, Columns: len(texts), Fill: func(_ int, cells []string) error {
		copy(cells, texts)
		return nil
	}}))

	archive, err := zip.NewReader(bytes.NewReader(out.Bytes()), int64(out.Len()))
	require.NoError(t, err)
	shared, err := fs.ReadFile(archive, "xl/sharedStrings.xml")
	require.NoError(t, err)
	assert.Contains(t, string(shared), `count="8" uniqueCount="7"`)

	book, err := excelize.OpenReader(&out)
	require.NoError(t, err)
	rows, err := book.GetRows("A & B")
	require.NoError(t, err)
	assert.Equal(t, [][]string{texts}, rows)
}

func TestWriteRefusesWhatNoSheetHolds(t *testing.T) {
	assert.ErrorContains(t, Write(io.Discard, Table{Rows: maxSheetRows + 1, Columns: 1}), "do not fit a sheet")
}
