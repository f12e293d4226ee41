package verify

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"

	"mrswpar/internal/modes/trials"
)

func linearModes() []Check {
	return []Check{
		{Name: "modes", Title: "mrswpar modes finds exact and tabulated frequencies", Long: true, body: knownModes},
		{Name: "seeded", Title: "a run that starts from a linear mode grows at its rate from the start", Long: true, body: seededRuns},
	}
}

func knownModes(l *lab) {
	knowns := trials.Knowns()
	distances := l.dealOut(len(knowns), 1, func(k int) ([]float64, error) {
		omega, err := knowns[k].Find()
		return []float64{cmplx.Abs(omega - knowns[k].Omega)}, err
	})
	for k, known := range knowns {
		l.small(known.Name+": error in ω", distances[k][0], known.Bound)
	}
}

func seededRuns(l *lab) {
	dir, remove := l.scratch()
	defer remove()
	runs := trials.SeededRuns()
	results := l.dealOut(len(runs), 3, func(k int) ([]float64, error) {
		folder := filepath.Join(dir, fmt.Sprint(k))
		if err := os.Mkdir(folder, 0o777); err != nil {
			return nil, err
		}
		predicted, measured, err := runs[k].Run(folder)
		return []float64{imag(predicted), imag(measured), real(measured-predicted) / cmplx.Abs(predicted)}, err
	})
	for k, run := range runs {
		predicted, measured, frequencyError := results[k][0], results[k][1], results[k][2]
		l.within(run.Name+": growth", measured, predicted, 1)
		l.small("    its error in frequency, over |ω|", frequencyError, 0.01)
	}
}

// dealOut shares some tasks among the ranks. Each task gives size numbers, and every rank gets those of all tasks.
func (l *lab) dealOut(tasks, size int, do func(task int) ([]float64, error)) [][]float64 {
	all := slices.Repeat([]float64{math.Inf(-1)}, tasks*size)
	var err error
	for task := l.comm.Rank(); task < tasks && err == nil; task += l.comm.Size() {
		var numbers []float64
		numbers, err = do(task)
		copy(all[task*size:], numbers)
	}
	l.must(err)
	l.comm.Max(all)
	return slices.Collect(slices.Chunk(all, size))
}
