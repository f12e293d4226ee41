package mrswpar_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"mrswpar"
	"mrswpar/internal/comm"
	"mrswpar/internal/testkit"
	"mrswpar/io/checkpoint"
	"mrswpar/io/netcdf"
)

// The cells are squares of side 1, so the derived field says where each one lies.
const bump = `
physics = { f = 1 }
initial = { h = "1 + 0.1*exp(-((x - 9)^2 + (y - 5)^2)/9)", flux_function = "0.1*x - 0.2*y" }
grid = { x = [0, 21], y = [0, 14], nx = 21, ny = 14 }
time = { end = 1 }
derived = { place = "x + 100*y + 10000*t" }
output = { every = 0.5, fields = ["h", "Py"] }`

func parse(t *testing.T, text string, sets ...string) *mrswpar.Case {
	t.Helper()
	c, err := mrswpar.Parse(text, sets...)
	require.NoError(t, err)
	return c
}

func field(t *testing.T, s *mrswpar.State, name string) []float64 {
	t.Helper()
	values, err := s.Field(name)
	require.NoError(t, err)
	return values
}

// stored reads the state's own cells from a frame of fields.nc.
func stored(t *testing.T, dir, name string, frame int, s *mrswpar.State) []float64 {
	t.Helper()
	file, err := netcdf.Open(filepath.Join(dir, "fields.nc"))
	require.NoError(t, err)
	variable, err := file.Variable(name)
	require.NoError(t, err)
	nx, ny := s.Shape()
	i, j := s.Offset()
	values := make([]float64, nx*ny)
	require.NoError(t, variable.Read([]int{frame, j, i}, []int{1, ny, nx}, values))
	require.NoError(t, file.Close())
	return values
}

func requirePlaced(t *testing.T, s *mrswpar.State) {
	t.Helper()
	nx, ny := s.Shape()
	i, j := s.Offset()
	values := field(t, s, "place")
	require.Len(t, values, nx*ny)
	for k, value := range values {
		require.InDelta(t, float64(i+k%nx)+0.5+100*(float64(j+k/nx)+0.5)+10000*s.Time(), value, 1e-9)
	}
}

func savedTime(t *testing.T, dir string) (at float64) {
	t.Helper()
	require.NoError(t, comm.RunLocal(1, func(c comm.Comm) error {
		file, err := checkpoint.Find(c, dir)
		if err == nil {
			at = file.Header().Time
		}
		return err
	}))
	return at
}

func TestStatesHoldWhatTheFilesDoOnAnyRanks(t *testing.T) {
	const names = "h vorticity Py Rx3 flux_function"
	dir := t.TempDir()
	_, err := mrswpar.Run(t.Context(), parse(t, bump, "output.fields="+strings.ReplaceAll(names, " ", ",")), mrswpar.Options{Dir: dir, Ranks: 1})
	require.NoError(t, err)
	check := func(s *mrswpar.State) {
		requirePlaced(t, s)
		for name := range strings.FieldsSeq(names) {
			require.Equal(t, stored(t, dir, name, int(2*s.Time()), s), field(t, s, name), name)
		}
	}
	empty := t.TempDir()
	t.Chdir(empty)
	c := parse(t, bump)
	for _, ranks := range []int{0, 1, 6} {
		var kept []*mrswpar.State
		last, err := mrswpar.Run(t.Context(), c, mrswpar.Options{Ranks: ranks, OnFrame: func(s *mrswpar.State) error {
			check(s)
			clear(field(t, s, "h")) // the slice is the caller's own
			kept = append(kept, s)
			return nil
		}})
		require.NoError(t, err)
		require.Len(t, field(t, last, "h"), 21*14)
		check(last)
		require.Len(t, kept, 3)
		_, err = kept[1].Field("h")
		require.ErrorContains(t, err, "the state at t = 0.5 is gone")
	}
	written, err := os.ReadDir(empty)
	require.NoError(t, err)
	require.Empty(t, written)
}

