package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"cantus/internal/format/notification"
	"cantus/internal/render"
	"cantus/planner"
)

func (a *app) driftCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "drift",
		Short: "Find what has changed at the ISWC Database",
		Long: `Read every work in state from the ISWC Database, and report edits, deletions,
merges and rejections by other societies. With --max-requests, the next run goes
on where this one stopped. With --notifications, only the works under the ISWCs
that the file mentions are read; nothing else in the file is believed.

What is found is recorded in state, and the next plan deals with it. To take the
registry's side instead, --accept edits the catalogue.`,
		Example: `  cantus drift
  cantus drift --max-requests 50 --detailed-exitcode --format markdown
  cantus drift --notifications CSN20300102.json
  cantus drift --accept work.aurora`,
		Args: cobra.NoArgs,
	}
	format := formatFlag(cmd, "text", "json", "markdown")
	detailed := detailedExitFlag(cmd, "is drift")
	maxRequests := cmd.Flags().Int("max-requests", 0, "stop after this `number` of requests; 0 is no limit")
	accept := cmd.Flags().StringArray("accept", nil, "edit the work or merge at this `address` to match the registry; may be repeated")
	_ = cmd.RegisterFlagCompletionFunc("accept", a.completeAddresses)
	notifications := cmd.Flags().StringArray("notifications", nil, "read only our works under the ISWCs in this `file`; may be repeated")
	cmd.MarkFlagsMutuallyExclusive("accept", "notifications")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *maxRequests < 0 {
			return errors.New("--max-requests cannot be negative")
		}
		for _, address := range *accept {
			if err := a.accept(cmd, address); err != nil {
				return err
			}
		}
		if len(*accept) > 0 {
			return nil
		}
		mentioned, err := notification.ReadFiles(*notifications)
		if err != nil {
			return err
		}
		w, err := a.open(cmd, writeState)
		if err != nil {
			return err
		}
		defer w.close()
		var report *planner.DriftReport
		if len(*notifications) > 0 {
			report, err = w.Planner.DriftUnder(cmd.Context(), mentioned, *maxRequests)
		} else {
			report, err = w.Planner.Drift(cmd.Context(), *maxRequests)
		}
		if err := w.explain(err); err != nil {
			return err
		}
		switch format.value {
		case "json":
			err = render.DriftJSON(a.Stdout, report)
		case "markdown":
			err = render.DriftMarkdown(a.Stdout, report)
		default:
			err = render.DriftText(a.Stdout, report, a.style(a.Stdout))
		}
		if err != nil {
			return err
		}
		return detailed.of(len(report.Findings) > 0)
	}
	return cmd
}
