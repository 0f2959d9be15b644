package faults

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/internal/test/pgtest"
)

// defaultChecks is enough sequences to meet every edit and fault.
const defaultChecks = 200

// built is the real binary. It is a package variable because TestMain, which
// removes it, has no other way to share anything with a test.
var built struct {
	sync.Once
	dir    string
	output []byte
	err    error
}

func TestMain(m *testing.M) {
	if at, err := strconv.Atoi(os.Getenv(dieAtVariable)); err == nil {
		os.Exit(mortalMain(at))
	}
	// The command line is parsed after this, and so overrides it.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": strconv.Itoa(defaultChecks), "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	// Thousands of commands make much garbage, and keep little.
	debug.SetGCPercent(1000)
	debug.SetMemoryLimit(2 << 30)
	code := pgtest.Run(m)
	_ = os.RemoveAll(built.dir)
	os.Exit(code)
}

// binary builds Cantus, once, and returns its path.
func binary(t *testing.T) string {
	t.Helper()
	built.Do(func() {
		if built.dir, built.err = os.MkdirTemp("", "cantus-"); built.err == nil {
			built.output, built.err = exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", built.dir, "cantus").CombinedOutput()
		}
	})
	require.NoError(t, built.err, "%s", built.output)
	return filepath.Join(built.dir, "cantus")
}
