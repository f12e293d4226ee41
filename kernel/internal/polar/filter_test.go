package polar

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/geometry"
	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/scheme"
)

// someLines is the Links of a block that has whole circles, and works on those that it lists.
type someLines []int

func (s *someLines) Circles(lines [][]float64, margin int, work func(dealt []int, circles [][]float64)) {
	var circles [][]float64
	for _, k := range *s {
		circles = append(circles, lines[k][margin:len(lines[k])-margin])
	}
	work(*s, circles)
}

// noisy returns a filter with a line of noise for every operation on some circles from a pole to 60°.
func noisy(kernel isa.Kernel, columns, circles int) (*Filter, *someLines) {
	grid := geometry.Grid{NX: columns, NY: 6 * circles, X: [2]float64{-180, 180}, Y: [2]float64{-90, 90}, Radius: 2}
	dealt, random := &someLines{}, rand.New(rand.NewPCG(1, 2))
	f := New(&scheme.Scheme{Kernel: kernel}, grid, columns, dealt)
	for j := range circles {
		for operation := range Operation(operations) {
			line := f.Add(operation, grid.Faces(j), false)
			for i := range line {
				line[i] = 3 + random.Float64()
			}
			*dealt = append(*dealt, len(*dealt))
		}
	}
	return f, dealt
}

// byDefinition does an operation one wavenumber at a time.
func byDefinition(grid geometry.Grid, job job, circle []float64) []float64 {
	n, result := len(circle), make([]float64, len(circle))
	kept := func(k int, length float64) float64 {
		if k == 0 {
			return 1
		}
		return min(1, job.circle.Scale*grid.DX()/(length*math.Sin(math.Pi*float64(k)/float64(n))))
	}
	for k := range n/2 + 1 {
		once, above, below := kept(k, grid.ShortestSide()), 0.0, 0.0
		if k > 0 {
			above, below = 1-kept(k+1, 2*grid.ShortestSide()), 1-kept(k-1, 2*grid.ShortestSide())
		}
		gain := [operations]complex128{complex(once, 0), complex(once*once, 0), complex((above+below)/2, 0), complex(0, (above-below)/2)}[job.operation]
		if 0 < k && k < n/2 {
			gain *= 2 // for wavenumber −k
		}
		waves, amplitude := make([]complex128, n), 0i
		for i, value := range circle {
			sin, cos := math.Sincos(2 * math.Pi * float64(k*i%n) / float64(n))
			waves[i] = complex(cos, sin)
			amplitude += complex(value*cos, -value*sin)
		}
		for i, wave := range waves {
			result[i] += real(gain*amplitude*wave) / float64(n)
		}
	}
	return result
}

func available() []isa.Kernel {
	return slices.DeleteFunc(isa.Kernels(), func(k isa.Kernel) bool { return !k.Available() })
}

func TestEveryOperationFollowsItsDefinitionAtAnyLength(t *testing.T) {
	for _, columns := range []int{6, 8, 10, 14, 16, 36, 50, 64, 98, 120, 154} {
		before, _ := noisy(isa.Scalar, columns, 3)
		for _, kernel := range available() {
			f, _ := noisy(kernel, columns, 3)
			f.Run()
			for k, job := range f.jobs {
				want := byDefinition(f.grid, job, before.lines[k][Margin:][:columns])
				require.InDeltaSlice(t, want, f.lines[k][Margin:][:columns], 1e-13, "%s, %d columns, line %d", kernel, columns, k)
			}
		}
	}
}

// Which lines share a batch depends on the layout of the ranks.
func TestALineHasTheSameBitsInAnyBatchAndOnAnyVectorKernel(t *testing.T) {
	for _, columns := range []int{12, 280, 2048} {
		for _, kernel := range available() {
			reference := isa.Fastest()
			if kernel == isa.Scalar {
				reference = kernel
			}
			together, _ := noisy(reference, columns, 5)
			together.Run()
			apart, dealt := noisy(kernel, columns, 5)
			all := slices.Clone(*dealt)
			slices.Reverse(all)
			for *dealt = range slices.Chunk(all, 3) {
				apart.Run()
			}
			require.Equal(t, together.lines, apart.lines, "%s, %d columns", kernel, columns)
		}
	}
}

func TestAUniformCircleKeepsItsBitsAndHasNoRipples(t *testing.T) {
	f, _ := noisy(isa.Fastest(), 42, 2)
	for _, line := range f.lines {
		copy(line, slices.Repeat([]float64{0.1}, len(line)))
	}
	f.Run()
	for k, job := range f.jobs {
		want := map[Operation]float64{Once: 0.1, Twice: 0.1}[job.operation]
		require.Equal(t, slices.Repeat([]float64{want}, 42), f.lines[k][Margin:][:42])
	}
}

func BenchmarkFilter(b *testing.B) {
	for _, columns := range []int{128, 360, 512, 2048} {
		b.Run(fmt.Sprint(columns), func(b *testing.B) {
			f, _ := noisy(isa.Fastest(), columns, 80)
			for k := range f.jobs {
				f.jobs[k].operation = Once
				f.jobs[k].circle.Scale = 0.999 * f.grid.ShortestSide() / f.grid.DX() // so that the noise lasts
			}
			for b.Loop() {
				f.Run()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(f.lines)*columns), "ns/value")
		})
	}
}
