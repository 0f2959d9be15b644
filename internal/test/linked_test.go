package test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestProgramLinksNothingThatOnlyTestsNeed(t *testing.T) {
	linked := goList(t, "-deps", ".")
	require.Contains(t, linked, "cantus/internal/render/report")
	for _, path := range linked {
		assert.NotRegexp(t, `chromedp|testify|^cantus/internal/test\b`, path)
	}
}
