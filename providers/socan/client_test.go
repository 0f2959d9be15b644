package socan

import (
	"io"
	"mime"
	"mime/multipart"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/transporttest"
	"cantus/planner"
	"cantus/state"
)

const acceptance = "ACCEPTÉ: 0012345 – cw300001a01.xlsx"

var file = planner.File{Name: "CANTUS-000007-0A1B2C3D4E.xlsx", Content: []byte("PK\x03\x04\xff")}

func TestUpload(t *testing.T) {
	w := newWorld(granted, reply(200, acceptance))
	receipt, err := connect(t, w, "language=fr").Upload(t.Context(), file)
	require.NoError(t, err)
	assert.Equal(t, planner.Receipt{Name: file.Name, Sequence: 7, Confirmation: "cw300001a01.xlsx", Status: "1", Outcome: state.InProgress}, receipt)

	request := w.Requests[1]
	assert.Equal(t, "POST https://api.socan.ca/sandbox/SubmitWork?apiKey=5ecre7%2Bkey", request.Line())
	kind, parameters, err := mime.ParseMediaType(request.Header.Get("Content-Type"))
	require.NoError(t, err)
	assert.Equal(t, "multipart/form-data", kind)
	form, err := multipart.NewReader(strings.NewReader(request.Body), parameters["boundary"]).ReadForm(1 << 20)
	require.NoError(t, err)
	assert.Equal(t, map[string][]string{
		"fileName":     {file.Name},
		"registration": {`{"MEMBER_NO":"0012345","CONTACT_NAME":"ZOE LALONDE","CONTACT_EMAIL":"rights@example.com","LANGUAGE":"F"}`},
	}, form.Value)
	require.Len(t, form.File["file"], 1)
	assert.Equal(t, file.Name, form.File["file"][0].Filename)
	part, err := form.File["file"][0].Open()
	require.NoError(t, err)
	content, err := io.ReadAll(part)
	require.NoError(t, err)
	assert.Equal(t, file.Content, content)
}

var acceptances = []string{
	"ACCEPTÉ: 0012345 – A17", "ACCEPTED: 0012345 - A17\r\n", "accepte : 0012345—A17", "\ufeffACCEPTE\u0301\u00a0: 0012345 − A17",
	"ACCEPT\xc9: 0012345 \x96 A17", `"ACCEPT\u00c9: 0012345 \u2013 A17"`, `{"Response": "ACCEPTED: 0012345 - A17", "Error": null}`,
	`{"ACCEPTED": "0012345 - A17"}`, `"{\"Réponse\": \"ACCEPTÉ: 0012345 – A17\"}"`,
}

func TestEveryFormOfAcceptance(t *testing.T) {
	for _, body := range acceptances {
		receipt, err := connect(t, newWorld(granted, reply(200, body))).Upload(t.Context(), file)
		require.NoError(t, err, body)
		assert.Equal(t, "A17", receipt.Confirmation)
	}
}

func TestAFailedUploadIsNotRepeated(t *testing.T) {
	for _, c := range []struct {
		answer transporttest.Answer
		fault  planner.Fault
		want   string
	}{
		{reply(200, "ERREUR : : 9900001"), planner.Refused, "error 9900001: the registration details"},
		{reply(400, "ERROR: <9900004>"), planner.Refused, "error 9900004: the workbook did not arrive"},
		{reply(200, `"ERROR: 9900003"`), planner.Refused, "error 9900003"},
		{reply(200, `{"Erreur": 9920001}`), planner.Refused, "check member_no"},
		{reply(200, "ERREUR : : 9900091"), planner.Unanswered, "SOCAN's system failed"},
		{reply(200, "ERROR: 9988776"), planner.Unanswered, "does not know this error"},
		{reply(200, ""), planner.Unanswered, "cannot be understood"},
		{reply(200, "<html>ACCEPTED: 0012345 - A17</html>"), planner.Unanswered, "cannot be understood"},
		{reply(200, "NOT ACCEPTED: 0012345 - A17"), planner.Unanswered, "cannot be understood"},
		{reply(200, "ACCEPTED: 0012345 - "), planner.Unanswered, "cannot be understood"},
		{reply(200, strings.Repeat("[", 1<<22)), planner.Unanswered, "cannot be understood"},
		{reply(401, acceptance), planner.Unanswered, "both accepts"},
		{reply(200, `{"Response": "`+acceptance+`", "Error": "9900002"}`), planner.Unanswered, "both accepts"},
		{reply(413, ""), planner.TooLarge, "HTTP 413"},
		{reply(503, "Busy"), planner.Unanswered, "Busy"},
		{reply(307, "", "Location", "/elsewhere"), planner.Unanswered, "redirects are not followed"},
		{transporttest.Fail(io.ErrUnexpectedEOF), planner.Unanswered, "unexpected EOF"},
	} {
		w := newWorld(granted, c.answer)
		_, err := connect(t, w).Upload(t.Context(), file)
		require.ErrorContains(t, err, c.want)
		assert.Equal(t, c.fault, transporttest.Fault(t, err), c.want)
		assert.Equal(t, "token SubmitWork", calls(w), c.want)
	}
}

