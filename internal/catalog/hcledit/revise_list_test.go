package hcledit

import (
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/schema"
)

func TestListOfSeveralLinesKeepsItsLayout(t *testing.T) {
	block := func(list string) string { return "work \"a\" {\n  code = \"A\"\n  tags = [" + list + "]\n}\n" }
	const commented = "\n    \"a\", # first\n    \"b\", # second\n  "
	for _, c := range []struct {
		before, after string
		tags          []string
	}{
		{commented, "\n    \"a\", # first\n    \"b\", # second\n    \"c\",\n  ", []string{"a", "b", "c"}},
		{commented, "\n    \"a\", # first\n    \"c\", # second\n  ", []string{"c", "a"}},
		{"\n    \"a\",\n    \"b\"\n  ", "\n    \"a\",\n  ", []string{"a"}},
		{"\n    \"a\",\n    \"b\" # second\n  ", "\n    \"a\",\n    \"b\", \"c\" # second\n  ", []string{"a", "b", "c"}},
	} {
		current := &schema.Work{Label: "a", Code: "A", Tags: []string{"a", "b"}}
		wanted := &schema.Work{Label: "a", Code: "A", Tags: c.tags}
		require.Equal(t, block(c.after), updated(t, block(c.before), current, wanted))
	}
}
