package interop

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"cantus/internal/cli"
	"cantus/internal/test/transporttest"
)

// cantus runs a command in a catalogue's folder, without a network, and returns its output.
func cantus(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	variables := map[string]string{"CANTUS_CACHE_DIR": t.TempDir()}
	code := cli.Run(t.Context(), cli.System{
		Args: append([]string{"-C", dir}, args...), Stdin: strings.NewReader(""), Stdout: &stdout, Stderr: &stderr,
		Getenv: func(name string) string { return variables[name] }, Clock: new(transporttest.World),
	})
	require.Zero(t, code, stderr.String())
	return stdout.String()
}
