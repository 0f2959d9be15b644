//go:build unix

package faults

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cantus/internal/cli"
	"cantus/internal/simulator"
)

// team is two people who keep one catalogue in real git repositories.
type team struct {
	t        *testing.T
	dice     *rand.Rand
	dir      string
	clock    *clock
	registry *simulator.Simulator
	people   []*checkout
	// database is the URL of the team's state, or empty for files. wrongDatabase is
	// that of a database which is never the team's, or empty without PostgreSQL.
	database, wrongDatabase string
	count                   func(what string)

	// serial makes each title, code and branch a new one.
	serial int
	// lastDeclared has the latest text of each work that anybody has written.
	lastDeclared map[string]string
	// accounted are the files that somebody has told Cantus to go on without.
	accounted []string
	// lastRow has each work's latest row at SOCAN, and uploads counts the files read for it.
	lastRow map[string]map[string]string
	uploads int
	// withdrawn holds the works that have been withdrawn since their last row.
	withdrawn map[string]bool
	// transcript is shown if the history fails.
	transcript strings.Builder
}

// checkout is one person's clone.
type checkout struct {
	*team
	name, dir string
	stateURL  string
}

const teamProviders = `provider "iswc" {
  environment         = "uat"
  agency              = "101"
  requests_per_minute = 1000
}

provider "socan" {
  environment   = "sandbox"
  member_no     = "9999999"
  contact_name  = "Rights Desk"
  contact_email = "rights@example.com"
}

party "ada" {
  last_name = "Roy"
  ipi       = "00000000199"
  society   = "SOCAN"
}

party "north" {
  name    = "North Star"
  ipi     = "00000000493"
  society = "SOCAN"
}
`

// teamWork takes a code, the code again, a title, the writer's share and the publisher's.
const teamWork = `work %q {
  code  = %q
  title = %q

  writer {
    party      = party.ada
    role       = "CA"
    share      = %d
    publishers = [party.north]
  }

  publisher {
    party      = party.north
    share      = %d
    controlled = true
  }
}
`

func (tm *team) start() {
	origin := filepath.Join(tm.dir, "origin")
	first := &checkout{team: tm, name: "ada", dir: filepath.Join(tm.dir, "ada"), stateURL: tm.database}
	require.NoError(tm.t, os.Mkdir(first.dir, 0o777))
	first.mustGit("init", "-q", "--template=", "-b", "main")
	first.mustGit("init", "-q", "--template=", "-b", "main", "--bare", origin)
	first.mustGit("remote", "add", "origin", origin)
	first.write("providers.hcl", teamProviders)
	first.create()
	first.create()
	first.commit("Start")
	first.applyAndCommit()
	first.mustGit("push", "-q", "origin", "main")
	tm.people = []*checkout{first, first.clone("june", origin)}
}

func (c *checkout) clone(name string, args ...string) *checkout {
	clone := &checkout{team: c.team, name: name, dir: filepath.Join(c.team.dir, name), stateURL: c.database}
	c.mustGit(append(append([]string{"clone", "-q", "--template="}, args...), clone.dir)...)
	return clone
}

func (tm *team) fresh(prefix string) string {
	tm.serial++
	return fmt.Sprint(prefix, tm.serial)
}

// git runs git as this person, a minute after whatever came before.
func (c *checkout) git(args ...string) (output string, ok bool) {
	c.clock.advance(time.Minute)
	date := c.clock.Now().Format(time.RFC3339)
	cmd := exec.Command("git", append([]string{"-c", "gc.auto=0", "-c", "maintenance.auto=false"}, args...)...)
	cmd.Dir = c.dir
	cmd.Env = []string{
		"PATH=" + os.Getenv("PATH"), "GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1", "GIT_EDITOR=true",
		"GIT_AUTHOR_NAME=" + c.name, "GIT_AUTHOR_EMAIL=" + c.name + "@example.com", "GIT_AUTHOR_DATE=" + date,
		"GIT_COMMITTER_NAME=" + c.name, "GIT_COMMITTER_EMAIL=" + c.name + "@example.com", "GIT_COMMITTER_DATE=" + date,
	}
	out, err := cmd.CombinedOutput()
	fmt.Fprintf(&c.transcript, "%s$ git %s\n%s", c.name, strings.Join(args, " "), out)
	return strings.TrimSpace(string(out)), err == nil
}

