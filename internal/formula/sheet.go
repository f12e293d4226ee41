package formula

// A Sheet evaluates a formula on one patch at many successive times. To save work, it splits the formula into parts
// by the coordinates that they depend on. A part without t is evaluated only once. A part without x is evaluated
// once for each row, and one without y once for each column.
type Sheet struct {
	patch Patch
	whole *part
}

// A part is a piece of a formula whose operations all depend on the same coordinates. In
// exp(-y^2)*cos(x - t) the product is one part, and exp(-y^2) and cos(x - t) are its operands. A part
// without t is never split further, since it is worked out only once.
type part struct {
	varies   varies
	formula  Formula // its inputs are the operands
	operands []*part

	evaluate func(dst []float64, cells Cells)
	cells    Cells
	values   []float64 // one, or one for each column, row or cell; nil if each row is worked out on demand
}

// split makes the part that gives the value of one of a formula's steps.
func split(steps []step, result int) *part {
	p := &part{varies: steps[result].varies &^ withNoise}
	var operands []int
	p.formula, operands = extractAbove(steps, result, func(s step) bool {
		return p.varies&inTime != 0 && s.varies != 0 && s.varies&^withNoise != p.varies
	})
	for _, id := range operands {
		p.operands = append(p.operands, split(steps, id))
	}
	return p
}

func (f Formula) parts() *part {
	if len(f.steps) == 0 {
		return &part{formula: f}
	}
	return split(f.steps, len(f.steps)-1)
}

// size counts the values that a part keeps for a patch of so many columns and rows.
func (p *part) size(columns, rows int) int {
	switch {
	case p.varies == inPlane|inTime:
		return 0
	case p.varies&alongX == 0:
		columns = 1
	}
	if p.varies&alongY == 0 {
		rows = 1
	}
	return columns * rows
}

// each visits a part's operands, and theirs, before the part.
func (p *part) each(visit func(*part)) {
	for _, operand := range p.operands {
		operand.each(visit)
	}
	visit(p)
}

// SheetBytes is about the memory that a [Sheet] takes. A line has one column.
func (f Formula) SheetBytes(columns, rows int) (bytes int64) {
	f.parts().each(func(p *part) { bytes += 8 * int64(p.size(columns, rows)) })
	return bytes
}

// Sheet works out the parts of the formula that do not depend on t. Call [Sheet.SetTime] next.
func (f Formula) Sheet(patch Patch) *Sheet {
	s := &Sheet{patch, f.parts()}
	s.whole.each(func(p *part) {
		p.evaluate, p.cells.Inputs = p.formula.CellEvaluator(), make([][]float64, len(p.operands))
		if size := p.size(len(patch.X), len(patch.Y)); size > 0 {
			p.values = make([]float64, size)
		}
		if p.varies&inTime == 0 {
			s.update(p)
			p.evaluate = nil
		}
	})
	return s
}

// SetTime chooses the time of the rows.
func (s *Sheet) SetTime(t float64) {
	s.whole.each(func(p *part) {
		if p.cells.T = t; p.varies&inTime != 0 {
			s.update(p)
		}
	})
}

// update works out the values that a part keeps.
func (s *Sheet) update(p *part) {
	if p.varies&inPlane != inPlane {
		p.cells.X, p.cells.Y, p.cells.First = s.patch.X, s.patch.Y, s.patch.First
		for k, operand := range p.operands {
			p.cells.Inputs[k] = operand.values
		}
		p.evaluate(p.values, p.cells)
		return
	}
	for j := 0; j < len(s.patch.Y) && p.values != nil; j++ {
		s.evaluateRow(p, j, s.kept(p, j))
	}
}

func (s *Sheet) evaluateRow(p *part, j int, dst []float64) {
	row := s.patch.row(j)
	p.cells.X, p.cells.Y, p.cells.First = row.X, row.Y, row.First
	for k, operand := range p.operands {
		p.cells.Inputs[k] = s.kept(operand, j)
	}
	p.evaluate(dst, p.cells)
}

// kept gives a part's values in row j: just one, if they are all the same.
func (s *Sheet) kept(p *part, j int) []float64 {
	switch columns := len(s.patch.X); {
	case p.varies&inPlane == inPlane:
		return p.values[j*columns:][:columns]
	case p.varies&alongY != 0 && columns > 0:
		return p.values[j : j+1]
	}
	return p.values
}

// Row sets dst to the values in row j of a rectangle, or in all of a line.
func (s *Sheet) Row(j int, dst []float64) {
	if s.whole.values == nil {
		s.evaluateRow(s.whole, j, dst)
	} else if values := s.kept(s.whole, j); len(values) == 1 {
		fill(dst, values[0])
	} else {
		copy(dst, values)
	}
}
