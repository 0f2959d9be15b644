// Package browsertest opens pages in a headless Chromium of the test's own.
//
// Where Chromium is not on PATH, such a test is skipped, or fails if
// CANTUS_TEST_REQUIRE_CHROMIUM is 1.
package browsertest

import (
	"context"
	"os"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

// programs are Chromium's names on several systems.
var programs = []string{"chromium", "chromium-browser", "google-chrome"}

// patience only keeps a test that would hang from doing so.
const patience = 2 * time.Minute

// Browser is a running Chromium. It stops when its test ends.
type Browser struct{ ctx context.Context }

// Start starts a browser with a new, empty profile.
func Start(t testing.TB) *Browser {
	t.Helper()
	options := slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(find(t)), chromedp.DisableGPU, chromedp.StartTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		// The pages are files, and Chromium's own services are to reach no host either.
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
		// Chromium does not start as root with its sandbox, which protects every other user.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	})
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, cancel := chromedp.NewContext(allocator)
	t.Cleanup(cancel)
	require.NoError(t, chromedp.Do(ctx), "starting Chromium")
	return &Browser{ctx}
}

func find(t testing.TB) string {
	t.Helper()
	for _, name := range programs {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CANTUS_TEST_REQUIRE_CHROMIUM") == "1" {
		t.Fatal("Chromium is not on PATH, and CANTUS_TEST_REQUIRE_CHROMIUM is 1")
	}
	t.Skip("Chromium is not on PATH; install it to run this test")
	return ""
}
