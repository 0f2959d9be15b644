package cli_test

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/tidwall/gjson"

	"cantus/internal/simulator"
	"cantus/internal/test/pgtest"
)

type scriptCommand = func(ts *testscript.TestScript, negated bool, args []string)

func scriptCommands() map[string]scriptCommand {
	return map[string]scriptCommand{
		"exits": exitsCommand, "json": jsonCommand, "capture": captureCommand, "replace": replaceCommand, "copydir": copyDirCommand,
		"works": worksCommand, "registry": registryCommand, "society": societyCommand, "raise": raiseCommand, "inspect": inspectCommand,
		"requests": requestsCommand, "nosecrets": noSecretsCommand, "slept": sleptCommand, "later": laterCommand, "postgres": postgresCommand, "commit": commitCommand,
		"collect": collectCommand, "template": templateCommand,
	}
}

// exits CODE PROGRAM ARGS... runs a program that must end with that exit code.
func exitsCommand(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func query(ts *testscript.TestScript, path string) string {
	output := ts.ReadFile("stdout")
	if !gjson.Valid(output) {
		ts.Fatalf("standard output is not JSON")
	}
	result := gjson.Get(output, path)
	if result.Type == gjson.JSON {
		return gjson.Get(result.Raw, "@ugly").Raw
	}
	return result.String()
}

// json PATH VALUE checks the value at a gjson path in standard output.
func jsonCommand(ts *testscript.TestScript, negated bool, args []string) {
	if got := query(ts, args[0]); (got == args[1]) == negated {
		ts.Fatalf("%s is %s", args[0], got)
	}
}

// capture VARIABLE PATH sets a variable to the value at a gjson path.
func captureCommand(ts *testscript.TestScript, _ bool, args []string) {
	value := query(ts, args[1])
	if value == "" {
		ts.Fatalf("%s is empty", args[1])
	}
	ts.Setenv(args[0], value)
}

// replace FILE OLD NEW replaces the first OLD, in which \n is a line break.
func replaceCommand(ts *testscript.TestScript, _ bool, args []string) {
	text, lines := ts.ReadFile(args[0]), strings.NewReplacer(`\n`, "\n")
	if !strings.Contains(text, lines.Replace(args[1])) {
		ts.Fatalf("%s does not have %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.Replace(text, lines.Replace(args[1]), lines.Replace(args[2]), 1)), 0o600))
}

// copydir FROM TO copies a folder's contents.
func copyDirCommand(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
}

// works N writes many.hcl, with so many works on the fixture's split.
func worksCommand(ts *testscript.TestScript, _ bool, args []string) {
	n, err := strconv.Atoi(args[0])
	ts.Check(err)
	var text strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&text, "work \"cue_%d\" {\n  code  = \"C%04d\"\n  title = \"Cue %d\"\n  split = split.house\n}\n", i, i, i)
	}
	ts.Check(os.WriteFile(ts.MkAbs("many.hcl"), []byte(text.String()), 0o600))
}

// secrets are the credentials that the registry command sets.
var secrets = map[string]string{
	"CANTUS_ISWC_KEY": "iswc-key-5f1c", "CANTUS_SOCAN_API_KEY": "socan-key-77ab", "CANTUS_SOCAN_API_SECRET": "socan-secret-90de",
	"CANTUS_SOCAN_USERNAME": "socan-user-31", "CANTUS_SOCAN_PASSWORD": "socan pass&word/42",
}

// registry [-strict] [-rpm N] [-max-batch N] serves both registries on
// loopback, and points the real environments at them. Only with -marked do their
// replies say that they are the simulator's.
func registryCommand(ts *testscript.TestScript, _ bool, args []string) {
	options := simulator.Options{
		Now: scriptClock(ts.Getenv("CLOCK")).Now, Key: secrets["CANTUS_ISWC_KEY"],
		SOCAN: simulator.Credentials{
			APIKey: secrets["CANTUS_SOCAN_API_KEY"], APISecret: secrets["CANTUS_SOCAN_API_SECRET"],
			Username: secrets["CANTUS_SOCAN_USERNAME"], Password: secrets["CANTUS_SOCAN_PASSWORD"],
		},
		// The IPI name number 00000000983 is a group of two.
		Groups: map[int64][]int64{983: {787, 885}},
	}
	flags := flag.NewFlagSet("registry", flag.ContinueOnError)
	flags.BoolVar(&options.StrictISWCs, "strict", false, "")
	flags.IntVar(&options.RequestsPerMinute, "rpm", 10, "")
	flags.IntVar(&options.MaxBatch, "max-batch", 0, "")
	marked := flags.Bool("marked", false, "")
	ts.Check(flags.Parse(args))
	var registries http.Handler = simulator.New(options)
	if !*marked {
		registries = unmarked{registries}
	}
	server := httptest.NewServer(registries)
	ts.Defer(server.Close)
	ts.Setenv("CANTUS_ISWC_ENDPOINT", server.URL)
	ts.Setenv("CANTUS_SOCAN_ENDPOINT", server.URL)
	for name, value := range secrets {
		ts.Setenv(name, value)
	}
}

// unmarked takes the simulator's header out of its replies, so that it can stand
// for a real registry.
type unmarked struct{ http.Handler }

func (u unmarked) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	reply := httptest.NewRecorder()
	u.Handler.ServeHTTP(reply, r)
	maps.Copy(w.Header(), reply.Header())
	w.Header().Del(simulator.Header)
	w.WriteHeader(reply.Code)
	_, _ = reply.Body.WriteTo(w)
}

