package kernel

import (
	"math"

	"mrswpar/internal/geometry"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// formula is a function of x and y, or of longitude and latitude in radians.
type formula func(x, y float64) float64

func constant(value float64) formula { return func(float64, float64) float64 { return value } }

// dx and dy differentiate a formula to about 1e-11.
func (f formula) dx() formula {
	const e = 1e-3
	return func(x, y float64) float64 { return (8*(f(x+e, y)-f(x-e, y)) - (f(x+2*e, y) - f(x-2*e, y))) / (12 * e) }
}

func (f formula) dy() formula { return f.transposed().dx().transposed() }

func (f formula) transposed() formula { return func(x, y float64) float64 { return f(y, x) } }

func (f formula) times(g formula) formula {
	return func(x, y float64) float64 { return f(x, y) * g(x, y) }
}

func (f formula) plus(factor float64, g formula) formula {
	return func(x, y float64) float64 { return f(x, y) + factor*g(x, y) }
}

// rig is a block of the variant fine that covers a whole grid.
type rig struct {
	*Block
	grid geometry.Grid
}

func newRig(g geometry.Grid, change func(*Config)) rig {
	c := Config{Columns: g.NX, Rows: g.NY, CellSize: [2]float64{g.DX(), g.DY()}, G: 1, Theta: 1.3, Variant: Fine, Kernel: Fastest()}
	if g.Spherical() {
		c.Geometry, c.Edges[1] = geometry.Patch{Grid: g}, [2]Edge{Wall, Wall}
		for end := range 2 {
			if g.Pole(end) {
				c.Edges[1][end] = Pole
			}
		}
	}
	change(&c)
	return rig{New(c, nil), g}
}

func square(n int) geometry.Grid {
	return geometry.Grid{X: [2]float64{0, 2 * math.Pi}, Y: [2]float64{0, 2 * math.Pi}, NX: n, NY: n}
}

func globe(nx, ny int) geometry.Grid {
	return geometry.Grid{X: [2]float64{-180, 180}, Y: [2]float64{-90, 90}, NX: nx, NY: ny, Radius: 1}
}

func using(fields ...Field) func(*Config) { return func(c *Config) { c.Uses = fields } }

// each visits the cells, with their positions.
func (r rig) each(visit func(i, j int, x, y float64)) {
	unit := 1.0
	if r.grid.Spherical() {
		unit = geometry.Degree
	}
	for j := range r.grid.NY {
		for i := range r.grid.NX {
			visit(i, j, unit*r.grid.CentreX(i), unit*r.grid.CentreY(j))
		}
	}
}

type formulas map[Field]formula

// start fills in some fields, copies the state to the background if there is one, and starts the block.
func (r rig) start(fields formulas) rig {
	for field := range len(r.fields) {
		if f := fields[Field(field)]; f != nil {
			r.each(func(i, j int, x, y float64) { r.Row(Field(field), j)[i] = f(x, y) })
		}
	}
	for field := H; field < A && r.inputs.Background.Exists(); field++ {
		for j := range r.grid.NY {
			copy(r.Row(RestH+field, j), r.Row(field, j))
		}
	}
	r.Start()
	return r
}

// rows is a field's values, row by row.
type rows func(j int) []float64

func (r rig) rows(field Field) rows { return func(j int) []float64 { return r.Row(field, j) } }

func (r rig) quantity(name string) rows {
	values := make([][]float64, r.grid.NY)
	for j := range values {
		values[j] = make([]float64, r.grid.NX)
		r.Quantity(name)(j, values[j])
	}
	return func(j int) []float64 { return values[j] }
}

// tendency is one field's rate of change from some parts of the equations.
func (r rig) tendency(parts sweep.Parts, field Field) rows {
	values := make([]float64, r.grid.NX*r.grid.NY)
	row := func(j int) []float64 { return values[j*r.grid.NX:][:r.grid.NX] }
	r.measure(&r.state.Array, parts, func(j int, t *scheme.Terms) { copy(row(j)[r.sweep.First:], t[field][:r.sweep.Count]) })
	return row
}

// largestError is the largest distance of some values from a formula.
func (r rig) largestError(values rows, exact formula) (largest float64) {
	r.each(func(i, j int, x, y float64) { largest = max(largest, math.Abs(values(j)[i]-exact(x, y))) })
	return largest
}

func (r rig) meanError(values rows, exact formula) float64 {
	var sum, area float64
	r.each(func(i, j int, x, y float64) {
		sum, area = sum+r.grid.Area(j)*math.Abs(values(j)[i]-exact(x, y)), area+r.grid.Area(j)
	})
	return sum / area
}

func (r rig) integral(values rows) (sum float64) {
	for j := range r.grid.NY {
		row := 0.0
		for _, value := range values(j) {
			row += value
		}
		sum += r.grid.Area(j) * row
	}
	return sum
}

func (r rig) power(term Term) (sum float64) {
	r.Power(term, func(j int, power []float64) {
		for _, value := range power {
			sum += r.grid.Area(j) * value
		}
	})
	return sum
}

func (r rig) run(steps int, dt float64) {
	for range steps {
		r.Step(dt)
	}
}

// order is the rate at which an error falls from n cells to twice as many.
func order(n int, errorOn func(n int) float64) float64 { return math.Log2(errorOn(n) / errorOn(2*n)) }
