package report_test

import (
	"testing"

	"cantus/internal/test/browsertest"
)

// pages are the reports that the browser is shown.
type pages struct {
	// whole and ada are of the busy catalogue, and listed is what `list` says of it.
	whole, ada, listed string
	long, hostile      string
}

// TestInBrowser starts one browser for all its parts, since that is the slow step.
func TestInBrowser(t *testing.T) {
	t.Parallel()
	browser := browsertest.Start(t)
	busy := newBusyCatalogue(t)
	p := pages{
		whole: busy.report(), ada: busy.report("--party", "party.ada_roy"), listed: busy.run("list", "--format", "json"),
		long: newLongCatalogue(t).report(), hostile: write(t, oneWorkReport(hostile)),
	}
	for name, test := range map[string]func(*testing.T, *browsertest.Tab, pages){
		"overview": testOverview, "agrees with list": testAgreesWithList, "work": testWork, "party": testParty, "party's copy": testPartysCopy,
		"no script": testWithoutScript, "search": testSearch, "filter": testFilter, "sort": testSort, "keyboard": testKeyboard,
		"pages and print": testPagesAndPrint, "wrong addresses": testWrongAddresses, "phone": testPhone,
		"hostile text": testHostileText, "policy": testPolicy, "placeholders": testPlaceholders,
	} {
		t.Run(name, func(t *testing.T) { test(t, browser.NewTab(t), p) })
	}
}