var lists = []string{
	`{"fileListResponse": [{"Code": "A17", "OriginalFileName": "CANTUS-000007-0A1B2C3D4E.xlsx", "Status": 3000}], "Error": null}`,
	`{"fileListResponse": [{"Code": "A17", "OriginalFileName": "CANTUS-000007-0A1B2C3D4E.XLSX", "Statut": "3000", "Date": {}}], "Erreur": ""}`,
	`{"FileListResponse": {"code": "A17", "originalFileName": "cantus-000007-0a1b2c3d4e.xlsx", "status": " 3000"}, "Error": []}`,
	`"{\"fileListResponse\": [{\"Code\": \"A17\", \"OriginalFileName\": \"CANTUS-000007-0A1B2C3D4E.xlsx\", \"Status\": 3000}]}"`,
}

func TestStatus(t *testing.T) {
	want := planner.Receipt{Name: file.Name, Sequence: 7, Confirmation: "A17", Status: "3000", Outcome: state.Ready}
	for _, body := range lists {
		w := newWorld(granted, reply(503, ""), reply(200, body))
		p := connect(t, w)
		receipts, err := p.Receipts(t.Context())
		require.NoError(t, err, body)
		assert.Equal(t, []planner.Receipt{want}, receipts)
		assert.JSONEq(t, `{"API": "1001000", "MEMBER_NO": "0012345", "TYPE": "L"}`, w.Requests[2].Body)
		assert.Equal(t, "application/json", w.Requests[2].Header.Get("Content-Type"))

		receipt, err := p.Receipt(t.Context(), "A17")
		require.NoError(t, err)
		assert.Equal(t, &want, receipt)
		assert.JSONEq(t, `{"API": "1001000", "MEMBER_NO": "0012345", "TYPE": "I", "CODE": "A17"}`, w.Requests[3].Body)

		_, err = p.Receipt(t.Context(), "B18")
		require.ErrorContains(t, err, "it is about A17, not B18")
	}
}

func TestAnEmptyListIsNoFile(t *testing.T) {
	for _, answer := range []transporttest.Answer{noFiles, reply(200, `{"fileListResponse": null}`)} {
		receipt, err := connect(t, newWorld(granted, answer)).Receipt(t.Context(), "A17")
		require.NoError(t, err)
		assert.Nil(t, receipt)
	}
}

func TestAnUnintelligibleListIsNotAnEmptyOne(t *testing.T) {
	for _, body := range []string{
		``, `null`, `{}`, `[]`, `<html></html>`, `ERREUR: 9930000`, `{"fileListResponse": [`, `{"files": []}`, `{"fileListResponse": ""}`,
		`{"fileListResponse": [], "Error": "9900000"}`, `{"fileListResponse": null, "Erreur": "Plus tard"}`, `{"fileListResponse": {}}`,
		`{"fileListResponse": [{"Code": "A17", "Status": 1}]}`, `{"fileListResponse": [{"Code": "A17", "OriginalFileName": "a.xlsx"}]}`,
		`{"fileListResponse": [{"Code": "A17", "OriginalFileName": {"Name": "a.xlsx"}, "Status": 1}]}`,
	} {
		_, err := connect(t, newWorld(granted, reply(200, body))).Receipts(t.Context())
		require.Error(t, err, body)
	}
	_, err := connect(t, newWorld(granted, reply(404, `{"fileListResponse": []}`))).Receipts(t.Context())
	require.Error(t, err)
}

func TestStatuses(t *testing.T) {
	p := connect(t, newWorld())
	for status, want := range map[string]state.Outcome{
		"1": state.InProgress, "1010": state.InProgress, "1020": state.InProgress, "4000": state.InProgress,
		"3000": state.Ready, "1050": state.Ready, "1000": state.Failed, "1030": state.Failed,
	} {
		assert.Equal(t, want, outcomeOf(status), status)
		assert.Equal(t, status == "4000", strings.Contains(p.Explain(status), "does not know"))
		assert.NotContains(t, strings.ToLower(p.Explain(status)), "accepted", "only the acknowledgement can say that")
	}
}

// FuzzReplies holds that no reply crashes the client, that a success can be
// followed up, and that a file which may have arrived is not sent again.
func FuzzReplies(f *testing.F) {
	for _, body := range append(append(acceptances, lists...), "ERREUR : : 9900002", `{"access_token": "t", "expires_in": 1}`, `{"error": "no"}`) {
		f.Add([]byte(body))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		answer := reply(200, string(body))
		w := newWorld(granted, answer)
		if receipt, err := connect(t, w).Upload(t.Context(), file); err == nil {
			require.NotEmpty(t, receipt.Confirmation)
			require.Empty(t, errorIn(body))
		}
		if errorIn(body) == "" {
			require.Equal(t, "token SubmitWork", calls(w))
		}
		if w = newWorld(answer, noFiles); connect(t, w).Probe(t.Context()) == nil {
			require.NotEqual(t, "Bearer ", w.Requests[1].Header.Get("Authorization"))
		}
		receipts, _ := connect(t, newWorld(granted, answer)).Receipts(t.Context())
		for _, receipt := range receipts {
			require.NotContains(t, []string{receipt.Name, receipt.Confirmation, receipt.Status}, "")
			require.GreaterOrEqual(t, receipt.Sequence, 0)
		}
	})
}
