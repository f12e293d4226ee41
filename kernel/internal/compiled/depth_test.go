package compiled

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mrswpar/internal/isa"
	"mrswpar/internal/testkit"
	"mrswpar/kernel/internal/scheme"
)

// problem is a face's cubic for g = 1, and the guess.
type problem struct{ q, m, head, guess float64 }

// sign is that of the cubic at h, without rounding.
func (p problem) sign(h float64) int {
	exact := func(x float64) *big.Float { return new(big.Float).SetPrec(320).SetFloat64(x) }
	square := func(x float64) *big.Float { return exact(0).Mul(exact(x), exact(x)) }
	excess := exact(0).Sub(exact(h), exact(p.head))
	c := exact(0).Sub(square(p.q), square(p.m))
	return excess.Mul(excess, square(h)).Add(excess, c.Quo(c, exact(2))).Sign()
}

// roots finds the positive roots by bisection on either side of the cubic's minimum.
func (p problem) roots() (roots []float64) {
	lowest := max(2*p.head/3, 1e-30)
	for _, ends := range [][2]float64{{1e-30, lowest}, {lowest, 1e9}} {
		low, high := ends[0], ends[1]
		below := p.sign(low)
		if below == p.sign(high) {
			continue
		}
		for math.Nextafter(low, high) < high {
			if middle := math.Float64frombits((math.Float64bits(low) + math.Float64bits(high)) / 2); p.sign(middle) == below {
				low = middle
			} else {
				high = middle
			}
		}
		roots = append(roots, high)
	}
	return roots
}

// solver holds the rows of a reconstruction.
type solver struct {
	cells           scheme.Cells
	lower, upper    scheme.SideStates
	cellJump        scheme.Terms
	zeros, rootless scheme.Row
}

// solve reconstructs cells with their twins on either side, so that each face has the cell's own cubic.
func (rows *solver) solve(kernel isa.Kernel, problems []problem) (depths, rootless []float64) {
	clear(rows.rootless[:len(problems)])
	c := &rows.cells
	for i, p := range problems {
		c.W[i], c.X.Q[i], c.X.M[i], c.X.LowerHead[i], c.X.UpperHead[i] = p.guess, p.q, p.m, p.head, p.head
	}
	s, here := scheme.Scheme{Kernel: kernel, Balanced: true, Line: true}.With(1, 1.3), scheme.CellsAlong{Cells: c, Along: &c.X}
	pass := scheme.Reconstruct{
		LinearStencil: scheme.LinearStencil{Before: here, Here: here, After: here, SlopeT: &rows.zeros, Rootless: &rows.rootless},
		Lower:         &rows.lower, Upper: &rows.upper, CellJump: &rows.cellJump,
	}
	pass.Heads = pass.HeadRows(&s)
	for field := range pass.Ahead {
		pass.Ahead[field] = &rows.zeros
	}
	Reconstruct(&pass, &s, len(problems))
	return slices.Clone(rows.upper.H[:len(problems)]), slices.Clone(rows.rootless[:len(problems)])
}

// drawProblem favours flow near the critical speed, on both sides of having roots.
func drawProblem(random *rand.Rand) problem {
	tiny := func(decades float64) float64 {
		return math.Copysign(math.Pow(10, -decades*random.Float64()), random.NormFloat64())
	}
	h := math.Pow(10, 6*random.Float64()-3)
	// The square of the Froude number, less that of the field's.
	froude := [...]float64{1 + tiny(6), 3 * tiny(12), 30 * tiny(2), 0}[random.IntN(4)]
	m := math.Sqrt((max(-froude, 0) + random.Float64()) * h * h * h)
	p := problem{q: math.Sqrt(m*m + froude*h*h*h), m: m, head: h * (1 + froude/2), guess: h * (1 + 0.95*tiny(9))}
	if froude == 0 {
		p.q = p.m
	}
	if random.IntN(2) == 0 {
		p.head += h * tiny(8)
	}
	return p
}

func drawProblems(t *rapid.T) []problem {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	problems := make([]problem, 23)
	for i := range problems {
		problems[i] = drawProblem(random)
	}
	return problems
}

func TestDepthIsTheNearestRootOrElseTheGuess(t *testing.T) {
	rows := new(solver)
	seen := map[int]int{}
	testkit.Check(t, func(t *rapid.T) {
		for _, p := range drawProblems(t) {
			roots, want, count := p.roots(), p.guess, 2.0
			seen[len(roots)]++
			for k, root := range roots {
				if k == 0 || math.Abs(root-p.guess) < math.Abs(want-p.guess) {
					want, count = root, 0
				}
			}
			// A few roundings of the cubic's terms move a root by this much.
			terms := want*want*(want+math.Abs(p.head)) + math.Abs(p.q*p.q-p.m*p.m)
			tolerance := 8 * 0x1p-53 * (want + terms/math.Abs(want*(3*want-2*p.head)))
			for _, kernel := range kernels() {
				depths, rootless := rows.solve(kernel, []problem{p})
				require.InDelta(t, want, depths[0], tolerance, "kernel %d: %+v has the roots %v", kernel, p, roots)
				require.Equal(t, count, rootless[0])
			}
		}
	})
	for roots := range 3 {
		assert.Greater(t, seen[roots], 50, "cubics with %d roots", roots)
	}
}

func TestDepthDoesNotDependOnTheOtherLanes(t *testing.T) {
	rows := new(solver)
	testkit.Check(t, func(t *rapid.T) {
		problems := drawProblems(t)
		for _, kernel := range kernels() {
			together, _ := rows.solve(kernel, problems)
			for i := range problems {
				alone, _ := rows.solve(kernel, problems[i:i+1])
				require.Equal(t, alone[0], together[i])
			}
		}
	})
}

func TestDepthInCornerCases(t *testing.T) {
	rows := new(solver)
	for name, c := range map[string]struct {
		problem
		want, tolerance float64
	}{
		// The roots are 0.45214 and 0.84204, with the critical depth at 2/3.
		"nearer root across the critical depth": {problem{q: math.Sqrt(0.224), head: 1, guess: 0.66}, 0.84204, 1e-5},
		"double root":                           {problem{q: 1, head: 1.5, guess: 1}, 1, 1e-7},
		"no head and no flow":                   {problem{head: -1, guess: 0.3}, 0.3, 0},
		"underflow":                             {problem{q: 3e-154, head: 1e3, guess: 1}, 0, 1e-50},
	} {
		for _, kernel := range kernels() {
			depths, _ := rows.solve(kernel, []problem{c.problem})
			assert.InDelta(t, c.want, depths[0], c.tolerance, "%s, kernel %d", name, kernel)
		}
	}
}
