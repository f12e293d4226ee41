package main

import (
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
)

const watched = endless + "--set checkpoint.every=10ms "

func TestSignalsStopWithACheckpoint(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGUSR1} {
		t.Run(signal.String(), func(t *testing.T) {
			sh := newShell(t)
			sh.start(watched+"--ranks 2").stepping().signalLastRank(signal).wait().with(statusStopped).says("stopped", `by a signal`)
			sh.resumesToTheSameBits()
		})
	}
}

func TestSIGUSR1ToOneBusyRankStopsAll(t *testing.T) {
	underLaunchers(t, func(_ *testing.T, alone, sh shell) {
		// On this grid a rank is nearly always inside the kernel.
		p := sh.start(watched + "--set grid.nx=150 --set grid.ny=100 --set checkpoint.every=100ms").stepping()
		p.signalLastRank(syscall.SIGUSR1).wait().with(statusStopped).says("stopped", `by a signal at step `+alone.savedStep("basin")+`,`)
	})
}

func TestSIGTERMToTheLauncherLeavesACheckpoint(t *testing.T) {
	underLaunchers(t, func(t *testing.T, alone, sh shell) {
		p := sh.start(watched).stepping()
		require.NoError(t, p.cmd.Process.Signal(syscall.SIGTERM))
		p.wait()
		alone.resumesToTheSameBits()
	})
}

func TestWalltimeEndsALongRun(t *testing.T) {
	sh := newShell(t)
	sh.run(statusStopped, endless+"--ranks 1 --walltime 0.3s").says("stopped", `for --walltime`)
	sh.resumesToTheSameBits()
}

func TestLateRankStopsWithTheOthers(t *testing.T) {
	testkit.Long(t)
	underLaunchers(t, func(_ *testing.T, alone, sh shell) {
		// By the time that rank 0 joins, only the other rank's time is up.
		late := sh.after(`[ $rank = 1 ] || sleep 1.2`)
		late.run(statusStopped, endless+"--walltime 1s").says("stopped", `for --walltime at step 1,`)
		alone.resumesToTheSameBits()
	})
}
