package sheet

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// numberFormat is what a number format says about the meaning of a number.
type numberFormat struct {
	percent, date, timeOfDay, seconds bool
	// digits is the width to which zeros are put in front.
	digits int
}

// builtInFormats holds those of the numbered formats that change a number's meaning.
var builtInFormats = map[int]string{
	9: "0%", 10: "0.00%", 14: "mm-dd-yy", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM",
	19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "m/d/yy h:mm", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mmss.0",
}

func parseFormat(code string) numberFormat {
	code, _, _ = strings.Cut(strings.ToLower(code), ";")
	var symbols []byte
	for i := 0; i < len(code); i++ {
		switch c := code[i]; {
		case c == '"':
			i += strings.IndexByte(code[i+1:], '"') + 1
		case c == '\\' || c == '_' || c == '*':
			i++
		case c == '[' && strings.IndexAny(code[i+1:], "hs") != 0: // Brackets hold a colour or a locale, except in [h] and [s].
			i += strings.IndexByte(code[i+1:], ']') + 1
		default:
			symbols = append(symbols, c)
		}
	}
	s := strings.ReplaceAll(string(symbols), "general", "")
	f := numberFormat{
		percent: strings.Contains(s, "%"), date: strings.ContainsAny(s, "yd"),
		timeOfDay: strings.ContainsAny(s, "hs"), seconds: strings.Contains(s, "s"),
	}
	if strings.Trim(s, "0") == "" {
		f.digits = min(len(s), 30)
	}
	return f
}

// display returns a stored number as the kind of value that the format shows it as.
func (f numberFormat) display(stored string, date1904 bool) (Kind, string) {
	value, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return Invalid, stored
	}
	switch {
	case f.timeOfDay && 0 <= value && (value < 1 || !f.date && value < 100):
		// A time is stored as a fraction of a day.
		seconds := int(math.Round(value * 24 * 60 * 60))
		if !f.seconds && seconds%60 == 0 {
			return Time, fmt.Sprintf("%d:%02d", seconds/3600, seconds/60%60)
		}
		return Time, fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	case f.date || f.timeOfDay:
		day, err := excelize.ExcelDateToTime(min(value, 3e6), date1904)
		if err != nil {
			return Invalid, stored
		}
		return Date, day.Format(time.DateOnly)
	case f.percent:
		return Number, formatDecimal(value*100) + "%"
	}
	text := formatDecimal(value)
	if value >= 0 && !strings.Contains(text, ".") {
		text = strings.Repeat("0", max(0, f.digits-len(text))) + text
	}
	return Number, text
}

// formatDecimal keeps the fifteen digits that a spreadsheet does, and so drops the
// noise of binary fractions.
func formatDecimal(value float64) string {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// parseISODateOrTime reads a date or time of day that a strict workbook stores as text.
func parseISODateOrTime(text string) (Kind, string) {
	day, clock, both := strings.Cut(text, "T")
	switch {
	case !both && strings.Contains(text, ":"):
		clock = text
	case day > "1900":
		return Date, day
	}
	clock, _, _ = strings.Cut(strings.TrimSuffix(clock, "Z"), ".")
	return Time, clock
}
