package society

import (
	"fmt"
	"strings"
	"time"
)

// answer is what is said of one transaction, or of the file if its kind is HDR.
type answer struct {
	transaction
	status  string
	message *message
	// workNumber and givenISWC are those that the society gives the work.
	workNumber, givenISWC string
}

// message is the reason for a rejection.
type message struct {
	// severity is E for the whole file, and T for a transaction.
	severity string
	rule     int
	text     string
}

func fileFault(text string) *message           { return &message{"E", 0, text} }
func workFault(rule int, text string) *message { return &message{"T", rule, text} }

// write makes a society's acknowledgement, which is dated some time after the file
// that it answers. Like real ones, its lines have no spaces at their ends.
func (d *desk) write(society string, sent submission, after time.Duration, answers []answer) File {
	created := sent.created.Add(after)
	var body []string
	for i, a := range answers {
		for j, line := range a.lines(sent.created, created) {
			body = append(body, fmt.Sprintf("%s%08d%08d%s", line[:3], i, j, line[19:]))
		}
	}
	var content strings.Builder
	add := func(lines ...string) {
		for _, line := range lines {
			content.WriteString(strings.TrimRight(line, " ") + "\r\n")
		}
	}
	add(fmt.Sprintf("HDRSO%09s%-45s01.10%s%.8[3]s", society, "CANTUS SIMULATOR", created.Format(timestamp)), "GRHACK0000102.100000000000")
	add(body...)
	add(fmt.Sprintf("GRT00001%08d%08d", len(answers), len(body)+2), fmt.Sprintf("TRL00001%08d%08d", len(answers), len(body)+4))

	name := fmt.Sprintf("CW%s%04d%s_%s.V21", created.Format("06"), d.tx.Next(d.key("answers", society)), society, d.sender)
	return File{name, []byte(content.String())}
}

// lines returns the answer's records, which have yet to be numbered.
func (a answer) lines(original, now time.Time) []string {
	const unnumbered = "0000000000000000"
	var title, code string
	if a.kind != "HDR" {
		title, code = a.title(), a.code()
	}
	lines := []string{fmt.Sprintf("ACK%s%s%05d%08d%s%-60s%-20s%-20s%.8s%s",
		unnumbered, original.Format(timestamp), a.group, a.number, a.kind, title, code, a.workNumber, now.Format(timestamp), a.status)}
	if m := a.message; m != nil {
		lines = append(lines, fmt.Sprintf("MSG%s%s%08d%s%s%03d%s", unnumbered, m.severity, 0, a.kind, m.severity, m.rule, m.text))
	}
	for i, r := range a.records {
		line := string(r)
		if i == 0 && a.givenISWC != "" {
			line = line[:95] + a.givenISWC + line[106:]
		}
		lines = append(lines, line)
	}
	return lines
}
