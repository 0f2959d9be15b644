package schema_test

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/schema"
)

func TestAMistypedShareSaysWhatToType(t *testing.T) {
	for _, test := range []struct{ text, marked, advice string }{
		{"writer {\n share = 50%\n}", "50%", "`share = 50`"},
		{"writer {\n share = 12.5 % # an eighth\n}", "12.5 %", "`share = 12.5`"},
		{"writer {\r\n share = 33,33\r\n}", "33,33", "`share = 33.33`"},
		{"writer {\n mechanical = 33,33%\n}", "33,33%", "`mechanical = 33.33`"},
		{"publisher { sync = 50% }", "50%", "`sync = 50`"},
		{"publisher { percent = 33,33 }", "33,33", "`percent = 33.33`"},
		{"x = { share = 33,33, role = \"C\" }", "33,33", "`share = 33.33`"},
		{"x = { role = \"C\", \"share\": 50% }", "50%", "`share = 50`"},
		{"}\nlocals {\n half = 50%", "50%", "`half = 50`"},
	} {
		src := "work \"w\" {\n" + test.text + "\n}\n"
		text, diags := schema.Format("w.hcl", []byte(src))
		require.Len(t, diags, 1, src)
		assert.Contains(t, diags[0].Detail, "Type "+test.advice)
		assert.NotEmpty(t, text)
		c, diags := schema.Load(fstest.MapFS{"w.hcl": {Data: []byte(src)}}, schema.Options{})
		assert.Equal(t, test.marked, string(diags[0].Subject.SliceBytes(c.Source("w.hcl"))))
	}
}

func TestOtherSyntaxErrorsKeepTheirOwnWords(t *testing.T) {
	_, diags := schema.Format("w.hcl", []byte("locals {\n a = 50 % 7\n b = { share = 1, 2 = 3 }\n c = \"share = 50%\"\n}\n"+
		"work \"w\" {\n share = 50%\n}\nparty \"p\" {\n ipi = 123,456\n}\n"))
	require.Len(t, diags, 2)
	assert.Equal(t, "Share with a per cent sign", diags[0].Summary)
	assert.Equal(t, 7, diags[0].Subject.Start.Line)
	assert.Equal(t, "Unexpected comma after argument", diags[1].Summary)
}

func TestTerraformsWordsPointToOurs(t *testing.T) {
	for text, advice := range map[string]string{
		work("w", `for_each = ["a"]`):        "`cantus import` writes the blocks",
		work("w", `count = 2`):               "There is no count.",
		work("w", `duration = each.value`):   "There is no for_each.",
		work("w", `duration = var.length`):   "local.NAME",
		work("w", "dynamic \"writer\" {\n}"): "in a split",
		work("w", "lifecycle {\n}"):          "--replace",
		`resource "cantus_work" "w" {}`:      `work "label"`,
		`variable "share" {}`:                "locals block",
		`module "album" {}`:                  "every .hcl file",
	} {
		_, diags := schema.Load(fstest.MapFS{"w.hcl": {Data: []byte(base + text + "\n")}}, schema.Options{})
		require.Len(t, diags, 1, text)
		assert.Contains(t, diags[0].Detail, advice)
	}
}
