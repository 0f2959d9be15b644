package report_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"cantus/internal/test/browsertest"
)

func click(tab *browsertest.Tab, selector string) { tab.Do(chromedp.Click(chromedp.CSS(selector))) }

func follow(tab *browsertest.Tab, selector string) { tab.Follow(func() { click(tab, selector) }) }

func visit(tab *browsertest.Tab, fragment string) {
	tab.Follow(func() { browsertest.Eval[string](tab, fmt.Sprintf("location.hash = %q", fragment)) })
}

func text(tab *browsertest.Tab, selector string) string {
	return strings.Join(tab.Texts(selector), "\n")
}

// widths returns each segment's part of its bar, in per cent.
func widths(tab *browsertest.Tab, bar string) []float64 {
	return browsertest.Eval[[]float64](tab, fmt.Sprintf(`{
		const bar = document.querySelector(%q);
		[...bar.children].map(segment => 100 * segment.offsetWidth / bar.offsetWidth)
	}`, bar))
}

func testOverview(t *testing.T, tab *browsertest.Tab, p pages) {
	tab.Open(p.whole, "")
	assert.Equal(t, []string{"3 of 10 works need attention"}, tab.Texts("h1"))
	assert.Contains(t, text(tab, "#rehearsal"), "Answers from ISWC Database, SOCAN and PRS come from a simulator.")
	assert.Equal(t, []string{"10", "1", "5", "3", "1"}, tab.Texts(".tiles b"))
	const socan = ".chart:nth-child(2) "
	assert.Equal(t, []string{"1 Registered", "3 Awaiting answer", "1 Waiting to be sent", "1 In conflict", "1 Rejected", "3 Not sent here"}, tab.Texts(socan+"li"))
	assert.InDeltaSlice(t, []float64{10, 30, 10, 10, 10, 30}, widths(tab, socan+".bar"), 1.5)
	assert.Equal(t, []string{"Rejected", "In conflict", "On hold"}, tab.Texts(".concern h3"))
	assert.Contains(t, text(tab, "#concerns"), "Zebra Crossing — Shares do not add up")
	assert.Contains(t, text(tab, "#concerns"), "Give Noor Haddad an IPI name number.")

	looks := browsertest.Eval[int](tab, `new Set([...document.querySelectorAll("`+socan+`.bar > *")].map(segment => {
		const style = getComputedStyle(segment);
		return style.backgroundImage + style.borderTopWidth;
	})).size`)
	assert.Equal(t, 6, looks, "each segment differs from the others in more than its colour")

	follow(tab, socan+"li:nth-child(2) a")
	assert.Equal(t, []string{"À la claire fontaine", "First Frost", "First Frost"}, titles(tab))
}

func testAgreesWithList(t *testing.T, tab *browsertest.Tab, p pages) {
	words := map[string]string{
		"accepted": "Registered", "sent": "Awaiting answer", "pending": "Waiting to be sent", "held": "On hold",
		"conflict": "In conflict", "rejected": "Rejected", "excluded": "Not sent here",
	}
	var want []string
	for _, work := range gjson.Get(p.listed, "works").Array() {
		for _, provider := range []string{"iswc", "socan", "prs"} {
			want = append(want, words[work.Get("standing."+provider+".status").String()])
		}
	}
	require.Len(t, want, 30)
	tab.Open(p.whole, "#/works?sort=code")
	assert.Equal(t, want, tab.Texts("tbody .status"))
}

