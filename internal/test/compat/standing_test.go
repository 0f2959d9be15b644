//go:build unix

package compat

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/tidwall/gjson"
)

func (d *desk) standingAtSOCAN(code string) string {
	list := d.succeed(todaysProgram(d.t), "list", "--format", "json")
	return gjson.Get(list, `works.#(code=="`+code+`").standing.socan.status`).String()
}

func TestReleasedAcknowledgementsArePlacedByTheirDates(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		d, acknowledgement := newDesk(t, ""), filepath.Join(t.TempDir(), "ack.csv")
		d.succeed(released, "apply", "--auto-approve")
		d.retitle()
		d.succeed(released, "apply", "--auto-approve")
		writeFile(t, acknowledgement, "Submitter Work ID,Status,Date\nNS0001,AS,\nNS0003,AS,2020-01-01\nNS0004,RJ,\n")
		d.succeed(released, "ack", acknowledgement)

		assert.Equal(t, "accepted", d.standingAtSOCAN("NS0001"))
		assert.Equal(t, "sent", d.standingAtSOCAN("NS0003"), "the answer is older than the new title")
		assert.Equal(t, "rejected", d.standingAtSOCAN("NS0004"))
		d.requireSettled()
	})
}

func TestReleasedMergeOpensItsStep(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		for _, name := range []string{"applied", "saved"} {
			t.Run(name, func(t *testing.T) {
				d, plan := newDesk(t, ""), filepath.Join(t.TempDir(), "next.plan")
				d.Replace("corrections.hcl", "[work.aurora_demo]", "[work.aurora_demo, work.harbour_lights]")
				d.succeed(released, "plan", "--out", plan)
				applier := released
				if name == "saved" {
					applier = todaysProgram(t)
				}
				d.succeed(applier, "apply", plan)

				assert.Equal(t, "manual", d.standingAtSOCAN("NS0003"))
				d.requireSettled()
				d.succeed(todaysProgram(t), "done", "socan/duplicate/NS0003")
				assert.Equal(t, "sent", d.standingAtSOCAN("NS0003"))
			})
		}
	})
}
