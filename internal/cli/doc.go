// Package cli is the command line: one file for each command. A command parses
// its flags, calls the workspace or its planner, and prints. No other package prints.
//
// Results go to standard output, and progress and diagnostics to standard error.
package cli
