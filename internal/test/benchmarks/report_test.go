//go:build unix

package benchmarks

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/performance"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/browsertest"
)

// untilPainted does something in the page, and gives the milliseconds from a start
// until the browser has drawn the result.
const untilPainted = `new Promise((done) => {
	const start = %s;
	const set = (name, value, event) => {
		const control = document.querySelector("[name=" + name + "]");
		control.value = value;
		control.dispatchEvent(new Event(event));
	};
	%s;
	setTimeout(() => requestAnimationFrame(() => setTimeout(() => done(performance.now() - start))));
})`

// pageSteps are what a reader does, in order, and some text that the page then has.
var pageSteps = []struct{ name, start, action, want string }{
	{"page-open", "0", "", "need attention"},
	{"page-list", "performance.now()", `location.hash = "#/works"`, "Northern Song 49"},
	{"page-first-search", "performance.now()", `set("q", "song 7", "input")`, "Northern Song 70"},
	{"page-next-search", "performance.now()", `set("q", "song 5", "input")`, "Northern Song 51"},
	{"page-filter", "performance.now()", `set("status", "rejected", "change")`, "Writer shares conflict"},
	{"page-sort", "performance.now()", `set("sort", "-code", "change")`, "Writer shares conflict"},
	{"page-work", "performance.now()", `location.hash = "#/work/W0000050"`, "Refusal received"},
}

// BenchmarkReport measures the command, and then its page in a browser. Every work
// has been committed, sent to two registries and answered.
func BenchmarkReport(b *testing.B) {
	const runs = 5
	browser, binary := browsertest.Start(b), build(b)
	s := &series{previous: map[string]time.Duration{}}
	for _, works := range sizes(b) {
		page, written := writeReport(b, binary, works, runs)
		s.report(b, "report", works, written)
		info, err := os.Stat(page)
		require.NoError(b, err)
		reportMetrics(b, works, "page-size", map[string]float64{"MB": float64(info.Size()) / 1e6})

		elapsed, computed := make([][]float64, len(pageSteps)), make([][]float64, len(pageSteps))
		for range runs {
			// A new tab has a new process, as a reader's would.
			tab := browser.NewTab(b)
			browsertest.Call(tab, performance.Enable, performance.EnableParams{})
			tab.Open(page, "")
			before := 0.0
			for i, step := range pageSteps {
				elapsed[i] = append(elapsed[i], browsertest.Eval[float64](tab, fmt.Sprintf(untilPainted, step.start, step.action)))
				computed[i] = append(computed[i], threadTime(b, tab)-before)
				require.Contains(b, tab.Texts("main")[0], step.want)
				before = threadTime(b, tab)
			}
		}
		for i, step := range pageSteps {
			slices.Sort(elapsed[i])
			slices.Sort(computed[i])
			reportMetrics(b, works, step.name, map[string]float64{"ms": elapsed[i][runs/2], "cpu-ms": computed[i][runs/2]})
		}
	}
}

// threadTime returns the milliseconds for which the page's main thread has run. A busy
// machine changes that far less than it does the time on the clock.
func threadTime(b *testing.B, tab *browsertest.Tab) float64 {
	for _, metric := range browsertest.Call(tab, performance.GetMetrics, cdp.Empty{}).Metrics {
		if metric.Name == "ThreadTime" {
			return 1000 * metric.Value
		}
	}
	b.Fatal("the browser does not give its ThreadTime")
	return 0
}

func writeReport(b *testing.B, binary string, works, runs int) (page string, _ cost) {
	dir, cache := writeCatalog(b, works, unpaced), b.TempDir()
	variables, stop := serve(b, binary)
	defer stop()
	cantus := func(args ...string) cost {
		cmd := exec.Command(binary, append([]string{"-C", dir}, args...)...)
		cmd.Env = append([]string{"PATH=" + os.Getenv("PATH"), "CANTUS_CACHE_DIR=" + cache}, variables...)
		return measure(b, cmd, 0)
	}
	commitAll(b, dir)
	cantus("apply", "--auto-approve")
	cantus("ack", writeAcknowledgement(b, works))
	page = filepath.Join(b.TempDir(), "report.html")
	return page, median(runs, func() cost { return cantus("report", "--out", page) })
}

func reportMetrics(b *testing.B, works int, name string, byUnit map[string]float64) {
	b.Run(fmt.Sprintf("works=%d/%s", works, name), func(b *testing.B) {
		b.ReportMetric(0, "ns/op")
		for unit, value := range byUnit {
			b.ReportMetric(value, unit)
		}
	})
}
