package schema_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

// doubling declares locals that each hold the last twice over.
func doubling(first, next string) string {
	text := "locals {\n l0 = " + first + "\n"
	for i := 1; i < 60; i++ {
		text += fmt.Sprintf(" l%d = %s\n", i, strings.ReplaceAll(next, "X", fmt.Sprint("local.l", i-1)))
	}
	return text + "}\n"
}

// A hostile catalogue is refused having allocated little, which also bounds
// its time without a clock.
func TestHostileCataloguesAreRefusedCheaply(t *testing.T) {
	const large, deep = "too large", "Nested too deeply"
	local := func(expression string) string { return "locals {\n a = " + expression + "\n}\n" }
	long := `format("%9999s", "")`
	for name, c := range map[string]struct{ text, want string }{
		"file size":                  {strings.Repeat("#", 16<<20+1), "larger than 16 MiB"},
		"brackets":                   {local(strings.Repeat("(", 100_000)), deep},
		"hidden closers":             {local(strings.Repeat(`[")]}",`, 20_000)), deep},
		"few brackets":               {local(strings.Repeat("[", 100) + strings.Repeat("]", 100)), deep},
		"blocks":                     {strings.Repeat("a {\n", 50_000), deep},
		"negations":                  {local(strings.Repeat("!", 100_000) + "true"), deep},
		"conditionals":               {local(strings.Repeat("true ? 1 : ", 20_000) + "1"), deep},
		"sums":                       {local(strings.Repeat("1+", 20_000) + "1"), deep},
		"templates":                  {local(strings.Repeat(`"${`, 50_000)), deep},
		"directives":                 {local(`"` + strings.Repeat("%{if true}", 20_000) + `"`), deep},
		"splats":                     {local("[1]" + strings.Repeat("[*]", 20_000)), deep},
		"doubling text":              {doubling(`"ha"`, `"${X}${X}"`), large},
		"doubling lists":             {doubling("[1]", "[X, X]"), large},
		"squaring":                   {doubling("10", "X * X"), large},
		"loops":                      {local("[for a in range(999) : [for b in range(999) : [for c in range(999) : 1]]]"), large},
		"filtered loops":             {local("[for a in range(999) : 1 if [for b in range(999) : 1 if [for c in range(999) : 1 if false] == 1] == 1]"), large},
		"failing loops":              {local("[for a in range(999) : [for b in range(999) : [for c in range(999) : c.x]]]"), large},
		"template loops":             {local(`"%{for a in range(999)}%{for b in range(999)}%{for c in range(999)}x%{endfor}%{endfor}%{endfor}"`), large},
		"width":                      {local(`format("%999999999s", "")`), large},
		"precision":                  {local(`formatlist("%.99999f", range(999))`), large},
		"indent":                     {local(`indent(9999999999, "a\nb")`), large},
		"replace":                    {local(`replace(` + long + `, "", ` + long + `)`), large},
		"regexreplace":               {local(`regexreplace(` + long + `, "", ` + long + `)`), large},
		"join":                       {local(`join(format("%999999s", ""), range(999))`), large},
		"product":                    {local("setproduct(range(999), range(999), range(999))"), large},
		"exponent":                   {local(`"x${1e99999999}"`), large},
		"exponent as a code":         {work("w", "socan_title = 1e-9999999"), large},
		"exponent in text":           {local(`"1e99999999" % 7`), large},
		"exponent as a key":          {"locals {\n m = { a = 1 }\n a = local.m[1e99999999]\n}", large},
		"exponent as a relative key": {local(`{ a = 1 }[1e99999999]`), large},
		"exponent as a bound key":    {local(`[for m in [{ a = 1 }] : m[1e99999999]]`), large},
		"one local many times":       {local(`format("%900000s", "x")`) + strings.Repeat("removed {\n code = local.a\n forget = true\n}\n", 3000), large},
		"tokens":                     {strings.Repeat("\n", 5<<20), "File too large"},
		"errors":                     {strings.Repeat("wark {}\n", 5000), "Too many errors"},
		"single blocks":              {work("w", strings.Repeat("origin {}\n", 20_000)), "at most 1000 others"},
		"split":                      {block(`split "s"`, strings.Repeat(ada("1"), 101)), "at most 100 writers"},
		"long text":                  {work("w", `socan_title = `+long+` == "" ? "" : "`+strings.Repeat("x", 1001)+`"`), "at most 1000 characters"},
		"long list":                  {work("w", `instrumentation = range(100, 1101)`), "at most 1000 entries"},
		"many blocks":                {work("w", strings.Repeat("performer { last_name = \"x\" }\n", 1001)), "at most 1000 others"},
	} {
		t.Run(name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, diags := load(c.text)
			runtime.ReadMemStats(&after)
			require.Contains(t, fmt.Sprint(diags.Errs()), c.want)
			assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(256<<20))
		})
	}
}

func TestManyFilesShareOneBudget(t *testing.T) {
	files := fstest.MapFS{"base.hcl": {Data: []byte(base + work("w", `socan_title = substr(format("%999999s", "x"), -1, 1)`))}}
	_, diags := schema.Load(files, schema.Options{})
	require.Empty(t, diags)
	for i := range 1000 {
		files[fmt.Sprint(i, ".hcl")] = &fstest.MapFile{}
	}
	_, diags = schema.Load(files, schema.Options{})
	require.ErrorContains(t, diags, "too large")
}

func TestLongCyclesAreCutShort(t *testing.T) {
	var text strings.Builder
	for i := range 500 {
		text.WriteString(work(fmt.Sprint("w", i), block("derived_from", `type = "Excerpt"`, fmt.Sprintf("sources = [work.w%d, work.w0]", (i+1)%500))))
	}
	_, diags := load(text.String())
	assert.Len(t, diags, 101)
	assert.Contains(t, fmt.Sprint(diags.Errs()), "work.w4 → … → work.w496")
}

func TestLimitsLeaveRoomForRealUse(t *testing.T) {
	var text strings.Builder
	text.WriteString("locals {\n titles = {\n")
	for i := range 3000 {
		fmt.Fprintf(&text, "  c%d = \"Cue - %[1]d (alt)\"\n", i)
	}
	text.WriteString(" }\n}\n")
	for i := range 3000 {
		text.WriteString(work(fmt.Sprint("w", i), fmt.Sprintf(`socan_title = upper(local.titles[format("c%%d", %d)])`, i)))
	}
	assert.Equal(t, "CUE - 2999 (ALT)", mustLoad(t, text.String()).Works[2999].SOCANTitle)
}
