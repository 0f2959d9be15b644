package socan

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"mime/multipart"
	"net/http"
	"net/textproto"
	"strings"

	"cantus/internal/transport"
	"cantus/planner"
	"cantus/state"
)

// registration is the JSON that goes with a workbook.
type registration struct {
	MemberNo string `json:"MEMBER_NO"`
	Name     string `json:"CONTACT_NAME"`
	Email    string `json:"CONTACT_EMAIL"`
	Language string `json:"LANGUAGE"`
}

// statusRequest asks after one file (type I) or all (type L). Its numbers are
// assumed to be sent as strings.
type statusRequest struct {
	API      string `json:"API"`
	MemberNo string `json:"MEMBER_NO"`
	Type     string `json:"TYPE"`
	Code     string `json:"CODE,omitempty"`
}

const (
	worksAPI     = "1001000"
	workbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
)

func (p *provider) Upload(ctx context.Context, file planner.File) (planner.Receipt, error) {
	body, contentType, err := p.uploadForm(file)
	if err != nil {
		return planner.Receipt{}, &planner.RequestError{Fault: planner.Refused, Err: err}
	}
	reply, err := p.post(ctx, "SubmitWork", contentType, body, false)
	if err != nil {
		return planner.Receipt{}, err
	}
	confirmation := confirmationIn(reply.Body)
	if confirmation == "" {
		return planner.Receipt{}, p.replyError(reply)
	}
	if reply.Status/100 != 2 || errorIn(reply.Body) != "" {
		return planner.Receipt{}, p.client.Errorf(planner.Unanswered, "the reply both accepts the file and reports a failure: %w", p.replyError(reply))
	}
	receipt := receiptFor(file.Name, p.fileTag)
	receipt.Confirmation = p.client.Excerpt(confirmation)
	receipt.Status, receipt.Outcome = statusReceived, state.InProgress
	return receipt, nil
}

func (p *provider) uploadForm(file planner.File) (body []byte, contentType string, _ error) {
	contact, err := json.Marshal(p.contact)
	if err != nil {
		return nil, "", err
	}
	var buffer bytes.Buffer
	form := multipart.NewWriter(&buffer)
	part, err := form.CreatePart(textproto.MIMEHeader{
		"Content-Disposition": {multipart.FileContentDisposition("file", file.Name)}, "Content-Type": {workbookType},
	})
	if err != nil {
		return nil, "", err
	}
	_, err = part.Write(file.Content)
	err = errors.Join(err, form.WriteField("fileName", file.Name), form.WriteField("registration", string(contact)), form.Close())
	return buffer.Bytes(), form.FormDataContentType(), err
}

func (p *provider) Receipts(ctx context.Context) ([]planner.Receipt, error) {
	return p.getStatus(ctx, statusRequest{API: worksAPI, MemberNo: p.contact.MemberNo, Type: "L"})
}

func (p *provider) Receipt(ctx context.Context, confirmation string) (*planner.Receipt, error) {
	receipts, err := p.getStatus(ctx, statusRequest{API: worksAPI, MemberNo: p.contact.MemberNo, Type: "I", Code: confirmation})
	for _, receipt := range receipts {
		if strings.EqualFold(receipt.Confirmation, confirmation) {
			return &receipt, nil
		}
	}
	if len(receipts) > 0 {
		return nil, p.client.Errorf(planner.Unanswered, "the reply cannot be understood: it is about %s, not %s", receipts[0].Confirmation, confirmation)
	}
	return nil, err
}

func (p *provider) getStatus(ctx context.Context, request statusRequest) ([]planner.Receipt, error) {
	body, err := json.Marshal(request)
	if err != nil {
		return nil, err
	}
	reply, err := p.post(ctx, "getStatus", "application/json", body, true)
	if err != nil {
		return nil, err
	}
	files, ok := filesIn(reply.Body)
	if !ok || reply.Status/100 != 2 {
		return nil, p.replyError(reply)
	}
	receipts := make([]planner.Receipt, len(files))
	for i, file := range files {
		// A lost upload is looked for by name, so a file without one could be ours.
		if request.Type == "L" && file.name == "" {
			return nil, p.client.Errorf(planner.Unanswered, "the list of files cannot be understood: %s has no name", p.client.Excerpt(file.code))
		}
		receipts[i] = receiptFor(file.name, p.fileTag)
		receipts[i].Confirmation = p.client.Excerpt(file.code)
		receipts[i].Status = p.client.Excerpt(file.status)
		receipts[i].Outcome = outcomeOf(receipts[i].Status)
	}
	return receipts, nil
}

// replyError returns the error for a reply that is not a success. An error code
// may arrive with any HTTP status.
func (p *provider) replyError(reply *transport.Reply) error {
	if code := errorIn(reply.Body); code != "" {
		explanation, refused := explainError(code)
		fault := planner.Unanswered
		if refused {
			fault = planner.Refused
		}
		return p.client.Errorf(fault, "error %s: %s", code, explanation)
	}
	detail := ""
	if text := replyText(reply.Body); !strings.HasPrefix(text, "<") {
		detail = p.client.Excerpt(text)
	}
	if reply.Status == http.StatusUnauthorized {
		detail = cmp.Or(detail, "a new token was refused too") + checkCredentials
	}
	return p.client.Failure(reply, detail)
}
