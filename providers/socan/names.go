package socan

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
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

// ownName recognises the name of one of Cantus's files, in upper or lower case, and
// returns it as Pack wrote it. Any other name is returned as it is. The sequence
// number is zero unless the file is this catalogue's, which has the given tag.
func ownName(name, tag string) (string, int) {
	match := namePattern.FindStringSubmatch(strings.ToUpper(name))
	if match == nil {
		return name, 0
	}
	sequence, _ := strconv.Atoi(match[1]) // The pattern allows only digits.
	own := fileName{sequence, match[2], match[3]}
	switch {
	case sequence < 1 || !strings.EqualFold(name, own.String()):
		return name, 0
	case own.tag != tag:
		return own.String(), 0
	}
	return own.String(), sequence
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
	return `give each one's provider block a file_tag of its own, such as file_tag = "library"`
}
