package report_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/internal/render/report"
)

// headlines returns the history of a work in a page, newest first, at the ISWC Database and in the catalogue.
func headlines(t *testing.T, page, code string) (all []string) {
	_, data := contents(t, page)
	for _, index := range data.Get(fmt.Sprintf("works.#(code=%q).history", code)).Array() {
		occasion := data.Get("occasions." + data.Get("events."+index.String()+".occasion").String())
		if registry := occasion.Get("registry.id").String(); registry == "" || registry == "iswc" {
			all = append(all, occasion.Get("headline").String())
		}
	}
	return all
}

func TestHistoryFollowsAChangedCode(t *testing.T) {
	t.Parallel()
	c := newExample(t)
	c.Commit("Start")
	c.run("apply", "--auto-approve")
	c.Replace("songs.hcl", "NS0003", "NS0103")
	c.Write("moved.hcl", "moved {\n  from = \"NS0003\"\n  to = \"NS0103\"\n}\n")
	before := []string{"Registered (under its old code, NS0003)", "Added to the catalogue"}
	assert.Equal(t, before, headlines(t, c.report(), "NS0103"), "the block need not be committed")

	c.Commit("Correct a code")
	c.run("apply", "--auto-approve")
	want := append([]string{"Withdrawn (under its old code, NS0003)", "Change of work code begun", "Given another work code"}, before...)
	assert.Equal(t, want, headlines(t, c.report(), "NS0103"))

	// Once the block is gone, another work may take the code, and has none of its past.
	c.Write("moved.hcl", "work \"zebra\" {\n  code = \"NS0003\"\n  title = \"Zebra\"\n  split = split.library_deal\n  register_with = []\n}\n")
	c.Commit("Use the code again")
	whole, copied := c.report(), c.report("--party", "june_okafor")
	assert.Equal(t, want, headlines(t, whole, "NS0103"))
	assert.Equal(t, []string{"Added to the catalogue"}, headlines(t, whole, "NS0003"))
	assert.Equal(t, want, headlines(t, copied, "NS0103"))
	assert.Zero(t, strings.Count(read(t, copied), "Zebra"))
}

func TestLongHistoryKeepsItsLatestAndCountsTheRest(t *testing.T) {
	r := oneWorkReport("Aurora")
	r.History[hostileCode] = nil
	for i := range 53 {
		r.History[hostileCode] = append(r.History[hostileCode], &report.Event{Text: fmt.Sprint("event ", i), Change: &report.Change{}})
	}
	_, data := contents(t, write(t, r))
	assert.EqualValues(t, 3, data.Get("works.0.earlier").Int())
	assert.Equal(t, "event 49", data.Get("events.@reverse.0.text").String())
}
