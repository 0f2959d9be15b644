package cli_test

import (
	"context"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"cantus/internal/cli"
	"cantus/internal/test/pgtest"
	"cantus/internal/test/transporttest"
	"cantus/internal/transport"
)

func TestMain(m *testing.M) {
	testscript.Main(stopping{m}, map[string]func(){"cantus": func() {
		system := cli.NewSystem()
		system.Clock, system.Network = scriptClock(os.Getenv("CLOCK")), loopbackOnly{system.Network}
		system.Dial = transporttest.DialLoopback
		system.Columns, _ = strconv.Atoi(os.Getenv("TERMINAL_COLUMNS"))
		os.Exit(cli.Main(system))
	}})
}

// stopping stops the PostgreSQL server, if a script has started one.
type stopping struct{ *testing.M }

func (s stopping) Run() int { return pgtest.Run(s.M) }

// TestScripts runs each transcript in testdata/script against the program.
// Beside testscript's own commands they have those of scriptCommands, and the
// condition [samples], which holds if $SAMPLES does. With $TERMINAL_COLUMNS set, the
// program takes its outputs for terminals of that width.
func TestScripts(t *testing.T) { testscript.Run(t, scriptParams(t)) }

func scriptParams(t *testing.T) testscript.Params {
	project, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	samples := filepath.Join(project, "..", "shared", "samples")
	return testscript.Params{
		Dir: "testdata/script", Cmds: withJobCommands(scriptCommands()), RequireExplicitExec: true, RequireUniqueNames: true,
		Condition: func(condition string) (bool, error) {
			if condition != "samples" {
				return false, errors.New("unknown condition " + condition)
			}
			_, err := os.Stat(samples)
			return err == nil, nil
		},
		Setup: func(env *testscript.Env) error {
			outside := t.TempDir()
			env.Values[testKey{}] = env.T()
			env.Values[backgroundKey{}] = &background{steps: map[string]*step{}}
			env.Vars = append(env.Vars,
				"PROJECT="+project, "SAMPLES="+samples, "CLOCK="+filepath.Join(outside, "clock"), "CANTUS_CACHE_DIR="+filepath.Join(outside, "cache"),
				"GIT_CONFIG_NOSYSTEM=1", "GIT_CEILING_DIRECTORIES="+filepath.Dir(env.WorkDir),
				"GIT_AUTHOR_NAME=Ada Roy", "GIT_AUTHOR_EMAIL=ada@example.com", "GIT_COMMITTER_NAME=Ada Roy", "GIT_COMMITTER_EMAIL=ada@example.com",
			)
			return nil
		},
	}
}

type testKey struct{}

// scriptClock runs with the wall clock, and jumps ahead instead of sleeping.
// It names the file that holds how far ahead it is, so that a script's
// processes and its registry all agree.
type scriptClock string

func (c scriptClock) ahead() time.Duration {
	text, _ := os.ReadFile(string(c))
	ahead, _ := time.ParseDuration(strings.TrimSpace(string(text)))
	return ahead
}

func (c scriptClock) Now() time.Time { return time.Now().Add(c.ahead()) }

func (c scriptClock) Sleep(ctx context.Context, d time.Duration) error {
	return errors.Join(ctx.Err(), os.WriteFile(string(c), []byte((c.ahead()+d).String()), 0o600))
}

// loopbackOnly keeps a script that forgets its endpoint from any real registry.
type loopbackOnly struct{ http.RoundTripper }

func (l loopbackOnly) RoundTrip(request *http.Request) (*http.Response, error) {
	if !transport.IsLoopback(request.URL.Hostname()) {
		return nil, errors.New("tests may call loopback only")
	}
	return l.RoundTripper.RoundTrip(request)
}
