//go:build amd64 || arm64

package faults

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
)

// TestKillAtEachSystemCall stops the real binary at each call that changes
// something under cantus.state, and kills it before the call is made. The
// moment after one call is the moment before the next, or before a request.
func TestKillAtEachSystemCall(t *testing.T) {
	t.Parallel()
	probe := exec.Command(binary(t), "version")
	if _, err := trace(probe, 0); err != nil {
		t.Skipf("a process cannot trace its own child here: %v", err)
	}
	points := atEachPoint(t, "", func(s *stage, point int) result {
		code, err := trace(s.applyWith(binary(s.t)).Cmd, point)
		require.NoError(s.t, err)
		return result{code: code}
	})
	require.GreaterOrEqual(t, points, leastPoints())
}

// What package syscall lacks of ptrace(2).
const (
	ptraceExitKill       = 0x100000
	ptraceGetSyscallInfo = 0x420e
	syscallEntry         = 1
	syscallStop          = syscall.SIGTRAP | 0x80
)

// trace runs a command, kills it at the given call if it gets so far, and
// returns its exit code.
func trace(cmd *exec.Cmd, point int) (int, error) {
	runtime.LockOSThread() // A tracer is a thread.
	defer runtime.UnlockOSThread()
	cmd.SysProcAttr = &syscall.SysProcAttr{Ptrace: true, Setpgid: true}
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	pid := cmd.Process.Pid
	defer func() { _ = cmd.Wait() }() // It finds the process reaped, and frees the rest.
	var failure error
	for first := true; ; first = false {
		var status syscall.WaitStatus
		thread, err := syscall.Wait4(-pid, &status, syscall.WALL, nil)
		switch {
		case err != nil:
			return 0, err
		case !status.Stopped() && thread == pid:
			return status.ExitStatus(), failure
		case first:
			failure = syscall.PtraceSetOptions(pid, syscall.PTRACE_O_TRACESYSGOOD|syscall.PTRACE_O_TRACECLONE|ptraceExitKill)
		case status.StopSignal() == syscallStop:
			var changes bool
			if changes, err = changesState(thread); err != nil {
				failure = err
			} else if changes {
				if point--; point == 0 {
					_ = cmd.Process.Kill()
				}
			}
		}
		if failure != nil {
			_ = cmd.Process.Kill()
		}
		_ = syscall.PtraceSyscall(thread, ownSignal(status)) // The thread may have died.
	}
}

// ownSignal is the signal to deliver after a stop, unless tracing caused that.
func ownSignal(status syscall.WaitStatus) int {
	if signal := status.StopSignal(); status.Stopped() && signal != syscallStop && signal != syscall.SIGTRAP && signal != syscall.SIGSTOP {
		return int(signal)
	}
	return 0
}

// changesState reports whether a stopped thread is entering a call that writes,
// syncs, renames or removes under cantus.state. Each takes a descriptor first.
func changesState(thread int) (bool, error) {
	var info struct {
		op     uint8
		_      [23]byte
		number uint64
		args   [6]uint64
	}
	_, _, errno := syscall.Syscall6(syscall.SYS_PTRACE, ptraceGetSyscallInfo, uintptr(thread), unsafe.Sizeof(info), uintptr(unsafe.Pointer(&info)), 0, 0)
	if errno != 0 && errno != syscall.ESRCH {
		return false, errno
	}
	calls := []uint64{syscall.SYS_WRITE, syscall.SYS_FSYNC, syscall.SYS_RENAMEAT, syscall.SYS_UNLINKAT, syscall.SYS_FTRUNCATE}
	if info.op != syscallEntry || !slices.Contains(calls, info.number) {
		return false, nil
	}
	path, _ := os.Readlink(fmt.Sprintf("/proc/%d/fd/%d", thread, info.args[0]))
	return strings.Contains(path, "/cantus.state"), nil
}
