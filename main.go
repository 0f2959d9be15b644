// Cantus keeps a catalogue of musical works in HCL files in git, and registers
// them: with any society that takes CWR, with SOCAN by its workbook, and with
// CISAC's ISWC Database.
package main

import (
	"os"

	"cantus/internal/cli"
)

func main() { os.Exit(cli.Main(cli.NewSystem())) }
