// Package cli is the command line: one file for each command. It wires the
// providers, the store and the planner together, and is the only package that
// prints.
//
// Results go to standard output, and progress and diagnostics to standard error.
package cli
