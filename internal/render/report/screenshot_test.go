package report_test

import (
	"flag"
	"os"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/browsertest"
)

var screenshot = flag.String("screenshot", "", "write a picture of the example's report to this `file`")

// TestScreenshot makes the picture in the manual. The example is applied to the
// simulator, and SOCAN is made to accept three works and refuse two.
func TestScreenshot(t *testing.T) {
	if *screenshot == "" {
		t.Skip("`make screenshot` runs this")
	}
	c := newExample(t)
	c.Commit("Start the catalogue")
	c.run("apply", "--auto-approve")
	c.run("status", "--wait")
	c.acknowledge("NS0001,AS,", "NSL001,AS,", "NSL002,AS,", "NS0003,CO,Another publisher claims the same share", "NS0005,RJ,The arrangement needs a score")
	tab := browsertest.Start(t).NewTab(t)
	tab.Do(chromedp.EmulateViewport(1200, 850))
	tab.Open(c.report("--title", "North Star Music"), "")
	require.NoError(t, os.WriteFile(*screenshot, browsertest.Run(tab, chromedp.CaptureScreenshot()), 0o644))
}
