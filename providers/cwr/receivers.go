package cwr

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"cantus/internal/format/ack"
	"cantus/internal/format/cwr"
	"cantus/planner"
	"cantus/schema"
)

// The societies and hubs that CWR's rules or their own guides single out.
const (
	ascap       schema.Society = "010"
	bmi         schema.Society = "021"
	gema        schema.Society = "035"
	mcps        schema.Society = "044"
	prs         schema.Society = "052"
	sacem       schema.Society = "058"
	sesac       schema.Society = "071"
	sgae        schema.Society = "072"
	ubc         schema.Society = "093"
	socan       schema.Society = "101"
	abramus     schema.Society = "201"
	prsAlliance schema.Society = "311"
	ice         schema.Society = "319"
	musicMark   schema.Society = "707"
	mlc         schema.Society = "708"
	gmr         schema.Society = "778"
)

// severalReceivers is the code in the name of a file that is for no one society.
const severalReceivers = "000"

// receiver is a society or a hub, and the ways in which it departs from the rest.
type receiver struct {
	society schema.Society
	name    string
	// fileCode stands for the receiver in a file's name. By default it is the society's code.
	fileCode string
	// members are the societies that a hub passes files on to, and that answer them.
	members []schema.Society
	// version is the one that the receiver asks for, if it has said.
	version cwr.Version
	// maxWorks and maxTestWorks limit a file. Zero is no limit.
	maxWorks, maxTestWorks int
	// holdsLaterFiles means that a rejected file stops all that follow, until it is
	// sent again under the same name.
	holdsLaterFiles bool
	// needsRecordingRefusal and needsRecordingFormat ask for fields that others let be blank.
	needsRecordingRefusal, needsRecordingFormat bool
	// rules are the receiver's own, besides CWR's.
	rules []rule
}

var receivers = map[schema.Society]receiver{
	musicMark: {
		name: "MusicMark", members: []schema.Society{ascap, bmi, socan}, maxTestWorks: 100, holdsLaterFiles: true,
		rules: []rule{usWriterRule, usChainRule, wholeUSRule, canadaRule},
	},
	ascap: {rules: []rule{wholeUSRule}},
	bmi:   {rules: []rule{jazzRule}},
	sesac: {needsRecordingFormat: true},
	socan: {rules: []rule{canadaRule}},
	mlc:   {name: "The MLC", fileCode: "034", maxWorks: 10_000, rules: []rule{usMechanicalRule}},

	// ICE serves the British societies, among others.
	ice:         {name: "ICE", needsRecordingRefusal: true, rules: []rule{writerDealRule, publisherDealRule}},
	prs:         {needsRecordingRefusal: true},
	mcps:        {needsRecordingRefusal: true},
	prsAlliance: {needsRecordingRefusal: true},
	gema:        {version: cwr.V22, maxTestWorks: 100},
	sacem:       {rules: []rule{localDealRule(france), droppedWriterRule}},
	sgae:        {rules: []rule{localDealRule(spain), unknownWriterRule}},

	abramus: {rules: []rule{startDateRule}},
	ubc:     {rules: []rule{startDateRule}},
}

// parseReceiver reads a society's or a hub's name or code.
func parseReceiver(text string) (receiver, error) {
	society, err := parseReceiverSociety(text)
	if err != nil {
		return receiver{}, err
	}
	r := receivers[society]
	r.society = society
	r.name = cmp.Or(r.name, society.Name())
	r.fileCode = cmp.Or(r.fileCode, string(society))
	return r, nil
}

func parseReceiverSociety(text string) (schema.Society, error) {
	for society, r := range receivers {
		if text == string(society) || r.name != "" && strings.EqualFold(text, r.name) {
			return society, nil
		}
	}
	if text == severalReceivers {
		return "", errors.New(`must name one society or hub; to have 000 in the names of files, also set receiver_code = "000"`)
	}
	society, err := schema.ParseSociety(text)
	if err != nil {
		return "", fmt.Errorf("is wrong: %w", err)
	}
	if society == "" {
		return "", errors.New("must name a society or a hub")
	}
	return society, nil
}

// Aliases returns the codes that stand for the receiver in the names of files, since
// it may give one of those as the sender of its acknowledgements.
func (p *provider) Aliases() (aliases []schema.Society) {
	r := p.receiver
	for _, code := range []string{receivers[r.society].fileCode, r.fileCode} {
		alias := schema.Society(code)
		if code != "" && code != severalReceivers && alias != r.society && !slices.Contains(r.members, alias) {
			aliases = append(aliases, alias)
		}
	}
	return aliases
}

// hasNumbered reports whether a work has a number from the receiver, or from a society
// that it serves. Any society may be served by a hub whose members are not listed.
func (r receiver) hasNumbered(w *schema.Work) bool {
	servesAny := r.members == nil && ack.IsHub(r.society)
	return slices.ContainsFunc(w.WorkNumbers, func(n schema.WorkNumber) bool {
		return servesAny || n.Society == r.society || slices.Contains(r.members, n.Society)
	})
}

// worksPerFile returns the most works that the receiver takes in a file.
func (r receiver) worksPerFile(realm planner.Realm) int {
	if realm == planner.Test && r.maxTestWorks > 0 {
		return r.maxTestWorks
	}
	return cmp.Or(r.maxWorks, maxWorksPerFile)
}
