package modes

import (
	"math"

	"gonum.org/v1/gonum/cmplxs"
)

// A band is a complex matrix whose entries lie near its diagonal. Gonum factorises neither complex nor
// unsymmetric banded matrices. Most of the band is empty, so the factorisation skips what is zero.
type band struct {
	reach   int          // the greatest distance of an entry from the diagonal
	entries []complex128 // row i holds columns i − reach to i + 2·reach, which leaves room for exchanged rows
	ends    []int        // one past the last entry of each row
	pivots  []int
	// Column k of the lower factor is lower[columns[k]:columns[k+1]].
	lower   []multiplier
	columns []int
}

type multiplier struct {
	row   int
	value complex128
}

// reset makes b a matrix of zeros, in the memory that it has.
func (b *band) reset(size, reach int) {
	b.reach = reach
	b.entries = append(b.entries[:0], make([]complex128, size*(3*reach+1))...)
	b.ends = append(b.ends[:0], make([]int, size)...)
	b.pivots, b.lower, b.columns = b.pivots[:0], b.lower[:0], append(b.columns[:0], 0)
}

// row returns a slice that the columns of row i index.
func (b *band) row(i int) []complex128 { return b.entries[3*b.reach*i+b.reach:] }

func (b *band) add(i, j int, value complex128) {
	b.row(i)[j] += value
	b.ends[i] = max(b.ends[i], j+1)
}

// factorise does Gaussian elimination with exchanges of rows, in place.
func (b *band) factorise() {
	for k := range b.ends {
		last, pivot, largest := min(k+b.reach, len(b.ends)-1), k, 0.0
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
func (b *band) solve(x []complex128) {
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
