package schema_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func moved(from, to string) string {
	return block("moved", "from = "+strconv.Quote(from), "to = "+strconv.Quote(to))
}

func removed(code string, more ...string) string {
	return block("removed", append(more, "code = "+strconv.Quote(code), "forget = true")...)
}

func TestMovesFormAChainInAnyOrder(t *testing.T) {
	c := mustLoad(t, moved("B", "C")+work("C", "")+moved("A", "B"))
	assert.Equal(t, []string{"B", "A"}, c.FormerCodes("C"))
	assert.Same(t, c.Work("C"), c.MovedWork("A"))
	assert.Equal(t, "C", c.PresentCode("a"))
	assert.Nil(t, c.MovedWork("C"))
}

func TestMovedWorkCanBeRemoved(t *testing.T) {
	mustLoad(t, moved("A", "B")+removed("B")+removed("A"))
	mustLoad(t, moved("A", "B")+work("B", `register_with = ["iswc"]`)+removed("A", `from = ["socan"]`))
}

func TestMovesThatAreRefused(t *testing.T) {
	for name, test := range map[string]struct {
		text, says string
		count      int
	}{
		"old code declared":       {moved("A", "B") + work("A", ""), `change its code to "B"`, 1},
		"old code in other case":  {moved("A", "B") + work("a", "") + work("B", ""), "Old code is still declared", 1},
		"middle of a chain":       {moved("A", "B") + moved("B", "C") + work("B", "") + work("C", ""), "Old code is still declared", 1},
		"new code not declared":   {moved("A", "B"), `No work has the code "B"`, 1},
		"new code in other case":  {moved("A", "b") + work("B", ""), `write to = "B"`, 1},
		"address in quotes":       {moved("A", "work.B") + work("B", ""), `write to = "B"`, 1},
		"moved and removed":       {moved("A", "B") + work("B", "") + removed("A"), "both moved and removed", 1},
		"swap":                    {moved("A", "B") + moved("B", "A") + work("A", "") + work("B", ""), "cannot swap", 2},
		"cycle":                   {moved("A", "B") + moved("B", "C") + moved("C", "A"), "form a cycle", 3},
		"two into one":            {moved("A", "C") + moved("B", "C") + work("C", ""), "write a merge block", 1},
		"one into two":            {moved("A", "B") + moved("A", "C") + work("B", "") + work("C", ""), "Work moved twice", 1},
		"same code":               {moved("A", "A") + work("A", ""), "its own code", 1},
		"case alone":              {moved("a", "A") + work("A", ""), "differ only in case", 1},
		"references of Terraform": {block("moved", "from = work.old", "to = work.B") + work("B", ""), `from = "NS0001"`, 2},
		"number":                  {block("moved", "from = 007", `to = "B"`) + work("B", ""), "leading zeros", 1},
		"no new code":             {block("moved", `from = "A"`), `needs a value for "to"`, 1},
	} {
		t.Run(name, func(t *testing.T) {
			_, diags := load(test.text)
			require.Len(t, diags, test.count)
			for _, diag := range diags {
				assert.Contains(t, diag.Error(), test.says)
			}
		})
	}
}
