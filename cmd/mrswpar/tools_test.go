package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestPlotAndDiffReadARun(t *testing.T) {
	sh := newShell(t)
	const lake = "run basin.toml --set forcing= --set physics= --set initial= --set output.fields=h "
	sh.run(0, lake+"--set initial.h=1 --out low")
	sh.run(0, lake+"--set initial.h=1.25 --set grid.nx=74 --set grid.ny=46 --out high")
	require.Regexp(t, `2\.50*e-0?1|0\.25`, sh.run(0, "diff low high").out)
	sh.run(statusBadInput, "diff low none").complains(`none`)

	sh.run(0, basin)
	sh.run(0, "plot basin --field vorticity --time 0.5 --out map.png")
	sh.isPicture("map.png")
	sh.run(statusBadInput, "plot basin --field vortex").complains(`vorticity`)
}

func TestPrintedCaseRunsAsTheBuiltInOne(t *testing.T) {
	sh := newShell(t)
	require.Regexp(t, `(?m)^example8 +Example 8`, sh.run(0, "cases").out)
	sh.write("mine.toml", sh.run(0, "cases example8").out)
	const small = " --set grid.nx=12 --set grid.ny=12 --set output.every="
	sh.run(0, "run mine.toml"+small)
	sh.run(0, "run example8"+small)
	require.Equal(t, sh.read("example8/history.csv"), sh.read("mine/history.csv"))
	sh.run(0, "run example8 --overwrite"+small) // its folder does not hide the case
}

func TestVersionNamesTheCommit(t *testing.T) {
	sh := newShell(t)
	require.Regexp(t, `^mrswpar 0123abc \(go.*scalar\)\n$`, sh.run(0, "version").out)
	require.Equal(t, "mrswpar 0123abc\n", sh.run(0, "--version").out)
}

func TestCompletion(t *testing.T) {
	sh := newShell(t)
	for _, name := range []string{"bash", "zsh", "fish"} {
		require.Contains(t, sh.run(0, "completion "+name).out, "__complete")
	}
	require.Regexp(t, `^orszag-tang\n:`, sh.run(0, "__complete run ors").out)
	require.Contains(t, sh.run(0, "__complete run example8 --kernel", "").out, "scalar\n")
}
