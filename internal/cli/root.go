package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/internal/workspace"
)

// The exit codes.
const (
	exitOK      = 0
	exitFailure = 1
	exitChanges = 2
)

// exit is the error of a command that has said all it has to say.
type exit int

func (e exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// app is one run of the program.
type app struct {
	System
	// stdout and stderr are System.Stdout and System.Stderr, which they wrap.
	stdout, stderr *stream
	// The global flags.
	dir         string
	diagnostics choice
	noColour    bool
	debug       bool
	full        bool
	// input is false if nothing may be asked of the user.
	input bool
	// summary is --summary, of the commands that have it.
	summary bool

	// progress shows how requests are getting on, once a catalogue is opened.
	progress *render.ProgressBar
	// applying is set while an interrupt must wait for a request to be recorded.
	applying atomic.Bool
}

// interruptGrace is how long a command that is sending nothing has to wind up.
const interruptGrace = 2 * time.Second

// Main runs the command that the system's arguments name, and returns the exit
// code. The first interrupt stops it at the next safe point, and a second at once.
func Main(system System) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A closed pipe must fail a write, and not end an apply that has more to record.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	a := newApp(system)
	done := make(chan int, 1)
	go func() { done <- a.run(ctx) }()
	select {
	case code := <-done:
		return code
	case <-ctx.Done():
		stop()
	}
	if a.applying.Load() {
		a.writeLine(a.Stderr, "\nStopping. A request that is in flight is finished and recorded first; interrupt again to quit at once.")
		return <-done
	}
	select {
	case code := <-done:
		return code
	case <-time.After(interruptGrace):
		a.printError(context.Canceled)
		return exitFailure
	}
}

// Run is Main without the process: it stops when the context ends.
func Run(ctx context.Context, system System) int { return newApp(system).run(ctx) }

func newApp(system System) *app {
	stdout := &stream{writer: system.Stdout, name: "standard output", columns: system.Columns}
	stderr := &stream{writer: system.Stderr, name: "standard error", columns: system.Columns}
	system.Stdout = stdout
	system.Stderr = stderr
	return &app{System: system, stdout: stdout, stderr: stderr, diagnostics: oneOf("text", "json", "github")}
}

// run runs the command, which fails if any of its output is lost. Once results
// have nowhere to go, it is stopped at the next safe point, as by an interrupt.
func (a *app) run(ctx context.Context) int {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	a.stdout.failed = stop
	code := a.execute(ctx)
	if err := a.stdout.err(); err != nil {
		a.printError(err)
		return exitFailure
	}
	if a.stderr.err() != nil {
		return exitFailure
	}
	return code
}

func (a *app) execute(ctx context.Context) int {
	root := a.rootCommand()
	root.SetArgs(doubleDashes(root, a.Args))
	root.SetIn(a.Stdin)
	root.SetOut(a.Stdout)
	root.SetErr(a.Stderr)
	err := root.ExecuteContext(ctx)
	if invalid, ok := errors.AsType[*workspace.InvalidError](err); ok && ctx.Err() == nil {
		a.printDiagnostics(invalid.Diagnostics, invalid.Source)
		if invalid.Consequence == "" {
			return exitFailure
		}
	}
	if code, ok := errors.AsType[exit](err); ok {
		return int(code)
	}
	if err == nil {
		return exitOK
	}
	// Lost output is reported once, by run, and is also why the context has ended.
	if lost := a.stdout.err(); lost == nil || !errors.Is(err, lost) && !errors.Is(err, context.Canceled) {
		a.printError(err)
	}
	return exitFailure
}

// addCommands adds the commands, in the groups in which help lists them.
func (a *app) addCommands(root *cobra.Command) {
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, cmd := range commands {
			cmd.GroupID = title
		}
		root.AddCommand(commands...)
	}
	group("Keep the catalogue:", a.initCommand(), a.fmtCommand(), a.validateCommand(), a.editCommand(), a.duplicatesCommand(), a.importCommand(), a.exportCommand())
	group("Register it:", a.planCommand(), a.applyCommand(), a.showCommand())
	group("Follow the registries:", a.statusCommand(), a.listCommand(), a.ackCommand(), a.doneCommand(), a.driftCommand(), a.compareCommand(), a.tasksCommand(), a.searchCommand())
	group("Review and audit:", a.diffCommand(), a.logCommand(), a.reportCommand())
	root.AddCommand(a.doctorCommand(), a.stateCommand(), a.forceUnlockCommand(), a.simulateCommand(), a.versionCommand())
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "cantus",
		Short: "Keep a catalogue of musical works registered",
		Long: `Cantus keeps a catalogue of musical works in HCL files in git, and registers
them: with any society that takes CWR, with SOCAN by its workbook, and with
CISAC's ISWC Database. It sends only what has changed, and records the answers.

Exit code 0 is success and 1 is failure. With --detailed-exitcode, 2 means
that there are changes.`,
		Example: `  cantus init      # start a catalogue, on the simulator
  cantus plan      # show what would be sent
  cantus apply     # send it`,
		Version:           currentVersion(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return a.reconcileFlags(cmd) },
	}
	flags := root.PersistentFlags()
	flags.StringVarP(&a.dir, "chdir", "C", ".", "the catalogue's `folder`")
	flags.BoolVar(&a.noColour, "no-color", false, "never use colour")
	flags.BoolVar(&a.debug, "debug", false, "log requests and replies, without secrets")
	flags.BoolVar(&a.full, "full", false, "show each change and diagnostic, where like ones are grouped")
	a.diagnostics.attach(root, flags, "diagnostics", "how to write errors and warnings")
	root.SetFlagErrorFunc(explainFlagError)
	a.addCommands(root)
	a.addTerraformHabits(root)
	showUsageOnBadArguments(root)
	a.fitHelp(root)
	return root
}

func (a *app) printError(err error) {
	message := strings.ReplaceAll(err.Error(), "\t", "  ")
	if errors.Is(err, context.Canceled) {
		message = strings.ReplaceAll(message, context.Canceled.Error(), "interrupted")
	}
	if a.diagnostics.value != "text" {
		a.printDiagnostics(errorDiagnostics(message), nil)
		return
	}
	a.writeLine(a.Stderr, a.style(a.Stderr).Red("Error:")+" "+render.CleanLines(message))
}
