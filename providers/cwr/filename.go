package cwr

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"cantus/planner"
)

// maxFileNumber is the most that the four digits of a file's name can hold.
const maxFileNumber = 9999

// Numbering makes first_sequence a floor and not an offset, so that lowering the
// setting brings no name back.
func (p *provider) Numbering() planner.Numbering {
	return planner.Numbering{First: p.firstSequence, ReusesRejected: p.receiver.holdsLaterFiles}
}

// unusedFileName names a file, unless the numbers have come round so soon that the
// name may have been used this year: by a file in state, or by one before the first.
func (p *provider) unusedFileName(packing planner.Packing) (string, error) {
	name := p.fileName(packing.Sequence, packing.Created)
	year := packing.Created.UTC().Year()
	for i, earlier := range packing.Earlier {
		lapped := packing.Sequence-earlier.Sequence >= maxFileNumber || i == 0 && packing.Sequence > maxFileNumber
		if lapped && p.fileNumber(earlier.Name) > 0 && earlier.Created.UTC().Year() == year {
			return "", fmt.Errorf("the four digits for numbering files have run out in %d, and %s may have been sent before; "+
				"send the next file in the new year, or have CISAC register another sender_code", year, name)
		}
	}
	return name, nil
}

// fileName returns CWyynnnnsss_rrr.V21. Numbers run on from year to year, and
// 0001 follows 9999, by when the year tells the names apart.
func (p *provider) fileName(sequence int, created time.Time) string {
	number := (sequence-1)%maxFileNumber + 1
	return fmt.Sprintf("CW%s%04d%s_%s%s", created.UTC().Format("06"), number, p.sender.code, p.receiver.fileCode, p.Extension())
}

func (p *provider) Extension() string { return ".V" + strings.ReplaceAll(string(p.version), ".", "") }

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
