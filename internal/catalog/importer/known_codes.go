package importer

import (
	"crypto/sha256"
	"encoding/base32"
	"strings"

	"cantus/schema"
)

// generatedEnding is what follows the prefix in the code that is generated for a work.
func generatedEnding(w *schema.Work) string {
	sum := sha256.Sum256([]byte(titleAndWriters(w)))
	return base32.HexEncoding.EncodeToString(sum[:])[:codeDigest]
}

// CodeRestorer returns a function that gives the code under which an import has
// declared a file's work, where the file has another. That is one with the zeros that
// a spreadsheet dropped, or one that was generated. Otherwise it gives the file's.
func CodeRestorer(declared []*schema.Work) func(read *schema.Work) string {
	byShortCode, byEnding := make(map[string]*schema.Work), make(map[string]string)
	for _, w := range declared {
		short := strings.TrimLeft(w.Code, "0")
		if short == w.Code || byShortCode[short] == nil {
			byShortCode[short] = w
		}
		if prefix := len(w.Code) - codeDigest; prefix > 0 && prefix <= maxCodePrefix {
			byEnding[w.Code[prefix:]] = w.Code
		}
	}
	return func(read *schema.Work) string {
		if read.Code == "" && len(byEnding) > 0 {
			return byEnding[generatedEnding(read)]
		}
		if w := byShortCode[read.Code]; w != nil && read.Code != "" && w.TitleKey() == read.TitleKey() {
			return w.Code
		}
		return read.Code
	}
}
