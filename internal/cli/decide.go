package cli

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"cantus/internal/workspace"
	"cantus/schema"
)

func (a *app) decideCommand(verb, status string) *cobra.Command {
	cmd := &cobra.Command{
		Use:   verb + " TASK",
		Short: "Write the decision block that marks a task as " + status,
		Long: `Add a decision block to ` + workspace.DecisionsFile + `. Nothing is sent until it is applied, so
the decision is reviewed like any other change.`,
		Example: "  cantus tasks " + verb + ` 4711 --reason "Checked with the writer"`,
		Args:    cobra.ExactArgs(1),
	}
	reason := cmd.Flags().String("reason", "", "a `message` for the other society, of at most 200 characters")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		task, err := strconv.ParseInt(args[0], 10, 64)
		if err != nil || task < 1 {
			return fmt.Errorf("%q is not a task's number; `cantus tasks` lists them", args[0])
		}
		w, err := a.load()
		if err != nil {
			return err
		}
		defer w.close()
		err = w.Decide(&schema.Decision{Task: task, Status: status, Reason: *reason})
		if err == nil {
			a.printf("Added decision.%d to %s. `cantus plan` checks that the task is open, and `cantus apply` marks it as %s.", task, workspace.DecisionsFile, status)
		}
		return err
	}
	return cmd
}
