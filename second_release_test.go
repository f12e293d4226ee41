package mrswpar_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar"
	"mrswpar/cases"
	"mrswpar/io/checkpoint"
	"mrswpar/io/netcdf"
	"mrswpar/kernel"
)

// The second release, commit c8dbef1, exported the names in first_release_test.go and those
// used here. If this file stops compiling, so do other people's programs: mend the package,
// and leave the file alone.

func _(o mrswpar.Options, s *mrswpar.State) {
	is[func(string, ...string) (*mrswpar.Case, error)](mrswpar.Load, mrswpar.Parse)
	is[func(context.Context, *mrswpar.Case, mrswpar.Options) (*mrswpar.State, error)](mrswpar.Run)
	is[func(string) ([]float64, error)](s.Field)
	is[func() (int, int)](s.Offset, s.Shape)
	is[func() float64](s.Time)
	has[string](&o.Dir)
	has[int](&o.Ranks)
	has[func(*mrswpar.State) error](&o.OnFrame)
}

// integer compiles only if T is an int by another name.
func integer[T ~int]() {}

func _(b *kernel.Block, c kernel.Config) {
	integer[kernel.Edge]()
	integer[kernel.Field]()
	integer[kernel.Kernel]()
	integer[kernel.Variant]()
	is[func([4][]float64, [2]float64, []float64, []float64)](kernel.Curl)
	is[func() kernel.Kernel](kernel.Fastest)
	is[func() []kernel.Kernel](kernel.Kernels)
	is[func(kernel.Kernel) bool](kernel.Kernel.Available)
	is[func(kernel.Kernel) string](kernel.Kernel.String)
	is[func(kernel.Field) string](kernel.Field.String)
	is[func(string) func(int, []float64)](b.Quantity)
	is[func() error](c.Check)
	has[kernel.Variant](&c.Variant)
	has[kernel.Kernel](&c.Kernel)
	has[[]kernel.Field](&c.Uniform)
	has[bool](&c.Hold)
}

func _(h checkpoint.Header, s netcdf.Schema, v *netcdf.Variable, w *netcdf.Writer) {
	has[map[string]int64](&h.Lengths)
	has[map[string]string](&s.Units)
	has[string](&s.CellMethods)
	has[[]string](&s.Gaps)
	is[func(string) string](v.AttributeType)
	is[func() error](w.Sync)
}

func TestSecondReleasesConstantsKeepTheirValues(t *testing.T) {
	require.Equal(t, [...]kernel.Field{18, 19, 20}, [...]kernel.Field{kernel.ForceX, kernel.ForceY, kernel.Mass})
	require.Equal(t, kernel.Edge(3), kernel.Open)
	require.Equal(t, [...]kernel.Variant{0, 1, 2}, [...]kernel.Variant{kernel.Paper, kernel.Sharp, kernel.Fine})
	require.Equal(t, [...]kernel.Kernel{0, 1, 2}, [...]kernel.Kernel{kernel.Scalar, kernel.AVX2, kernel.AVX512})
	require.Equal(t, "scalar avx2 avx512", fmt.Sprint(kernel.Scalar, kernel.AVX2, kernel.AVX512))
}

func TestSecondReleasesCasesAreStillBuiltIn(t *testing.T) {
	require.Subset(t, cases.Names(), strings.Fields("beta-turbulence gill hot-spot magneto-rossby-wave shear-layer vortex-held"))
}
