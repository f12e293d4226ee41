package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
)

// Each engine takes a different kind of case, to keep the test quick.
func TestKilledRunsEndWithTheSameBits(t *testing.T) {
	testkit.Long(t)
	const (
		fromFiles = `--set initial.h={file="input/fields.nc"} --set physics.topography={file="input/fields.nc"} ` +
			"--set forcing.relaxation=0.1 --set output.every=0.1 --set zonal.every=0.07 "
		onThePlane = "--set forcing.h_target=1+0.1*sin(x) "
		dyed       = "--set scheme.variant=fine --set history.budget=true --set tracers.dye.initial=exp(-y^2) --set tracers.dye.decay=0.1*y^2 " +
			"--set output.fields=h,u,dye "
	)
	onEveryEngine(t, func(t *testing.T, alone, launched shell) {
		sets := fromFiles + onThePlane + dyed
		switch {
		case launched.launcher == nil:
			sets = fromFiles + onThePlane
		case launched.launcher.Name == "mpich":
			alone.write("basin.toml", alone.withCase("globe.toml").read("globe.toml"))
			sets = fromFiles + "--set forcing.h_target=1+0.1*sin(lat) "
		}
		alone.run(0, basin+"--out input --set output.fields=h,topography")
		killAndResume(t, alone, launched, basin+sets)
	})
}

// With a checkpoint at every step, most kills land inside a write.
func killAndResume(t *testing.T, alone, launched shell, line string) {
	t.Helper()
	random := rand.New(rand.NewPCG(5, uint64(len(t.Name()))))
	var seen []map[string][]float64
	kill := func(p *process, within time.Duration) {
		time.Sleep(time.Duration(random.Int64N(int64(within))))
		require.NotZero(t, p.signalLastRank(syscall.SIGKILL).wait().status)
		if !alone.version("basin/fields.nc").IsZero() {
			seen = append(seen, alone.variables("basin/fields.nc"))
		}
	}
	first := line + "--set time.end=1000 --set checkpoint.every=1us --continue"
	kill(alone.start(first).await(func() bool { return !alone.version("basin/case.toml").IsZero() }), 5*time.Millisecond)
	kill(launched.start(first).stepping(), 50*time.Millisecond)

	hidden := []string{"basin.toml", "input"}
	for _, name := range hidden {
		require.NoError(t, os.Rename(alone.path(name), alone.path(name+".gone")))
	}
	for round, ranks := range []int{4, 1, 7, 0, 9, 2, 3} {
		if ranks == 0 {
			launched.ranks = 3
			kill(launched.start("resume basin").stepping(), 50*time.Millisecond)
			continue
		}
		p := alone.start(fmt.Sprint("resume basin --ranks ", ranks))
		if round%2 == 0 { // the others may die while they cut the output back
			p.stepping()
		}
		kill(p, 50*time.Millisecond)
	}
	end := alone.endAfter("basin")
	launched.ranks = 2
	launched.run(0, "resume basin --set checkpoint.every=1h"+end)

	for _, name := range hidden {
		require.NoError(t, os.Rename(alone.path(name+".gone"), alone.path(name)))
	}
	alone.run(0, line+"--ranks 1 --out unbroken"+end)
	alone.sameBits("unbroken", "basin")
	require.Equal(t, alone.list("unbroken"), alone.list("basin"))
	whole := alone.variables("unbroken/fields.nc")
	for _, variables := range seen {
		for key, values := range variables {
			require.True(t, equalBits(whole[key][:len(values)], values), "a kill left part of a frame of %s", key)
		}
	}
}
