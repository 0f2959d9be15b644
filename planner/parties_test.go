package planner

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/schema"
)

func TestWordSuchAsMusicDoesNotMakeARenamedParty(t *testing.T) {
	isRenamed := func(before, after string) bool {
		declared := &schema.Party{Name: after}
		matches := recordedPartyMatches(&schema.Catalog{Parties: []*schema.Party{declared}})
		return slices.ContainsFunc(matches, func(match schema.PartyMatch) bool { return match(&schema.Party{Name: before}, declared) })
	}
	assert.True(t, isRenamed("North Star Music", "North Star Publishing"))
	assert.False(t, isRenamed("North Star Music", "South Sea Music"))
}
