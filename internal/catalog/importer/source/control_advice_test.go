package source

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAdviceKeepsThePublishersThatAreOurs(t *testing.T) {
	const ascap = "Member Name:," + ascapHeadings + "STAR,1,A,ROY,CA,50\n,1,A,STAR,E,50\n,2,B,LI,CA,50\n,2,B,SEA,E,50\n"
	account, err := read(ascap, Options{})
	require.NoError(t, err)
	assert.Contains(t, fmt.Sprint(account.Notes), "that is --publisher 'STAR' --publisher 'SEA'.")

	bmi, err := read(bmiHeadings+"1,C,ROY ADA,W,,100\n1,C,SKY,P,O,100\n", Options{})
	require.NoError(t, err)
	ShareControl([]*File{bmi, account}, nil)
	assert.Contains(t, fmt.Sprint(bmi.Notes), "that is --publisher 'STAR' --publisher 'SKY'.")

	options := ours("Star", "Sky")
	options.Publisher.Code = "P1"
	named, err := read(ascap, options)
	require.NoError(t, err)
	assert.Contains(t, fmt.Sprint(named.Notes), "that is --publisher 'Star' --publisher-code 'P1' --publisher 'Sky' --publisher 'SEA'.")
}

func TestPublisherFlagIsAdvisedOnlyWhereItHelps(t *testing.T) {
	for rows, want := range map[string]string{
		"1,A,ROY ADA,W,,100\n1,A,STAR,P,S,100\n": noteNoOriginalPublisher,
		"1,A,ROY ADA,W,,200\n":                   noteNoPublisher,
	} {
		f, err := read(bmiHeadings+rows, ours("Star"))
		require.NoError(t, err)
		assert.Contains(t, fmt.Sprint(f.Notes), want)
		assert.NotContains(t, fmt.Sprint(f.Notes), "with --publisher")
	}
}

func TestPublisherThatASheetLacksIsNoted(t *testing.T) {
	f, err := read("Code,Title,Writer,Share,Publisher,Publisher Share\nA,T,Roy,50,Star,50", ours("Stra"))
	require.NoError(t, err)
	assert.Contains(t, fmt.Sprint(f.Notes), `--publisher names "Stra", which is in none`)
}
