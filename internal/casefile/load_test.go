package casefile

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/boundary"
)

const jet = `title = "Jet à 30°"
[grid]
x = [0, "2*pi"]
y = [-1, 1]
nx = 200
ny = 10
[define]
r = "hypot(x, y)/width"
width = 2
[initial]
h = "1 + exp(-r^2)"
[time]
end = 10
`

const line = "grid = { y = [0, 1], ny = 10 }\ninitial.h = 1\ntime.end = 1\n"

func tryLoad(text string, sets ...string) (*Case, error) {
	return Load(Source{Name: "jet.toml", Text: []byte(text), Dir: "/data"}, sets)
}

func load(t *testing.T, text string, sets ...string) *Case {
	t.Helper()
	c, err := tryLoad(text, sets...)
	require.NoError(t, err)
	return c
}

// meaning strips a case of what it remembers of its source.
func meaning(c *Case) Case {
	bare := *c
	bare.name, bare.places, bare.resolved, bare.warnings, bare.advice = "", nil, "", nil, ""
	return bare
}

func valueAt(f Field, x, y float64) float64 {
	dst := []float64{math.NaN()}
	f.Evaluator()(dst, []float64{x}, []float64{y}, 0)
	return dst[0]
}

func TestDefaults(t *testing.T) {
	c := load(t, jet)
	require.Equal(t, Grid{X: [2]float64{0, 2 * math.Pi}, Y: [2]float64{-1, 1}, NX: 200, NY: 10}, c.Grid)
	require.InDelta(t, -1.1, c.Grid.CentreY(-1), 1e-15)
	require.Equal(t, Physics{G: 1, Topography: Field{key: "physics.topography"}}, c.Physics)
	require.Equal(t, Boundary{boundary.Outflow, boundary.Outflow, boundary.Outflow, boundary.Outflow}, c.Boundary)
	require.Equal(t, Scheme{Balanced: true, Theta: 1.3}, c.Scheme)
	require.Equal(t, Time{End: 10, CFL: 0.25}, c.Time)
	require.Equal(t, Output{Fields: []string{"h", "u", "v", "a", "b"}, Coarsen: 1}, c.Output)
	require.Equal(t, History{Steps: 10}, c.History)
	require.Equal(t, Checkpoint{Every: 15 * time.Minute}, c.Checkpoint)
	require.Equal(t, Average{To: math.Inf(1)}, c.Average)
	require.Equal(t, 1+math.Exp(-1), valueAt(c.Initial.H, 0, 2))
	require.Zero(t, valueAt(c.Initial.U, 1, 1))
	require.Equal(t, "jet.toml:11: initial.h", c.Place("initial.h"))
	require.Equal(t, "jet.toml: time.cfl", c.Place("time.cfl"))
	require.Equal(t, "--set initial.h", load(t, jet, "initial.h=2").Place("initial.h"))
	require.Equal(t, Grid{X: [2]float64{0, 1}, Y: [2]float64{0, 1}, NX: 1, NY: 10, OneD: true}, load(t, line).Grid)
}

func TestOverrides(t *testing.T) {
	c := load(t, jet+"cfl = 0.4\n[boundary]\nwest = 'wall'\ny = 'wall'\n[forcing]\ndrag = 1",
		"time.dt=dy/g", "physics.g=width", "Initial.Level=3", "scheme.variant=Sharp", "boundary.x=periodic", "boundary.north=outflow",
		"title=Run #2", "forcing=", "output.fields=[H,px]", "grid.y=[0,max(1,2)]", "checkpoint.every=01:30:00", "initial.u=y==1")
	require.Equal(t, Time{End: 10, DT: 0.1}, c.Time)
	require.False(t, c.Initial.H.Given())
	require.Equal(t, 3.0, valueAt(c.Initial.Level, 0, 0))
	require.Equal(t, 1.0, valueAt(c.Initial.U, 0, 1))
	require.Equal(t, "sharp", c.Scheme.Variant.String())
	require.Equal(t, Boundary{boundary.Joined, boundary.Joined, boundary.Wall, boundary.Outflow}, c.Boundary)
	require.Equal(t, "Run #2", c.Title)
	require.False(t, c.Forcing.Drag.Given())
	require.Equal(t, []string{"h", "Px"}, c.Output.Fields)
	require.Equal(t, 90*time.Minute, c.Checkpoint.Every)

	require.Empty(t, load(t, jet, "output.fields=[]").Output.Fields)
	require.False(t, load(t, jet, "initial.ha=1", "initial.b=1", "initial.flux_function=x").Initial.B.Given())
	require.False(t, load(t, jet, "initial.head_y=1", "initial.v=0").Initial.V.Given())
}

func TestFieldFromFile(t *testing.T) {
	c := load(t, jet+"[physics.topography]\nFile = 'in/Bed.nc'", `initial.h={file="/a.nc", variable="H"}`, "initial.h.time=1/4")
	path, variable, when, ok := c.Physics.Topography.File()
	require.True(t, ok)
	require.Equal(t, []string{"/data/in/Bed.nc", "topography"}, []string{path, variable})
	require.Nil(t, when)
	path, variable, when, _ = c.Initial.H.File()
	require.Equal(t, []string{"/a.nc", "H"}, []string{path, variable})
	require.Equal(t, 0.25, *when)
	_, constant := c.Initial.H.Constant()
	require.False(t, constant)
}

