package kernel

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"mrswpar/internal/boundary"
	"mrswpar/internal/variant"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/sweep"
)

// Check reports the first thing that keeps New from making a block of c.
func (c *Config) Check() error {
	for _, check := range []func() error{c.checkScheme, c.checkGrid, c.checkSphere, c.checkUses, c.checkTracers} {
		if err := check(); err != nil {
			return fmt.Errorf("kernel: %w", err)
		}
	}
	return nil
}

func positive(value float64) bool { return value > 0 && !math.IsInf(value, 1) }

func (c *Config) checkScheme() error {
	switch {
	case c.Variant < 0 || int(c.Variant) >= len(variant.All()):
		return fmt.Errorf("Config.Variant is %d: it must be one of this package's constants", c.Variant)
	case c.Sharp && c.variant() != variant.Sharp:
		return fmt.Errorf("Config.Sharp is set, but Variant is %s: keep one", c.variant())
	case !c.kernel().Available():
		return fmt.Errorf("this processor cannot run the kernel %s: set Config.Kernel to Fastest()", c.kernel())
	case !positive(c.G):
		return fmt.Errorf("Config.G is %g: it must be positive and finite", c.G)
	case !positive(c.Theta):
		return fmt.Errorf("Config.Theta is %g: give a value from 1 to 2", c.Theta)
	case c.Variant == Fine && (c.Global || c.TwoStages || c.Unbalanced):
		return errors.New("Config.Variant is Fine, which has no global, two-stage or unbalanced form: clear those")
	}
	return nil
}

func (c *Config) checkGrid() error {
	if c.Line && c.Rows != 1 {
		return fmt.Errorf("Config.Rows is %d: a Line has one", c.Rows)
	}
	for axis := range c.axes() {
		if cells := [2]int{c.Columns, c.Rows}[axis]; cells < c.Halo() {
			return fmt.Errorf("%s is %d: it must be at least the halo, %d", [2]string{"Config.Columns", "Config.Rows"}[axis], cells, c.Halo())
		}
		if !positive(c.CellSize[axis]) {
			return fmt.Errorf("Config.CellSize[%d] is %g: it must be positive and finite", axis, c.CellSize[axis])
		}
		for end, edge := range c.Edges[axis] {
			if !slices.Contains(boundary.Kinds(), edge) {
				return fmt.Errorf("Config.Edges[%d][%d] is %d: it must be one of this package's constants", axis, end, edge)
			}
		}
	}
	return nil
}

func (c *Config) checkSphere() error {
	g := &c.Geometry
	for axis := range c.axes() {
		for end, edge := range c.Edges[axis] {
			allowed := Joined
			if axis == grid.Y && g.Row+end*c.Rows == end*g.NY {
				if allowed = Wall; g.Pole(end) {
					allowed = Pole
				}
			}
			if g.Spherical() && edge != allowed || !g.Spherical() && edge == Pole {
				return fmt.Errorf("Config.Edges[%d][%d] is %s, which does not fit Config.Geometry", axis, end, edge)
			}
		}
	}
	if g.Spherical() && (c.Variant != Fine || c.Line || g.NX%2 != 0) {
		return errors.New("Config.Geometry is a sphere, which needs Fine, two dimensions, and an even number of cells round it")
	}
	return nil
}

func (c *Config) checkTracers() error {
	for k, t := range c.Tracers {
		switch {
		case c.Variant != Fine:
			return fmt.Errorf("Config.Tracers needs the variant Fine, not %s", c.variant())
		case t.Diffusivity != 0 && !positive(t.Diffusivity):
			return fmt.Errorf("Config.Tracers[%d].Diffusivity is %g: it must be finite and not negative", k, t.Diffusivity)
		case c.hasOpenEdge() && !c.TracerBackground:
			return errors.New("tracers beside an Open edge need Config.TracerBackground: set it")
		}
	}
	return nil
}

func (c *Config) checkUses() error {
	table := fieldTable(new(grid.Array), new(sweep.Inputs))
	for _, field := range c.Uses {
		if field < 0 || int(field) >= len(table) {
			return fmt.Errorf("Config.Uses lists %s, which is no field", field)
		}
	}
	arrays := c.inputArrays(table)
	has := func(field Field) bool { return field == H || arrays[table[field].array].fields > 0 }
	for _, field := range c.Uses {
		if needed := table[field].needs; !has(needed) {
			return fmt.Errorf("Config.Uses lists %s, which needs %s: list that too", field, needed)
		}
	}
	if (c.Hold || c.hasOpenEdge()) && !has(RestH) {
		return errors.New("Config.Hold and Open edges need the rest state: list RestH in Uses")
	}
	return nil
}

func (c *Config) hasOpenEdge() bool {
	for _, edges := range c.Edges[:c.axes()] {
		if edges[grid.Low] == Open || edges[grid.High] == Open {
			return true
		}
	}
	return false
}
