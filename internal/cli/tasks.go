package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"cantus/internal/codes"
	"cantus/internal/render"
	"cantus/planner"
	"cantus/schema"
)

// The directions of a task.
const (
	assigned = "assigned"
	created  = "created"
)

var taskStatuses = append([]string{"outstanding"}, codes.DecisionStatuses.Codes...)

type taskJSON struct {
	ID        int64         `json:"id"`
	Direction string        `json:"direction"`
	Type      string        `json:"type"`
	Status    string        `json:"status"`
	Created   time.Time     `json:"created,omitzero"`
	DaysLeft  *int          `json:"days_left,omitempty"`
	From      string        `json:"from"`
	To        string        `json:"to"`
	Title     string        `json:"title"`
	Message   string        `json:"message,omitempty"`
	ISWCs     []schema.ISWC `json:"iswcs"`
	Works     []string      `json:"works"`
}

type tasksJSON struct {
	FormatVersion int        `json:"format_version"`
	Simulated     bool       `json:"simulated"`
	Tasks         []taskJSON `json:"tasks"`
}

func (a *app) tasksCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tasks",
		Short: "List the ISWC Database's workflow tasks, and answer them",
		Long: `List the changes by other societies that are assigned to us for approval, and
those that we have created for them, with the works of ours that each touches.
A task that nobody answers approves itself, and the list gives the days left.`,
		Example: `  cantus tasks
  cantus tasks --direction created --status rejected
  cantus tasks approve 4711 --reason "Confirmed with the writer"`,
		Args: cobra.NoArgs,
	}
	direction := oneOf("both", assigned, created)
	status := oneOf(slices.Concat(taskStatuses, []string{"all"})...)
	direction.attach(cmd, cmd.Flags(), "direction", "tasks assigned to us, or created by us")
	status.attach(cmd, cmd.Flags(), "status", "the status of the tasks to list")
	format := formatFlag(cmd, "text", "json")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		w, database, err := openDatabase[planner.Database](a, cmd)
		if err != nil {
			return err
		}
		defer w.close()
		statuses := slices.DeleteFunc(slices.Clone(taskStatuses), func(s string) bool { return s != status.value && status.value != "all" })
		result := tasksJSON{FormatVersion: formatVersion, Tasks: []taskJSON{}}
		for _, way := range []string{assigned, created} {
			if direction.value != way && direction.value != "both" {
				continue
			}
			tasks, err := planner.Tasks(cmd.Context(), database, planner.TaskQuery{Ours: way == created, Statuses: statuses})
			if err := w.explain(err); err != nil {
				return err
			}
			result.Tasks = append(result.Tasks, w.tasksJSON(tasks, way)...)
		}
		result.Simulated = database.Registry().IsSimulated()
		if format.value == "json" {
			return printJSON(a, result)
		}
		w.heading(database.Registry())
		w.printTaskTable(result.Tasks)
		return nil
	}
	cmd.AddCommand(a.decideCommand("approve", "approved"), a.decideCommand("reject", "rejected"), a.decideCommand("cancel", "cancelled"))
	return cmd
}

func (w *loaded) tasksJSON(tasks []planner.Task, direction string) []taskJSON {
	return convert(tasks, func(t planner.Task) taskJSON {
		task := taskJSON{t.ID, direction, t.Type, t.Status, t.Created, nil, t.From, t.To, t.Title, t.Message, append([]schema.ISWC{}, t.ISWCs...), w.touched(t)}
		if days, ok := t.DaysLeft(); ok {
			task.DaysLeft = &days
		}
		return task
	})
}

// touched returns the addresses of our works in a task, or the codes of those
// that are not in the catalogue.
func (w *loaded) touched(task planner.Task) []string {
	return convert(task.Codes, w.addressOf)
}

func (w *loaded) addressOf(code string) string {
	if work := w.Catalog.WorkAnyCase(code); work != nil {
		return work.Address()
	}
	return code
}

func (w *loaded) printTaskTable(tasks []taskJSON) {
	if len(tasks) == 0 {
		w.printf("No tasks.")
		return
	}
	header := []string{"Task", "Direction", "Type", "Status", "Created", "Approves itself", "From", "To", "ISWC", "Title", "Our works", "Message"}
	render.Table(w.Stdout, w.style(w.Stdout), header, convert(tasks, func(t taskJSON) []string {
		return []string{
			strconv.FormatInt(t.ID, 10), t.Direction, t.Type, t.Status, t.Created.Format(time.DateOnly), timeLeft(t.DaysLeft), t.From, t.To,
			strings.Trim(fmt.Sprint(t.ISWCs), "[]"), t.Title, strings.Join(t.Works, ", "), t.Message,
		}
	}))
}

// timeLeft says when a task approves itself.
func timeLeft(days *int) string {
	switch {
	case days == nil:
		return ""
	case *days == 0:
		return "at any time"
	}
	return "in " + render.Count(*days, "day")
}
