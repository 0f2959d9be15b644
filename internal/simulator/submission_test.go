package simulator_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"cantus/internal/simulator"
	"cantus/internal/simulator/checkdigit"
)

func TestSubmissionIsRewritten(t *testing.T) {
	r := start(t, simulator.Options{Groups: map[int64][]int64{199: {591}}})
	got := r.must(201, "POST /submission", work("A", "Aurore boréale", ada+","+cleo+","+north+`,{"nameNumber":297,"role":"SE"}`,
		`"otherTitles":[{"title":"Dawn","type":"AT"},{"title":"One","type":"PT"},{"title":"Lights","type":"TT"}]`,
		`"performers":[{"lastName":"The Lanterns"}]`))

	assert.True(t, checkdigit.ValidISWC(got.get("verifiedSubmission.iswc")))
	assert.Equal(t, "AURORE BORÉALE", got.get("verifiedSubmission.originalTitle"))
	assert.JSONEq(t, `[{"title":"LIGHTS","type":"TT"},{"title":"DAWN","type":"AT"}]`, got.get("verifiedSubmission.otherTitles"))
	assert.JSONEq(t, `[{"lastName":"THE LANTERNS"}]`, got.get("verifiedSubmission.performers"))
	assert.JSONEq(t, `[{"nameNumber":591,"role":"C"},{"nameNumber":493,"role":"E"},{"nameNumber":395,"role":"MA"},{"nameNumber":199,"role":"C"}]`,
		got.get("verifiedSubmission.interestedParties"))
}

func TestISWCDependsOnWorkCodeAlone(t *testing.T) {
	first, second := start(t, simulator.Options{}), start(t, simulator.Options{})
	second.add("B", "Other", ben)
	iswc := first.add("A", "Aurora", ada)
	assert.Equal(t, iswc, second.add("A", "Renamed", ada))

	taken := start(t, simulator.Options{})
	taken.add("B", "Other", ben, preferring(iswc))
	assert.NotEqual(t, iswc, taken.add("A", "Aurora", ada))
}

func TestMalformedItemFailsWholeBatch(t *testing.T) {
	good := work("B", "B", ada)
	for key, item := range map[string]string{
		"derivedWorkType":                 work("B", "B", ada, `"derivedWorkType":""`),
		"bvltr":                           work("B", "B", ada, `"bvltr":"T"`),
		"otherTitles":                     work("B", "B", ada, `"otherTitles":[ ]`),
		"performers":                      work("B", "B", ada, `"performers":null`),
		"additionalIdentifiers":           work("B", "B", ada, `"additionalIdentifiers":{}`),
		"additionalIdentifiers.isrcs[0]":  work("B", "B", ada, `"additionalIdentifiers":{"isrcs":["CA-AAA"]}`),
		"preferredIswc":                   work("B", "B", ada, preferring("T-000.000.001-0")),
		"cisnetCreatedDate":               work("B", "B", ada, `"cisnetCreatedDate":"2026-01-01"`),
		"category":                        work("B", "B", ada, `"category":"INT"`),
		"workcode":                        work(strings.Repeat("B", 21), "B", ada),
		"interestedParties[0].nameNumber": work("B", "B", `{"nameNumber":"199","role":"C"}`),
		"interestedParties[0].role":       work("B", "B", `{"nameNumber":199}`),
		"workCode":                        strings.Replace(good, "workcode", "workCode", 1),
		"sourcedb":                        strings.Replace(good, ":101", ":1.5", 1),
	} {
		t.Run(key, func(t *testing.T) {
			r := start(t, simulator.Options{})
			got := r.must(400, "POST /submission/batch",
				`[{"submissionId":1,"submission":`+work("A", "A", ada)+`},{"submissionId":2,"submission":`+item+`}]`)
			assert.Contains(t, got.header.Get("Content-Type"), "application/problem+json")
			assert.Contains(t, gjson.Get(got.body, "errors").Map(), "[1].submission."+key)
			r.must(404, "GET /iswc/searchByAgencyWorkCode?agency=101&workCode=A", "")
		})
	}
}

func TestMalformedRequests(t *testing.T) {
	r := start(t, simulator.Options{})
	assert.NotEmpty(t, r.must(400, "GET /iswc/searchByAgencyWorkCode?agency=101&workcode=A", "").get("errors.workcode"))
	r.must(400, "POST /submission", `{"agency":`)
	r.must(400, "POST /submission/batch", `[]`)
	r.must(400, "POST /iswc/merge?agency=101&preferredIswc="+unseen, `{}`)
	r.must(400, "GET /iswc/workflowTasks?agency=101&showWorkflows=Mine", "")
	r.must(400, "GET /iswc/workflowTasks?agency=101&showWorkflows=CreatedByMe&startIndex=-1", "")
	r.must(404, "GET /submission", "")
	assert.Equal(t, 415, r.do("POST /submission", work("A", "A", ada), "Content-Type", "text/plain").status)
}

