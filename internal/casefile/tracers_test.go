package casefile

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const dyed = jet + `[scheme]
variant = "fine"
[tracers.Dye]
Initial = "x + r"
diffusivity = "1/width"
[tracers."σ"]
source = "y*t"
decay = 2
`

func TestTracers(t *testing.T) {
	c := load(t, dyed, "derived.flux=Dye*v", "history.integrals=dye", "zonal.fields=σ")
	require.Equal(t, []string{"h", "u", "v", "a", "b", "Dye", "σ"}, c.Output.Fields)
	require.Equal(t, 3.0, valueAt(c.Tracers[0].Initial, 2, 0))
	require.Equal(t, 0.5, c.Tracers[0].Diffusivity)
	require.True(t, c.Tracers[0].Source.IsZero() && c.Tracers[1].Initial.IsZero() && c.Tracers[1].Source.UsesT())
	require.Equal(t, "jet.toml:21: tracers.σ.decay", c.Place(c.Tracers[1].Decay.Key()))
	require.Equal(t, []string{"Dye", "v"}, c.Derived[0].Formula.Inputs())
	requireSameWhenResolved(t, c)

	c = load(t, load(t, dyed).TOML(), "tracers.σ=", "tracers.Dye.diffusivity=", "tracers.Dye.initial.file=a.nc", "tracers.inf={source=1}")
	require.Equal(t, []string{"Dye", "inf"}, c.Output.Fields[5:])
	require.Zero(t, c.Tracers[0].Diffusivity)
	path, variable, _, _ := c.Tracers[0].Initial.File()
	require.Equal(t, []string{"/data/a.nc", "Dye"}, []string{path, variable})
	requireSameWhenResolved(t, c)

	require.Empty(t, load(t, dyed, "tracers=").Tracers)
	require.Equal(t, []string{"h"}, load(t, dyed, "output.fields=h").Output.Fields)
}

func TestHistoryColumns(t *testing.T) {
	c := load(t, globe+"[history]\nbudget = True", "tracers.dye.initial=1", "history.integrals=dye,force_x")
	require.Equal(t, "step time dt mass energy kinetic magnetic potential min_h div_max div_mean rootless_faces angular_momentum dye force_x "+
		"power_forcing power_drag power_viscosity power_resistivity power_scheme", strings.Join(c.HistoryColumns(), " "))
	requireSameWhenResolved(t, c)
}

func TestBadTracers(t *testing.T) {
	requireRefusals(t, dyed, map[string]string{
		"tracers.H.initial=1": "--set tracers.H: this would hide the output field h", "tracers.force_x.initial=1": "output field force_x",
		"tracers.dye.initial=1": "the tracer Dye", "derived.dye=1": "the tracer Dye", "tracers.time.initial=1": "output files",
		"tracers.x.initial=1": "reserved", "tracers.g.initial=1": "reserved", "tracers.pi.initial=1": "reserved", "tracers.step.initial=1": "probes.csv",
		"tracers.a-b.initial=1": "letters, digits", "tracers.mass.initial=1 history.integrals=mass": "own column mass",
		"tracers.Dye.diffusivity=-1": "--set tracers.Dye.diffusivity=-1: must not be negative", "tracers.Dye.diffusivity=y": "one number",
		"tracers.Dye.decay=-1": "negative", "tracers.Dye.decay=t": "cannot depend on t", "tracers.Dye.initial=t": "cannot depend on t",
		"tracers.Dye.source=h": "only formulas of [derived]", "tracers.Dye.kappa=1": "has initial, diffusivity, source, decay",
		"tracers.Dey.decay=1": "did you mean tracers.Dye?", "tracers.initial=1": "[tracers.dye]", "tracers=1": "name the tracer",
		"scheme.variant=sharp": `the tracer Dye needs "fine"`, "scheme=": `jet.toml:16: tracers.Dye: a tracer needs scheme.variant = "fine", but this case runs "paper"`,
		"tracers.r.initial=1 derived.q=r": "both an output field and a name of [define]",
	})
	for text, want := range map[string]string{
		"[tracer.dye]": "did you mean tracers?", "[[tracers]]": "[tracers.NAME]", `[tracers."a.b"]`: "letters, digits",
	} {
		_, err := tryLoad(jet + text)
		require.ErrorContains(t, err, want, text)
	}
}
