package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
)

const globe = "run globe.toml "

func TestGlobeHasOneResultOnEveryLayoutAndEngine(t *testing.T) {
	testkit.Long(t)
	onEveryEngine(t, func(_ *testing.T, alone, launched shell) {
		const line = globe + "--set time.end=0.3 --overwrite "
		alone.withCase("globe.toml").run(0, line+"--ranks 1 --out serial")
		layouts := []string{"1x4", "7x1", "4x3"} // blocks five cells thick at a pole, an odd number across, and uneven ones
		if launched.launcher != nil {
			launched.ranks, layouts = 3, []string{"3x1"}
		}
		for _, layout := range layouts {
			launched.run(statusStopped, line+"--layout "+layout+oneStep)
			launched.run(0, "resume globe --layout "+layout)
			alone.sameBits("serial", "globe")
		}
	})
}

func TestGlobesSummaryTablesAndForecast(t *testing.T) {
	sh := newShell(t).withCase("globe.toml")
	forecast := sh.run(0, globe+"--dry-run --ranks 4")
	require.Regexp(t, `38 x 20 cells on a sphere of radius 1, from latitude -90 to 90\n.* layout 1x4(?s:.*)tracers dye`, forecast.out)
	sh.run(0, globe)
	require.InEpsilon(t, slices.Max(sh.column("globe/history.csv", "step")), forecast.number(`steps +about (\d+)`), 0.15)

	heading := func(name string) string { return strings.SplitN(sh.read(name), "\n", 2)[0] }
	require.Regexp(t, `,angular_momentum,dye,power_forcing,power_drag,power_viscosity,power_resistivity,power_scheme$`, heading("globe/history.csv"))
	require.Equal(t, "step,time,probe,h,u,v,a,b,dye", heading("globe/probes.csv"))
	require.InDelta(t, 1, sh.column("globe/probes.csv", "dye")[0], 0.02) // as its formula has it at the pole
}

func TestWeakScalingRefinesTheGlobe(t *testing.T) {
	sh := newShell(t).withCase("globe.toml")
	const study = "scale globe.toml --study weak --steps 1 --repeats 1 --overwrite --ranks "
	square := sh.run(0, study+"1,4")
	require.Regexp(t, `weak +4 +\dx\d +76x40 `, square.out)
	require.NotContains(t, square.err, "warning")
	require.Contains(t, sh.run(0, study+"1,2").err, "another shape on 2 ranks than on 1")
}
