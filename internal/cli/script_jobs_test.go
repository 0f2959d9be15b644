package cli_test

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"go.yaml.in/yaml/v4"
)

// withJobCommands adds the commands with which a script plays a CI runner.
func withJobCommands(commands map[string]scriptCommand) map[string]scriptCommand {
	commands["yaml"] = yamlCommand
	commands["hold"] = holdCommand
	commands["step"] = stepCommand
	return commands
}

// yaml FILE prints a YAML file as JSON, for json and capture to read.
func yamlCommand(ts *testscript.TestScript, _ bool, args []string) {
	var document any
	ts.Check(yaml.Unmarshal([]byte(ts.ReadFile(args[0])), &document))
	ts.Check(json.NewEncoder(ts.Stdout()).Encode(document))
}

// background is what a script has going on while it carries on itself.
type (
	background struct {
		steps map[string]*step
		// arrived is closed when the held request has come, and released lets it go on.
		arrived, released chan struct{}
	}
	backgroundKey struct{}
)

func backgroundOf(ts *testscript.TestScript) *background {
	return ts.Value(backgroundKey{}).(*background)
}

// hold PATH keeps the registry's next request for that path in flight.
// hold -arrived waits for that request, and hold -release lets it be answered.
func holdCommand(ts *testscript.TestScript, _ bool, args []string) {
	b, ended := backgroundOf(ts), ts.Value(testKey{}).(testing.TB).Context().Done()
	switch args[0] {
	case "-arrived":
		<-b.arrived
		return
	case "-release":
		close(b.released)
		return
	}
	registry, err := url.Parse(ts.Getenv("CANTUS_ISWC_ENDPOINT"))
	ts.Check(err)
	proxy, arrived, released := httputil.NewSingleHostReverseProxy(registry), make(chan struct{}), make(chan struct{})
	proxy.ErrorHandler = func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(http.StatusBadGateway) }
	b.arrived, b.released = arrived, released
	var once sync.Once
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == args[0] {
			once.Do(func() {
				close(arrived)
				select {
				case <-released:
				case <-ended:
				}
			})
		}
		proxy.ServeHTTP(w, r)
	}))
	ts.Value(testKey{}).(testing.TB).Cleanup(server.Close)
	ts.Setenv("CANTUS_ISWC_ENDPOINT", server.URL)
	ts.Setenv("CANTUS_SOCAN_ENDPOINT", server.URL)
}

// step is a process that a script signals and watches, as a CI runner does.
type step struct {
	cmd *exec.Cmd
	// output is all that has been read of log, which the process's children share.
	log    *os.File
	output bytes.Buffer
}

// step start NAME PROGRAM ARGS... starts a program, and sets $NAME to its process ID.
// step await NAME REGEXP waits until its output matches.
// step exits NAME CODE waits until it ends, which its children need not have done. A signal's code is -1.
// step hangup NAME closes the pipe that it and its children write to.
func stepCommand(ts *testscript.TestScript, _ bool, args []string) {
	steps := backgroundOf(ts).steps
	switch action, s := args[0], steps[args[1]]; action {
	case "start":
		steps[args[1]] = startStep(ts, args[2], args[3:])
		ts.Setenv(args[1], strconv.Itoa(steps[args[1]].cmd.Process.Pid))
	case "await":
		pattern, chunk := regexp.MustCompile(args[2]), make([]byte, 4096)
		for !pattern.Match(s.output.Bytes()) {
			n, err := s.log.Read(chunk)
			s.output.Write(chunk[:n])
			if err != nil {
				ts.Fatalf("the output ended without a match:\n%s", &s.output)
			}
		}
	case "exits":
		_ = s.cmd.Wait()
		if code := strconv.Itoa(s.cmd.ProcessState.ExitCode()); code != args[2] {
			ts.Fatalf("exit code %s, want %s, after:\n%s", code, args[2], &s.output)
		}
	case "hangup":
		ts.Check(s.log.Close())
	default:
		ts.Fatalf("unknown action %s", action)
	}
}

func startStep(ts *testscript.TestScript, program string, args []string) *step {
	// A shell cannot trap a signal that it inherits as ignored, as it would from
	// tests that were started in the background.
	if signal.Ignored(os.Interrupt) {
		signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	}
	// Testscript has no other way to list a script's environment.
	ts.Check(ts.Exec("env"))
	log, write, err := os.Pipe()
	ts.Check(err)
	defer write.Close()
	cmd := exec.CommandContext(ts.Value(testKey{}).(testing.TB).Context(), program, args...)
	cmd.Env = strings.Split(ts.ReadFile("stdout"), "\n")
	cmd.Dir, cmd.Stdout, cmd.Stderr = ts.MkAbs("."), write, write
	ts.Check(cmd.Start())
	ts.Defer(func() { _ = log.Close() })
	return &step{cmd: cmd, log: log}
}
