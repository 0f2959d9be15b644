package cli

import (
	"fmt"
	"strconv"

	"github.com/hashicorp/hcl/v2/hclwrite"
	"github.com/spf13/cobra"
	"github.com/zclconf/go-cty/cty"

	"cantus/internal/hcledit"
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
		block := hclwrite.NewBlock("decision", nil)
		block.Body().SetAttributeValue("task", cty.NumberIntVal(task))
		block.Body().SetAttributeValue("status", cty.StringVal(status))
		if *reason != "" {
			block.Body().SetAttributeValue("reason", cty.StringVal(*reason))
		}
		err = w.edit(decisionsFile, func(file *hcledit.File) error {
			file.Append(hclwrite.Format(block.BuildTokens(nil).Bytes()))
			return nil
		})
		if err == nil {
			a.printf("Added decision.%d to %s. `cantus apply` marks the task as %s.", task, decisionsFile, status)
		}
		return err
	}
	return cmd
}
