package cli_test

import "github.com/rogpeppe/go-internal/testscript"

// commit SUBJECT commits everything in the repository.
func commitCommand(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(ts.Exec("git", "add", "--all"))
	ts.Check(ts.Exec("git", "commit", "--quiet", "--message", args[0]))
}
