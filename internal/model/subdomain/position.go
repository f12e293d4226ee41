package subdomain

import (
	"fmt"
	"image"

	"mrswpar/internal/formula"
)

// AtEdge reports whether the block is the first (end 0) or the last (end 1) along an axis.
func (s *Subdomain) AtEdge(axis, end int) bool { return s.Touches(s.Block, axis, end) }

// Centre is the position of a cell of the block, or of a ghost.
func (s *Subdomain) Centre(i, j int) (x, y float64) {
	return s.CentreInGrid(s.Block.X0+i, s.Block.Y0+j)
}

// CentreInGrid is Centre for a column and a row of the whole grid.
func (s *Subdomain) CentreInGrid(column, row int) (x, y float64) {
	grid := s.Case.Grid
	if grid.OneD {
		return grid.CentreX(0), grid.CentreY(column)
	}
	return grid.CentreX(column), grid.CentreY(row)
}

// AxisNames gives the names that the case's formulas have for the two coordinates.
func (s *Subdomain) AxisNames() [2]string {
	if s.Case.Grid.Spherical() {
		return [2]string{"lon", "lat"}
	}
	return [2]string{"x", "y"}
}

// Where names a cell of the block.
func (s *Subdomain) Where(i, j int) string { return s.WhereInGrid(s.Block.X0+i, s.Block.Y0+j) }

// WhereInGrid names a cell by its column and row in the whole grid.
func (s *Subdomain) WhereInGrid(column, row int) string {
	return s.WhereAt(s.CentreInGrid(column, row))
}

// WhereAt names a point by its coordinates.
func (s *Subdomain) WhereAt(x, y float64) string {
	switch grid := s.Case.Grid; {
	case grid.OneD:
		return s.whereAlongY(y)
	case grid.Spherical():
		return fmt.Sprintf("lon = %.6g°, %s", x, s.whereAlongY(y))
	}
	return fmt.Sprintf("x = %.6g, %s", x, s.whereAlongY(y))
}

func (s *Subdomain) whereAlongY(y float64) string {
	if s.Case.Grid.Spherical() {
		return fmt.Sprintf("lat = %.6g°", y)
	}
	return fmt.Sprintf("y = %.6g", y)
}

// FirstRow gives the positions of the block's row 0.
func (s *Subdomain) FirstRow() formula.Cells {
	cells := formula.Cells{X: make([]float64, s.Block.NX), Y: make([]float64, s.Block.NX)}
	for i := range cells.X {
		cells.X[i], cells.Y[i] = s.Centre(i, 0)
	}
	s.MoveToRow(&cells, 0)
	return cells
}

// MoveToRow changes the positions from FirstRow to those of row j.
func (s *Subdomain) MoveToRow(cells *formula.Cells, j int) {
	columns, _ := s.Shape()
	cells.First = int64(s.Block.Y0+j)*int64(columns) + int64(s.Block.X0)
	if _, y := s.Centre(0, j); y != cells.Y[0] {
		for i := range cells.Y {
			cells.Y[i] = y
		}
	}
}

// Patch is the block as formulas see it.
func (s *Subdomain) Patch() formula.Patch {
	row := s.FirstRow()
	if s.Case.Grid.OneD {
		return formula.Patch{Y: row.Y, First: row.First}
	}
	patch := formula.Patch{X: row.X, Y: make([]float64, s.Block.NY), First: row.First, Stride: int64(s.Case.Grid.NX)}
	for j := range patch.Y {
		_, patch.Y[j] = s.Centre(0, j)
	}
	return patch
}

// Own gives the part of a rectangle of the whole grid that lies in the block, in the block's own numbering.
func (s *Subdomain) Own(cells image.Rectangle) image.Rectangle {
	return cells.Sub(image.Pt(s.Block.X0, s.Block.Y0)).Intersect(image.Rect(0, 0, s.Block.NX, s.Block.NY))
}
