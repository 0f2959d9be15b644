//go:build unix

package benchmarks

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// cwrBlocks add a CWR provider to a catalogue, and give every work all three rights.
const cwrBlocks = `provider "prs" {
  type        = "cwr"
  environment = "test"
  receiver    = "PRS"
  sender_name = "Sender"
  sender_ipi  = "00000000493"
  sender_code = "NS"
}

defaults {
  publishers_hold = ["mechanical", "sync"]
}

deal "abroad" {
  sub_publisher {
    party       = party.publisher_1
    territories = ["US"]
  }

  sub_publisher {
    party       = party.publisher_2
    territories = ["Europe"]
    except      = ["France"]
  }
}
`

// BenchmarkCWR times `export --format cwr` from HCL to disk.
func BenchmarkCWR(b *testing.B) {
	binary := build(b)
	dirs, outs := map[int]string{}, map[int]string{}
	for _, works := range sizes(b) {
		dirs[works], outs[works] = writeCatalog(b, works, unpaced), filepath.Join(b.TempDir(), "works.V21")
		require.NoError(b, os.WriteFile(filepath.Join(dirs[works], "cwr.hcl"), []byte(cwrBlocks), 0o600))
		addDeal(b, dirs[works], works)
	}
	measureGrowth(b, "export-cwr", 0, func(works int) *exec.Cmd {
		return exec.Command(binary, "-C", dirs[works], "export", "--format", "cwr", "--out", outs[works])
	})
	for works, out := range outs {
		requireTransactions(b, out, works)
	}
}

// addDeal gives every work's publisher the deal.
func addDeal(b *testing.B, dir string, works int) {
	for file := 0; file*worksPerFile < works; file++ {
		text, err := os.ReadFile(worksFile(dir, file))
		require.NoError(b, err)
		text = bytes.ReplaceAll(text, []byte("controlled = true"), []byte("controlled = true\n    deal       = deal.abroad"))
		require.NoError(b, os.WriteFile(worksFile(dir, file), text, 0o600))
	}
}

// requireTransactions reads only the trailer, so that this process stays small.
func requireTransactions(b *testing.B, name string, want int) {
	file, err := os.Open(name)
	require.NoError(b, err)
	defer file.Close()
	info, err := file.Stat()
	require.NoError(b, err)
	trailer := make([]byte, len("TRL000010000000100000001\r\n"))
	_, err = file.ReadAt(trailer, info.Size()-int64(len(trailer)))
	require.NoError(b, err)
	require.Equal(b, fmt.Sprintf("TRL00001%08d", want), string(trailer[:16]))
}
