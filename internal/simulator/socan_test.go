package simulator_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"cantus/internal/simulator"
	"cantus/internal/simulator/workbook"
)

const login = "client_id=api&client_secret=secret&grant_type=password&username=desk&password=pass"

func (r *registry) login(form string) response {
	return r.do("POST /auth/oauth/v2/token", form, "Content-Type", "application/x-www-form-urlencoded")
}

func (r *registry) token() string { return "Bearer " + r.login(login).get("access_token") }

func contact(language string) string {
	return `{"MEMBER_NO":"9999999","CONTACT_NAME":"RIGHTS DESK","CONTACT_EMAIL":"rights@example.com","LANGUAGE":"` + language + `"}`
}

func (r *registry) upload(token, name, registration string, data []byte) response {
	const part = "--edge\r\nContent-Disposition: form-data; name="
	body := part + "registration\r\n\r\n" + registration + "\r\n" +
		part + "fileName\r\n\r\n" + name + "\r\n" +
		part + "file; filename=works.xlsx\r\n\r\n" + string(data) + "\r\n--edge--\r\n"
	return r.do("POST /sandbox/SubmitWork?apiKey=api", body, "Authorization", token, "Content-Type", "multipart/form-data; boundary=edge")
}

func (r *registry) status(token, fields string) response {
	return r.do("POST /api/getStatus?apiKey=api", `{"API":"1001000","MEMBER_NO":"9999999",`+fields+`}`, "Authorization", token)
}

func oneWork(t *testing.T, firstColumn, share string) []byte {
	header, book := workbook.Columns(), excelize.NewFile()
	header[0] = firstColumn
	require.NoError(t, book.SetSheetRow("Sheet1", "A1", &header))
	require.NoError(t, book.SetSheetRow("Sheet1", "A2", &[]string{"AURORA", "A"}))
	require.NoError(t, book.SetSheetRow("Sheet1", "AU2", &[]string{"ROY", "ADA", "CA", "101", share}))
	data, err := book.WriteToBuffer()
	require.NoError(t, err)
	return data.Bytes()
}

func TestFilesProgress(t *testing.T) {
	r := start(t, simulator.Options{})
	token, sound := r.token(), oneWork(t, "Work Title", "100")
	assert.Equal(t, "ACCEPTED: 9999999 - cw000001z99.xlsx", r.upload(token, "a.xlsx", contact("E"), sound).body)
	r.upload(token, "a.xlsx", contact("E"), oneWork(t, "Work Title", "90"))
	r.upload(token, "b.xlsx", contact("E"), []byte("not a workbook"))

	for _, want := range []string{"[1,1,1]", "[1010,1010,1000]", "[1020,1020,1000]", "[3000,1030,1000]", "[3000,1030,1000]"} {
		assert.Equal(t, want, r.status(token, `"TYPE":"L"`).get("fileListResponse.#.Status"))
	}
	assert.JSONEq(t, `{"fileListResponse":[{"Code":"cw000001z99.xlsx","OriginalFileName":"a.xlsx","Status":3000}],"Error":""}`,
		r.status(token, `"TYPE":"I","CODE":"cw000001z99.xlsx"`).body)

	uploads, err := r.Uploads()
	require.NoError(t, err)
	assert.Equal(t, sound, uploads[0].Data)
	assert.Equal(t, []string{`row 2, Submitter Work ID: "A" has shares that total 90, not 100`}, uploads[1].Reasons)
	assert.Equal(t, "90", r.must(200, "GET /simulator/rows?name=a.xlsx", "").get("0.Writer Share 1"))
}

func TestFrenchRepliesAndFailingAFile(t *testing.T) {
	r := start(t, simulator.Options{})
	token := r.token()
	r.must(400, "POST /simulator/fail-file", `{}`)
	assert.Equal(t, "ACCEPTÉ: 9999999 – cw000001z99.xlsx", r.upload(token, "a.xlsx", contact("F"), oneWork(t, "Titre de l'œuvre", "100")).body)
	r.status(token, `"TYPE":"L"`)
	assert.JSONEq(t, `{"fileListResponse":[{"Code":"cw000001z99.xlsx","OriginalFileName":"a.xlsx","Statut":"1010"}],"Erreur":""}`,
		r.status(token, `"TYPE":"L"`).body)

	r.must(400, "POST /simulator/fail-file", `{"status":3000}`)
	r.must(204, "POST /simulator/fail-file", `{"name":"a.xlsx","status":1030}`)
	assert.Equal(t, "1030", r.status(token, `"TYPE":"L"`).get("fileListResponse.0.Statut"))
}

func TestSOCANErrors(t *testing.T) {
	r := start(t, simulator.Options{})
	token, data := r.token(), []byte("x")
	for _, c := range []struct {
		got    response
		status int
		body   string
	}{
		{r.upload(token, "a.xlsx", contact("F"), nil), 200, "ERREUR : : 9900004"},
		{r.upload(token, "a.xlsx", contact("X"), data), 200, "ERROR: 9900001"},
		{r.upload(token, "a.xlsx", strings.Replace(contact("E"), "DESK", "Desk", 1), data), 200, "ERROR: 9900001"},
		{r.upload("", "a.xlsx", contact("E"), data), 401, "ERROR: 9900002"},
		{r.status(token, `"TYPE":"I"`), 200, "ERROR: 9930000"},
		{r.do("GET /api/getStatus", ""), 405, "ERROR: 9910002"},
		{r.do("POST /api/getStatus?apiKey=other", "{}", "Authorization", token), 403, "ERROR: 9920000"},
	} {
		assert.Equal(t, c.body, c.got.body)
		assert.Equal(t, c.status, c.got.status, c.body)
	}
	assert.Equal(t, "[]", r.must(200, "GET /simulator/uploads", "").body)
}

func TestTokens(t *testing.T) {
	r := start(t, simulator.Options{TokenUses: 1, SOCAN: simulator.Credentials{APISecret: "secret", Password: "pass"}})
	assert.Equal(t, "invalid_client", r.login(strings.Replace(login, "=secret", "=wrong", 1)).get("error"))
	assert.Equal(t, "invalid_grant", r.login(login+"word").get("error"))

	used, kept := r.token(), r.token()
	assert.Equal(t, 200, r.status(used, `"TYPE":"L"`).status)
	assert.Equal(t, 401, r.status(used, `"TYPE":"L"`).status)
	r.now = r.now.Add(time.Hour)
	assert.Equal(t, 401, r.status(kept, `"TYPE":"L"`).status)
}
