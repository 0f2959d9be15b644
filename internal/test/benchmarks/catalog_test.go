//go:build unix

package benchmarks

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

const (
	worksPerFile = 500
	writers      = 1000
	publishers   = 50
)

const providers = `provider "iswc" {
  environment         = "uat"
  agency              = "101"
  requests_per_minute = %d
}

provider "socan" {
  environment   = "sandbox"
  member_no     = "9999999"
  contact_name  = "Rights Desk"
  contact_email = "rights@example.com"
}
`

const work = `work "work_%[1]d" {
  code  = "W%07[1]d"
  title = "%[2]s"

  writer {
    party      = party.writer_%[3]d
    role       = "CA"
    share      = 25
    publishers = [party.publisher_%[5]d]
  }

  writer {
    party = party.writer_%[4]d
    role  = "C"
    share = 25
  }

  publisher {
    party      = party.publisher_%[5]d
    share      = 50
    controlled = true
  }
}

`

// ipi returns the nth IPI name number, with its check digits.
func ipi(n int) string {
	base, sum := fmt.Sprintf("%09d", 1_000_000+n), 0
	for i, digit := range base {
		sum += (10 - i) * int(digit-'0')
	}
	return fmt.Sprintf("%s%02d", base, (101-sum%101)%101%100)
}

func worksFile(dir string, file int) string {
	return filepath.Join(dir, fmt.Sprintf("works_%04d.hcl", file))
}

// writeCatalog writes works that each have two writers and a publisher.
func writeCatalog(b *testing.B, works, requestsPerMinute int) (dir string) {
	dir = b.TempDir()
	var text strings.Builder
	flush := func(name string) {
		require.NoError(b, os.WriteFile(name, []byte(text.String()), 0o600))
		text.Reset()
	}
	fmt.Fprintf(&text, providers, requestsPerMinute)
	for i := range writers {
		fmt.Fprintf(&text, "\nparty \"writer_%d\" {\n  first_name = \"Ada\"\n  last_name  = \"Writer %[1]d\"\n  ipi        = %q\n  society    = \"SOCAN\"\n}\n", i, ipi(i))
	}
	for i := range publishers {
		fmt.Fprintf(&text, "\nparty \"publisher_%d\" {\n  name    = \"Publisher %[1]d Music\"\n  ipi     = %q\n  society = \"SOCAN\"\n}\n", i, ipi(writers+i))
	}
	flush(filepath.Join(dir, "parties.hcl"))
	for i := range works {
		fmt.Fprintf(&text, work, i, fmt.Sprint("Northern Song ", i), i%writers, (i+7)%writers, i%publishers)
		if i%worksPerFile == worksPerFile-1 || i == works-1 {
			flush(worksFile(dir, i/worksPerFile))
		}
	}
	return dir
}

// writeAcknowledgement writes SOCAN's answer to every work, which rejects one in fifty.
func writeAcknowledgement(b *testing.B, works int) (name string) {
	var text strings.Builder
	text.WriteString("Submitter Work ID,Status,Society,Society Work Code,Date,Message\n")
	for i := range works {
		status, message := "AS", ""
		if i%50 == 0 {
			status, message = "RJ", "Writer shares conflict"
		}
		fmt.Fprintf(&text, "W%07d,%s,SOCAN,%d,%s,%s\n", i, status, 70_000_000+i, time.Now().Format(time.DateOnly), message)
	}
	name = filepath.Join(b.TempDir(), "acknowledgement.csv")
	require.NoError(b, os.WriteFile(name, []byte(text.String()), 0o600))
	return name
}

// retitle gives the first work a title that it has not had.
func retitle(b *testing.B, dir string) {
	text, err := os.ReadFile(worksFile(dir, 0))
	require.NoError(b, err)
	require.NoError(b, os.WriteFile(worksFile(dir, 0), []byte(strings.Replace(string(text), `title = "`, `title = "Re `, 1)), 0o600))
}