func TestRules(t *testing.T) {
	const apart = `"disambiguation":true,"disambiguationReason":"DIT"`
	for code, submission := range map[string]string{
		"102": work("A", "A", `{"nameNumber":0,"role":"C"}`),
		"103": strings.Replace(work("A", "A", ada), `"101"`, `"ABC"`, 1),
		"104": work("A", "A", ""),
		"109": work("A", " ", ada),
		"110": work("A", "A", ada, `"otherTitles":[{"title":"B","type":"OT"}]`),
		"111": work("A", "A", north),
		"117": work("A", "A", ada, preferring(unseen)),
		"119": work("A", "A", ada, `"derivedWorkType":"Excerpt","derivedFromIswcs":[{"iswc":"`+unseen+`"}]`),
		"120": work("A", "A", ada, `"derivedWorkType":"Excerpt","derivedFromIswcs":[{}]`),
		"121": work("A", "A", ada, `"derivedWorkType":"Composite"`),
		"122": work("A", "A", ada, apart, `"disambiguateFrom":[{"iswc":"T0000000011"}]`),
		"123": work("A", "A", ada, `"disambiguation":true`),
		"124": work("A", "A", ada, apart),
		"126": work("A", "A", ada, `"performers":[{"firstName":"Ada","lastName":""}]`),
		"128": work("A", "A", ada, apart, `"disambiguateFrom":[{"iswc":"`+unseen+`"}]`),
		"134": work("A", "A", `{"nameNumber":-199,"role":"C"}`),
		"136": work("", "A", ada),
		"137": work("A", "A", `{"nameNumber":198,"role":"C"}`),
		"138": strings.Replace(work("A", "A", ada), ":101", ":1000", 1),
		"141": work("A", "A", ada, preferring("T0000000011")),
		"146": work("A", "A", ada, `"instrumentation":[{"code":"p!o"}]`),
		"147": work("A", "A", ada, `"derivedWorkType":"Excerpt"`),
	} {
		t.Run(code, func(t *testing.T) {
			start(t, simulator.Options{StrictISWCs: true}).rejects(code, "POST /submission", submission)
		})
	}
}

func TestBatchRejectionsStandInBothPlaces(t *testing.T) {
	r := start(t, simulator.Options{})
	got := r.must(207, "POST /submission/batch", `[{"submissionId":1,"submission":`+work("A", "A", north)+
		`},{"submissionId":2,"submission":`+work("B", "B", north)+`},{"submissionId":3,"submission":`+work("C", "C", ada)+`}]`)
	assert.Equal(t, "111", got.get("0.rejection.code"))
	assert.Equal(t, "111", got.get("1.submission.verifiedSubmission.rejection.code"))
	assert.Equal(t, r.held("C", "iswc"), got.get("2.submission.verifiedSubmission.iswc"))
}

func TestMatching(t *testing.T) {
	r := start(t, simulator.Options{})
	iswc := r.add("A", "Realize 21 Wheeling Books, Part 2", ada+","+ben)

	same := r.must(201, "POST /submission", work("B", "realise twenty one wheelin' book pt. two", ben+`,{"nameNumber":199,"role":"A"},`+north))
	assert.Equal(t, iswc, same.get("verifiedSubmission.iswc"))
	assert.Equal(t, iswc, same.get("potentialMatches.0.iswc"))

	const title = "Realize 21 Wheeling Books, Part 2"
	near := r.must(201, "POST /submission", work("C", title, ada))
	assert.NotEqual(t, iswc, near.get("verifiedSubmission.iswc"))
	assert.Equal(t, iswc, near.get("potentialMatches.0.iswc"))

	assert.Empty(t, r.must(201, "POST /submission", work("D", title, cleo)).get("potentialMatches"))
	assert.NotEqual(t, iswc, r.add("E", title, ada+","+ben, `"derivedWorkType":"ModifiedVersion"`))
	assert.NotEqual(t, iswc, r.add("F", title, ada+","+ben, `"disambiguation":true,"disambiguationReason":"DIT","disambiguateFrom":[{"iswc":"`+iswc+`"}]`))
	assert.NotEqual(t, r.add("G", "夜", ada), r.add("H", "朝", ada))

	r.rejects("127", "POST /submission", work("I", "Other", ada+","+ben, preferring(iswc)))
	r.rejects("247", "POST /submission", work("I", title, cleo, preferring(iswc)))
}

