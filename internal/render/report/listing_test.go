package report_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/browsertest"
)

func titles(tab *browsertest.Tab) []string { return tab.Texts("tbody th > a") }

func focused(tab *browsertest.Tab) string {
	return browsertest.Eval[string](tab, `(e => e.localName + " " + (e.name || e.textContent))(document.activeElement)`)
}

func focus(tab *browsertest.Tab, selector string) { tab.Do(chromedp.Focus(chromedp.CSS(selector))) }

func travel(tab *browsertest.Tab, steps int) {
	tab.Follow(func() { browsertest.Eval[bool](tab, fmt.Sprintf("history.go(%d), true", steps)) })
}

const numberedWork = `
work "w%[1]d" {
  code  = "W%[1]d"
  title = "Étude %[1]d"
  split = split.library_deal
}
`

// newLongCatalogue has 110 studies, which is more than two pages of the list, among other works.
func newLongCatalogue(t *testing.T) *catalogue {
	var text strings.Builder
	for i := 1; i <= 110; i++ {
		fmt.Fprintf(&text, numberedWork, i)
	}
	c := newExample(t)
	c.Write("numbered.hcl", text.String())
	return c
}

func testSearch(t *testing.T, tab *browsertest.Tab, p pages) {
	tab.Open(p.whole, "#/works")
	for _, c := range []struct {
		typed string
		want  []string
	}{
		{"BOREALE (", []string{"Aurore boréale", "Aurore boréale (pour cordes)"}},
		{"okafor", []string{"Harbour Lights", "Second Thoughts"}},
		{"june lights", []string{"Harbour Lights"}},
		{"northern", []string{"Aurore boréale"}},
		{"T-000.000.001-0", []string{"Aurore (maquette)"}},
		{"ns0010", []string{"Dusk"}},
		{"00000000689", []string{"Zebra Crossing"}},
		{"(", []string{"Aurore (maquette)", "Aurore boréale (pour cordes)"}},
		{".*", []string{}},
	} {
		browsertest.Eval[bool](tab, `document.querySelector("[name=q]").select(), true`)
		focus(tab, "[name=q]")
		tab.Press(c.typed)
		assert.Equal(t, c.want, titles(tab), c.typed)
	}
	assert.Equal(t, "No works match.", text(tab, ".empty"))
	click(tab, ".results button")
	assert.Len(t, titles(tab), 10)
	assert.Equal(t, "input q", focused(tab))
}

func testFilter(t *testing.T, tab *browsertest.Tab, p pages) {
	tab.Open(p.whole, "#/works")
	focus(tab, "[name=show]")
	tab.Press(kb.ArrowDown)
	assert.Equal(t, []string{"Aurore boréale (pour cordes)", "Dusk", "Zebra Crossing"}, titles(tab))
	tab.Press(kb.Tab + "SOCAN")
	assert.Equal(t, []string{"Aurore boréale (pour cordes)", "Zebra Crossing"}, titles(tab))
	tab.Press(kb.Tab + "Rej")
	assert.Equal(t, []string{"Zebra Crossing"}, titles(tab))
	assert.Contains(t, text(tab, ".why"), "SOCAN: Shares do not add up")
	const summary = "1 of 10 works · Need attention · SOCAN · Rejected"
	assert.Equal(t, summary, text(tab, "[role=status]"))

	tab.Open(p.whole, browsertest.Eval[string](tab, "location.hash"))
	assert.Equal(t, summary, text(tab, "[role=status]"), "the address holds the filter")
}

func testSort(t *testing.T, tab *browsertest.Tab, p pages) {
	tab.Open(p.whole, "#/works")
	assert.Equal(t, "À la claire fontaine", titles(tab)[0], "an accent does not put a title last")
	click(tab, "th.title button")
	assert.Equal(t, "Zebra Crossing", titles(tab)[0])
	assert.Equal(t, "Title", text(tab, "[aria-sort=descending]"))

	focus(tab, "thead th:nth-child(4) button")
	tab.Press(kb.Enter + kb.Enter)
	assert.Equal(t, "ISWC Database simulated", text(tab, "[aria-sort=descending]"))
	assert.Equal(t, []string{"Not sent here", "Not sent here", "On hold", "Registered"}, tab.Texts("tbody td:nth-child(4)")[:4])
}

