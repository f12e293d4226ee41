package mrswpar

import (
	"fmt"
	"image"

	"mrswpar/internal/comm"
	"mrswpar/internal/model"
)

// block is one rank's part of a State.
type block struct {
	model *model.Model
	// sums holds those of output.fields that are prefix sums across blocks, such as flux_function.
	// All ranks must take part in them, so they are computed in advance and not when Field is
	// called.
	sums map[string][]float64
}

// newBlock computes the block's sums, so all ranks must call it together.
func newBlock(m *model.Model) block {
	b := block{m, map[string][]float64{}}
	for _, name := range m.Case.Output.Fields {
		if m.NeedsOtherRanks(name) {
			b.sums[name] = make([]float64, m.Block.NX*m.Block.NY)
			b.place(m.Quantity(name), b.sums[name], b.cells())
		}
	}
	return b
}

func (b block) cells() image.Rectangle {
	own := b.model.Block
	return image.Rect(own.X0, own.Y0, own.X0+own.NX, own.Y0+own.NY)
}

// has reports whether the method rows can give a field without the other ranks.
func (b block) has(name string) bool { return b.sums[name] != nil || !b.model.NeedsOtherRanks(name) }

func (b block) rows(name string) model.Rows {
	if kept := b.sums[name]; kept != nil {
		return func(j int, dst []float64) { copy(dst, kept[j*len(dst):]) }
	}
	return b.model.Quantity(name)
}

// place writes the block's rows into values, which hold the given cells.
func (b block) place(rows model.Rows, values []float64, cells image.Rectangle) {
	own := b.cells().Sub(cells.Min)
	for j := range own.Dy() {
		rows(j, values[(own.Min.Y+j)*cells.Dx()+own.Min.X:][:own.Dx()])
	}
}

// sumAcrossBlocks works out a prefix sum that output.fields does not name. The run's own ranks have
// ended or are waiting for OnFrame, so new ranks do it, on a copy of the state.
func (s *State) sumAcrossBlocks(name string, values []float64) error {
	if px, py := s.blocks[0].model.Blocks(); px*py != len(s.blocks) {
		return fmt.Errorf("%s is summed across the blocks of all processes: add it to output.fields", name)
	}
	return comm.RunLocal(len(s.blocks), func(c comm.Comm) error {
		b := s.blocks[c.Rank()]
		twin := model.New(c, b.model.Plan)
		from, to := b.model.Arrays(), twin.Arrays()
		for array := range twin.ArrayNames() {
			for j := range twin.Block.NY {
				copy(to(array, j)[:twin.Block.NX], from(array, j))
			}
		}
		twin.ResumeAt(s.time)
		b.place(twin.Quantity(name), values, s.cells)
		twin.Close()
		return nil
	})
}