func testWork(t *testing.T, tab *browsertest.Tab, p pages) {
	tab.Open(p.whole, "#/work/NS0003")
	assert.Equal(t, []string{"Harbour Lights"}, tab.Texts("h1"))
	assert.Equal(t, []string{"Registered", "Waiting to be sent", "Waiting to be sent"}, tab.Texts(".verdict"))
	assert.InDeltaSlice(t, []float64{30, 20, 25, 25}, widths(tab, ".rights dd:nth-of-type(1) .bar"), 1)
	assert.InDeltaSlice(t, []float64{20, 50, 30}, widths(tab, ".rights dd:nth-of-type(2) .bar"), 1)
	assert.Equal(t, "No shares of this right are claimed.", text(tab, ".rights dd:nth-of-type(3)"))
	assert.Equal(t, "B June Okafor Lyricist Not represented here BMI 20% 20%", text(tab, "#owners tbody tr:nth-child(2)"))
	assert.Equal(t, []string{"Changed in the catalogue", "Sent", "Sent", "Registered", "Added to the catalogue"}, tab.Texts(".headline b"))
	assert.Contains(t, text(tab, ".timeline li:first-child"), "“Settle with Zebra Records” · Ada Roy · version ")
	assert.Contains(t, tab.Texts(".differences p"), "Writer Ada Roy: from 25% to 30%")
	assert.Len(t, tab.Texts(".timeline .tag"), 3, "each simulated answer says so")

	visit(tab, "#/work/NS0001")
	assert.Contains(t, tab.Texts("#collectors tbody tr"), "South Star Songs Sub-publisher US 50% 0%")
	assert.NotContains(t, text(tab, "#owners"), "South Star", "a sub-publisher owns nothing")
}

func testParty(t *testing.T, tab *browsertest.Tab, p pages) {
	tab.Open(p.whole, "#/parties")
	assert.Contains(t, tab.Texts("tbody tr"), "Zed Zebrawriter Composer and lyricist SOCAN 00000000689 1 1")
	follow(tab, `a[href="#/party/june_okafor"]`)
	assert.Equal(t, []string{"June Okafor"}, tab.Texts("h1"))
	assert.Equal(t, []string{"Harbour Lights", "Second Thoughts"}, titles(tab))
	assert.Equal(t, []string{"20% performing 20% mechanical", "40% performing 40% mechanical"}, tab.Texts("td.part"))
	assert.Equal(t, []string{"Credited as lyricist", "Credited as lyricist"}, tab.Texts(".role"))
	follow(tab, "#view .tiles li:nth-child(2) a")
	assert.Equal(t, []string{"Harbour Lights"}, titles(tab))
	visit(tab, "#/party/south_star")
	assert.Equal(t, "Collects 50% performing in US", text(tab, "td.part"))
}

func testPartysCopy(t *testing.T, tab *browsertest.Tab, p pages) {
	tab.Open(p.ada, "#/works?sort=-share")
	assert.Equal(t, "Works of Ada Roy", text(tab, ".brand"))
	assert.Equal(t, []string{"Aurore (maquette)", "Dusk", "Second Thoughts", "Aurore boréale", "Aurore boréale (pour cordes)", "Harbour Lights"}, titles(tab))
	visit(tab, "#/work/NS0003")
	assert.Contains(t, tab.Texts(".differences p"), "Ada Roy, performing share: from 25% to 30%")
	visit(tab, "#/work/NS0011")
	assert.Equal(t, []string{"Changed in the catalogue"}, tab.Texts(".headline b"), "its history starts where she joined")
	visit(tab, "#/work/NS0010")
	assert.Contains(t, text(tab, ".registrations"), "Give Noor Haddad an IPI name number.")
}

func testWithoutScript(t *testing.T, tab *browsertest.Tab, p pages) {
	browsertest.Call(tab, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	tab.Open(p.whole, "")
	assert.Equal(t, []string{"3 of 10 works need attention", "About this report"}, tab.Texts("h1"))
	assert.Len(t, tab.Texts(".plain h3"), 10)
	dusk := text(tab, `[id="/work/NS0010"]`)
	assert.Contains(t, dusk, "Ada Roy, Composer: 66.67% performing, 66.67% mechanical")
	assert.Contains(t, dusk, "On hold, needs attention.")
	assert.Equal(t, []string{"Overview", "Works", "About"}, tab.Texts("nav > *"))
}

func testWrongAddresses(t *testing.T, tab *browsertest.Tab, p pages) {
	tab.Open(p.ada, "")
	for _, fragment := range []string{"#/work/ZEBRA1", "#/party/constructor", "#/work/%E0%A4%A", "#/__proto__"} {
		visit(tab, fragment)
		assert.Equal(t, []string{"That is not in this report"}, tab.Texts("h1"), fragment)
	}
	visit(tab, "#/works?page=99&sort=shares&status=nothing&registry=none&show=toString")
	assert.Len(t, titles(tab), 6)
}