func (c *checkout) mustGit(args ...string) string {
	output, ok := c.git(args...)
	require.True(c.t, ok, "git %s: %s", strings.Join(args, " "), output)
	return output
}

func (c *checkout) commit(subject string) {
	c.mustGit("add", "--all")
	c.mustGit("commit", "-q", "--allow-empty", "-m", subject)
}

func (c *checkout) write(name, text string) {
	require.NoError(c.t, os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o666))
}

// cantus runs a command as this person. Its output has no line breaks, so that a
// phrase can be looked for wherever a diagnostic was wrapped.
func (c *checkout) cantus(args ...string) result {
	env := map[string]string{
		"CANTUS_ISWC_KEY": "iswc-key", "CANTUS_SOCAN_API_KEY": "socan-key", "CANTUS_SOCAN_API_SECRET": "socan-secret",
		"CANTUS_SOCAN_USERNAME": "socan-user", "CANTUS_SOCAN_PASSWORD": "socan-password",
		// These are never dialled, and a cache inside the catalogue is not used.
		"CANTUS_ISWC_ENDPOINT": "http://127.0.0.1:1", "CANTUS_SOCAN_ENDPOINT": "http://127.0.0.1:1",
		"CANTUS_CACHE_DIR": filepath.Join(c.dir, ".cache"), "CANTUS_STATE_URL": c.stateURL,
	}
	c.clock.advance(time.Hour)
	var output strings.Builder
	code := cli.Run(context.Background(), cli.System{
		Args: append([]string{"-C", c.dir}, args...), Stdin: strings.NewReader(""), Stdout: &output, Stderr: &output,
		Getenv: func(name string) string { return env[name] }, Clock: c.clock, Network: c.registry,
	})
	fmt.Fprintf(&c.transcript, "%s$ cantus %s: exit %d\n%s", c.name, strings.Join(args, " "), code, &output)
	return result{code, strings.Join(strings.Fields(output.String()), " ")}
}

func (c *checkout) mustCantus(args ...string) {
	r := c.cantus(args...)
	require.Zero(c.t, r.code, r.output)
}

// declared is what one of a checkout's files says of its work.
type declared struct {
	code, title, share string
	removed            bool
}

var titleAndShare = regexp.MustCompile(`(?s)title = "(.*?)".*?share      = (\d+)`)

// works reads the checkout's works without Cantus. Each has a file named for its code.
func (c *checkout) works() (works []declared) {
	names, err := filepath.Glob(filepath.Join(c.dir, "W*.hcl"))
	require.NoError(c.t, err)
	for _, name := range names {
		text, err := os.ReadFile(name)
		require.NoError(c.t, err)
		work := declared{code: strings.TrimSuffix(filepath.Base(name), ".hcl"), removed: true}
		if match := titleAndShare.FindStringSubmatch(string(text)); match != nil {
			work.title, work.share, work.removed = match[1], match[2], false
		}
		works = append(works, work)
	}
	return works
}

func (c *checkout) declare(code, title string, share int) {
	c.lastDeclared[code] = fmt.Sprintf(teamWork, code, code, title, share, 100-share)
	c.write(code+".hcl", c.lastDeclared[code])
}

func (c *checkout) create() { c.declare(c.fresh("W"), c.fresh("SONG "), 50) }

// edit changes the working tree. A change of shares reaches SOCAN alone, which
// cannot be read back, and so is the one that matters most.
func (c *checkout) edit() {
	works := c.works()
	if len(works) == 0 {
		c.create()
		return
	}
	work := pick(c.dice, works)
	switch roll := c.dice.IntN(10); {
	case roll == 0:
		c.create()
	case work.removed || roll < 3:
		c.declare(work.code, c.fresh("SONG "), 50)
	case roll == 3:
		c.write(work.code+".hcl", fmt.Sprintf("removed {\n  code   = %q\n  reason = \"clerical error\"\n}\n", work.code))
	default:
		c.declare(work.code, work.title, 50+10*c.dice.IntN(4))
	}
}
