package accept

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/schema"
)

func TestISRCsAreTakenWhereTheyAreDeclared(t *testing.T) {
	w := &schema.Work{
		ISRCs:      []string{"LISTED", "DROPPED"},
		Recordings: []schema.Recording{{ISRC: "KEPT", Album: "Dawn"}, {ISRC: "GONE", Album: "Dusk"}, {ISRC: "BARE"}},
	}
	takeISRCs(w, []string{"NEW", "KEPT", "LISTED"})
	assert.Equal(t, []string{"LISTED", "NEW"}, w.ISRCs)
	assert.Equal(t, []schema.Recording{{ISRC: "KEPT", Album: "Dawn"}, {Album: "Dusk"}}, w.Recordings)
}
