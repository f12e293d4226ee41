package verify

import (
	"fmt"
	"math"
)

func variants() []Check {
	return []Check{
		{Name: "variants", Title: "the three side by side, against an independent implementation", Long: true, body: sideBySide},
		{Name: "accuracy", Title: "fine on a coarse grid is as accurate as paper on a far finer one", Long: true, body: accuracy},
	}
}

func sideBySide(l *lab) {
	for _, v := range []struct {
		name                                    string
		depth, height, speed, divergence, slack float64
	}{
		{"paper", 5.051, 0.105, -0.353, 0.25, 0.01},
		{"sharp", 4.869, 0.150, -0.391, 0.33, 0.01},
		{"fine", 4.872, 0.157, -0.395, 0, 1e-11}, // the speed is Boyd's
	} {
		run := func(s setup) outcome { return l.run(s.variant(v.name)) }
		what := v.name + ": "
		l.near(what+"colliding streams, largest depth", run(builtIn("colliding-streams")).end("h").largest(), v.depth, 0.005)
		soliton := run(builtIn("rossby-soliton"))
		l.near(what+"soliton, height at t = 40", soliton.end("h").largest()-1, v.height, 0.002)
		l.near(what+"soliton, speed", solitonSpeed(soliton), v.speed, 0.005)
		l.near(what+"Orszag-Tang, mean divergence at t = 5",
			run(builtIn("orszag-tang").cells(192, 192).with("time.end=5")).lastRecord().DivergenceMean, v.divergence, v.slack)
		l.note(what+"sheared jet, largest change by t = 20", run(shearedJet().with(conserved)).drift())
		l.note(what+"transcritical flow, largest change", run(transcritical()).drift())
		for _, n := range []int{800, 3200} {
			l.note(fmt.Sprintf("%sdam break, momentum error, %d cells", what, n), l.damBreakMomentum(v.name, n))
			o := run(rotatingSteps().line(n))
			l.note(fmt.Sprintf("%srotating steps, momentum error, %d cells", what, n), math.Hypot(o.end("hu").integral(), o.end("hv").integral()))
		}
	}
}

func shearedJet() setup {
	return custom("physics.f=1", "physics.beta=0.2", "physics.topography=0.1*exp(-y^2)",
		"initial.head_y=2", "initial.u=0.3*exp(-y^2)", "initial.ha=0.5 + 0.2*cos(y)",
		"grid.x=[-4, 4]", "grid.y=[-3, 3]", "boundary.x=periodic", "boundary.y=wall", "time.end=20", "time.dt=0.02").cells(41, 30)
}

// transcritical is a steady flow with hv = 1 that passes the critical depth, 1, on a crest.
// The bottom is made to fit the depth, so that the head is the same in every cell.
func transcritical() setup {
	return custom("define.H=1 - 0.4*tanh(y)", "physics.topography=2 - H - 1/(2*H^2)", "initial.h=H", "initial.hv=1",
		"grid.y=[-5, 5]", "grid.ny=100", "time.end=20")
}

// rotatingSteps is a lopsided dam break in a periodic line. Its total momentum starts at 0, and should stay there.
func rotatingSteps() setup {
	return builtIn("dam-break").with("initial.h=where(y < -0.5, 1, where(y < 0, 0.5, d))", "physics.f=2", "boundary.y=periodic", "output.fields=hu,hv")
}
