package cwr

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/planner"
)

func withVariables(env map[string]string, settings ...string) *provider {
	p, _ := New(providerBlock(settings...), planner.Host{Getenv: func(name string) string { return env[strings.TrimPrefix(name, "CANTUS_CWR_PRS_")] }})
	return p.(*provider)
}

func TestDestinations(t *testing.T) {
	for _, tc := range []struct {
		url, acks string
		want      destination
	}{
		{"sftp://ns@example.com/in/", "../out", destination{address: "example.com:22", user: "ns", dir: "/in", ackDir: "/out", shown: "sftp://ns@example.com/in/"}},
		{"sftp://ns@example.com", "Ack", destination{address: "example.com:22", user: "ns", dir: ".", ackDir: "Ack", shown: "sftp://ns@example.com"}},
		{"sftp://ns@[::1]:2222/~/in", "/~/out", destination{address: "[::1]:2222", user: "ns", dir: "in", ackDir: "out", shown: "sftp://ns@[::1]:2222/~/in"}},
		{"sftp://ns:se%2Fcret@example.com/", "sftp://ns@example.com/out", destination{
			address: "example.com:22", user: "ns", password: "se/cret", dir: "/", ackDir: "/out", shown: "sftp://ns@example.com/",
		}},
		{"file:///rights/to%20send\n", "", destination{dir: "/rights/to send", shown: "file:///rights/to%20send"}},
	} {
		got, err := withVariables(map[string]string{"URL": tc.url, "ACK_FOLDER": tc.acks}).destination()
		require.NoError(t, err, tc.url)
		assert.Equal(t, tc.want, got)
	}
}

func TestWrongVariablesAreRefusedAndNotRepeated(t *testing.T) {
	const server, key = "sftp://ns@example.com/in", "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAB"
	for _, tc := range []struct {
		env  map[string]string
		want string
	}{
		{map[string]string{"URL": "ftp://ns:hunter2@example.com/"}, "file:///folder, and send the files from there"},
		{map[string]string{"URL": "ns:hunter2@example.com/in"}, "must be a URL"},
		{map[string]string{"URL": "sftp://ns:hun/hunter2@example.com/in"}, "must be a URL"},
		{map[string]string{"URL": "sftp://ns:a@b/hunter2@example.com/in"}, "keep a password in its own variable"},
		{map[string]string{"URL": "sftp://ns@example.com/in?password=hunter2"}, "keep a password in its own variable"},
		{map[string]string{"URL": "sftp://example.com/in"}, "must have a user"},
		{map[string]string{"URL": "file://outbox"}, "three slashes"},
		{map[string]string{"URL": server, "ACK_FOLDER": "sftp://ns:hunter2@example.org/out"}, "ACK_FOLDER must be on the same server"},
		{map[string]string{"URL": server, "PASSWORD": "hunter2"}, "set CANTUS_CWR_PRS_KNOWN_HOSTS"},
		{map[string]string{"URL": server, "KNOWN_HOSTS": key}, "set CANTUS_CWR_PRS_PASSWORD or CANTUS_CWR_PRS_KEY_FILE"},
		{map[string]string{"URL": server, "KNOWN_HOSTS": key, "KEY_FILE": "hunter2"}, "KEY_FILE cannot be used"},
	} {
		p := withVariables(tc.env)
		err := p.Ready()
		require.ErrorContains(t, err, tc.want)
		assert.NotContains(t, err.Error()+p.Registry().EndpointURL(), "hunter2")
	}
}

// If one ending ended with another, a label could be chosen to read a variable of another provider's.
func TestNoLabelReachesAnotherProvidersVariable(t *testing.T) {
	endings := []string{urlEnding, ackFolderEnding, passwordEnding, keyFileEnding, passphraseEnding, knownHostsEnding}
	for _, ending := range endings {
		for _, other := range endings {
			assert.False(t, strings.HasSuffix(ending, "_"+other), "%s ends with %s", ending, other)
		}
	}
}

func TestTheSimulatorReadsNoVariable(t *testing.T) {
	p, _ := New(providerBlock("environment", "simulator"), planner.Host{Getenv: func(name string) string {
		t.Errorf("%s was read", name)
		return ""
	}})
	require.NoError(t, p.Ready())
	assert.Nil(t, p.Registry().Endpoint)
	assert.Positive(t, p.(*provider).Patience())
}

func TestAPasswordComesFromItsVariableOrElseTheURL(t *testing.T) {
	const key = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAB"
	for variable, want := range map[string]string{"": "in the URL", "its own\n": "its own"} {
		p := withVariables(map[string]string{"URL": "sftp://ns:in%20the%20URL@example.com/in", "KNOWN_HOSTS": key, "PASSWORD": variable})
		d, err := p.destination()
		require.NoError(t, err)
		account, err := p.account(d)
		require.NoError(t, err)
		assert.Equal(t, want, account.Password)
		assert.Equal(t, "sftp://ns@example.com/in", p.Registry().EndpointURL())
	}
}
