package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
)

// deliveryQuestion asks whether a file arrived, with a command for each answer.
func deliveryQuestion(e *planner.UncertainDeliveryError) schema.Problem {
	arguments := e.File.Name + " --provider " + e.Registry.Scope.Provider
	return schema.Place{}.Errorf("Did "+e.File.Name+" arrive?",
		"An apply stopped while it was giving %s this file, with %s, at %s UTC. The file is not in the folder, which the society empties, "+
			"and no acknowledgement quotes it. Wait for one, or ask the society.\n\n"+
			"If it arrived:\n\n  cantus state delivered %s\n\nIf it did not, so that its works are sent again:\n\n  cantus state undelivered %[4]s",
		e.Registry.Title, render.Count(e.File.Works, "work"), e.File.Created.Format(time.DateTime), arguments)
}

func (a *app) stateDeliveredCommand() *cobra.Command {
	return a.resolveCommand(true, "is recorded as delivered. `cantus status` follows it.", &cobra.Command{
		Use:   "delivered FILE",
		Short: "Say that a file whose fate is in doubt did arrive",
		Long: `After a crash, Cantus may be unable to tell whether a society collected a CWR
file. This records your word that it did, so its works count as sent. It sends
nothing, and is refused if the society's folders show otherwise.`,
		Example: "  cantus state delivered CW260001NS_052.V21",
	})
}

func (a *app) stateUndeliveredCommand() *cobra.Command {
	return a.resolveCommand(false, "is recorded as not delivered. The next apply sends its works.", &cobra.Command{
		Use:   "undelivered FILE",
		Short: "Say that a file whose fate is in doubt never arrived",
		Long: `After a crash, Cantus may be unable to tell whether a society collected a CWR
file. This records your word that it did not, so its works are planned again. It
sends nothing, and is refused if the society's folders show otherwise.`,
		Example: "  cantus state undelivered CW260001NS_052.V21",
	})
}

// resolveCommand completes a command that gives one answer to a [deliveryQuestion].
func (a *app) resolveCommand(arrived bool, result string, cmd *cobra.Command) *cobra.Command {
	provider := providerFlag(cmd, "that the file was for")
	cmd.Args = cobra.ExactArgs(1)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		w, err := a.open(cmd, writeState)
		if err != nil {
			return err
		}
		defer w.close()
		registry, err := w.Planner.ResolveDelivery(cmd.Context(), *provider, args[0], arrived)
		if err != nil {
			return err
		}
		w.heading(registry)
		w.printf("  %s %s", args[0], result)
		return nil
	}
	return cmd
}

// warnOfUnrecorded says what was in a folder of acknowledgements, and is not in state.
func (w *loaded) warnOfUnrecorded(statuses []planner.Status) {
	for _, status := range statuses {
		if len(status.Notes) == 0 {
			continue
		}
		detail := ""
		for _, note := range status.Notes[:min(len(status.Notes), statusItems)] {
			detail += "  " + render.Clean(note) + "\n"
		}
		if rest := len(status.Notes) - statusItems; rest > 0 {
			detail += fmt.Sprintf("  and %d more, which --format json has\n", rest)
		}
		w.report([]schema.Problem{schema.Place{}.Warnf("Acknowledgements not recorded in full",
			"These are in the folder of %s:\n\n%s\nIf one answers a file of ours, download it and run `cantus ack FILE --answers NAME`. Move away those that do not matter.",
			status.Registry.Title, detail)})
	}
}

// offerISWCs lists the ISWCs that only an acknowledgement has.
func (w *loaded) offerISWCs(returned []planner.ReturnedISWC) {
	if len(returned) == 0 {
		return
	}
	w.printf("")
	w.printf("ISWCs that a society has returned, and that the catalogue does not declare:")
	acceptable := 0
	for i, r := range returned {
		remark := ""
		switch {
		case r.Rehearsed:
			remark = "; it is not a real one, so do not declare it"
		case r.Disputed:
			remark = "; another acknowledgement gives a different one"
		default:
			acceptable++
		}
		if i < statusItems {
			w.printf("  %s: iswc = %q, from %s%s", r.Work.Address(), r.ISWC, describe(r.Registry), remark)
		}
	}
	if rest := len(returned) - statusItems; rest > 0 {
		w.printf("  %d more are not shown; --format json has them.", rest)
	}
	if acceptable > 0 {
		w.printf("  `cantus status --accept-iswcs` writes %s into the HCL.", render.Count(acceptable, "ISWC"))
	}
}

func (w *loaded) acceptISWCs(ctx context.Context) error {
	accepted, err := w.AcceptISWCs(ctx)
	switch {
	case err != nil:
		return err
	case len(accepted) == 0:
		w.notef("No real society has returned an ISWC that can be declared, so no file was edited.")
	default:
		w.notef("Declared the ISWCs of %s. The next apply sends them to the registries.", render.Count(len(accepted), "work"))
	}
	return nil
}

type returnedJSON struct {
	Address   string      `json:"address"`
	Code      string      `json:"code"`
	ISWC      schema.ISWC `json:"iswc"`
	Provider  string      `json:"provider"`
	Rehearsed bool        `json:"rehearsed"`
	Disputed  bool        `json:"disputed"`
}

func newReturnedJSON(r planner.ReturnedISWC) returnedJSON {
	return returnedJSON{r.Work.Address(), r.Work.Code, r.ISWC, r.Registry.Scope.Provider, r.Rehearsed, r.Disputed}
}
