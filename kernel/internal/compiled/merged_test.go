package compiled

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/scheme"
)

// separate holds what the separate passes store between them.
type separate struct {
	lower, upper scheme.SideStates
	x            scheme.Fluctuations
	_            scheme.Row // room for shifted views
}

func (rows *separate) alongX(p *scheme.SweepX, s *scheme.Scheme, n int) {
	Reconstruct(&scheme.Reconstruct{LinearStencil: p.LinearStencil, Heads: p.HeadRows(s), Lower: &rows.lower, Upper: &rows.upper, CellJump: &rows.x.CellJump}, s, n)
	face := scheme.Face{Below: &rows.upper, Above: scheme.Shift(&rows.lower, 1), Rootless: p.Uncounted}
	FaceFluctuations(&scheme.FaceFluctuations{Face: face, Fluctuations: &rows.x}, s, n-1)
	SumFluctuations(&scheme.SumFluctuations{X: &rows.x, Scale: 1, Tendency: scheme.Shift(p.Differences, 2)}, s, n-2)
}

func (rows *separate) alongY(p *scheme.SweepY, s *scheme.Scheme, n int) {
	rows.upper = *p.Upper
	Reconstruct(&scheme.Reconstruct{LinearStencil: p.LinearStencil, Heads: p.HeadRows(s), Lower: &rows.lower, Upper: p.Upper, CellJump: &rows.x.CellJump}, s, n)
	face := scheme.Face{Below: &rows.upper, Above: &rows.lower, Rootless: p.Uncounted}
	AdvanceRow(&scheme.AdvanceRow{Face: face, CellJumpY: &rows.x.CellJump, RowUpdate: p.RowUpdate}, s, n)
}

// A block's first ghost row goes through the separate passes, and in a larger
// block the same row goes through the merged ones.
func TestMergedPassesGiveTheBitsOfTheSeparateOnes(t *testing.T) {
	needsVector(t)
	const n = 4 * scheme.Lanes
	rows, compared := new(separate), 0
	for r := range rigs(positive, gentle) {
		var work func()
		var uncounted **scheme.Row
		switch p := r.value.Interface().(type) {
		case *scheme.SweepX:
			work, uncounted = func() { rows.alongX(p, &r.scheme, n) }, &p.Uncounted
		case *scheme.SweepY:
			work, uncounted = func() { rows.alongY(p, &r.scheme, n) }, &p.Uncounted
		default:
			continue
		}
		*uncounted = new(scheme.Row) // outside the rows that are compared
		for _, kernel := range kernels() {
			if kernel == isa.Scalar {
				continue
			}
			want, got := r.after(kernel, work), r.run(kernel, n)
			for k := range got {
				if cell := k%window - guard; cell < 2 || cell >= n {
					got[k] = want[k]
				}
			}
			compare(t, r, want, got, neverAlike)
			compared++
		}
	}
	assert.Positive(t, compared)
}
