package pgtest

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) { os.Exit(Run(m)) }

func TestEachTestHasItsOwnDatabase(t *testing.T) {
	ours := URL(t)
	Exec(t, ours, "CREATE TABLE works ()")
	var theirs string
	t.Run("another", func(t *testing.T) {
		theirs = URL(t)
		require.ErrorContains(t, execute(theirs, "TABLE works"), `"works" does not exist`)
	})
	require.ErrorContains(t, execute(theirs, "SELECT 1"), "does not exist")
	require.NoError(t, execute(ours, "TABLE works"))
}

func TestServerChecksThePassword(t *testing.T) {
	wrong := strings.Replace(URL(t), "@", "x@", 1)
	require.ErrorContains(t, execute(wrong, "SELECT 1"), "password authentication failed")
}

func TestStopLeavesNothing(t *testing.T) {
	t.Run("use", func(t *testing.T) { URL(t) })
	srv := shared.server
	if srv == nil {
		t.Skip("no server was started")
	}
	Stop()
	require.NoDirExists(t, srv.dir)
	require.ErrorContains(t, execute(srv.url("postgres"), "SELECT 1"), "refused")
}
