package cwr

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"

	"cantus/internal/format/ack"
	"cantus/internal/transport"
	"cantus/internal/transport/folder"
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

const (
	// maxReply bounds an acknowledgement that is fetched, since that is held in memory.
	maxReply = 512 << 20
	// patience is twice the two working days in which a first acknowledgement is due, and a weekend.
	patience = 6 * 24 * time.Hour

	// The columns of HDR that hold the file's time, counted from 0.
	createdStart = 64
	createdEnd   = createdStart + len(timestamp)
)

// unfinished are the endings that programs give a file while they write it.
var unfinished = []string{temporarySuffix, ".filepart", ".partial", ".tmp"}

func (p *provider) Survey(ctx context.Context, skip map[string]bool) (*planner.Survey, error) {
	c, err := p.connect(ctx)
	if err != nil {
		return nil, &planner.UnreachableError{Err: err}
	}
	defer c.Close()
	// In this order, a file that is collected and answered meanwhile is seen at least once.
	survey, err := p.surveyFiles(c)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &planner.UnreachableError{Err: err}
	}
	if err != nil || c.ackDir == "" {
		return survey, err
	}
	names, err := p.list(c, c.ackDir, ackFolderEnding)
	if err != nil {
		return nil, err
	}
	slices.Sort(names)
	for _, name := range names {
		// Both folders may be one, and then hold our own files too.
		if strings.HasPrefix(name, ".") || slices.Contains(unfinished, strings.ToLower(path.Ext(name))) || p.fileNumber(name) > 0 {
			continue
		}
		content, err := folder.Read(c, path.Join(c.ackDir, name), maxReply+1)
		if errors.Is(err, fs.ErrNotExist) {
			// The society has just cleared it away.
			continue
		} else if err != nil {
			return nil, fmt.Errorf("cannot read the acknowledgement %q: %w", name, err)
		}
		if digest := fmt.Sprintf("%.12x", sha256.Sum256(content)); !skip[digest] {
			reply := parseReply(content)
			reply.Name = transport.Scrub(name)
			reply.Digest = digest
			survey.Replies = append(survey.Replies, reply)
		}
	}
	return survey, nil
}

func (p *provider) surveyFiles(c *connection) (*planner.Survey, error) {
	names, err := p.list(c, c.dir, urlEnding)
	if err != nil {
		return nil, err
	}
	survey := new(planner.Survey)
	for _, name := range names {
		if staged := parseTemporaryName(name); staged.Name != "" {
			survey.Staged = append(survey.Staged, staged)
		} else if p.fileNumber(name) > 0 {
			// A file that cannot be read is known by its name alone.
			start, _ := folder.Read(c, path.Join(c.dir, name), int64(createdEnd))
			survey.Waiting = append(survey.Waiting, p.waiting(name, createdOf(start)))
		}
	}
	return survey, nil
}

func (p *provider) waiting(name string, created time.Time) planner.Receipt {
	return planner.Receipt{Name: strings.ToUpper(name), Sequence: p.fileNumber(name), Created: created, Status: planner.FileDelivered, Outcome: state.InProgress}
}

// createdOf returns the time in a file's header, or zero.
func createdOf(content []byte) (created time.Time) {
	if len(content) >= createdEnd {
		created, _ = time.Parse(timestamp, string(content[createdStart:createdEnd]))
	}
	return created
}

func parseReply(content []byte) planner.Reply {
	if len(content) > maxReply {
		return planner.Reply{Unread: []string{"it is too large to fetch; download it, and use `cantus ack`"}}
	}
	file, err := ack.Parse(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))), "")
	if err != nil {
		return planner.Reply{Unread: []string{err.Error()}}
	}
	return file.Reply()
}

// Receipts lists only the files that have not been collected.
func (p *provider) Receipts(ctx context.Context) ([]planner.Receipt, error) {
	c, err := p.connect(ctx)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	survey, err := p.surveyFiles(c)
	if err != nil {
		return nil, err
	}
	return survey.Waiting, nil
}

// Receipt fails, because a folder gives no confirmation to ask by.
func (p *provider) Receipt(context.Context, string) (*planner.Receipt, error) {
	return nil, errors.ErrUnsupported
}

func (p *provider) Patience() time.Duration {
	if p.registry.Realm != planner.Simulated && strings.TrimSpace(p.getenv(ackFolderEnding)) == "" {
		return 0
	}
	return patience
}

// AcknowledgedBy returns the receiver, and then a hub's members. It returns nil for a
// hub whose members are not known, so that any society's answer counts.
func (p *provider) AcknowledgedBy() []schema.Society {
	if p.receiver.members == nil && ack.IsHub(p.receiver.society) {
		return nil
	}
	return append([]schema.Society{p.receiver.society}, p.receiver.members...)
}

func (p *provider) Explain(status string) string {
	switch status {
	case planner.FileDelivered:
		return p.explainDelivered()
	case planner.FileAnswered:
		return "The file has been acknowledged. A work's verdict may come weeks later, in a second acknowledgement."
	case planner.FileRejected:
		if p.receiver.holdsLaterFiles {
			return "The file was rejected whole, and later files are held back until it is replaced. The next apply sends its works again under the same name, unless they are held."
		}
		return "The file was rejected whole. The next apply sends its works again in a new file, unless they are held."
	case planner.FileUndelivered:
		return "The file is said never to have arrived, so its works count as not sent in it."
	}
	return "Cantus does not know this status."
}

func (p *provider) explainDelivered() string {
	text := "The file was put in the society's folder, and has not been acknowledged."
	if p.registry.Realm == planner.Simulated {
		return text
	}
	if d, err := p.destination(); err == nil && d.address == "" {
		text = "The file was written to " + d.dir + ". Cantus cannot tell whether anybody has sent it on, and it has not been acknowledged."
	}
	if p.Patience() == 0 {
		text += " Record the acknowledgement with `cantus ack FILE`, or set " + p.variable(ackFolderEnding) + " to have it fetched."
	}
	return text
}

// SharingAdvice completes "If another catalogue uses this account, …".
func (p *provider) SharingAdvice() string {
	return "or you sent these files before you used Cantus, account for them in the same way. Cantus skips a sequence number for each. " +
		"It cannot see a file that was collected and not answered, so set first_sequence above the last number that was used"
}
