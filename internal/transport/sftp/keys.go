package sftp

import (
	"crypto/ed25519"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/knownhosts"
)

// The errors in this file never repeat a value: a private key may have been put
// where its path or a host's key belongs.

// KnownHosts are the keys that servers are trusted with.
type KnownHosts struct {
	// source is where they come from, for messages.
	source string
	check  ssh.HostKeyCallback
}

// ReadKnownHosts takes the path of a known_hosts file, or the lines of one. A line
// that has only a key holds for any host. Errors name the value by source.
func ReadKnownHosts(source, value string) (*KnownHosts, error) {
	text := value
	// Every public key starts with zeros, which are these letters in base 64.
	if !strings.Contains(value, " AAAA") {
		content, err := os.ReadFile(value)
		if err != nil {
			return nil, fmt.Errorf("%s is neither a host's key nor a file that can be read: %w", source, withoutPath(err))
		}
		text = string(content)
	}
	lines, err := hostLines(text)
	if err != nil {
		return nil, fmt.Errorf("%s %w", source, err)
	}

	// The library reads only files.
	file, err := os.CreateTemp("", "cantus-known-hosts-")
	if err != nil {
		return nil, err
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(lines.text)
	if err := errors.Join(err, file.Close()); err != nil {
		return nil, err
	}
	listed, err := knownhosts.New(file.Name())
	if err != nil {
		return nil, fmt.Errorf("%s has a host's name that cannot be read", source)
	}
	return &KnownHosts{source: source, check: lines.trustBareKeys(listed)}, nil
}

// knownLines are the lines that name hosts, and the keys that stand alone.
type knownLines struct {
	text string
	bare []knownhosts.KnownKey
}

func hostLines(text string) (lines knownLines, _ error) {
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		if key, _, options, _, err := ssh.ParseAuthorizedKey([]byte(line)); err == nil && options == nil && strings.HasPrefix(line, key.Type()+" ") {
			lines.bare = append(lines.bare, knownhosts.KnownKey{Key: key})
		} else if _, _, _, _, _, err := ssh.ParseKnownHosts([]byte(line)); err == nil {
			lines.text += line + "\n"
		} else {
			return lines, fmt.Errorf("has something on line %d that is not a host's key as known_hosts has them", i+1)
		}
	}
	return lines, nil
}

func (lines knownLines) trustBareKeys(listed ssh.HostKeyCallback) ssh.HostKeyCallback {
	return func(address string, remote net.Addr, key ssh.PublicKey) error {
		err := listed(address, remote, key)
		unlisted, ok := errors.AsType[*knownhosts.KeyError](err)
		if !ok {
			return err
		}
		if slices.ContainsFunc(lines.bare, func(known knownhosts.KnownKey) bool { return slices.Equal(known.Key.Marshal(), key.Marshal()) }) {
			return nil
		}
		return &knownhosts.KeyError{Want: slices.Concat(unlisted.Want, lines.bare)}
	}
}

// HostKeyError is the refusal of a server that has not proved who it is.
type HostKeyError struct{ text string }

func (e *HostKeyError) Error() string { return e.text }

// anyRemote stands for the address that a name resolved to, which is never trusted in its place.
var anyRemote = &net.TCPAddr{IP: net.IPv4zero}

func (k *KnownHosts) verify(address string, _ net.Addr, key ssh.PublicKey) error {
	err := k.check(address, anyRemote, key)
	if err == nil {
		return nil
	}
	what := "is not in"
	if mismatch, ok := errors.AsType[*knownhosts.KeyError](err); !ok {
		what = "is revoked or not valid according to"
	} else if len(mismatch.Want) > 0 {
		what = "differs from the one in"
	}
	return &HostKeyError{fmt.Sprintf(
		"the host key of %s (%s %s) %s %s, so no credential and no file was sent. Ask the server's owner for its key's fingerprint before you trust this one",
		address, key.Type(), ssh.FingerprintSHA256(key), what, k.source)}
}

// algorithms puts first the kinds of key that are known for a host. A server has
// several keys, and would otherwise show one that was never written down.
func (k *KnownHosts) algorithms(address string) (preferred []string) {
	// The refusal of a key that no host has lists those that are known.
	nobodys, _ := ssh.NewPublicKey(ed25519.PublicKey(make([]byte, ed25519.PublicKeySize)))
	mismatch, ok := errors.AsType[*knownhosts.KeyError](k.check(address, anyRemote, nobodys))
	if !ok {
		return nil
	}
	for _, known := range mismatch.Want {
		if known.Key.Type() == ssh.KeyAlgoRSA {
			preferred = append(preferred, ssh.KeyAlgoRSASHA512, ssh.KeyAlgoRSASHA256)
		}
		preferred = append(preferred, known.Key.Type())
	}
	return append(preferred, ssh.SupportedAlgorithms().HostKeys...)
}

// ErrPassphrase is the error of a private key that needs a passphrase, or another.
var ErrPassphrase = errors.New("its passphrase is missing or wrong")

// ReadKey reads the private key in a file.
func ReadKey(path, passphrase string) (ssh.Signer, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("it must be the path of a file that can be read: %w", withoutPath(err))
	}
	key, err := ssh.ParsePrivateKey(content)
	if _, locked := errors.AsType[*ssh.PassphraseMissingError](err); locked {
		if key, err = ssh.ParsePrivateKeyWithPassphrase(content, []byte(passphrase)); err != nil {
			return nil, ErrPassphrase
		}
	}
	if err != nil {
		return nil, errors.New("its file is not a private key in OpenSSH or PEM format")
	}
	return key, nil
}

func withoutPath(err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return failed.Err
	}
	return err
}
