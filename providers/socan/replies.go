package socan

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/tidwall/gjson"
)

// The specification translates its own examples, so a reply may be in either
// language, with any dash, and bare or inside a JSON string or object.
var (
	acceptedPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^ACCEPT(?:ED|[EÉ\x{FFFD}]\x{0301}?E?)[\s\p{Z}:]*\d+[\s\p{Z}]*[\p{Pd}\x{2212}\x{FFFD}]+[\s\p{Z}]*([A-Z0-9][\w.-]*)[\s\p{Z}]*$`)
	})
	errorPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^(?:(?:ERREUR|ERROR)[\s\p{Z}:<]*)+(\d{6}[\dX])\b`)
	})
)

// maxJSONDepth is how deep within JSON a confirmation or an error is looked for.
const maxJSONDepth = 3

// candidateTexts returns the texts in which a confirmation or an error could stand.
// Bare text is the only candidate. In JSON, each value is one, both alone and after
// its key, as in "ERROR: 9900001".
func candidateTexts(text string, depth int) (all []string) {
	text = strings.TrimSpace(text)
	if text == "" || !strings.ContainsRune(`{["`, rune(text[0])) || !isJSON(text) {
		return []string{text}
	}
	if depth == maxJSONDepth {
		return nil
	}
	parsed := gjson.Parse(text)
	if parsed.Type == gjson.String {
		return candidateTexts(parsed.Str, depth+1)
	}
	parsed.ForEach(func(key, value gjson.Result) bool {
		if value.Type != gjson.JSON {
			all = append(all, key.Str+": "+value.String())
		}
		all = append(all, candidateTexts(value.String(), depth+1)...)
		return true
	})
	return all
}

// firstMatch returns the group of a pattern in the first candidate that matches.
func firstMatch(pattern *regexp.Regexp, body []byte) string {
	for _, text := range candidateTexts(replyText(body), 0) {
		if match := pattern.FindStringSubmatch(text); match != nil {
			return match[1]
		}
	}
	return ""
}

// confirmationIn returns the confirmation code of an accepted upload, or "".
func confirmationIn(body []byte) string { return firstMatch(acceptedPattern(), body) }

// errorIn returns SOCAN's error code, or "".
func errorIn(body []byte) string { return firstMatch(errorPattern(), body) }

func replyText(body []byte) string {
	return strings.TrimSpace(strings.TrimPrefix(string(body), "\ufeff"))
}

// isJSON uses the standard library, which bounds nesting as gjson does not.
func isJSON(text string) bool { return json.Valid([]byte(text)) }

type listedFile struct{ code, name, status string }

// noErrorValues are the ways in which a status reply may say that nothing went wrong.
var noErrorValues = []string{"", "0", "false", "[]", "{}"}

// filesIn reads a status reply. It is not ok unless the reply has a list, no
// error, and a code and a status for every file.
func filesIn(body []byte) (files []listedFile, ok bool) {
	text := replyText(body)
	if !isJSON(text) {
		return nil, false
	}
	reply := gjson.Parse(text)
	if reply.Type == gjson.String && isJSON(reply.Str) {
		reply = gjson.Parse(reply.Str)
	}
	list := valueOf(reply, "fileListResponse")
	hasList := list.Exists() && (list.Type == gjson.JSON || list.Type == gjson.Null)
	errorText := valueOf(reply, "Error", "Erreur").String()
	if !hasList || !slices.Contains(noErrorValues, errorText) {
		return nil, false
	}
	for _, item := range list.Array() {
		file := listedFile{
			code: scalar(valueOf(item, "Code")), name: scalar(valueOf(item, "OriginalFileName")), status: scalar(valueOf(item, "Status", "Statut")),
		}
		if file.code == "" || file.status == "" {
			return nil, false
		}
		files = append(files, file)
	}
	return files, true
}

// scalar returns text or a number as text, and anything else as "".
func scalar(value gjson.Result) string {
	if value.Type != gjson.String && value.Type != gjson.Number {
		return ""
	}
	return strings.TrimSpace(value.String())
}

// valueOf returns an object's value for any of the names, whatever their case.
func valueOf(object gjson.Result, names ...string) (found gjson.Result) {
	if !object.IsObject() {
		return found
	}
	object.ForEach(func(key, value gjson.Result) bool {
		for _, name := range names {
			if strings.EqualFold(key.Str, name) && (!found.Exists() || found.String() == "") {
				found = value
			}
		}
		return true
	})
	return found
}
