package contract

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v4"
	"golang.org/x/text/encoding/unicode"
)

// agency returns the agreeing definition, with each old text replaced by a new.
func agency(t *testing.T, oldAndNew ...string) string {
	data, err := os.ReadFile("testdata/agency.yaml")
	require.NoError(t, err)
	text := string(data)
	for pair := range slices.Chunk(oldAndNew, 2) {
		require.Contains(t, text, pair[0])
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return text
}

func check(t *testing.T, definition string) (report *Report, mismatches []string) {
	report, err := Check(strings.NewReader(definition))
	require.NoError(t, err)
	for _, m := range report.Mismatches {
		mismatches = append(mismatches, m.String())
	}
	return report, mismatches
}

func load(t *testing.T, definition string) *openapi3.T {
	api, err := readDefinition(strings.NewReader(definition))
	require.NoError(t, err)
	return api
}

func asJSON[T any](t *testing.T, api T) string {
	data, err := json.MarshalIndent(api, "", "\t")
	require.NoError(t, err)
	return string(data)
}

func TestEveryFormOfADefinitionReadsTheSame(t *testing.T) {
	text := agency(t, "Logo, ", "")
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	require.NoError(t, err)
	for name, definition := range map[string]string{
		"YAML": text, "CRLF with a mark": "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"), "UTF-16": wide,
		"JSON with a mark": "\ufeff" + asJSON(t, load(t, text)),
	} {
		report, _ := check(t, definition)
		assert.Len(t, report.Operations, 14, name)
		assert.Empty(t, report.BasePath, name)
		assert.Equal(t, []Mismatch{{
			"Submission.bvltr", `may be "Logo", which is not among the definition's Background, Theme, Visual, RolledUpCue`,
			[]string{"POST /submission", "PUT /submission", "POST /submission/batch", "PUT /submission/batch"},
		}}, report.Mismatches, name)
	}
}

func TestSwagger(t *testing.T) {
	data, err := os.ReadFile("testdata/swagger.yaml")
	require.NoError(t, err)
	var plain any
	require.NoError(t, yaml.Unmarshal(data, &plain))
	plain, err = tidy(plain, 0)
	require.NoError(t, err)
	for _, definition := range []string{string(data), asJSON(t, plain)} {
		_, mismatches := check(t, definition)
		assert.Len(t, mismatches, 11+4)
		assert.Equal(t, []string{
			`Merge.iswcs differs in letter case from the definition's "ISWCs"`,
			`body[].iswc is sent as string, and the definition has integer`,
			`query parameter showWorkflows may be "CreatedByMe", which is not among the definition's AssignedToMe`,
			`query parameter status may be "Cancelled", which is not among the definition's Outstanding, Approved, Rejected`,
		}, slices.DeleteFunc(mismatches, func(m string) bool { return strings.HasPrefix(m, "operation ") }))
	}
}

func TestEachMismatchIsNamedOnce(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"Invented", "Agreeing", ""},
		{"    delete: {parameters: [*workcode], responses: *done}\n", "", "operation DELETE /iswc/merge is not in the definition"},
		{"/iswc/merge:", "/iswc/Merge/:", `path /iswc/merge differs in letter case from the definition's "/iswc/Merge"`},
		{"searchByIswc/batch:", "searchByIswcs/batch:", "operation POST /iswc/searchByIswc/batch is not in the definition (did you mean"},
		{"name: sourceDb", "name: sourcedb", `query parameter sourceDb differs in letter case from the definition's "sourcedb"`},
		{"name: startIndex", "name: skip", "query parameter startIndex is not in the definition"},
		{"name: status, in: query,", "name: status, in: query, required: true,", "query parameter status is required, and is not sent"},
		{"name: status, in: query,", "name: status, in: query, explode: false,", "query parameter status is repeated"},
		{"[*workcode]", "[*workcode, {name: Signature, in: header, required: true}]", "header parameter Signature is required"},
		{"[*workcode]", "[*workcode, {name: ocp-apim-subscription-key, in: header, required: true}]", ""},
		{"reasonCode, in: query, required: true, schema: {type: string", "reasonCode, in: query, schema: {type: integer", "query parameter reasonCode is sent as string, and the definition has integer"},
		{"pageLength, in: query, schema: {", "pageLength, in: query, schema: {maximum: 50, ", "query parameter pageLength may break a limit of the definition: number must be at most 50"},
		{"name: Ocp-Apim-Subscription-Key", "name: Api-Key", "the subscription key is not sent where the definition takes it: header Api-Key, or query subscription-key"},
		{"[*workcode],", "[*workcode], requestBody: {required: true, content: {}},", "body is required, and is not sent"},
		{"post: {requestBody: {$ref: '#/components/requestBodies/Many'}, ", "post: {", "body is not in the definition"},
		{"One: {content: {application/json", "One: {content: {application/xml", "body is sent as application/json, which"},
		{"{schema: {$ref: '#/components/schemas/Merge'}}", "{}", "body has no properties in the definition"},
		{"maxItems: 100", "maxItems: 99", "body may have more items than the definition's most, 99"},
		{"minItems: 1", "minItems: 2", "Submission.interestedParties may have fewer items"},
		{"originalTitle", "OriginalTitle", `Submission.originalTitle differs in letter case from the definition's "OriginalTitle"`},
		{"additionalIdentifiers:", "recordings:", "Submission.additionalIdentifiers is not in the definition"},
		{"{isrcs: {type: array, items: {type: string}}}}", "{}, additionalProperties: true}", ""},
		{", readOnly: true", "", "Submission.id is required, and is not always sent"},
		{"required: [lastName]", "required: [firstName, lastName]", "Performer.firstName is required, and is not always sent"},
		{"disambiguation: {", "disambiguation: {readOnly: true, ", "Submission.disambiguation is read-only"},
		{"nameNumber: {type: integer, format: int64}", "nameNumber: {type: string}", "Party.nameNumber is sent as integer, and the definition has string"},
		{"format: int64", "format: int32", "Party.nameNumber may break a limit"},
		{"taskId: {type: integer}", "taskId: {type: number}", ""},
		{"maxLength: 20}", "maxLength: 19}", "Submission.workcode may break a limit of the definition: maximum string length is 19"},
		{"maxLength: 200", "maxLength: 199", "TaskUpdate.workflowMessage may break a limit"},
		{"    Work:\n", "    Work:\n      anyOf: [{$ref: '#/components/schemas/Submission'}, {$ref: '#/components/schemas/Work'}]\n", ""},
	} {
		_, mismatches := check(t, agency(t, c.old, c.new))
		if c.want == "" {
			assert.Empty(t, mismatches, c.new)
		} else if assert.Len(t, mismatches, 1, c.want) {
			assert.Contains(t, mismatches[0], c.want)
		}
	}
}

