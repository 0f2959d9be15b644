package cli_test

import (
	"context"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// later DURATION moves the script's clock on.
func laterCommand(ts *testscript.TestScript, _ bool, args []string) {
	d, err := time.ParseDuration(args[0])
	ts.Check(err)
	ts.Check(scriptClock(ts.Getenv("CLOCK")).Sleep(context.Background(), d))
}
