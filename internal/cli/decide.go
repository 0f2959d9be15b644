package cli

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/hcledit"
	"cantus/schema"
)

const decisionsFile = "decisions.hcl"

func (a *app) decideCommand(verb, status string) *cobra.Command {
	cmd := &cobra.Command{
		Use:   verb + " TASK",
		Short: "Write the decision block that marks a task as " + status,
		Long: `Add a decision block to ` + decisionsFile + `. Nothing is sent until it is applied, so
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
		for _, decision := range w.catalog.Decisions {
			if decision.Task == task {
				return fmt.Errorf("task %d is already decided at %s; edit that block", task, decision.Place)
			}
		}
		err = w.edit(decisionsFile, func(file *hcledit.File) error {
			file.Append(hcledit.Decision(&schema.Decision{Task: task, Status: status, Reason: *reason}))
			return nil
		})
		if err == nil {
			a.printf("Added decision.%d to %s. `cantus plan` checks that the task is open, and `cantus apply` marks it as %s.", task, decisionsFile, status)
		}
		return err
	}
	return cmd
}
