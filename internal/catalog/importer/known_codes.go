package importer

import (
	"crypto/sha256"
	"encoding/base32"
	"strings"

	"cantus/internal/catalog/importer/source"
	"cantus/schema"
)

// generatedEnding is what follows the prefix in the code that is generated for a work.
func generatedEnding(w *schema.Work) string {
	sum := sha256.Sum256([]byte(titleAndWriters(w)))
	return base32.HexEncoding.EncodeToString(sum[:])[:codeDigest]
}

// CodeRestorer returns a function that gives the code under which an import has
// declared a file's work, where the file has another or none. That is one with the
// zeros that a spreadsheet dropped, one made of the file's number for the work, or
// one that was generated. Otherwise it gives the file's.
func CodeRestorer(declared []*schema.Work) func(*source.Draft) string {
	byShortCode, byEnding := make(map[string]*schema.Work, len(declared)), make(map[string]string)
	for _, w := range declared {
		short := strings.TrimLeft(w.Code, "0")
		if short == w.Code || byShortCode[short] == nil {
			byShortCode[short] = w
		}
		if prefix := len(w.Code) - codeDigest; prefix > 0 && prefix <= maxCodePrefix {
			byEnding[w.Code[prefix:]] = w.Code
		}
	}
	return func(d *source.Draft) string {
		read := d.Work
		switch w := byShortCode[read.Code]; {
		case read.Code != "" && w != nil && w.TitleKey() == read.TitleKey():
			return w.Code
		case read.Code != "":
			return read.Code
		case d.FallbackCode != "" && byShortCode[d.FallbackCode] != nil:
			return d.FallbackCode
		case len(byEnding) > 0 && len(read.WorkNumbers) == 0:
			return byEnding[generatedEnding(read)]
		}
		return ""
	}
}
