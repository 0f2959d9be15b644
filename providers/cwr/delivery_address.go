package cwr

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"path"
	"path/filepath"
	"strings"
	"unicode"
)

// The endings of a provider's variables. None ends with another, so no label can
// make one provider's variable out of another's. A label is in lower case, so no two
// share a variable either, and a credential goes only to the URL that is set beside it.
const (
	urlEnding        = "URL"
	ackFolderEnding  = "ACK_FOLDER"
	passwordEnding   = "PASSWORD"
	keyFileEnding    = "KEY_FILE"
	passphraseEnding = "KEY_PASSPHRASE"
	knownHostsEnding = "KNOWN_HOSTS"
)

func (p *provider) variable(ending string) string {
	return "CANTUS_CWR_" + strings.ToUpper(p.registry.Scope.Provider) + "_" + ending
}

// getenv drops the line end that a secret often brings from a file.
func (p *provider) getenv(ending string) string {
	return strings.TrimRight(p.host.Getenv(p.variable(ending)), "\r\n")
}

// destination is where a provider's files go, and where their acknowledgements come.
type destination struct {
	// address is a server's host and port, and is empty for this machine.
	address, user string
	// password is one that was in the URL.
	password string
	// ackDir is empty if acknowledgements are not fetched.
	dir, ackDir string
	// shown is the URL without a password.
	shown string
}

// destination reads the variables. Its errors do not repeat them, since they could hold a password.
func (p *provider) destination() (destination, error) {
	text := strings.TrimSpace(p.getenv(urlEnding))
	if text == "" {
		return destination{}, fmt.Errorf("the %s environment needs a destination: set %s to sftp://user@host/folder or file:///folder",
			p.registry.Scope.Environment, p.variable(urlEnding))
	}
	d, err := parseDestination(text)
	if err != nil {
		return d, fmt.Errorf("%s %w", p.variable(urlEnding), err)
	}
	if d.ackDir, err = d.resolve(strings.TrimSpace(p.getenv(ackFolderEnding))); err != nil {
		return d, fmt.Errorf("%s %w", p.variable(ackFolderEnding), err)
	}
	return d, nil
}

func parseDestination(text string) (destination, error) {
	u, err := url.Parse(text)
	switch {
	case err == nil && (u.Scheme == "ftp" || u.Scheme == "ftps" || u.Scheme == "mailto"):
		return destination{}, errors.New("names a way of delivery that Cantus lacks: set it to file:///folder, and send the files from there")
	case err != nil || u.Scheme != "sftp" && u.Scheme != "file" || u.Opaque != "" || strings.ContainsFunc(u.Path+u.User.Username(), unicode.IsControl):
		return destination{}, errors.New("must be a URL like sftp://user@host/folder or file:///folder")
	case strings.ContainsAny(text, "?#") || u.Scheme == "sftp" && strings.Contains(u.EscapedPath(), "@"):
		// What follows such a character is most likely the rest of a password.
		return destination{}, errors.New("has ?, # or @ in its folder: write those as %3F, %23 and %40, and keep a password in its own variable")
	case u.Scheme == "file":
		return localDestination(u)
	case u.Hostname() == "" || u.User.Username() == "":
		return destination{}, errors.New("must have a user and a host, as in sftp://user@host/folder")
	}
	d := destination{address: net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), "22")), user: u.User.Username(), dir: serverPath(cmp.Or(u.Path, "/~"))}
	d.password, _ = u.User.Password()
	u.User = url.User(d.user)
	d.shown = u.String()
	return d, nil
}

func localDestination(u *url.URL) (destination, error) {
	if u.User != nil || u.Host != "" && u.Host != "localhost" || u.Path == "" {
		return destination{}, errors.New("must have a whole path after three slashes, as in file:///home/ada/outbox")
	}
	dir := path.Clean(u.Path)
	// On Windows the path is like /C:/outbox.
	if filepath.VolumeName(dir[1:]) != "" {
		dir = dir[1:]
	}
	return destination{dir: dir, shown: u.String()}, nil
}

// serverPath takes /~/ for the folder in which a login starts, as curl does.
func serverPath(text string) string {
	if rest, ok := strings.CutPrefix(text+"/", "/~/"); ok {
		return path.Clean("./" + rest)
	}
	return path.Clean(text)
}

// resolve returns the path of another folder on the same server or disk.
func (d destination) resolve(text string) (string, error) {
	switch {
	case text == "":
		return "", nil
	case strings.Contains(text, "://"):
		other, err := parseDestination(text)
		if err == nil && (other.address != d.address || other.user != d.user) {
			err = errors.New("must be on the same server or disk as the files, with the same user")
		}
		return other.dir, err
	case d.address == "" && filepath.IsAbs(text):
		return filepath.ToSlash(text), nil
	case path.IsAbs(text):
		return serverPath(text), nil
	}
	return path.Join(d.dir, text), nil
}
