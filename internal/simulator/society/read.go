package society

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"cantus/internal/simulator/checkdigit"
)

// widths holds the length of each record that a submitter may send, in 2.1 and in
// 2.2. Zero means that the version lacks the record.
var widths = map[string][2]int{
	"HDR": {101, 167}, "GRH": {28, 28}, "GRT": {37, 37}, "TRL": {24, 24},
	"NWR": {260, 260}, "REV": {260, 260},
	"SPU": {183, 183}, "OPU": {183, 183}, "NPN": {512, 512}, "SPT": {58, 58}, "OPT": {0, 58},
	"SWR": {180, 180}, "OWR": {180, 180}, "NWN": {350, 350}, "SWT": {52, 52}, "OWT": {0, 52}, "PWR": {110, 112},
	"ALT": {83, 83}, "NAT": {663, 663}, "EWT": {364, 364}, "VER": {364, 364}, "PER": {118, 118}, "REC": {266, 540},
	"ORN": {301, 348}, "INS": {75, 75}, "IND": {25, 25}, "COM": {308, 308}, "ARI": {201, 201}, "XRF": {0, 38},
}

// record is a line, which has been checked to have its full width.
type record string

func (r record) kind() string { return string(r[:3]) }

// text returns a field by its first column, counted from 1, and its size.
func (r record) text(start, size int) string {
	return strings.TrimSpace(string(r[start-1 : start-1+size]))
}

// number returns -1 for a field that is not all digits.
func (r record) number(start, size int) int {
	digits := string(r[start-1 : start-1+size])
	if !checkdigit.Digits(digits) {
		return -1
	}
	n, _ := strconv.Atoi(digits)
	return n
}

// submission is a file that has been read.
type submission struct {
	created      time.Time
	transactions []transaction
}

// transaction is a work: an NWR or a REV, and the records that follow it.
type transaction struct {
	kind          string
	group, number int
	records       []record
}

const timestamp = "20060102150405"

// read returns as much as it has read even with a fault, so that the rejection
// can quote the file's time.
func read(content string, version22 bool) (submission, *message) {
	r := reader{version: "02.10"}
	if version22 {
		r.version = "02.20"
		r.widthIndex = 1
	}
	if len(content) >= 78 {
		r.created, _ = time.Parse(timestamp, content[64:78])
	}
	body, ended := strings.CutSuffix(content, "\r\n")
	if !ended {
		return r.submission, fileFault("THE FILE DOES NOT END WITH CR LF")
	}
	for line := range strings.SplitSeq(body, "\r\n") {
		r.lines++
		if fault := r.add(record(line)); fault != "" {
			return r.submission, fileFault(fmt.Sprintf("LINE %d: %s", r.lines, fault))
		}
	}
	if !r.ended {
		return r.submission, fileFault("THE FILE HAS NO TRL")
	}
	return r.submission, nil
}

type reader struct {
	submission
	version       string
	widthIndex    int
	lines, groups int
	ended         bool
	// groupKind is empty between groups. groupLine is where the open one began.
	groupKind                    string
	groupLine, groupTransactions int
}

// add takes a line, and returns what is wrong with it.
func (r *reader) add(line record) string {
	switch {
	case len(line) < 3 || widths[line.kind()][r.widthIndex] == 0:
		return "THIS VERSION HAS NO SUCH RECORD"
	case strings.ContainsFunc(string(line), func(c rune) bool { return c < ' ' || c > '~' || c >= 'a' && c <= 'z' }):
		return "A CHARACTER IS NOT UPPER-CASE ASCII"
	case len(line) != widths[line.kind()][r.widthIndex]:
		return "THE RECORD HAS THE WRONG LENGTH"
	case r.ended || (line.kind() == "HDR") != (r.lines == 1):
		return "HDR MUST BE THE FIRST RECORD, AND TRL THE LAST"
	}
	switch line.kind() {
	case "HDR":
		return r.header(line)
	case "GRH":
		return r.openGroup(line)
	case "GRT":
		return r.closeGroup(line)
	case "TRL":
		return r.trailer(line)
	}
	return r.detail(line)
}

func (r *reader) header(line record) string {
	sender := line.number(4, 11)
	if line.text(4, 2) == "PB" {
		sender = line.number(6, 9)
	}
	switch {
	case !checkdigit.ValidIPI(int64(sender)) || line.text(15, 45) == "":
		return "THE SENDER IS NOT IDENTIFIED"
	case line.text(60, 5) != "01.10":
		return "THE EDI VERSION MUST BE 01.10"
	case r.created.IsZero():
		return "THE CREATION DATE OR TIME IS NOT VALID"
	}
	return ""
}

func (r *reader) openGroup(line record) string {
	r.groups++
	kind := line.text(4, 3)
	switch {
	case r.groupKind != "":
		return "THE GROUP BEFORE HAS NO GRT"
	case kind != "NWR" && kind != "REV" || line.text(12, 5) != r.version:
		return "THE TRANSACTION TYPE OR THE VERSION IS WRONG"
	case line.number(7, 5) != r.groups:
		return "THE GROUP IS OUT OF SEQUENCE"
	}
	r.groupKind = kind
	r.groupLine = r.lines
	r.groupTransactions = 0
	return ""
}

func (r *reader) closeGroup(line record) string {
	if r.groupKind == "" || line.number(4, 5) != r.groups || line.number(9, 8) != r.groupTransactions || line.number(17, 8) != r.lines-r.groupLine+1 {
		return "GRT DOES NOT MATCH ITS GROUP"
	}
	r.groupKind = ""
	return ""
}

func (r *reader) trailer(line record) string {
	if r.groupKind != "" || line.number(4, 5) != r.groups || line.number(9, 8) != len(r.transactions) || line.number(17, 8) != r.lines {
		return "TRL DOES NOT MATCH THE FILE"
	}
	r.ended = true
	return ""
}

func (r *reader) detail(line record) string {
	switch kind := line.kind(); {
	case kind == r.groupKind:
		r.transactions = append(r.transactions, transaction{kind: kind, group: r.groups, number: r.groupTransactions})
		r.groupTransactions++
	case kind == "NWR" || kind == "REV" || r.groupKind == "" || r.groupTransactions == 0:
		return "THE RECORD IS NOT IN A TRANSACTION OF ITS GROUP"
	}
	t := &r.transactions[len(r.transactions)-1]
	if line.number(4, 8) != t.number || line.number(12, 8) != len(t.records) {
		return "THE RECORD IS OUT OF SEQUENCE"
	}
	t.records = append(t.records, line)
	return ""
}
