package main

import (
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/require"
)

func TestBadInputGetsOneMessageAndNoFiles(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ old, edit, line, message string }{
		"unknown key":     {"beta =", "betta =", basin, `basin.toml:5: unknown key physics.betta: did you mean physics.beta\?`},
		"bad formula":     {"cos(x)*", "cos(x*", basin, `basin.toml:6: physics.topography`},
		"decimal comma":   {"beta = 0.1", "beta = 0,1", basin, `basin.toml:5: .*comma`},
		"curly quotes":    {`"wall"`, "“wall”", basin, `basin.toml:26: .*quote`},
		"key twice":       {"f = 1", "f = 1\nF = 2", basin, `basin.toml:5: .*physics.f`},
		"circle":          {"[initial]", "[define]\np = \"q\"\nq = \"p\"\n[initial]", basin, `p.*q.*p`},
		"huge file":       {"[grid]", strings.Repeat("#\n", 1<<20) + "[grid]", basin, `basin.toml.*1 MiB`},
		"deep formula":    {"beta = 0.1", `beta = "` + strings.Repeat("(", 500) + "1" + strings.Repeat(")", 500) + `"`, basin, `basin.toml:5: .*200`},
		"negative depth":  {line: basin + "--set initial.h=-x", message: `initial.h is .* at x = .*, y = .*positive`},
		"infinite depth":  {line: basin + "--set initial.h=exp(1000*x^2)", message: `initial.h is \+?Inf at x = .*, y = `},
		"thin blocks":     {line: basin + "--ranks 199", message: `thinner than the halo .*: 198 ranks would fit`},
		"huge grid":       {line: basin + "--set grid.nx=1e10", message: `grid.nx`},
		"too many frames": {line: basin + "--set output.every=1e-9", message: `output.every`},
		"memory":          {line: basin + "--set grid.nx=1e6 --set grid.ny=1e6", message: `needs \d+ TB of memory .*more hosts`},
		"missing input":   {line: basin + `--set initial.level={file="gone.nc"}`, message: `gone.nc`},
		"misspelt case":   {line: "run exmaple8", message: `did you mean example8\?`},
		"no case":         {line: "run", message: `name one case`},
		"unknown flag":    {line: basin + "--rank 2", message: `--rank.*mrswpar run --help`},
		"no command":      {line: "basin.toml", message: "use `mrswpar run basin.toml`"},
		"no --set":        {line: basin + "grid.nx=8", message: `grid.nx=8: .* put --set before it`},
		"key as a flag":   {line: basin + "--grid.nx=8", message: `write --set grid.nx=VALUE`},
		"resume a file":   {line: "resume basin.toml", message: `is a file: name the run's output folder`},
		"no ranks":        {line: basin + "--ranks 0", message: `--ranks 0`},
		"absurd ranks":    {line: basin + "--ranks 100000", message: `100000 ranks in one process.*mpirun`},
		"bad layout":      {line: basin + "--layout 2by2", message: `--layout 2by2: .*2x4`},
		"layout's ranks":  {line: basin + "--layout 2x2 --ranks 3", message: `4 blocks.*3 ranks`},
		"bad kernel":      {line: basin + "--kernel sse2", message: `auto, .*avx512, avx2, .*scalar`},
		"bare walltime":   {line: basin + "--walltime 90", message: `--walltime 90: .*unit`},
		"two modes":       {line: basin + "--overwrite --continue", message: `only one`},
		"out is a file":   {line: basin + "--out basin.toml", message: `basin.toml is a file`},
		"no checkpoint":   {line: "resume basin", message: `basin has no checkpoint`},
		"dry run":         {line: basin + "--dry-run --set initial.h=-x", message: `initial.h is`},
		"bench":           {line: "bench --steps -1", message: `--steps -1`},
		"scale":           {line: "scale --launcher no-such-launcher", message: `--launcher.*no-such-launcher`},
	} {
		t.Run(name, func(t *testing.T) {
			sh := newShell(t)
			sh.write("basin.toml", strings.Replace(sh.read("basin.toml"), c.old, c.edit, 1))
			e := sh.run(statusBadInput, c.line).complains(c.message)
			require.Equal(t, 1, strings.Count(e.err+e.out, "\n"))
			require.Equal(t, []string{"basin.toml"}, sh.list("."))
		})
	}
}

func TestOneRankSpeaksForBadInput(t *testing.T) {
	underLaunchers(t, func(t *testing.T, _, sh shell) {
		sh.run(statusBadInput, basin+"--set initial.h=2.8-y").complains(`initial.h is .* y = 2\.8`) // only the last rank sees it
		sh.run(statusBadInput, basin+"--engine local").complains(`each process`)
		require.Equal(t, []string{"basin.toml"}, sh.list("."))
	})
}

func TestUntidyFilesGiveTheCleanResult(t *testing.T) {
	sh := newShell(t)
	sh.run(0, basin+"--out clean")
	clean := sh.read("basin.toml")
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, text := range map[string]string{
		"marked":    "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"wide":      string(wide),
		"code-page": "# caf\xe9\n" + clean,
		"loose":     strings.NewReplacer("[grid]", "[Grid]", "nx = 37", "NX = 37.0", "ny = 23", "ny = 2.3e1", "wall", "WALL", "^", "**").Replace(clean),
	} {
		sh.write(name+".toml", text)
		sh.run(0, "run "+name+".toml")
		sh.sameBits("clean", name)
	}
}
