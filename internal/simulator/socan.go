package simulator

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/mail"
	"strconv"
	"strings"

	"cantus/internal/simulator/checkdigit"
	"cantus/internal/simulator/store"
	"cantus/internal/simulator/strictjson"
	"cantus/internal/simulator/workbook"
)

// SOCAN's error codes for SubmitWork, then for getStatus.
const (
	submitBadJSON     = 9900001
	submitBadIdentity = 9900002
	submitInsecure    = 9900003
	submitNoFile      = 9900004
	submitSystem      = 9900090

	statusInsecure    = 9910000
	statusNotPost     = 9910002
	statusBadIdentity = 9920000
	statusBadJSON     = 9930000
	statusSystem      = 9900000
)

func (s *Simulator) serveSOCAN(c *call) reply {
	switch c.URL.Path {
	case "/auth/oauth/v2/token":
		return s.issueToken(c)
	case "/api/SubmitWork", "/sandbox/SubmitWork":
		return s.submitWork(c)
	case "/api/getStatus", "/sandbox/getStatus":
		return s.getStatus(c)
	}
	return textReply(http.StatusNotFound, "text/plain", "Not found")
}

func socanError(status, code int, french bool) reply {
	if french {
		return textReply(status, "text/plain", fmt.Sprintf("ERREUR : : %d", code))
	}
	return textReply(status, "text/plain", fmt.Sprintf("ERROR: %d", code))
}

func validMember(number string) bool {
	return checkdigit.Digits(number) && (len(number) == 7 || len(number) == 11)
}

type registration struct {
	Member   string `json:"MEMBER_NO"`
	Contact  string `json:"CONTACT_NAME" length:"1,75"`
	Email    string `json:"CONTACT_EMAIL" length:"1,75"`
	Language string `json:"LANGUAGE" oneof:"E F"`
}

func (r registration) valid() bool {
	address, err := mail.ParseAddress(r.Email)
	_, domain, _ := strings.Cut(r.Email, "@")
	return validMember(r.Member) && workbook.FormatA(r.Contact) &&
		err == nil && address.Address == r.Email && strings.Contains(domain, ".")
}

// formParts returns a multipart body's parts by name, or none if it is malformed.
func formParts(c *call) map[string][]byte {
	_, parameters, _ := mime.ParseMediaType(c.Header.Get("Content-Type"))
	form, parts := multipart.NewReader(bytes.NewReader(c.body), parameters["boundary"]), map[string][]byte{}
	for {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) {
			return parts
		}
		if err == nil {
			parts[part.FormName()], err = io.ReadAll(part)
		}
		if err != nil {
			return nil
		}
	}
}

// submitWork sends the errors that it finds in a request with HTTP 200, as SOCAN may.
func (s *Simulator) submitWork(c *call) reply {
	if c.Method != http.MethodPost {
		return socanError(http.StatusMethodNotAllowed, submitInsecure, false)
	}
	parts := formParts(c)
	r, faults := strictjson.Decode[registration](parts["registration"])
	french := r.Language == "F"
	switch status := s.authorise(c); {
	case status != http.StatusOK:
		return socanError(status, submitBadIdentity, french)
	case len(parts["file"]) == 0 || len(parts["fileName"]) == 0:
		return socanError(http.StatusOK, submitNoFile, french)
	case len(faults) > 0 || !r.valid():
		return socanError(http.StatusOK, submitBadJSON, french)
	}
	report := workbook.Check(parts["file"], french)
	c.items = report.Works
	f := newFile(r, string(parts["fileName"]), report)
	err := s.records.Update(func(tx *store.Tx) error {
		f = receive(tx, f, parts["file"])
		return nil
	})
	if err != nil {
		return socanError(http.StatusInternalServerError, submitSystem, french)
	}
	if french {
		return textReply(http.StatusOK, "text/plain", "ACCEPTÉ: "+r.Member+" – "+f.Code)
	}
	return textReply(http.StatusOK, "text/plain", "ACCEPTED: "+r.Member+" - "+f.Code)
}

type statusRequest struct {
	API    string `json:"API" oneof:"1001000"`
	Member string `json:"MEMBER_NO"`
	Type   string `json:"TYPE" oneof:"I L"`
	Code   string `json:"CODE,omitempty" length:"1,20"`
}

func (s *Simulator) getStatus(c *call) reply {
	if c.Method != http.MethodPost {
		return socanError(http.StatusMethodNotAllowed, statusNotPost, false)
	}
	q, faults := strictjson.Decode[statusRequest](c.body)
	switch status := s.authorise(c); {
	case status == http.StatusUnauthorized:
		return socanError(status, statusInsecure, false)
	case status != http.StatusOK:
		return socanError(status, statusBadIdentity, false)
	case len(faults) > 0 || !c.isJSON() || !validMember(q.Member) || q.Type == "I" && q.Code == "":
		return socanError(http.StatusOK, statusBadJSON, false)
	}
	var files []file
	if s.records.Exists() {
		err := s.records.Update(func(tx *store.Tx) error {
			files = poll(tx, q)
			return nil
		})
		if err != nil {
			return socanError(http.StatusInternalServerError, statusSystem, false)
		}
	}
	c.items = len(files)
	return statusReply(files)
}

// statusReply follows the language of the latest file, because the request has
// none. The status is a number in English and a string in French.
func statusReply(files []file) reply {
	type line struct {
		Code             string
		OriginalFileName string
		Status           int    `json:",omitempty"`
		Statut           string `json:",omitempty"`
	}
	var list struct {
		Files  []line  `json:"fileListResponse"`
		Error  *string `json:",omitempty"`
		Erreur *string `json:",omitempty"`
	}
	french := len(files) > 0 && files[len(files)-1].Language == "F"
	list.Files, list.Error = make([]line, len(files)), new("")
	if french {
		list.Error, list.Erreur = nil, new("")
	}
	for i, f := range files {
		list.Files[i] = line{Code: f.Code, OriginalFileName: f.Name, Status: f.Status}
		if french {
			list.Files[i].Status, list.Files[i].Statut = 0, strconv.Itoa(f.Status)
		}
	}
	return jsonReply(http.StatusOK, list)
}
