package exporter

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

func works() []*schema.Work {
	writer := func(name string) schema.Writer {
		return schema.Writer{Party: &schema.Party{LastName: name}, Role: "CA", Share: 50 * schema.Percent}
	}
	return []*schema.Work{
		{Label: "sum", Code: "007", Title: "=1+1", Duration: 210, Writers: []schema.Writer{writer("Roy"), writer("Lí")}},
		{Label: "tokyo", Code: "008", Title: "東京", AlternateTitles: []schema.AlternateTitle{{Title: "Tokyo", Type: "TT"}}},
	}
}

func TestCSV(t *testing.T) {
	var out strings.Builder
	require.NoError(t, CSV(&out, works()))
	assert.Equal(t, "\ufefftitle,code,duration,alternate_title_1,alternate_title_type_1,public_domain,"+
		"writer_last_name_1,writer_role_1,writer_society_1,writer_share_1,writer_last_name_2,writer_role_2,writer_society_2,writer_share_2\n"+
		"'=1+1,007,00:03:30,,,N,Roy,CA,099,50,Lí,CA,099,50\n"+
		"東京,008,,Tokyo,TT,N,,,,,,,,\n", out.String())
}

func TestJSON(t *testing.T) {
	var out strings.Builder
	require.NoError(t, JSON(&out, works()))
	assert.JSONEq(t, `{"format_version": 1, "works": [
		{"address": "work.sum", "code": "007", "title": "=1+1", "duration": "00:03:30", "writers": [
			{"party": {"last_name": "Roy"}, "role": "CA", "share": "50"}, {"party": {"last_name": "Lí"}, "role": "CA", "share": "50"}]},
		{"address": "work.tokyo", "code": "008", "title": "東京", "alternate_titles": [{"title": "Tokyo", "type": "TT"}]}]}`, out.String())
}

func TestEBRNamesWhatDoesNotFit(t *testing.T) {
	var out strings.Builder
	omitted, err := EBR(&out, ebr.Standard(ebr.English), works())
	require.NoError(t, err)
	require.Len(t, omitted, 1)
	assert.ErrorContains(t, omitted[0].Cause, "work 008 does not fit")
}
