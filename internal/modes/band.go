package modes

import (
	"math"

	"gonum.org/v1/gonum/cmplxs"
)

// A bandMatrix is a complex banded matrix, with its LU factorisation. gonum factorises neither complex nor
// unsymmetric banded matrices. Most entries within the band are zero, so the factorisation skips those.
type bandMatrix struct {
	bandwidth int          // the greatest distance of an entry from the diagonal
	entries   []complex128 // row i holds columns i − bandwidth to i + 2·bandwidth, which leaves room for exchanged rows
	ends      []int        // one past the last entry of each row
	pivots    []int
	// Column k of the lower factor is lower[columns[k]:columns[k+1]].
	lower   []multiplier
	columns []int
}

type multiplier struct {
	row   int
	value complex128
}

// reset makes b a matrix of zeros, in the memory that it has.
func (b *bandMatrix) reset(size, bandwidth int) {
	b.bandwidth = bandwidth
	b.entries = append(b.entries[:0], make([]complex128, size*(3*bandwidth+1))...)
	b.ends = append(b.ends[:0], make([]int, size)...)
	b.pivots, b.lower, b.columns = b.pivots[:0], b.lower[:0], append(b.columns[:0], 0)
}

// row returns row i, offset so that element j of the slice is the entry in column j. Only columns within the band
// may be used.
func (b *bandMatrix) row(i int) []complex128 { return b.entries[3*b.bandwidth*i+b.bandwidth:] }

func (b *bandMatrix) add(i, j int, value complex128) {
	b.row(i)[j] += value
	b.ends[i] = max(b.ends[i], j+1)
}

// factorise does Gaussian elimination with partial pivoting, in place. It leaves the reciprocals of the pivots on
// the diagonal.
func (b *bandMatrix) factorise() {
	for k := range b.ends {
		last, pivot, largest := min(k+b.bandwidth, len(b.ends)-1), k, 0.0
		for i := k; i <= last; i++ {
			entry := b.row(i)[k]
			if size := math.Abs(real(entry)) + math.Abs(imag(entry)); size > largest {
				pivot, largest = i, size
			}
		}
		top, other := b.row(k), b.row(pivot)
		for j := k; j < max(b.ends[k], b.ends[pivot]); j++ {
			top[j], other[j] = other[j], top[j]
		}
		b.ends[k], b.ends[pivot] = b.ends[pivot], b.ends[k]
		top[k] = 1 / top[k]
		for i, end := k+1, b.ends[k]; i <= last; i++ {
			if row := b.row(i); row[k] != 0 {
				m := row[k] * top[k]
				cmplxs.AddScaled(row[k+1:end], -m, top[k+1:end])
				b.ends[i], b.lower = max(b.ends[i], end), append(b.lower, multiplier{i, m})
			}
		}
		b.pivots, b.columns = append(b.pivots, pivot), append(b.columns, len(b.lower))
	}
}

// solve replaces the right-hand side of a factorised system with its solution.
func (b *bandMatrix) solve(x []complex128) {
	for k, pivot := range b.pivots {
		x[k], x[pivot] = x[pivot], x[k]
		for _, m := range b.lower[b.columns[k]:b.columns[k+1]] {
			x[m.row] -= m.value * x[k]
		}
	}
	for k := len(x) - 1; k >= 0; k-- {
		row, sum := b.row(k), x[k]
		for j := k + 1; j < b.ends[k]; j++ {
			sum -= row[j] * x[j]
		}
		x[k] = sum * row[k]
	}
}
