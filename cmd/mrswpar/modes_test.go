package main

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/gridded"
)

// channel has the waves ω² = k² + n², for whole n.
const channel = `
[initial]
h = 1
[grid]
x = [0, "2*pi"]
y = [0, "pi"]
nx = 16
ny = 24
[boundary]
x = "periodic"
y = "wall"
[scheme]
variant = "fine"
[time]
end = 0.01
`

func inChannel(t *testing.T) shell {
	sh := newShell(t)
	sh.write("channel.toml", channel)
	return sh
}

func TestModesOfARangeGoToATableAndAPicture(t *testing.T) {
	sh := inChannel(t)
	end := sh.run(0, "modes channel.toml --wavenumber 3:4:2 --near 5.1 --out new/waves.csv --out waves.svg")
	end.says("100%", "2 of 2 wavenumbers")
	assert.Regexp(t, `^wavenumber +frequency +growth +error\n +3 +5 +0 +\S+\n +4 +5 +0 +\S+\n$`, end.out)
	table, err := os.ReadFile(filepath.Join(sh.dir, "new", "waves.csv"))
	require.NoError(t, err)
	row := regexp.MustCompile(`^wavenumber,frequency,growth,error\n3,.*\n4,(.*),0,.*\n$`).FindStringSubmatch(string(table))
	require.NotNil(t, row, string(table))
	frequency, err := strconv.ParseFloat(row[1], 64)
	require.NoError(t, err)
	assert.InDelta(t, 5, frequency, 1e-9)
	assert.FileExists(t, filepath.Join(sh.dir, "waves.svg"))
}

func TestTheLinesThatModesPrintsStartARunWithItsAmplitude(t *testing.T) {
	sh := inChannel(t)
	require.NoError(t, os.Mkdir(filepath.Join(sh.dir, "study"), 0o700))
	sh.write("study/channel.toml", channel)
	end := sh.run(0, "modes study/channel.toml --near 1.4 --count 1 --amplitude 0.002 --out study/mode.nc --out mode.svg")
	_, lines, found := strings.Cut(end.out, "\n\n")
	require.True(t, found, end.out)
	sh.write("study/channel.toml", channel+lines)
	assert.NotContains(t, sh.run(0, "run study/channel.toml --set output.fields=speed").err, "warning")

	file, err := gridded.OpenFile(filepath.Join(sh.dir, "channel", "fields.nc"))
	require.NoError(t, err)
	defer func() { assert.NoError(t, file.Close()) }()
	speed, err := file.Field("speed")
	require.NoError(t, err)
	read, row, greatest := speed.Rows(0), make([]float64, 16), 0.0
	for j := range 24 {
		require.NoError(t, read(j, 0, row))
		for _, value := range row {
			greatest = math.Max(greatest, value)
		}
	}
	assert.InEpsilon(t, 0.002, greatest, 1e-12)

	sh.run(0, "modes study/channel.toml --count 1 --out study/mode.nc")
	sh.run(2, "modes channel.toml --out channel/fields.nc").complains("would be lost")
}

func TestAModeStartsARunInOneDimension(t *testing.T) {
	sh := inChannel(t)
	line := strings.NewReplacer(`x = [0, "2*pi"]`, "", "nx = 16", "", `x = "periodic"`, "", "h = 1", "h = 1\na = 0.75").Replace(channel)
	sh.write("line.toml", line)
	end := sh.run(0, "modes line.toml --near 1.2 --count 1 --out mode.nc").says("note:", "only the wavenumber 0")
	table, lines, _ := strings.Cut(end.out, "\n\n")
	assert.Regexp(t, `\n +0 +1 +0 `, table, "a field along x adds nothing to the speed along y")
	assert.Contains(t, lines, `ha = { file = "mode.nc" }`)
	sh.write("line.toml", line+lines)
	sh.run(0, "run line.toml")
}

func TestModesSaysHowItTreatsEdges(t *testing.T) {
	sh := inChannel(t)
	end := sh.run(0, "modes channel.toml --set boundary.north=outflow --near 1.8 --count 1")
	end.says("note:", "leave freely .* north edge, since outflow is taken as open").says("warning:", "reaches an open or outflow edge")
	assert.Contains(t, end.out, "% at an edge")
}

func TestModesRefusesBadInputBeforeItWritesAnything(t *testing.T) {
	sh := inChannel(t)
	for flags, says := range map[string]string{
		"--wavenumber 1:2":                       "--wavenumber 1:2: a range needs its count",
		"--count 0":                              "--count 0: must be at least 1",
		"--near nan":                             "--near NaN: must be finite",
		"--near 1,5":                             "--near 1,5: must be a number, as in 0.5",
		"--near 1e999":                           "--near 1e999: is too large",
		"--count 2.5":                            "--count 2.5: must be a whole number",
		"--quiet=yes":                            "--quiet yes: must be true or false",
		"--out modes.txt":                        `must end in \.csv`,
		"--amplitude 0.1":                        "add --out mode.nc",
		"--amplitude -1 --out mode.nc":           "must be positive",
		"--wavenumber 1.5 --out mode.nc":         `1.5 waves .* grid.x = \[0, "2\*pi/1.5"\]`,
		"--wavenumber 8 --out mode.nc":           "raise grid.nx",
		"--set physics.f=1 --set initial.u=0.25": "not steady: the rate of change of v is -0.25",
	} {
		sh.run(2, "modes channel.toml --out modes.csv "+flags).complains(says)
	}
	assert.NoFileExists(t, filepath.Join(sh.dir, "modes.csv"))
}

func TestModesChecksItsFilesBeforeItSearches(t *testing.T) {
	sh := inChannel(t)
	sh.run(0, "run channel.toml")
	history := sh.read("channel/history.csv")
	sh.write("unreadable.nc", "\x89HDF\r\n\x1a\n and no more")
	require.NoError(t, os.Mkdir(sh.path("folder.csv"), 0o700))
	refused := map[string]string{
		"channel/history.csv":    "would replace the output of a run",
		"unreadable.nc":          "would be lost",
		"folder.csv":             "it is a folder",
		"channel.toml/new/a.png": "channel.toml is a file, not a folder",
	}
	if os.Getuid() != 0 { // root may write anywhere
		require.NoError(t, os.Mkdir(sh.path("locked"), 0o500))
		refused["locked/new/a.csv"] = "cannot write in locked"
	}
	for path, says := range refused {
		assert.Empty(t, sh.run(2, "modes channel.toml --out "+path).complains(says).out)
	}
	assert.Equal(t, history, sh.read("channel/history.csv"))
}
