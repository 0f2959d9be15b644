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

	"cantus/internal/parallel"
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
	names, err := Files(fsys)
	if err != nil {
		return c, hcl.Diagnostics{unreadable(err)}
	}
	files := make([]*file, len(names))
	parsing := semaphore.NewWeighted(maxFileSize)
	parallel.Each(len(names), func(i int) {
		files[i] = &file{name: names[i], cache: options.Cache, parsing: parsing}
		files[i].read(fsys)
	})
	locals, diags := evaluateLocals(files)
	parallel.Each(len(files), func(i int) { files[i].decode(locals, baseFor(len(files))) })

	hash := sha256.New()
	for _, f := range files {
		hash.Write([]byte(f.name))
		hash.Write(f.digest[:])
		c.sources[f.name] = f.text
		diags = append(diags, f.diags...)
	}
	c.Digest = hex.EncodeToString(hash.Sum(nil))
	return c, SortDiagnostics(append(diags, c.Diagnostics(link(c, files))...))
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
	parsing *semaphore.Weighted

	locals []excerpt
	declarations
	diags hcl.Diagnostics
	// unparsed means that nobody knows all that the file declares.
	unparsed bool
}

// read reads the text, and finds the locals that other files may need.
func (f *file) read(fsys fs.FS) {
	raw, err := fs.ReadFile(fsys, f.name)
	if err != nil {
		f.diags, f.unparsed = hcl.Diagnostics{unreadable(err)}, true
		return
	}
	var diag *hcl.Diagnostic
	if f.text, diag = normalise(f.name, raw); diag != nil {
		f.diags, f.unparsed = hcl.Diagnostics{diag}, true
		return
	}
	f.digest = sha256.Sum256(f.text)
	if bytes.Contains(f.text, []byte("locals")) {
		remember(f, "locals", &f.locals, (*codec).excerpts, func(contents *hclsyntax.Body) bool {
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
	remember(f, key, &f.declarations, (*codec).declarations, func(contents *hclsyntax.Body) bool {
		d := &decoder{evaluator: evaluator{locals: l, budget: newBudget(base, len(f.text))}, standIns: map[string]*Party{}}
		d.broken = map[Place]bool{}
		f.unparsed = !d.file(contents)
		f.declarations, f.diags = d.declarations, d.diags
		return d.faults() == 0
	})
}

// remember fills result from the cache, or else parses the file for derive to
// fill it. What derive finds fault with is not cached, so its diagnostics
// never need to be.
func remember[T any](f *file, question string, result *T, code func(*codec, *T), derive func(*hclsyntax.Body) (sound bool)) {
	sum := sha256.Sum256(append([]byte(question), f.digest[:]...))
	key := hex.EncodeToString(sum[:])
	if f.cache != nil {
		if entry, ok := f.cache.Get(key); ok {
			var cached T
			c := &codec{reading: true, in: string(entry), file: f.name, standIns: map[string]*Party{}}
			if code(c, &cached); !c.short && c.in == "" {
				*result = cached
				return
			}
		}
	}
	weight := int64(min(len(f.text), maxFileSize))
	_ = f.parsing.Acquire(context.Background(), weight) // Only an ended context fails it.
	defer f.parsing.Release(weight)
	contents, diags := parse(f.text, f.name, hcl.InitialPos)
	if contents == nil {
		f.diags, f.unparsed = diags, true
	} else if derive(contents) && f.cache != nil {
		c := &codec{file: f.name}
		code(c, result)
		f.cache.Put(key, c.out)
	}
}
