package contract

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

func TestSubmissionsNeedNoCredentialsAndKeepTheirOrder(t *testing.T) {
	block := &schema.Provider{Name: "iswc", Settings: []schema.Setting{
		{Name: "environment", Value: "production"}, {Name: "agency", Value: "SOCAN"}, {Name: "source_db", Value: "7"},
		{Name: "batch_size", Value: "1"}, {Name: "requests_per_minute", Value: "1"},
	}}
	views := make([]*schema.Work, 1001)
	for i := range views {
		views[i] = &schema.Work{Code: fmt.Sprint("W", i), Title: "Thaw", Category: "DOM", Writers: []schema.Writer{{Party: &schema.Party{IPI: "00000000199"}, Role: "CA"}}}
	}
	submissions, err := Submissions(block, views)
	require.NoError(t, err)
	require.Len(t, submissions, len(views))
	assert.JSONEq(t, `{"agency": "101", "sourcedb": 7, "workcode": "W1000", "category": "DOM", "originalTitle": "Thaw",
		"interestedParties": [{"nameNumber": 199, "role": "CA"}]}`, string(submissions[1000]))

	_, err = Submissions(&schema.Provider{Name: "iswc"}, views)
	assert.ErrorContains(t, err, `needs "agency"`)
}