func TestEveryValueOfEveryEnumerationIsSent(t *testing.T) {
	var values []string
	text := agency(t)
	for _, rest := range strings.Split(text, "enum: [")[1:] {
		list, _, _ := strings.Cut(rest, "]")
		values, text = append(values, strings.Split(list, ", ")...), strings.Replace(text, "enum: ["+list, "enum: [none", 1)
	}
	require.Len(t, values, 50)
	_, mismatches := check(t, text)
	for _, value := range values {
		assert.Contains(t, strings.Join(mismatches, "\n"), fmt.Sprintf("may be %q", value))
	}
}

func TestEveryPropertyIsSent(t *testing.T) {
	api := load(t, agency(t))
	schemas := api.Components.Schemas
	var names []string
	for _, schema := range []*openapi3.SchemaRef{schemas["Submission"].Value.AllOf[1], schemas["Work"], schemas["TaskUpdate"]} {
		for name := range schema.Value.Properties {
			names, schema.Value.Properties[name] = append(names, name), openapi3.NewSchemaRef("", &openapi3.Schema{ReadOnly: true})
		}
	}
	_, mismatches := check(t, asJSON(t, api))
	assert.Len(t, mismatches, len(names)-1, "all but id")
}

func TestABasePath(t *testing.T) {
	report, mismatches := check(t, agency(t, "registry.invalid", "registry.invalid/agency/v1/"))
	assert.Empty(t, mismatches)
	assert.Equal(t, "/agency/v1", report.BasePath)

	report, mismatches = check(t, `{"swagger": "2.0", "basePath": "/iswc", "paths": {"/searchByIswc": {"get": {"parameters": [{"name": "iswc", "in": "query"}]}}}}`)
	assert.Empty(t, report.BasePath, "it is part of the path that is called")
	assert.Len(t, mismatches, 13)
	assert.NotContains(t, strings.Join(mismatches, "\n"), "GET /iswc/searchByIswc ")
}

func TestDefinitionsThatAreRefused(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a reference was followed") }))
	defer server.Close()
	laughs := "openapi: 3.0.1\npaths: {}\nx-0: &a0 [x, x]\n"
	for i := range 40 {
		laughs += fmt.Sprintf("x-%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
	}
	const merge = "#/components/schemas/Merge"
	for i, c := range []struct{ definition, want string }{
		{"", "not an OpenAPI 3 or Swagger 2 definition"},
		{"<application/>", "not an OpenAPI 3 or Swagger 2 definition"},
		{`{"openapi": "3.0.1"}`, "not an OpenAPI 3 or Swagger 2 definition"},
		{`{"openapi": "3.0.1", "paths": {`, "neither JSON nor YAML"},
		{strings.Repeat(" ", maxDefinitionSize+1), "larger than 8 MiB"},
		{strings.Repeat("[", 500) + strings.Repeat("]", 500), "nested more than 100 deep"},
		{laughs, "aliasing"},
		{agency(t, merge, server.URL+"/merge.json"), "not followed"},
		{agency(t, merge, "testdata/agency.yaml"+merge), "not followed"},
		{agency(t, merge, merge+"r"), "Merger"},
	} {
		_, err := Check(strings.NewReader(c.definition))
		assert.ErrorContains(t, err, c.want, "case %d", i)
	}
}

func TestAHoleInADefinitionIsNoCrash(t *testing.T) {
	for _, version := range []string{`"openapi": "3.0.1"`, `"swagger": "2.0"`} {
		for _, rest := range []string{
			`null}`, `{"post": null}}`, `{"post": {"parameters": [null]}}}`, `{"parameters": [null], "post": {}}}`, `{"post": {"requestBody": {}}}}`,
			`{"post": {"parameters": [{"in": "body", "name": "b", "schema": {"properties": {"agency": null}, "allOf": [null]}}]}}}`,
			`{"post": {"requestBody": {"content": {"application/json": null}}}}}`, `{"post": {"responses": {"200": null}}}}`,
			`{"post": {}}}, "servers": [null], "components": {"securitySchemes": {"a": null}}, "securityDefinitions": {"a": null}, "definitions": {"a": null}`,
			`{"post": {}}}, "servers": [null]`, `{"post": {}}}, "servers": [{"url": "https://{a}", "variables": {"a": null}}]`,
		} {
			definition := `{` + version + `, "paths": {"/submission": ` + rest + `}`
			assert.NotPanics(t, func() {
				report, err := Check(strings.NewReader(definition))
				assert.True(t, err != nil || len(report.Mismatches) > 0, definition)
			}, definition)
		}
	}
}