func TestResolvedTextGivesTheSameCase(t *testing.T) {
	for _, sets := range [][]string{
		nil,
		{`title="a \"b\" \\ \n\t\u0001 balanced = TRUE"`, "physics.f=-0.0", "physics.beta=0.30000000000000004", "time.dt=1e-7"},
		{`title="\nbalanced = TRUE"`, "define.σ=1e22", "forcing.sponge=σ*r", "output.times=[3,1/3]", "scheme.balanced=False"},
		{"initial.head_y=2", "initial.branch=shallow", "initial.b=0", "physics.topography.file=z.nc", "average.fields=h"},
		{`probe=[{name="a,b", x="pi", y=1}, {name=2, x=0, y=0}]`, "boundary.west=wall", "checkpoint.every=Never"},
		{"grid.x=", "grid.nx=", "define.r=y", "physics.beta=1", "output.fields=[]", "time.end=0"},
	} {
		c := load(t, jet, sets...)
		requireSameWhenResolved(t, c)
		require.Equal(t, math.Signbit(c.Physics.F), math.Signbit(load(t, c.TOML()).Physics.F))
	}
}

func TestResolvedTextTakesOverrides(t *testing.T) {
	resolved := load(t, line, "physics.beta=1", "average.fields=h", "output.times=[0.5]")
	require.True(t, resolved.Scheme.WENO)
	c := load(t, resolved.TOML(), "scheme.balanced=false", "time.dt=0.1", "time.end=0.25", "output.every=0.2")
	require.False(t, c.Scheme.WENO)
	require.Equal(t, math.Inf(1), c.Average.To)
	require.Equal(t, []float64{0, 0.2, 0.25}, c.FrameTimes())
}

func TestCheckResumable(t *testing.T) {
	require.NoError(t, CheckResumable([]string{"Time.End=3", "output.every=", "output.times=[1]", "checkpoint.every=1h"}))
	for _, name := range []string{"grid.nx", "define.a", "output", "time.ned"} {
		require.ErrorContains(t, CheckResumable([]string{"time.end=3", name + "="}), name)
	}
}

func TestFrameTimes(t *testing.T) {
	frames := func(sets ...string) []float64 { return load(t, jet, sets...).FrameTimes() }
	tenths := frames("output.every=0.1")
	require.Len(t, tenths, 101)
	for k, got := range tenths {
		require.Equal(t, float64(k)/10, got)
	}
	thirds := frames("output.every=1/3")
	require.Len(t, thirds, 31)
	require.Equal(t, 10.0, thirds[30])
	require.Equal(t, thirds[:30], frames("output.every=1/3", "time.end=17.2")[:30])
	require.Equal(t, []float64{0, 10}, frames())
	require.Equal(t, []float64{0}, frames("time.end=0", "output.every=1"))
	require.Equal(t, []float64{0, 0.3, 2, 10}, frames("output.times=[2, 0, 0.3, 0.30000000000000004, 9.9999999999999, 10, 12]"))
}

func TestParseDuration(t *testing.T) {
	for text, seconds := range map[string]float64{
		"90m": 5400, "0.1s": 0.1, "1H30M": 5400, "10:30": 630, "12:00:01": 43201, "1-12": 129600, "1-0:30": 88200, "1-12:00:05": 129605,
	} {
		got, err := ParseDuration(text)
		require.NoError(t, err, text)
		require.Equal(t, seconds, got.Seconds(), text)
	}
	for _, text := range []string{"", "90", "0", "1.5", "-1h", "0s", "1:2:3:4", "soon", "99999999999-00"} {
		_, err := ParseDuration(text)
		require.Error(t, err, text)
	}
}

func TestReadSource(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "jet.toml")
	_, err := ReadSource(path)
	require.ErrorIs(t, err, os.ErrNotExist)
	_, err = ReadSource(dir)
	require.ErrorContains(t, err, "is a directory")

	require.NoError(t, os.WriteFile(path, []byte(jet), 0o600))
	src, err := ReadSource(path)
	require.NoError(t, err)
	require.Equal(t, Source{Name: path, Text: []byte(jet), Dir: dir}, src)

	require.NoError(t, os.Truncate(path, 1<<33))
	_, err = ReadSource(path)
	require.ErrorContains(t, err, "at most 1 MiB")
}

func TestReferenceNamesEveryKeyAndField(t *testing.T) {
	page, err := os.ReadFile("../../docs/case-file.md")
	require.NoError(t, err)
	mentions := func(text string) {
		require.True(t, strings.Contains(string(page), text), "docs/case-file.md lacks %s", text)
	}
	for _, k := range append(keys(new(Case)), tracerKeys(&Tracer{Name: "NAME"})...) {
		mentions("| `" + k.name + "` | " + k.description)
	}
	for _, q := range Quantities() {
		mentions("`" + q.Name + "`")
	}
}