func control(ts *testscript.TestScript, method, path, body string) string {
	request, err := http.NewRequest(method, ts.Getenv("CANTUS_ISWC_ENDPOINT")+"/simulator/"+path, strings.NewReader(body))
	ts.Check(err)
	response, err := http.DefaultClient.Do(request)
	ts.Check(err)
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if ts.Check(err); response.StatusCode/100 != 2 {
		ts.Fatalf("%s: %s", response.Status, reply)
	}
	return string(reply)
}

// society ACTION JSON plays another society. $VARIABLES in the JSON are expanded.
func societyCommand(ts *testscript.TestScript, _ bool, args []string) {
	fmt.Fprint(ts.Stdout(), control(ts, http.MethodPost, args[0], os.Expand(args[1], ts.Getenv)))
}

// raise N ISWC has another society raise so many tasks about an ISWC.
func raiseCommand(ts *testscript.TestScript, _ bool, args []string) {
	n, err := strconv.Atoi(args[0])
	ts.Check(err)
	for i := range n {
		control(ts, http.MethodPost, "raise-task", fmt.Sprintf(`{"iswc": %q, "title": "Take %d"}`, args[1], i))
	}
}

// inspect WHAT prints what the registry holds, as JSON.
func inspectCommand(ts *testscript.TestScript, _ bool, args []string) {
	fmt.Fprint(ts.Stdout(), control(ts, http.MethodGet, args[0], ""))
}

// requests prints the requests since it was last run, as "METHOD path ITEMS STATUS".
func requestsCommand(ts *testscript.TestScript, _ bool, _ []string) {
	out := ts.Stdout()
	for _, request := range gjson.Parse(control(ts, http.MethodGet, "requests", "")).Array() {
		fmt.Fprintln(out, request.Get("method"), request.Get("path"), request.Get("items").Int(), request.Get("status"))
	}
	control(ts, http.MethodDelete, "requests", "")
}

// nosecrets checks the last output, and every file, for credentials.
func noSecretsCommand(ts *testscript.TestScript, _ bool, _ []string) {
	names := []string{"stdout", "stderr"}
	ts.Check(filepath.WalkDir(ts.MkAbs("."), func(name string, entry os.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			names = append(names, name)
		}
		return err
	}))
	for _, name := range names {
		text := ts.ReadFile(name)
		for variable, secret := range secrets {
			if strings.Contains(text, secret) || strings.Contains(text, "word%2F42") || strings.Contains(text, "Bearer ") {
				ts.Fatalf("%s holds a secret, such as %s", name, variable)
			}
		}
	}
}

// slept LEAST MOST checks how long the script's clock has slept in all.
func sleptCommand(ts *testscript.TestScript, _ bool, args []string) {
	least, err := time.ParseDuration(args[0])
	ts.Check(err)
	most, err := time.ParseDuration(args[1])
	ts.Check(err)
	if slept := scriptClock(ts.Getenv("CLOCK")).ahead(); slept < least || slept > most {
		ts.Fatalf("slept for %s", slept)
	}
}

// postgres VARIABLE sets a variable to the URL of an empty database, or skips.
func postgresCommand(ts *testscript.TestScript, _ bool, args []string) {
	ts.Setenv(args[0], pgtest.URL(ts.Value(testKey{}).(testing.TB)))
}
