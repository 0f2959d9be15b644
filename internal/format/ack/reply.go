package ack

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"

	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// Reply returns the file as the planner takes it, without a name or a digest.
func (f *File) Reply() planner.Reply {
	var reply planner.Reply
	for _, r := range slices.Concat(f.Results, f.ISWCs) {
		reply.Works = append(reply.Works, r.acknowledgement())
	}
	for _, r := range f.Wholes {
		reply.Wholes = append(reply.Wholes, r.acknowledgement())
	}
	for _, row := range f.Unread {
		reply.Unread = append(reply.Unread, fmt.Sprintf("%s, work code %q: %s", row.Where, row.Code, row.Cause))
	}
	setSources(reply)
	return reply
}

// setSources lets each answer be known when its file is read again. It goes by what
// the file says, so the file may have been renamed or saved anew.
func setSources(reply planner.Reply) {
	parts := [][]planner.Acknowledgement{reply.Works, reply.Wholes}
	content := sha256.New()
	for _, answer := range slices.Concat(parts...) {
		fmt.Fprintf(content, "%q %q %d\n", answer.Messages,
			[]string{answer.Code, answer.Status, answer.SocietyCode, string(answer.ISWC), answer.Date, string(answer.Society), answer.File, answer.Title},
			[]int64{answer.Written.Unix(), answer.FileCreated.Unix()})
	}
	digest := content.Sum(nil)[:6]
	row := 0
	for _, answers := range parts {
		for i := range answers {
			row++
			answers[i].Source = fmt.Sprintf("%x:%d", digest, row)
		}
	}
}

func (r Result) acknowledgement() planner.Acknowledgement {
	answer := state.Ack{
		Status: r.Status, SocietyCode: r.SocietyCode, ISWC: r.ISWC, Date: r.Date, Messages: r.Messages, Written: r.Created,
		Society: cmp.Or(r.Society, schema.Society(cmp.Or(r.Hub, r.Sender))),
	}
	return planner.Acknowledgement{
		Code: r.Code, CodeWithoutSuffix: r.CodeWithoutSuffix, Ack: answer, Title: r.Title, WorkFault: r.WorkFault,
		File: r.OriginalName, FileCreated: r.OriginalCreated, Position: state.Position{Group: r.Group, Transaction: r.Transaction},
	}
}

// IsHub reports whether a code is that of a hub, which acts for several societies.
func IsHub(society schema.Society) bool {
	number, _ := strconv.Atoi(string(society)) // No hub has zero.
	return slices.Contains(hubs, number)
}
