package cwr

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// maxFileNumber is the most that the four digits of a file's name can hold.
const maxFileNumber = 9999

// FirstSequence returns the lowest sequence number that a file may have. It is a
// floor and not an offset, so that lowering the setting brings no name back.
func (p *provider) FirstSequence() int { return p.firstSequence }

// fileName returns CWyynnnnsss_rrr.V21. Numbers run on from year to year, and
// 0001 follows 9999, by when the year tells the names apart.
func (p *provider) fileName(sequence int, created time.Time) string {
	number := (sequence-1)%maxFileNumber + 1
	extension := "V" + strings.ReplaceAll(string(p.version), ".", "")
	return fmt.Sprintf("CW%s%04d%s_%s.%s", created.UTC().Format("06"), number, p.sender.code, p.receiver.fileCode, extension)
}

var fileNamePattern = regexp.MustCompile(`^CW\d\d(\d{4})([A-Z0-9]{2,3})_([A-Z0-9]{2,3})\.(?:V2[12]|ZIP)$`)

// fileNumber returns the number in the name of a file from this sender to this
// receiver, whatever its case, year and version. Any other name has zero.
func (p *provider) fileNumber(name string) int {
	parts := fileNamePattern.FindStringSubmatch(strings.ToUpper(name))
	if parts == nil || parts[2] != p.sender.code || parts[3] != p.receiver.fileCode {
		return 0
	}
	number, _ := strconv.Atoi(parts[1]) // The pattern admits only digits.
	return number
}
