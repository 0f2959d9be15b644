package cwr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"strings"
	"time"

	"cantus/internal/transport/folder"
	"cantus/internal/transport/sftp"
	"cantus/planner"
)

// connection is an open file system, with the provider's two folders in it.
type connection struct {
	folder.System
	dir, ackDir string
}

// endpoint returns where files go, for the plan and the log, or nil if that is not set.
func (p *provider) endpoint() *planner.Endpoint {
	if p.registry.Realm == planner.Simulated {
		return nil
	}
	d, err := p.destination()
	if err != nil {
		return nil
	}
	return &planner.Endpoint{Variable: p.variable(urlEnding), URL: d.shown, Destination: true}
}

func (p *provider) Ready() error {
	if p.registry.Realm == planner.Simulated {
		return nil
	}
	d, err := p.destination()
	if err == nil && d.address != "" {
		_, err = p.account(d)
	}
	return err
}

// account gathers what is needed to log in to a server.
func (p *provider) account(d destination) (account sftp.Account, err error) {
	account = sftp.Account{Address: d.address, User: d.user, Password: cmp.Or(p.getenv(passwordEnding), d.password)}
	known, keyFile := p.getenv(knownHostsEnding), p.getenv(keyFileEnding)
	switch {
	case known == "":
		return account, fmt.Errorf("the server's host key is needed: set %s to its known_hosts line, or to a file that has that", p.variable(knownHostsEnding))
	case keyFile == "" && account.Password == "":
		return account, fmt.Errorf("the %s environment needs credentials: set %s or %s", p.registry.Scope.Environment, p.variable(passwordEnding), p.variable(keyFileEnding))
	}
	if account.Hosts, err = sftp.ReadKnownHosts(p.variable(knownHostsEnding), known); err != nil || keyFile == "" {
		return account, err
	}
	account.Key, err = sftp.ReadKey(keyFile, p.getenv(passphraseEnding))
	if errors.Is(err, sftp.ErrPassphrase) {
		err = fmt.Errorf("%w; set %s", err, p.variable(passphraseEnding))
	}
	if err != nil {
		err = fmt.Errorf("%s cannot be used: %w", p.variable(keyFileEnding), err)
	}
	return account, err
}

func (p *provider) connect(ctx context.Context) (*connection, error) {
	if p.registry.Realm == planner.Simulated {
		return p.connectToSimulator(ctx), nil
	}
	d, err := p.destination()
	if err != nil {
		return nil, err
	}
	c := &connection{System: folder.Local{}, dir: d.dir, ackDir: d.ackDir}
	if d.address == "" {
		return c, nil
	}
	account, err := p.account(d)
	if err != nil {
		return nil, err
	}
	if p.host.Dial == nil {
		return nil, errors.New("this program has given Cantus no network for SFTP")
	}
	p.debugf("connect to %s", d.shown)
	c.System, err = sftp.Open(ctx, p.host.Dial, account)
	return c, err
}

func (p *provider) debugf(format string, args ...any) {
	if p.host.Debug != nil {
		fmt.Fprintf(p.host.Debug, "debug: %s > %s\n", p.registry.Scope.Provider, fmt.Sprintf(format, args...))
	}
}

// Probe logs in and lists both folders. Whether it may write there cannot be told without writing.
func (p *provider) Probe(ctx context.Context) error {
	c, err := p.connect(ctx)
	if err != nil {
		return err
	}
	defer c.Close()
	if _, err = p.list(c, c.dir, urlEnding); err == nil && c.ackDir != "" {
		_, err = p.list(c, c.ackDir, ackFolderEnding)
	}
	return err
}

// list returns the files in the folder that a variable names.
func (p *provider) list(c *connection, dir, ending string) ([]string, error) {
	p.debugf("list %s", dir)
	names, err := c.List(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot list the folder that %s names: %w", p.variable(ending), err)
	}
	return names, nil
}

// A file's temporary name holds its real name and its time. It neither starts nor
// ends as a CWR file's does, and is not hidden, because servers may not list such files.
const (
	temporaryPrefix = "cantus-"
	temporarySuffix = ".part"
	timestamp       = "20060102150405"
)

func temporaryName(name string, created time.Time) string {
	return temporaryPrefix + strings.ReplaceAll(name, ".", "-") + "-" + created.Format(timestamp) + temporarySuffix
}

// parseTemporaryName returns a zero receipt for any other name.
func parseTemporaryName(temporary string) planner.Receipt {
	parts := strings.Split(strings.TrimSuffix(temporary, temporarySuffix), "-")
	if len(parts) != 4 {
		return planner.Receipt{}
	}
	staged := planner.Receipt{Name: parts[1] + "." + parts[2]}
	staged.Created, _ = time.Parse(timestamp, parts[3])
	if temporaryName(staged.Name, staged.Created) != temporary {
		return planner.Receipt{}
	}
	return staged
}

func (p *provider) Deliver(ctx context.Context, file planner.File, created time.Time, staged func() error) error {
	// An interruption stops the upload, but not the renaming, whose end must be learnt.
	session, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	seeThrough := context.AfterFunc(ctx, cancel)
	defer seeThrough()

	c, err := p.connect(session)
	if err != nil {
		return &planner.RequestError{Fault: planner.Refused, Err: err}
	}
	defer c.Close()
	removeLeftovers(c, file.Name)
	p.debugf("write %s, %d bytes", file.Name, len(file.Content))
	return folder.Deliver(c, folder.Delivery{
		Dir: c.dir, Name: file.Name, Temporary: temporaryName(file.Name, created), Content: file.Content,
		Staged: func() error {
			if !seeThrough() {
				return ctx.Err()
			}
			return staged()
		},
	})
}

// removeLeftovers removes what earlier attempts at a file have left. It does no harm
// if some of that stays.
func removeLeftovers(c *connection, name string) {
	names, _ := c.List(c.dir)
	for _, other := range names {
		if parseTemporaryName(other).Name == name {
			_ = c.Remove(path.Join(c.dir, other))
		}
	}
}

// Upload is Deliver for a caller that keeps no journal.
func (p *provider) Upload(ctx context.Context, file planner.File) (planner.Receipt, error) {
	created := createdOf(file.Content)
	return p.waiting(file.Name, created), p.Deliver(ctx, file, created, func() error { return nil })
}
