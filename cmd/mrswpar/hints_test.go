package main

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"
)

// A narrow band of field, whose fastest mode has thin critical layers.
const band = `
sphere.omega = 1
physics.g = 2
initial = {h = 1, u = "-0.3*sin(lat)^2*cos(lat)", a = "0.6*cos(lat)*exp(-((lat - 40*deg)/0.25)^2)"}
grid = {nx = 8, ny = 24}
time.end = 0.1
`

func TestModesGivesTheValuesThatItsRemediesNeed(t *testing.T) {
	sh := newShell(t)
	sh.write("band.toml", band)
	sh.run(2, "modes band.toml").complains(`give initial.head_y = 2 in place`)

	const seed = "modes band.toml --set initial.head_y=2 --count 1 --out mode.nc"
	rows := regexp.MustCompile(`raise grid.ny to about (\d+)`).FindStringSubmatch(sh.run(0, seed).err)
	require.NotNil(t, rows)
	require.NotContains(t, sh.run(0, seed+" --set grid.ny="+rows[1]).err, "warning")
}

func TestAPerturbationIsNotSentToTheInitialState(t *testing.T) {
	sh := newShell(t)
	sh.run(2, "run basin.toml --set perturbation.a=1").complains(`give perturbation.ha or`)
	sh.run(2, "run basin.toml --set perturbation.level=1").complains(`perturbation.h\?`)
}

func TestPlotSaysWhatARunShouldHaveStored(t *testing.T) {
	sh := newShell(t)
	sh.write("band.toml", band)
	sh.run(0, "run band.toml")
	sh.run(2, "plot band --field vorticity").complains(`add vorticity to output.fields`)
	sh.run(0, "plot band --field h --projection orthographic --width 300 --out film.gif").says("note", `output.every`)
	require.InDelta(t, 0, sh.run(0, "plot band --field mass --growth 0:0.1 --width 300").number(`growth rate (\S+)`), 1e-12)
}
