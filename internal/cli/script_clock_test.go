package cli_test

import (
	"context"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// later DURATION [VARIABLE [LAYOUT]] moves the script's clock on, and sets a variable
// to the day that it then is in UTC.
func laterCommand(ts *testscript.TestScript, _ bool, args []string) {
	d, err := time.ParseDuration(args[0])
	ts.Check(err)
	clock := scriptClock(ts.Getenv("CLOCK"))
	ts.Check(clock.Sleep(context.Background(), d))
	layout := time.DateOnly
	if len(args) > 2 {
		layout = args[2]
	}
	if len(args) > 1 {
		ts.Setenv(args[1], clock.Now().UTC().Format(layout))
	}
}
