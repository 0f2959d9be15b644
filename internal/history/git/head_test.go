package git

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"cantus/internal/layout"
)

func TestIsHCL(t *testing.T) {
	for name, want := range map[string]bool{"a.hcl": true, "works/_a.hcl": true, "._a.hcl": false, "works/._a.hcl": false, ".old/a.hcl": false} {
		assert.Equal(t, want, layout.IsHCL(name), name)
	}
}
