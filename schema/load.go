package schema

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io/fs"
	"slices"
	"strconv"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"
	"golang.org/x/sync/semaphore"

	"cantus/internal/generic/parallel"
)

// Options adjust [Load]. The zero value is ready to use.
type Options struct {
	// Cache, if not nil, saves parsing a file that has been parsed before.
	Cache Cache
}

// Cache keeps entries between runs of one build of the program. It may forget
// any of them, must never return a damaged one, and is used concurrently.
type Cache interface {
	Get(key string) (entry []byte, ok bool)
	Put(key string, entry []byte)
}

// Load reads the catalogue in fsys, which should be an [os.Root]'s so that no
// symbolic link leads out of it.
//
// It reports every problem that it can find. The catalogue is never nil, but
// where there are errors it lacks what could not be read, and is fit only for
// finding further problems.
func Load(fsys fs.FS, options Options) (*Catalog, hcl.Diagnostics) {
	c := &Catalog{fsys: fsys, sources: map[string][]byte{}}
	names, passed, err := listFiles(fsys)
	if err != nil {
		return c, hcl.Diagnostics{unreadable(err)}
	}
	files := make([]*file, len(names))
	parsing := semaphore.NewWeighted(maxFileSize)
	parties := new(standIns)
	parallel.Each(len(names), func(i int) {
		files[i] = &file{name: names[i], cache: options.Cache, parsing: parsing, standIns: parties}
		files[i].read(fsys)
	})
	locals, diags := evaluateLocals(files)
	parallel.Each(len(files), func(i int) { files[i].decode(locals, baseFor(len(files))) })

	diags = append(diags, passed.warnings(fsys)...)
	hash := sha256.New()
	for _, f := range files {
		hash.Write([]byte(f.name))
		hash.Write(f.digest[:])
		c.sources[f.name] = f.text
		diags = append(diags, f.diags...)
	}
	c.Digest = hex.EncodeToString(hash.Sum(nil))
	problems := link(c, files)
	diags = append(diags, c.Diagnostics(problems)...)
	return c, SortDiagnostics(diags)
}

// SortDiagnostics puts diagnostics in the order of the files' lines, and
// returns them.
func SortDiagnostics(diags hcl.Diagnostics) hcl.Diagnostics {
	nowhere := &hcl.Range{}
	slices.SortStableFunc(diags, func(a, b *hcl.Diagnostic) int {
		x, y := cmp.Or(a.Subject, nowhere), cmp.Or(b.Subject, nowhere)
		return cmp.Or(cmp.Compare(x.Filename, y.Filename), cmp.Compare(x.Start.Byte, y.Start.Byte))
	})
	return diags
}

func unreadable(err error) *hcl.Diagnostic {
	return &hcl.Diagnostic{Severity: hcl.DiagError, Summary: "Cannot read the catalogue", Detail: err.Error() + "."}
}

// file is one HCL file on its way to being declarations. Its syntax tree is
// dropped as soon as it is decoded: the trees of a large catalogue would take
// gigabytes.
type file struct {
	name   string
	text   []byte
	digest [sha256.Size]byte
	cache  Cache
	// parsing bounds the bytes that are being parsed at once, on any number of cores.
	parsing  *semaphore.Weighted
	standIns *standIns

	locals []excerpt
	declarations
	diags hcl.Diagnostics
	// unparsed is set if the file could not be read to its end, so it may declare
	// more than is known.
	unparsed bool
}

// read reads the text, and finds the locals that other files may need.
func (f *file) read(fsys fs.FS) {
	raw, err := fs.ReadFile(fsys, f.name)
	if err != nil {
		f.markUnparsed(unreadable(err))
		return
	}
	var diag *hcl.Diagnostic
	f.text, diag = normalise(f.name, raw)
	if diag != nil {
		f.markUnparsed(diag)
		return
	}
	f.digest = sha256.Sum256(f.text)
	if bytes.Contains(f.text, []byte("locals")) {
		cached(f, "locals", &f.locals, (*codec).excerpts, func(contents *hclsyntax.Body) bool {
			f.locals = localsExcerpts(contents)
			return true
		})
	}
}

func (f *file) decode(l *locals, base int) {
	if f.unparsed {
		return
	}
	key := "blocks " + strconv.Itoa(base)
	if bytes.Contains(f.text, []byte("local")) {
		key += string(l.digest)
	}
	cached(f, key, &f.declarations, (*codec).declarations, func(contents *hclsyntax.Body) bool {
		d := &decoder{evaluator: evaluator{locals: l, budget: newBudget(base, len(f.text))}, standIns: f.standIns}
		d.broken = map[Place]bool{}
		f.unparsed = !d.file(contents)
		f.declarations = d.declarations
		f.diags = d.diags
		return d.faults() == 0
	})
}

// cached fills result from the cache, under the file's text and key. If there is
// no entry, it parses the file and calls compute to fill result. That is cached
// only if compute finds no error, so an entry never needs to hold diagnostics.
func cached[T any](f *file, key string, result *T, code func(*codec, *T), compute func(*hclsyntax.Body) (valid bool)) {
	sum := sha256.Sum256(append([]byte(key), f.digest[:]...))
	entryKey := hex.EncodeToString(sum[:])
	if f.cache != nil {
		if entry, ok := f.cache.Get(entryKey); ok {
			var decoded T
			c := &codec{reading: true, in: string(entry), file: f.name, standIns: f.standIns}
			code(c, &decoded)
			if !c.truncated && c.in == "" {
				*result = decoded
				return
			}
		}
	}
	weight := int64(min(len(f.text), maxFileSize))
	_ = f.parsing.Acquire(context.Background(), weight) // Only an ended context fails it.
	defer f.parsing.Release(weight)
	contents, diags := parse(f.text, f.name, hcl.InitialPos)
	if contents == nil {
		f.markUnparsed(diags...)
		return
	}
	valid := compute(contents)
	if valid && f.cache != nil {
		c := &codec{file: f.name}
		code(c, result)
		f.cache.Put(entryKey, c.out)
	}
}

// markUnparsed records why the file cannot be parsed.
func (f *file) markUnparsed(diags ...*hcl.Diagnostic) {
	f.diags = diags
	f.unparsed = true
}