func testKeyboard(t *testing.T, tab *browsertest.Tab, p pages) {
	tabTo := func(want string) {
		for i := 0; focused(tab) != want; i++ {
			require.Less(t, i, 30, "the Tab key does not reach %s", want)
			tab.Press(kb.Tab)
		}
	}
	enter := func() { tab.Follow(func() { tab.Press(kb.Enter) }) }
	tab.Open(p.whole, "")
	tabTo("a Works")
	enter()
	assert.Equal(t, "h1 Works", focused(tab))
	tab.Press(kb.Tab + "harb")
	tabTo("a Harbour Lights")
	enter()
	assert.Equal(t, "h1 Harbour Lights", focused(tab))
	assert.Equal(t, "Harbour Lights · Catalogue of works", browsertest.Run(tab, chromedp.Title()))
	tabTo("a June Okafor")
	enter()
	assert.Equal(t, "h1 June Okafor", focused(tab))

	travel(tab, -1)
	assert.Equal(t, "a June Okafor", focused(tab))
	travel(tab, -1)
	assert.Equal(t, "a Harbour Lights", focused(tab))
	assert.Equal(t, []string{"Harbour Lights"}, titles(tab), "the search is still there")
	travel(tab, 1)
	assert.Equal(t, []string{"Harbour Lights"}, tab.Texts("h1"))

	focus(tab, ".skip")
	tab.Press(kb.Enter)
	assert.Equal(t, "h1 Harbour Lights", focused(tab))
}

func testPagesAndPrint(t *testing.T, tab *browsertest.Tab, p pages) {
	tab.Open(p.long, "#/works?q=etude")
	require.Len(t, titles(tab), 50)
	assert.Equal(t, []string{"Étude 1", "Étude 2"}, titles(tab)[:2], "numbers sort by value")
	click(tab, ".pager button:last-child")
	click(tab, ".pager button:last-child")
	assert.Len(t, titles(tab), 10)
	assert.Contains(t, text(tab, ".pager"), "Page 3 of 3")

	browsertest.Eval[bool](tab, `addEventListener("beforeprint", () => { window.printed = document.querySelectorAll("tbody tr").length }), true`)
	pdf := browsertest.Run(tab, chromedp.PrintToPDF())
	assert.Equal(t, 110, browsertest.Eval[int](tab, "window.printed"), "every selected work is printed, and no other")
	assert.Greater(t, bytes.Count(pdf, []byte("/Type /Page\n")), 3)
	assert.Len(t, titles(tab), 10, "the screen is as it was")
}

func testPhone(t *testing.T, tab *browsertest.Tab, p pages) {
	const width = 320
	tab.Do(chromedp.EmulateViewport(width, 640, chromedp.EmulateMobile))
	for file, fragments := range map[string][]string{
		p.whole:   {"#/", "#/works?show=attention", "#/work/NS0001", "#/parties", "#/party/ada_roy", "#/about"},
		p.hostile: {"#/", "#/works?show=attention", hostileWork, "#/parties", "#/party/odd", "#/about"},
	} {
		tab.Open(file, "")
		for _, fragment := range fragments {
			visit(tab, fragment)
			assert.Equal(t, width, browsertest.Eval[int](tab, "document.documentElement.scrollWidth"), "%s scrolls sideways", fragment)
		}
	}
	tab.Open(p.whole, "#/works")
	focus(tab, "[name=sort]")
	tab.Press(kb.ArrowDown)
	assert.Equal(t, "Zebra Crossing", titles(tab)[0], "a menu sorts, where there are no headings")
}
