package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/cli/contract"
	"cantus/internal/format/textfile"
	"cantus/internal/render"
)

func (a *app) doctorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Check credentials, or Cantus's requests against CISAC's definition",
		Long: `Check that each provider has its credentials, can be reached, and accepts them.
Only read-only requests are made.

With --openapi, hold every request that Cantus can send to the ISWC Database
against the API definition from CISAC's developer portal, and name each
mismatch. That is offline, and needs no catalogue and no credentials. Do it
before the first real apply: some of what Cantus sends rests on assumptions.`,
		Example: `  cantus doctor
  cantus doctor --openapi agency-api.json`,
		Args: cobra.NoArgs,
	}
	definition := cmd.Flags().String("openapi", "", "an OpenAPI 3 or Swagger 2 `file`, in JSON or YAML")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if cmd.Flags().Changed("openapi") {
			return a.checkContract(*definition)
		}
		w, err := a.open(cmd, readState)
		if err != nil {
			return err
		}
		defer w.close()
		return w.probe(cmd)
	}
	return cmd
}

// probe tries every provider, whatever becomes of the others.
func (w *loaded) probe(cmd *cobra.Command) (failed error) {
	for _, provider := range w.Providers {
		err := provider.Ready()
		if err == nil {
			err = provider.Probe(cmd.Context())
		}
		w.progress.Close()
		switch registry := provider.Registry(); {
		case cmd.Context().Err() != nil:
			return cmd.Context().Err()
		case err != nil:
			w.printf("%s: FAILED: %s", describe(registry), err)
			failed = exit(exitFailure)
		case registry.IsSimulated():
			w.printf("%s: ok. The simulator answered; no credentials were checked.", describe(registry))
		case registry.Endpoint != nil && registry.Endpoint.Destination:
			w.printf("%s: ok. Its folders can be read. Nothing was written, so the right to write was not checked.", describe(registry))
		default:
			w.printf("%s: ok. It answered, and accepted the credentials.", describe(registry))
		}
	}
	w.noteEndpoints()
	return failed
}

func (a *app) checkContract(name string) error {
	definition, file, err := textfile.Open(name)
	if err != nil {
		return fmt.Errorf("cannot read the definition: %w", err)
	}
	defer file.Close()
	report, err := contract.Check(definition)
	if err != nil {
		return fmt.Errorf("cannot use %s: %w", name, err)
	}
	if report.BasePath != "" {
		a.notef("Warning: the definition's server puts %s before its paths, and Cantus does not. "+
			"The rest is checked without it; `cantus doctor` shows whether the real host needs it.", report.BasePath)
	}
	operations := render.Count(len(report.Operations), "operation")
	if len(report.Mismatches) == 0 {
		a.printf("The requests of all %s match %s. Replies were not checked.", operations, name)
		return nil
	}
	for _, mismatch := range report.Mismatches {
		a.printf("- %s", mismatch)
		a.printf("    in %s", strings.Join(mismatch.Operations, ", "))
	}
	a.printf("Mismatches between %s and the requests of %s: %d.", name, operations, len(report.Mismatches))
	return exit(exitFailure)
}
