//go:build unix

package faults

import (
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cantus/internal/test/sshtest"
)

// sftpStage is a stage whose next apply has one file to deliver, to an OpenSSH server.
type sftpStage struct {
	*stage
	server *sshtest.Server
}

func newSFTPStage(t *testing.T, works int) *sftpStage {
	s := &sftpStage{&stage{world: newWorld(t, memoryDir(t)), t: t}, sshtest.Start(t)}
	s.onlyCWR = true
	s.rowsPerFile = works
	s.addSociety(t.TempDir())
	s.env["CANTUS_CWR_PRS_URL"] = fmt.Sprintf("sftp://%s@%s%s", s.server.User, s.server.Address, s.society.in)
	s.env["CANTUS_CWR_PRS_KEY_FILE"] = s.server.KeyFile
	s.env["CANTUS_CWR_PRS_KNOWN_HOSTS"] = s.server.KnownHost(s.server.HostKeys[0])
	for range works {
		s.add()
	}
	s.save()
	return s
}

// killWhen kills an apply just before the server would be given more of what it sent.
func (s *sftpStage) killWhen(due func(sshtest.Traffic) bool) {
	p := s.applyWith(binary(s.t))
	s.server.Intercept(func(traffic sshtest.Traffic) bool {
		if !due(traffic) {
			return true
		}
		p.kill()
		return false
	})
	require.Equal(s.t, killed, p.alone().code)
	s.server.Disconnect()
	s.server.Intercept(nil)
}

// The points of mortalMain in an apply that delivers one file.
const (
	afterIntent   = 4
	beforeOutcome = 5
)

func (s *sftpStage) killAt(point int) {
	self, err := os.Executable()
	require.NoError(s.t, err)
	p := s.applyWith(self)
	p.Env = append(p.Env, fmt.Sprint(dieAtVariable, "=", point))
	require.Equal(s.t, killed, p.alone().code)
	s.server.Disconnect()
}

func (s *sftpStage) tryApply() result {
	return s.run(s.t.Context(), s.registry, nil, "apply", "--auto-approve")
}

// finish checks that an apply asks nothing, and that the society then has one file.
func (s *sftpStage) finish(name string) {
	require.Zero(s.t, s.tryApply().code)
	s.verifySociety()
	require.Len(s.t, s.society.collected, 1)
	assert.Regexp(s.t, name, s.society.collected[0].Name)
}

func TestKillBeforeAnUpload(t *testing.T) {
	t.Parallel()
	s := newSFTPStage(t, 2)
	// The plan and the apply each look at the folders first.
	s.killWhen(func(traffic sshtest.Traffic) bool { return traffic.Connection == 3 })
	assert.Empty(t, s.society.waiting("*"))
	s.finish("0001NS")
}

func TestKillDuringAnUpload(t *testing.T) {
	t.Parallel()
	s := newSFTPStage(t, 200)
	s.killWhen(func(traffic sshtest.Traffic) bool { return traffic.Bytes > 100_000 })
	assert.Empty(t, s.society.waiting("CW*"))
	partial := s.society.waiting("*.part")
	require.Len(t, partial, 1)
	content, err := os.ReadFile(partial[0])
	require.NoError(t, err)
	assert.NotContains(t, string(content), "\nTRL")

	s.finish("0001NS")
	assert.Empty(t, s.society.waiting("*"))
}

func TestKillAfterAnUpload(t *testing.T) {
	t.Parallel()
	for name, tc := range map[string]struct {
		point     int
		meanwhile func(*cwrSociety)
		asks      bool
		file      string
	}{
		"not renamed":           {point: afterIntent, meanwhile: (*cwrSociety).answer, file: "0001NS"},
		"not renamed and swept": {point: afterIntent, meanwhile: (*cwrSociety).empty, asks: true, file: "0002NS"},
		"still in the folder":   {point: beforeOutcome, meanwhile: func(*cwrSociety) {}, file: "0001NS"},
		"collected":             {point: beforeOutcome, meanwhile: (*cwrSociety).collect, asks: true, file: "0001NS"},
		"acknowledged":          {point: beforeOutcome, meanwhile: (*cwrSociety).answer, file: "0001NS"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSFTPStage(t, 2)
			s.killAt(tc.point)
			require.Len(t, s.society.waiting("*"), 1)
			require.Len(t, s.society.waiting("CW*"), tc.point-afterIntent)
			tc.meanwhile(s.society)
			if tc.asks {
				r := s.tryApply()
				assert.Equal(t, 1, r.code)
				assert.Contains(t, r.output, "cantus state delivered CW")
				assert.Empty(t, s.society.waiting("*"))
				require.True(t, s.answerQuestion(r.output))
			}
			s.finish(tc.file)
		})
	}
}

func TestAWrongHostKeyGetsNothing(t *testing.T) {
	t.Parallel()
	s := newSFTPStage(t, 2)
	right := s.env["CANTUS_CWR_PRS_KNOWN_HOSTS"]
	s.env["CANTUS_CWR_PRS_KNOWN_HOSTS"] = s.server.KnownHost(sshtest.StrangersKey(t))
	for _, args := range [][]string{{"doctor"}, {"apply", "--auto-approve"}, {"apply", "--auto-approve", "--skip-file-check"}} {
		r := s.run(t.Context(), s.registry, nil, args...)
		assert.Equal(t, 1, r.code)
		assert.Contains(t, r.output, "differs from the one in CANTUS_CWR_PRS_KNOWN_HOSTS")
		assert.NotContains(t, r.output, "--skip-file-check")
	}

	s.env["CANTUS_CWR_PRS_KNOWN_HOSTS"] = right
	assert.Contains(t, s.succeed("doctor"), "ok.")
	assert.Empty(t, s.society.waiting("*"))
	s.finish("0001NS")
}
