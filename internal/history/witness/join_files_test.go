package witness

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/planner"
	"cantus/state"
)

func TestJoinKeepsWhatIsKnownOfDroppedFiles(t *testing.T) {
	file := func(created int, status string, outcome state.Outcome, superseded ...time.Time) state.Entry {
		var earlier *[]time.Time
		if superseded != nil {
			earlier = &superseded
		}
		return state.Entry{
			Submissions: []state.Submission{{Name: "CW1", Sequence: 1, At: hour(created), Created: hour(created), Status: status, Outcome: outcome, Superseded: earlier}},
			Events:      []state.Event{{At: hour(created), Action: "status", Answer: status}},
		}
	}
	delivered := file(1, planner.FileDelivered, state.InProgress)
	rejected := file(1, planner.FileRejected, state.Failed)
	resent := file(2, planner.FileDelivered, state.InProgress, hour(1))
	provenance := state.Provenance{LastSequence: 7, RecordedReplies: []string{"5f1c"}}

	for name, c := range map[string]struct{ one, other, want state.Entry }{
		"a rejection":                 {delivered, rejected, rejected},
		"a rejection after an answer": {file(1, planner.FileAnswered, state.Ready), rejected, rejected},
		"a file that replaces it":     {rejected, resent, resent},
		"two files with one name":     {delivered, file(2, planner.FileDelivered, state.InProgress), resent},
	} {
		t.Run(name, func(t *testing.T) {
			c.one.Provenance = &provenance
			for _, sides := range [][2]state.Entry{{c.one, c.other}, {c.other, c.one}} {
				ours, theirs := versionOf(t, sides[0]), versionOf(t, sides[1])
				entry, err := join(ours, theirs)
				require.NoError(t, err)
				ours.take(t, entry)
				assert.Equal(t, c.want.Submissions, ours.ledger.Submissions())
				assert.Equal(t, provenance, ours.ledger.Provenance())

				entry, err = join(ours, theirs)
				require.NoError(t, err)
				assert.Zero(t, entry, "a second join adds something")
			}
		})
	}
}
