package ack

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

// maxSuffixDigits is the longest number that is taken for a suffix of a work code.
const maxSuffixDigits = 3

func (r *Result) setCode(code string) {
	r.Code = code
	bare := strings.TrimRight(code, "0123456789")
	if digits := len(code) - len(bare); 0 < digits && digits <= maxSuffixDigits && strings.HasSuffix(bare, "_") {
		r.CodeWithoutSuffix = strings.TrimSuffix(bare, "_")
	}
}

func (r *Result) setISWC(text string) {
	// Files write "no ISWC" as zeros, or as a word or a dash.
	if !strings.ContainsAny(text, "123456789") {
		return
	}
	iswc, err := schema.ParseISWC(text)
	if err != nil {
		r.Messages = append(r.Messages, "Gives the invalid ISWC "+text)
		return
	}
	r.ISWC = iswc
}

func (r *Result) setDate(text string) {
	r.Date = parseDate(text)
	if r.Date == "" && strings.Trim(text, "0") != "" {
		r.Messages = append(r.Messages, "Dated "+text)
	}
}

var dateLayouts = []string{
	"20060102", "2006-1-2", "2-1-2006", "1-2-2006",
	"2-Jan-2006", "2-January-2006", "Jan-2-2006", "January-2-2006",
}

// A spreadsheet's date that has lost its format is a count of days. These bounds
// are the first days of 2000 and of 2100.
const (
	firstSerial = 36526
	lastSerial  = 73051
)

var serialEpoch = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)

// parseDate returns "" for a date such as 01/02/2024, which has two readings.
func parseDate(text string) string {
	if days, err := strconv.ParseFloat(text, 64); err == nil && firstSerial <= days && days < lastSerial {
		return serialEpoch.AddDate(0, 0, int(days)).Format(time.DateOnly)
	}
	if len(text) > len(time.DateOnly) && text[len(time.DateOnly)] == 'T' {
		text = text[:len(time.DateOnly)]
	}
	parts := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-/., ", r) })
	if clock := slices.IndexFunc(parts, func(part string) bool { return strings.Contains(part, ":") }); clock >= 0 {
		parts = parts[:clock]
	}
	text = strings.Join(parts, "-")
	found := ""
	for _, layout := range dateLayouts {
		day, err := time.Parse(layout, text)
		if err != nil {
			continue
		}
		if found != "" && found != day.Format(time.DateOnly) {
			return ""
		}
		found = day.Format(time.DateOnly)
	}
	return found
}

// wholeNumber takes off the ".0" that some programs put after every number.
func wholeNumber(text string) string {
	if digits, ok := strings.CutSuffix(text, ".0"); ok && strings.Trim(digits, "0123456789") == "" {
		return digits
	}
	return text
}

const (
	musicMark      = 707
	noSociety      = 99
	maxSocietyCode = 999
)

// hubs holds the codes that CISAC's list of societies marks as technical hubs.
var hubs = []int{
	300, 303, 304, 305, 307, 308, 309, 310, 311, 313, 314, 315, 316, 317, 318, 319, 320, 321, 555, 590, 591, 592, 635, 658,
	672, 700, 701, 702, 703, 704, 705, musicMark, 710, 758, 775, 776, 777, 779, 788, 789, 790, 791, 793, 794, 888,
}

// identifySender sets the society or the hub that a name or a code stands for,
// and reports whether it stands for either.
func (r *Result) identifySender(text string) bool {
	number := societyNumber(text)
	if number < 1 || number > maxSocietyCode || number == noSociety {
		return false
	}
	code := fmt.Sprintf("%03d", number)
	if slices.Contains(hubs, number) {
		r.Hub = code
	} else {
		r.Society = schema.Society(code)
	}
	return true
}

// societyNumber returns zero for text that names nobody. A code needs no name
// that Cantus knows, because it is enough to keep two senders apart.
func societyNumber(text string) int {
	if strings.Contains(ebr.Key(text), "MUSICMARK") {
		return musicMark
	}
	if society, err := schema.ParseSociety(text); err == nil {
		text = string(society)
	}
	number, _ := strconv.Atoi(text)
	return number
}
