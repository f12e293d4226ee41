package figure

import (
	"image/color"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/plot/canvas"
)

func TestLightnessOfTheSRGBPrimaries(t *testing.T) {
	for hex, want := range map[uint32]float64{0xff0000: 53.24, 0x00ff00: 87.73, 0x0000ff: 32.30, white: 100} {
		require.InDelta(t, want, lightness(rgb(hex)), 0.02)
	}
}

func TestColourMapsAreLinearInLightness(t *testing.T) {
	maps := newColourMaps()
	even := Range{lightness(maps.sequential[0]), lightness(maps.sequential[shades-1])}
	require.Greater(t, even.Length(), 70.0)
	for i, c := range maps.sequential {
		require.InDelta(t, even.at(float64(i)/(shades-1)), lightness(c), 0.6)
		require.InDelta(t, lightness(maps.diverging[i]), lightness(maps.diverging[shades-1-i]), 1.5)
	}
}

func shadingOf(m *Map) shading { return newColourMaps().shading(m, newRuler(m.bar(), 0, 5)) }

func TestWhichMapsDivergeFromWhite(t *testing.T) {
	for _, c := range []struct {
		sign     Sign
		axis     Axis
		diverges bool
	}{
		{Signed, Axis{Range: Range{-1, 5}}, true},
		{Signed, Axis{Range: Range{-1, 5}, Tight: true}, true},
		{Signed, Axis{Range: Range{0, 1e-9}}, true},
		{Signed, Axis{Range: Range{1, 5}}, false},
		{Concentration, Axis{Range: Range{-0.09, 1.09}}, false},
		{Concentration, Axis{Range: Range{-1, 2}}, true},
		{Departure, Axis{Range: Range{1, 5}}, true},
		{Departure, Axis{Range: Range{-5, -1}}, true},
		{Unknown, Axis{Range: Range{-1, 5}}, true},
		{Unknown, Axis{Range: Range{-1e-17, 5}}, false},
		{Unsigned, Axis{Range: Range{-1, 5}}, false},
	} {
		colours := shadingOf(&Map{Colours: c.axis, Sign: c.sign})
		require.Equal(t, c.diverges, lightness(colours.palette[colours.index(0)]) > 99.5, "%+v", c)
	}
}

func TestLogColours(t *testing.T) {
	colours := shadingOf(&Map{Colours: Axis{Range: Range{1e-4, 1}, Log: true}, Sign: Departure})
	for value, want := range map[float64]uint8{0: 0, 1e-4: 0, 1e-2: shades / 2, 1: shades - 1, -1: shades, math.NaN(): shades} {
		require.Equal(t, want, colours.index(value), value)
	}
}

func TestCellsAreColouredWhereTheyLie(t *testing.T) {
	m := &Map{
		Field:   Grid{X: Range{0, 1}, Y: Range{0, 10}, Nx: 1, Ny: 3, Ys: []float64{0, 2, 10}, Values: []float64{0, math.NaN(), 1}},
		Colours: Axis{Range: Range{0, 1}},
	}
	f := frame{Panel: Panel{Map: m}, x: ruler{span: m.Field.X}, y: ruler{span: m.Field.Y}}
	const low, missing, high = 0, shades, shades - 1
	require.Equal(t, []uint8{high, high, high, high, missing, missing, missing, missing, missing, low}, paintField(f, shadingOf(m), 1, 10).Pix)
}

// arrowColours is a canvas that notes the colours of the last arrowhead and its edge.
type arrowColours struct {
	inkBoxes
	edge, fill color.NRGBA
}

func (c *arrowColours) Stroke(pen canvas.Pen, _ ...[]canvas.Point) { c.edge = pen.Colour }
func (c *arrowColours) Fill(fill color.NRGBA, _ []canvas.Point)    { c.fill = fill }

func TestArrowsStandOutFromEveryColour(t *testing.T) {
	s, err := newStyle()
	require.NoError(t, err)
	uniform := sampled(2, func(_, _ float64) float64 { return 1 })
	for _, sign := range []Sign{Unsigned, Departure} {
		m, axis := &Map{Sign: sign, Flow: &Flow{uniform, uniform}}, Axis{Range: uniform.X, Tight: true}
		var c arrowColours
		f := s.newFrame(Panel{X: axis, Y: axis, Map: m}, false)
		drawFlow(&c, f, newFlatSurface(f))
		require.Equal(t, []uint8{255, 255}, []uint8{c.edge.A, c.fill.A})
		for _, under := range shadingOf(m).palette {
			require.Greater(t, max(math.Abs(lightness(c.edge)-lightness(under)), math.Abs(lightness(c.fill)-lightness(under))), 45.0)
		}
	}
}
