package cli

import "github.com/spf13/cobra"

func (a *app) doneCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "done STEP...",
		Short: "Record that a manual step has been taken",
		Long: `Some things have no API, such as withdrawing a work from SOCAN. Each stays open,
and shows in ` + "`cantus status`" + ` with its name, until you record here that it is done.
A name without its last part stands for every open step of that kind.

This sends nothing.`,
		Example: `  cantus done socan/withdraw/NS0002 --note "confirmed by e-mail on 4 March"
  cantus done socan/duplicate`,
		Args: cobra.MinimumNArgs(1),
	}
	note := cmd.Flags().String("note", "", "some `text` for the audit trail, such as who confirmed it")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		w, err := a.open(cmd, writeState)
		if err != nil {
			return err
		}
		defer w.close()
		done, err := w.Planner.MarkDone(cmd.Context(), args, *note)
		for _, step := range done {
			w.printf("Recorded as done: %s, for %s.", step.Name, step.Address)
		}
		return err
	}
	return cmd
}