func TestUpdate(t *testing.T) {
	r := start(t, simulator.Options{})
	iswc, other := r.add("A", "Aurora", ada), r.add("B", "Boreal", ada)

	assert.Equal(t, iswc, r.add("A", "Dawn", ada), "an add of a known code is an update")
	assert.NotEqual(t, iswc, r.add("C", "Aurora", ada), "the old title no longer matches")
	r.rejects("107", "PUT /submission", work("A", "Dusk", ada))
	r.must(200, "PUT /submission?preferredIswc="+iswc, work("A", "Dusk", ada))
	assert.Equal(t, "DUSK", r.held("A", "works.0.originalTitle"))

	r.rejects("116", "PUT /submission", work("A", "Dusk", ada, preferring(iswc), `"iswc":"`+unseen+`"`))
	r.rejects("116", "PUT /submission", work("A", "Dusk", ada, preferring(other)))
	r.must(200, "PUT /submission", work("A", "Boreal", ada, preferring(other)))
	r.must(200, "PUT /submission", work("A", "Boreal", ada, preferring(unseen)))
	history, err := r.ISWCs("101", "A")
	require.NoError(t, err)
	assert.Equal(t, []string{iswc, other, unseen}, history)

	r.must(200, "PUT /submission", work("D", "Boreal", ada, preferring(other)))
	assert.Equal(t, other, r.held("D", "iswc"), "an update of an unknown code is an add")
}

func TestDelete(t *testing.T) {
	r := start(t, simulator.Options{})
	iswc := r.add("A", "Aurora", ada)
	r.rejects("130", deletion("B", iswc), "")
	r.rejects("117", deletion("A", unseen), "")
	r.rejects("107", deletion("A", ""), "")
	r.rejects("133", strings.Replace(deletion("A", iswc), "reasonCode=error&", "", 1), "")
	r.rejects("143", strings.Replace(deletion("A", iswc), "sourceDb=101", "sourceDb=300", 1), "")

	r.must(204, deletion("A", iswc), "")
	assert.Equal(t, "true", r.held("A", "works.0.deleted"))
	r.rejects("131", "PUT /submission", work("A", "Aurora", ada, preferring(iswc)))
	r.rejects("132", "POST /iswc/merge?agency=101&preferredIswc="+unseen, `{"iswcs":["`+iswc+`"]}`)
	assert.NotEqual(t, iswc, r.add("A", "Aurora", ada))
	assert.Equal(t, "[false]", r.held("A", "works.#.deleted"))
}

func TestEligibility(t *testing.T) {
	r := start(t, simulator.Options{Eligible: func(agency string, n int64) bool { return (agency == "101") == (n == 199) }})
	r.rejects("140", "POST /submission", work("A", "Aurora", ben))

	theirs := r.must(200, "POST /simulator/add", `{"workcode":"X","originalTitle":"Aurora","interestedParties":[`+ben+`]}`).get("iswc")
	assert.Equal(t, theirs, r.add("A", "Aurora", ben))
	assert.Equal(t, "[true,false]", r.held("A", "works.#.iswcEligible"))

	shared := r.add("B", "Boreal", ada+","+ben)
	r.rejects("150", "POST /iswc/merge?agency=101&preferredIswc="+shared, `{"iswcs":["`+theirs+`"]}`)
	r.must(200, "POST /simulator/add", `{"workcode":"Y",`+preferring(shared)+`}`)
	r.rejects("145", "PUT /submission", work("B", "Boreal", ada, preferring(shared)))
}

func TestSearch(t *testing.T) {
	r := start(t, simulator.Options{})
	iswc := r.add("A", "Aurora", ada, `"otherTitles":[{"title":"Northern Lights","type":"TT"}]`)

	assert.Equal(t, "A", r.must(200, "GET /iswc/searchByIswc?iswc="+iswc, "").get("works.0.workcode"))
	r.must(404, "GET /iswc/searchByIswc?iswc="+unseen, "")
	r.rejects("141", "GET /iswc/searchByIswc?iswc=T0000000011", "")

	for line, body := range map[string]string{
		"POST /iswc/searchByIswc/batch":           `[{"iswc":"` + unseen + `"},{"iswc":"` + unseen + `"},{"iswc":"` + iswc + `"}]`,
		"POST /iswc/searchByAgencyWorkCode/batch": `[{"agency":"101","workCode":"X"},{"agency":"021","workCode":"A"},{"agency":"101","workCode":"A"}]`,
	} {
		got := r.must(207, line, body)
		assert.Equal(t, "[1,3]", got.get("#.searchId"))
		assert.Equal(t, "[]", got.get("0.searchResults"))
		assert.Equal(t, iswc, got.get("1.searchResults.0.iswc"))
	}

	const byTitle, titles = "POST /iswc/searchByTitleAndContributor", `{"titles":[{"title":"northern light","type":"OT"}]`
	assert.Equal(t, iswc, r.must(200, byTitle, titles+`,"interestedParties":[`+ada+`]}`).get("0.iswc"))
	assert.Equal(t, "[]", r.must(200, byTitle, titles+`,"interestedParties":[`+ben+`]}`).body)
}
