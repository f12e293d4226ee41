package testkit

import (
	"context"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"
)

// Launcher is one of the real MPI launchers.
type Launcher struct {
	// Name suits a subtest.
	Name string
	// Library is the MPI library that belongs to the launcher.
	Library string

	program, debianPackage string
	flags                  []string
}

// Launchers returns Open MPI's launcher and MPICH's.
func Launchers() []Launcher {
	return []Launcher{
		{
			Name: "openmpi", Library: "libmpi.so.40", program: "mpirun.openmpi", debianPackage: "openmpi-bin",
			// Ranks are not bound to cores, because tests that run at the same time would all bind theirs to the
			// first cores.
			flags: []string{"--allow-run-as-root", "--oversubscribe", "--bind-to", "none"},
		},
		{Name: "mpich", Library: "libmpich.so.12", program: "mpirun.mpich", debianPackage: "mpich"},
	}
}

// With returns the launcher with more flags.
func (l Launcher) With(flags ...string) Launcher {
	l.flags = slices.Concat(l.flags, flags)
	return l
}

// Words returns the launcher's path and flags, up to but without "-n". It calls
// Missing if the launcher is not installed.
func (l Launcher) Words(t testing.TB) []string {
	t.Helper()
	return append([]string{Tool(t, l.program, l.debianPackage)}, l.flags...)
}

// Command returns the command that runs a program on that many ranks. Append to
// its Env to set variables. A job that hangs, or outlasts the test, is ended.
func (l Launcher) Command(t testing.TB, ranks int, program string, arguments ...string) *exec.Cmd {
	t.Helper()
	words := append(l.Words(t), "-n", strconv.Itoa(ranks), program)
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, words[0], append(words[1:], arguments...)...)
	// Give each job its own temporary folder. Open MPI's jobs otherwise share one, and race to make and remove it.
	cmd.Env = append(os.Environ(), "OMPI_MCA_orte_tmpdir_base="+t.TempDir())
	// A launcher that is killed outright leaves its ranks running.
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	cmd.WaitDelay = 5 * time.Second
	return cmd
}
