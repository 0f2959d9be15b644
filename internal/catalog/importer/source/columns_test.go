package source

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestColumnsSayHowEachWasUnderstood(t *testing.T) {
	f, err := read("Code,Title,,,Mood,Writer 2,Share\nA,T,,stray,calm,Roy,100", Options{})
	require.NoError(t, err)
	assert.Equal(t, []Column{
		{Letter: "A", Heading: "Code", Field: "code"}, {Letter: "B", Heading: "Title", Field: "title"}, {Letter: "D"}, {Letter: "E", Heading: "Mood"},
		{Letter: "F", Heading: "Writer 2", Field: "writer_name_2"}, {Letter: "G", Heading: "Share", Field: "writer_share_2"},
	}, f.Columns)
}