func TestAStateOnTheSphereHoldsItsTracersAndForces(t *testing.T) {
	const globe = `
sphere = { omega = 0.5 }
grid = { nx = 24, ny = 12 }
initial = { h = 1, stream_function = "0.2*cos(lat)*cos(lon)", flux_function = "0.1*sin(lat)" }
forcing = { force_x = "0.01*t*cos(lat)" }
tracers.dye = { initial = "sin(lat)" }
derived = { latitude = "lat/deg", product = "dye*flux_function" }
time = { end = 0.5 }`
	dir := t.TempDir()
	_, err := mrswpar.Run(t.Context(), parse(t, globe, "output.fields=dye,vorticity,product"), mrswpar.Options{Dir: dir, Ranks: 1})
	require.NoError(t, err)
	s, err := mrswpar.Run(t.Context(), parse(t, globe), mrswpar.Options{Ranks: 4})
	require.NoError(t, err)
	for _, name := range []string{"dye", "vorticity", "product"} {
		require.Equal(t, stored(t, dir, name, 1, s), field(t, s, name), name)
	}
	require.InDelta(t, -67.5, field(t, s, "latitude")[24], 1e-12)
	require.InDelta(t, 0.005*math.Cos(67.5*math.Pi/180), field(t, s, "force_x")[24], 1e-15)
}

func TestOneDimensionRunsAlongY(t *testing.T) {
	s, err := mrswpar.Run(t.Context(), parse(t, inertialCircle, "derived.where=16*y", "time.end=0"), mrswpar.Options{Ranks: 3})
	require.NoError(t, err)
	nx, ny := s.Shape()
	require.Equal(t, [2]int{1, 16}, [2]int{nx, ny})
	for j, value := range field(t, s, "where") {
		require.Equal(t, float64(j)+0.5, value)
	}
}

func TestOnFrameStopsTheRunWithACheckpoint(t *testing.T) {
	dir, enough := t.TempDir(), errors.New("enough")
	_, err := mrswpar.Run(t.Context(), parse(t, bump), mrswpar.Options{Dir: dir, Ranks: 4, OnFrame: func(s *mrswpar.State) error {
		return map[float64]error{0.5: enough, 1: errors.New("the run went on")}[s.Time()]
	}})
	require.ErrorIs(t, err, enough)
	require.Equal(t, 0.5, savedTime(t, dir))
}

func TestPanicInOnFrameReachesTheCallerAndFreesTheFolder(t *testing.T) {
	dir := t.TempDir()
	require.PanicsWithValue(t, "mine", func() {
		_, _ = mrswpar.Run(t.Context(), parse(t, bump), mrswpar.Options{Dir: dir, Ranks: 2, OnFrame: func(*mrswpar.State) error { panic("mine") }})
	})
	require.NoFileExists(t, filepath.Join(dir, ".lock"))
}

func TestContextStopsARunBetweenFrames(t *testing.T) {
	for _, every := range []string{"1h", "never"} {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		c := parse(t, bump, "time.end=1e9", "output.every=", "checkpoint.every="+every)
		_, err := mrswpar.Run(ctx, c, mrswpar.Options{Ranks: 2})
		require.ErrorIs(t, err, context.DeadlineExceeded)
		cancel()

		dir := filepath.Join(t.TempDir(), "late")
		_, err = mrswpar.Run(ctx, c, mrswpar.Options{Dir: dir})
		require.ErrorIs(t, err, context.DeadlineExceeded)
		require.NoDirExists(t, dir)
	}
}

func TestBadInputGetsAnError(t *testing.T) {
	dir, c := t.TempDir(), parse(t, bump)
	s, err := mrswpar.Run(t.Context(), c, mrswpar.Options{Dir: dir})
	require.NoError(t, err)
	run := func(c *mrswpar.Case, o mrswpar.Options) error {
		_, err := mrswpar.Run(t.Context(), c, o)
		return err
	}
	require.ErrorContains(t, run(nil, mrswpar.Options{}), "Load or Parse")
	require.ErrorContains(t, run(new(mrswpar.Case), mrswpar.Options{}), "Load or Parse")
	require.ErrorContains(t, run(c, mrswpar.Options{Ranks: -1}), "Ranks = -1")
	require.ErrorContains(t, run(c, mrswpar.Options{Ranks: 997}), "997")
	require.ErrorContains(t, run(parse(t, bump, "initial.h=x-3"), mrswpar.Options{}), "initial.h")
	require.EqualError(t, run(c, mrswpar.Options{Dir: dir}), dir+" already holds a run: choose another folder")
	for name, want := range map[string]string{"vorticty": "did you mean vorticity?", "dh": "add dh to output.fields", "": "unknown field"} {
		_, err := s.Field(name)
		require.ErrorContains(t, err, want)
	}
	_, err = new(mrswpar.State).Field("h")
	require.ErrorContains(t, err, "empty")
	_, err = mrswpar.Load("orzag-tang")
	require.ErrorContains(t, err, "did you mean orszag-tang?")
}

