package checkdigit_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/internal/simulator/checkdigit"
)

func TestISWC(t *testing.T) {
	assert.Equal(t, "T0345246801", checkdigit.ISWC(34524680))
	assert.True(t, checkdigit.ValidISWC("T0000000010"))
	for _, wrong := range []string{"", "T0345246802", "t0345246801", "T03452X6801"} {
		assert.False(t, checkdigit.ValidISWC(wrong), wrong)
	}
}

func TestIPI(t *testing.T) {
	for _, n := range []int64{458930030, 734812541, 199} {
		assert.True(t, checkdigit.ValidIPI(n), n)
		assert.False(t, checkdigit.ValidIPI(n-1), n-1)
	}
	assert.False(t, checkdigit.ValidIPI(0))
}
