// Cantus keeps a catalogue of musical works in HCL files in git, and makes
// CISAC's ISWC Database and SOCAN agree with it.
package main

import (
	"os"

	"cantus/internal/cli"
)

func main() { os.Exit(cli.Main(cli.NewSystem())) }
