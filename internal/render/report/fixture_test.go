package report_test

import (
	"context"
	"errors"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/internal/cli"
	"cantus/internal/test/gittest"
)

// catalogue is a repository in which the program runs, with no network, by the
// clock of the repository's commits.
type catalogue struct {
	*gittest.Repository
	t     *testing.T
	cache string
}

func newCatalogue(t *testing.T) *catalogue {
	return &catalogue{Repository: gittest.New(t), t: t, cache: t.TempDir()}
}

func newExample(t *testing.T) *catalogue {
	c := newCatalogue(t)
	require.NoError(t, os.CopyFS(c.Dir, os.DirFS("../../../examples/catalog")))
	// Somebody may have tried the example where it is.
	require.NoError(t, errors.Join(os.RemoveAll(c.Path("cantus.state")), os.RemoveAll(c.Path(".cantus"))))
	return c
}

type clock struct{ now *time.Time }

func (c clock) Now() time.Time { return *c.now }

func (c clock) Sleep(_ context.Context, d time.Duration) error {
	*c.now = c.now.Add(d)
	return nil
}

// run returns what a command prints. It must succeed.
func (c *catalogue) run(args ...string) string {
	c.t.Helper()
	c.Now = c.Now.Add(time.Minute)
	dial := func(context.Context, string, string) (net.Conn, error) {
		c.t.Error("the command made a request")
		return nil, errors.ErrUnsupported
	}
	var stdout, stderr strings.Builder
	code := cli.Run(c.t.Context(), cli.System{
		Args: append([]string{"-C", c.Dir}, args...), Stdin: strings.NewReader(""), Stdout: &stdout, Stderr: &stderr,
		Getenv: func(name string) string { return map[string]string{"CANTUS_CACHE_DIR": c.cache}[name] },
		Clock:  clock{&c.Now}, Network: &http.Transport{DialContext: dial}, Dial: dial,
	})
	require.Zero(c.t, code, "%s%s", &stdout, &stderr)
	return stdout.String()
}

// report writes a page, and returns its path.
func (c *catalogue) report(flags ...string) string {
	c.t.Helper()
	name := filepath.Join(c.t.TempDir(), "report.html")
	c.run(append([]string{"report", "--out", name}, flags...)...)
	return name
}

// acknowledge records SOCAN's answers, each as a code, a status and a message.
func (c *catalogue) acknowledge(rows ...string) {
	c.t.Helper()
	name := filepath.Join(c.t.TempDir(), "answers.csv")
	require.NoError(c.t, os.WriteFile(name, []byte("Submitter Work ID,Status,Message\n"+strings.Join(rows, "\n")), 0o600))
	c.run("ack", name, "--provider", "socan")
}

// newBusyCatalogue is the example after some months of use.
func newBusyCatalogue(t *testing.T) *catalogue {
	c := newExample(t)
	c.Write("additions.hcl", read(t, "testdata/additions.hcl"))
	c.Commit("Start, with the Zebra deal")
	c.run("apply", "--auto-approve")
	c.acknowledge("NS0001,AS,", "NS0004,CO,Claimed by Zed Zebrawriter as Zebra Crossing", "ZEBRA1,RJ,Shares do not add up")
	c.Replace("additions.hcl", "party.zebra_writer # until Ada joins", "party.ada_roy")
	c.Replace("additions.hcl", "Zebra Sketch", "Second Thoughts")
	c.Commit("Buy out Zebrawriter")
	c.Replace("additions.hcl", "party.zebra_writer # until June joins", "party.june_okafor")
	c.Replace("additions.hcl", "has not recouped", "has recouped")
	c.Replace("songs.hcl", "share      = 25", "share      = 30")
	c.Replace("songs.hcl", "share = 25", "share = 20")
	c.Commit("Settle with Zebra Records")
	return c
}

func read(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(name)
	require.NoError(t, err)
	return string(content)
}
