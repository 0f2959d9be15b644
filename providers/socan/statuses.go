package socan

import (
	"cmp"
	"strings"

	"cantus/state"
)

// statusReceived is the status of a file that has just been uploaded.
const statusReceived = "1"

const (
	readyMeaning  = "The acknowledgement is ready, and only it says what became of each work. Fetch it from SOCAN, and record it with `cantus ack FILE`."
	failedMeaning = "SOCAN could not process the file, so its works are planned again until a later file carries them. If the next file fails too, ask SOCAN why."
)

var statuses = map[string]struct {
	outcome state.Outcome
	meaning string
}{
	statusReceived: {state.InProgress, "SOCAN has received the file, and has yet to process it."},
	"1010":         {state.InProgress, "The first stage of processing is done."},
	"1020":         {state.InProgress, "A further stage of processing is done."},
	"3000":         {state.Ready, readyMeaning},
	"1050":         {state.Ready, readyMeaning + " SOCAN could not notify the contact: check contact_email."},
	"1000":         {state.Failed, failedMeaning},
	"1030":         {state.Failed, failedMeaning},
}

// outcomeOf keeps a file with an unknown status in progress, so that it is
// neither sent again nor taken to be done.
func outcomeOf(status string) state.Outcome {
	return cmp.Or(statuses[status].outcome, state.InProgress)
}

func (p *provider) Explain(status string) string {
	return cmp.Or(statuses[status].meaning, "Cantus does not know this status. Ask SOCAN what it means.")
}

const (
	checkCredentials = "; check the four CANTUS_SOCAN_ credentials, which differ between sandbox and production"
	checkRoute       = "; check CANTUS_SOCAN_ENDPOINT and any proxy"
)

// refusals are the errors after which SOCAN has certainly not taken a file.
var refusals = map[string]string{
	"9900001": "the registration details were not understood; check member_no, contact_name and contact_email",
	"9900002": "the credentials are not valid" + checkCredentials,
	"9900003": "the request did not meet SOCAN's security requirements" + checkRoute,
	"9900004": "the workbook did not arrive with the request" + checkRoute,
	"9910000": "the request did not meet SOCAN's security requirements" + checkRoute,
	"9910001": "the request did not arrive over TLS" + checkRoute,
	"9910002": "the request did not arrive as a POST" + checkRoute,
	"9920000": "the credentials may not call this API" + checkCredentials,
	"9920001": "the credentials may not act for this member; check member_no",
	"9930000": "the status request was not understood; check member_no",
}

// explainError says what an error code means, and whether it is a refusal.
func explainError(code string) (explanation string, refused bool) {
	if explanation, ok := refusals[code]; ok {
		return explanation, true
	}
	if code == "9900000" || strings.HasPrefix(code, "990009") {
		return "SOCAN's system failed; try again later, and contact SOCAN if it persists", false
	}
	return "Cantus does not know this error; ask SOCAN what it means", false
}
