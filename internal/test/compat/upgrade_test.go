//go:build unix

package compat

import (
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	update = "PUT /submission/batch"
	upload = "POST /sandbox/SubmitWork"
)

// retitle commits an edit that both registries must be sent.
func (d *desk) retitle() {
	d.Replace("songs.hcl", `"Harbour Lights"`, `"Harbour Nights"`)
	d.Commit("Correct a title")
}

// requireSettled checks that today's program has nothing to send.
func (d *desk) requireSettled() {
	d.t.Helper()
	today := todaysProgram(d.t)
	d.takeWrites()
	d.succeed(today, "plan", "--refresh", "all", "--detailed-exitcode")
	d.succeed(today, "apply", "--auto-approve")
	require.Empty(d.t, d.takeWrites())
}

func TestReleasedStateOpensWhole(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		onBothStores(t, func(t *testing.T, d *desk) {
			d.succeed(released, "apply", "--auto-approve")
			d.Commit("Record the first apply")
			d.retitle()
			d.succeed(released, "apply", "--auto-approve", "--wait")
			acknowledgement := filepath.Join(t.TempDir(), "ack.csv")
			writeFile(t, acknowledgement, "Submitter Work ID,Status,Society Work Code\nNS0001,AS,77001\nNS0003,RJ,\n")
			d.succeed(released, "ack", acknowledgement)
			d.Commit("Record the second apply")

			for _, command := range []string{"show", "log", "status", "export"} {
				before := d.succeed(released, command, "--format", "json")
				after := d.succeed(todaysProgram(t), command, "--format", "json")
				assertJSONKept(t, command, json.RawMessage(before), json.RawMessage(after))
			}
			d.requireSettled()
			assert.Empty(t, d.Git("status", "--porcelain"), "reading state must not rewrite it")

			d.Replace("songs.hcl", `"Harbour Nights"`, `"Harbour Sights"`)
			d.Commit("Correct the title again")
			d.succeed(todaysProgram(t), "apply", "--auto-approve")
			assert.Equal(t, []string{update, upload}, d.takeWrites())
			d.requireSettled()
		})
	})
}

func TestReleasedFirstPlanApplies(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		d, plan := newDesk(t, ""), filepath.Join(t.TempDir(), "next.plan")
		d.succeed(released, "plan", "--out", plan)
		d.succeed(todaysProgram(t), "apply", plan)
		assert.Contains(t, d.takeWrites(), upload)
		d.requireSettled()
	})
}

func TestReleasedPlanOfChangesApplies(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		onBothStores(t, func(t *testing.T, d *desk) {
			d.succeed(released, "apply", "--auto-approve")
			d.takeWrites()
			d.Replace("songs.hcl", "share      = 25", "share      = 30")
			d.Replace("songs.hcl", "share = 25", "share = 20")
			d.retitle()
			plan := filepath.Join(t.TempDir(), "next.plan")
			d.succeed(released, "plan", "--out", plan)

			assert.Contains(t, d.succeed(todaysProgram(t), "show", plan), "Harbour Nights")
			d.succeed(todaysProgram(t), "apply", plan)
			assert.Equal(t, []string{update, upload}, d.takeWrites())
			d.requireSettled()
		})
	})
}

func TestReleasedJournalIsRecovered(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		for name, route := range map[string]string{"update": update, "upload": upload} {
			t.Run(name, func(t *testing.T) {
				onBothStores(t, func(t *testing.T, d *desk) {
					d.succeed(released, "apply", "--auto-approve")
					d.retitle()
					d.takeWrites()
					d.killAt(released, route)
					if d.database == "" {
						require.FileExists(t, d.Path("cantus.state/iswc/uat-101/journal.jsonl"))
					}

					d.succeed(todaysProgram(t), "apply", "--auto-approve")
					assert.Equal(t, []string{update, upload}, d.takeWrites(), "each write is made once, by one program or the other")
					d.requireSettled()
				})
			})
		}
	})
}