func TestWarningsAreLogged(t *testing.T) {
	var logged strings.Builder
	defer log.SetOutput(log.Writer())
	log.SetOutput(&logged)
	_, err := mrswpar.Run(t.Context(), parse(t, inertialCircle, "time.dt=0.05", "time.end=0"), mrswpar.Options{Ranks: 2})
	require.NoError(t, err)
	require.Equal(t, 1, strings.Count(logged.String(), "warning: time.dt = 0.05 is a CFL number of 0.8"), logged.String())
}

// These variables tell a launched copy of the test program what to try, and where.
const (
	trialVariable  = "MRSWPAR_TEST_TRIAL"
	folderVariable = "MRSWPAR_TEST_FOLDER"
)

func TestUnderLaunchers(t *testing.T) {
	trials := map[string]func(*testing.T, string){"blocks": eachProcessGetsItsBlock, "cancel": oneProcessStopsAll, "mixed": casesMustAgree}
	if trial := trials[os.Getenv(trialVariable)]; trial != nil {
		trial(t, os.Getenv(folderVariable))
		return
	}
	for _, launcher := range testkit.Launchers() {
		for name := range trials {
			t.Run(launcher.Name+"/"+name, func(t *testing.T) {
				t.Parallel()
				cmd := launcher.Command(t, 2, os.Args[0], "-test.run=^TestUnderLaunchers$")
				cmd.Env = append(cmd.Env, trialVariable+"="+name, folderVariable+"="+t.TempDir())
				out, err := cmd.CombinedOutput()
				require.NoError(t, err, string(out))
				require.Equal(t, 2, strings.Count(string(out), "PASS"), string(out))
			})
		}
	}
}

func eachProcessGetsItsBlock(t *testing.T, dir string) {
	options := mrswpar.Options{Dir: dir}
	if comm.LaunchRank() == 1 {
		options.OnFrame = func(s *mrswpar.State) error {
			i, j := s.Offset()
			require.Positive(t, i+j)
			requirePlaced(t, s)
			require.Equal(t, stored(t, dir, "Py", int(math.Round(2*s.Time())), s), field(t, s, "Py"))
			return nil
		}
	}
	s, err := mrswpar.Run(t.Context(), parse(t, bump), options)
	require.NoError(t, err)
	requirePlaced(t, s)
	require.Less(t, len(field(t, s, "h")), 21*14)
	require.Equal(t, stored(t, dir, "Py", 2, s), field(t, s, "Py"))
	_, err = s.Field("Px")
	require.ErrorContains(t, err, "add it to output.fields")

	_, err = mrswpar.Run(t.Context(), parse(t, bump), mrswpar.Options{})
	require.ErrorContains(t, err, "launch the program once for each")
}

func oneProcessStopsAll(t *testing.T, dir string) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := mrswpar.Run(ctx, parse(t, bump), mrswpar.Options{Dir: dir, OnFrame: func(s *mrswpar.State) error {
		if comm.LaunchRank() == 1 && s.Time() == 0.5 {
			cancel()
		}
		return nil
	}})
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, 0.5, savedTime(t, dir))
}

func casesMustAgree(t *testing.T, _ string) {
	_, err := mrswpar.Run(t.Context(), parse(t, bump, fmt.Sprint("physics.f=", comm.LaunchRank())), mrswpar.Options{})
	require.ErrorContains(t, err, "rank 1 has another case")
}
