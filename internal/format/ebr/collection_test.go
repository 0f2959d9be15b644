package ebr

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/schema"
)

func TestWorkbookGetsOnlyCollectionsThatItCanState(t *testing.T) {
	const half = 50 * schema.Percent
	south := &schema.Party{Name: "South"}
	long := func(blocks ...schema.Collects) schema.SubPublisher {
		return schema.SubPublisher{Party: south, Role: "ES", Rights: &schema.SubPublisherRights{Terms: schema.Terms{Collects: blocks}}}
	}
	short := func(share schema.Share) schema.SubPublisher {
		rights := &schema.SubPublisherRights{Terms: schema.Terms{Mechanical: new(half)}}
		return schema.SubPublisher{Party: south, Role: "AM", Territory: "250", Share: share, Rights: rights}
	}
	world, us := []string{schema.World}, []string{schema.US}
	for _, test := range []struct {
		sub  schema.SubPublisher
		want []string
	}{
		{short(half), []string{"AM 250 50"}},
		{short(0), nil},
		{long(schema.Collects{Territories: []string{"2120"}, Share: half}), nil},
		{long(schema.Collects{Territories: world, Mechanical: half}), nil},
		{long(schema.Collects{Territories: world, Except: us, Share: half}), []string{"SE Canada 50"}},
		{long(schema.Collects{Territories: world, Except: []string{"250"}, Share: half}), []string{"SE Canada 50", "SE US 50"}},
		{long(schema.Collects{Territories: world, Share: half}, schema.Collects{Territories: us, Sync: half}), []string{"SE World 50"}},
	} {
		publisher := schema.Publisher{Party: &schema.Party{Name: "North"}, Share: half, Controlled: true, SubPublishers: []schema.SubPublisher{test.sub}}
		var got []string
		for _, sub := range View(&schema.Work{Publishers: []schema.Publisher{publisher}}).Publishers[0].SubPublishers {
			got = append(got, fmt.Sprint(sub.Role, " ", sub.Territory, " ", sub.Share))
		}
		assert.Equal(t, test.want, got)
	}
}
