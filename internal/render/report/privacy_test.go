package report_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPartysCopyHasNothingElseInItsBytes(t *testing.T) {
	t.Parallel()
	c := newBusyCatalogue(t)
	// A merge and its manual steps name the other work.
	c.Write("merge.hcl", "merge \"zebra_merge\" {\n  preferred = work.zebra_song\n  duplicates = [work.harbour_lights]\n}\n")
	c.Commit("Merge Harbour Lights into Zebra Crossing")
	c.run("apply", "--auto-approve")
	c.run("status", "--wait")
	c.run("done", "socan/duplicate/NS0003", "--note", "Phoned about Zebra Crossing")
	whole := strings.ToLower(read(t, c.report()))
	copied := strings.ToLower(read(t, c.report("--party", "party.ada_roy")))

	for what, secret := range map[string]string{
		"another work's title":             "zebra crossing",
		"another work's code":              "zebra1",
		"a work of her co-writer's":        "first frost",
		"an unrelated party":               "zebrawriter",
		"an unrelated party's number":      "00000000689",
		"a title from before she joined":   "zebra sketch",
		"a commit's message":               "buy out",
		"a note, and its earlier wording":  "recouped",
		"a tag":                            "zebra deal",
		"the registry's words on her work": "claimed by",
		"a manual step's detail":           "it is a duplicate of",
		"a manual step's note":             "phoned about",
		"the name of a file of many works": "cantus-000001",
		"anything else of theirs":          "zebra",
	} {
		assert.NotZero(t, strings.Count(whole, secret), "the whole report lacks %s, so this proves nothing", what)
		assert.Zero(t, strings.Count(copied, secret), "her copy has %s", what)
	}
}
