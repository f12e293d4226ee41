package fine

import "mrswpar/kernel/internal/scheme"

// phases is the length of the longest ring. After so many rows, every pass reads
// and writes the same memory again, so its pointers are worked out only once.
const phases = 8

// rowPasses holds the passes of one direction for a row of cells, or for the faces below it.
type rowPasses struct {
	average     scheme.AverageToFaces
	reconstruct scheme.ReconstructMP5
	upwind      scheme.Upwind
	difference  scheme.FluxDifference
}

func (d *direction) passesOf(j int) *rowPasses { return &d.passes[j&(phases-1)] }

// pointPasses sets the row pointers of one direction's passes, for each phase. The next cell
// in that direction lies di columns and dj rows away. Each pass starts at the first column of
// the ring that it writes.
func (w *Sweeper) pointPasses(d *direction, di, dj int) {
	for j := range d.passes {
		p := &d.passes[j]
		var first int
		at := func(steps int) (int, int) { return first + steps*di, j + steps*dj }

		first = d.averages.first
		p.average.FaceAverages = d.averages.at(at(0))
		for k := range p.average.Cells {
			p.average.Cells[k] = scheme.PointRow{Points: w.points.at(at(k - 2)), PointsAlong: d.cells.at(at(k - 2))}
		}

		first = d.lower.first
		p.reconstruct = scheme.ReconstructMP5{Here: w.points.at(at(0)), Lower: d.lower.at(at(0)), Upper: d.upper.at(at(0)), Source: d.sources.at(at(0))}
		for k := range p.reconstruct.Cells {
			p.reconstruct.Cells[k] = d.cells.at(at(k - 2))
		}
		for k := range p.reconstruct.FaceAverages {
			p.reconstruct.FaceAverages[k] = d.averages.at(at(k - 1))
		}

		first = d.fluxes.first
		p.upwind = scheme.Upwind{Below: d.upper.at(at(-1)), Above: d.lower.at(at(0)), FaceAverages: d.averages.at(at(0)), Fluxes: d.fluxes.at(at(0))}

		first = d.differences.first
		p.difference.Differences = d.differences.at(at(0))
		for k := range p.difference.Fluxes {
			p.difference.Fluxes[k] = d.fluxes.at(at(k - 1))
		}
		for k := range p.difference.Sources {
			p.difference.Sources[k], p.difference.Smoothness[k] = d.sources.at(at(k-1)), &w.points.at(at(k-1)).Smoothness
		}
	}
}
