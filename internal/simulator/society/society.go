// Package society plays a society that is sent CWR files. It reads and checks them
// with code of its own, and writes first and second acknowledgements.
//
// Its answers depend on nothing but the files that it has had, in their order. So a
// society that is sent the same files again gives the same answers, byte for byte.
package society

import (
	"fmt"
	"hash/fnv"
	"regexp"
	"slices"
	"strings"
	"time"

	"cantus/internal/simulator/checkdigit"
	"cantus/internal/simulator/store"
)

// File is a file's name and its bytes.
type File struct {
	Name    string
	Content []byte
}

const musicMark = "707"

// members holds the societies that decide on the works which a hub is sent.
var members = map[string][]string{musicMark: {"010", "021", "101"}}

var namePattern = regexp.MustCompile(`^CW\d{6}([A-Z0-9]{2,3})_[A-Z0-9]{2,3}\.V2[12]$`)

// Receive gives a file to the society or hub with some code. It returns the first
// acknowledgement followed by the second ones, of which a rejected file has none.
func Receive(tx *store.Tx, receiver string, file File) ([]File, error) {
	parts := namePattern.FindStringSubmatch(file.Name)
	if parts == nil {
		return nil, fmt.Errorf("%q is not the name of a CWR file", file.Name)
	}
	d := &desk{tx: tx, sender: parts[1], receiver: receiver, deciders: members[receiver]}
	if d.deciders == nil {
		d.deciders = []string{receiver}
	}
	sent, fault := read(string(file.Content), strings.HasSuffix(file.Name, "22"))
	if reused := d.checkName(file.Name, fault == nil); fault == nil {
		fault = reused
	}
	if fault != nil {
		refusal := answer{transaction: transaction{kind: "HDR"}, status: "RJ", message: fault}
		return []File{d.write(d.receiver, sent, time.Second, []answer{refusal})}, nil
	}

	var first []answer
	var passed []transaction
	for _, t := range sent.transactions {
		if fault := d.check(t); fault != nil {
			first = append(first, answer{transaction: t, status: "RJ", message: fault})
			continue
		}
		first = append(first, answer{transaction: t, status: "RA"})
		passed = append(passed, t)
		store.Put(tx, d.key("work", t.code()), true)
	}
	replies := []File{d.write(d.receiver, sent, time.Second, first)}
	for _, society := range d.deciders {
		if len(passed) > 0 {
			replies = append(replies, d.write(society, sent, 2*time.Second, d.decide(society, passed)))
		}
	}
	return replies, nil
}

// desk deals with one sender's files to one receiver.
type desk struct {
	tx               *store.Tx
	sender, receiver string
	deciders         []string
}

func (d *desk) key(kind, name string) string {
	return strings.Join([]string{"cwr", kind, d.receiver, d.sender, name}, "/")
}

// checkName refuses a name that has been used. Only MusicMark takes a name twice,
// and that only from a file that it has rejected.
func (d *desk) checkName(name string, sound bool) *message {
	wasSound, used := store.Get[bool](d.tx, d.key("name", name))
	if used && (wasSound || d.receiver != musicMark) {
		return fileFault("A FILE WITH THIS NAME HAS BEEN RECEIVED BEFORE")
	}
	store.Put(d.tx, d.key("name", name), sound)
	return nil
}

func (d *desk) check(t transaction) *message {
	if _, registered := store.Get[bool](d.tx, d.key("work", t.code())); registered && t.kind == "NWR" {
		return workFault(13, "THIS WORK HAS BEEN REGISTERED BEFORE, SO IT NEEDS A REV")
	}
	return checkWork(t)
}

// decide accepts every work, except that a hub's member has no part in a work that
// only names the other members.
func (d *desk) decide(society string, works []transaction) (answers []answer) {
	for _, t := range works {
		named := slices.DeleteFunc(t.societies(), func(code string) bool { return !slices.Contains(d.deciders, code) })
		if len(named) > 0 && !slices.Contains(named, society) {
			answers = append(answers, answer{transaction: t, status: "NP"})
			continue
		}
		accepted := answer{transaction: t, status: "AS", workNumber: fmt.Sprintf("SIM%09d", d.numberFor(society, t)), givenISWC: t.iswc()}
		if accepted.givenISWC == "" && t.writersIdentified() {
			accepted.givenISWC = checkdigit.ISWC(d.numberFor("ISWC", t))
		}
		answers = append(answers, accepted)
	}
	return answers
}

// numberFor gives a work the same nine digits whenever it is sent.
func (d *desk) numberFor(issuer string, t transaction) uint64 {
	hash := fnv.New64a()
	fmt.Fprintln(hash, issuer, d.sender, t.code())
	return hash.Sum64() % 1e9
}
