package socan

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"cantus/planner"
)

// fileName is the name of one of Cantus's files. It holds a sequence number and a
// digest of the cells, so a retry has the same name, while a file that changes a
// work back to an earlier value has a new one.
type fileName struct {
	sequence int
	digest   string
	// tag tells apart the catalogues that share an account, and is usually empty.
	tag string
}

// digestSize is the number of a digest's bytes that a name holds.
const digestSize = 5

var (
	tagPattern  = regexp.MustCompile(`^[A-Z0-9]{1,12}$`)
	namePattern = regexp.MustCompile(`^CANTUS-(\d{6,9})-([0-9A-F]{10})(?:-([A-Z0-9]{1,12}))?\.XLSX$`)
)

func (n fileName) String() string {
	name := fmt.Sprintf("CANTUS-%06d-%s", n.sequence, n.digest)
	if n.tag != "" {
		name += "-" + n.tag
	}
	return name + ".xlsx"
}

// receiptFor starts the receipt of a file. It recognises the name of one of Cantus's,
// in upper or lower case, and gives it as Pack wrote it. The tag is this catalogue's.
func receiptFor(name, tag string) planner.Receipt {
	match := namePattern.FindStringSubmatch(strings.ToUpper(name))
	if match == nil {
		return planner.Receipt{Name: name}
	}
	sequence, _ := strconv.Atoi(match[1]) // The pattern allows only digits.
	parsed := fileName{sequence, match[2], match[3]}
	if sequence < 1 || !strings.EqualFold(name, parsed.String()) {
		return planner.Receipt{Name: name}
	}
	receipt := planner.Receipt{Name: parsed.String(), Sequence: sequence}
	if parsed.tag != tag {
		receipt.OtherSeries = fmt.Sprintf("files with file_tag %q", parsed.tag)
	}
	return receipt
}

func parseFileTag(text string) (string, error) {
	tag := strings.ToUpper(text)
	if !tagPattern.MatchString(tag) {
		return "", errors.New("must be at most 12 letters and digits")
	}
	return tag, nil
}

// SharingAdvice says how two catalogues can use one account.
func (p *provider) SharingAdvice() string {
	return `give the two provider blocks different file_tag settings, such as file_tag = "library", and add --shared to that command`
}
