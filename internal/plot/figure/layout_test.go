package figure

import (
	"image/color"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mrswpar/internal/plot/canvas"
)

// inkBoxes is a canvas that notes where text falls.
type inkBoxes struct {
	font  canvas.Font
	texts []canvas.Text
	boxes [][2]Range
}

func (*inkBoxes) Stroke(canvas.Pen, ...[]canvas.Point) {}
func (*inkBoxes) Fill(color.NRGBA, []canvas.Point)     {}
func (*inkBoxes) Paint(canvas.Box, canvas.Painter)     {}

func (c *inkBoxes) Write(text canvas.Text) {
	width := c.font.Width(text.Words, text.Size)
	before := float64(text.Anchor) * width
	box := [2]Range{{text.At.X - before, text.At.X - before + width}, {text.At.Y - capHeight*text.Size, text.At.Y}}
	if text.Vertical {
		box = [2]Range{{text.At.X - capHeight*text.Size, text.At.X}, {text.At.Y + before - width, text.At.Y + before}}
	}
	c.texts, c.boxes = append(c.texts, text), append(c.boxes, box)
}

func TestNoTextIsClippedOrOverlaps(t *testing.T) {
	s, err := newStyle()
	require.NoError(t, err)
	rapid.Check(t, func(t *rapid.T) {
		words := func() string { return "W" + strings.Repeat(" word", rapid.IntRange(0, 40).Draw(t, "words")) }
		axis := func() Axis {
			low := rapid.SampledFrom([]float64{0, -1, 12345.678}).Draw(t, "low")
			return Axis{Label: words(), Range: Range{low, low + math.Pow(10, rapid.Float64Range(-6, 6).Draw(t, "length"))}, Tight: true}
		}
		panel := Panel{Title: words(), X: axis(), Y: axis()}
		if rapid.Bool().Draw(t, "map") {
			panel.Map = &Map{Colours: axis()}
			if kind := ProjectionKind(rapid.IntRange(0, 3).Draw(t, "projection")); kind != NoProjection {
				panel.Map.Projection = Projection{kind, rapid.Float64Range(-180, 180).Draw(t, "lon"), rapid.Float64Range(-90, 90).Draw(t, "lat")}
				panel.X.Angle, panel.X.Range = Longitude, Range{-180, 180}
				panel.Y.Angle, panel.Y.Range = Latitude, Range{rapid.Float64Range(-90, 80).Draw(t, "south"), 90}
			}
		} else {
			for range rapid.IntRange(1, 15).Draw(t, "curves") {
				panel.Curves = append(panel.Curves, Curve{Label: words()})
			}
		}
		f := Figure{Title: words(), Columns: rapid.IntRange(1, 3).Draw(t, "columns")}
		for range rapid.IntRange(1, 4).Draw(t, "panels") {
			f.Panels = append(f.Panels, panel)
		}
		l, ink := s.arrange(f), &inkBoxes{font: s.font}
		s.draw(ink, l)
		for i, box := range ink.boxes {
			if box[0].Low < 0 || box[0].High > l.width || box[1].Low < 0 || box[1].High > l.height {
				t.Fatalf("%+v leaves the page", ink.texts[i])
			}
			for k, other := range ink.boxes[:i] {
				if box[0].Low < other[0].High && other[0].Low < box[0].High && box[1].Low < other[1].High && other[1].Low < box[1].High {
					t.Fatalf("%+v overlaps %+v", ink.texts[i], ink.texts[k])
				}
			}
		}
	})
}

func TestMapsHaveTrueAspect(t *testing.T) {
	s, err := newStyle()
	require.NoError(t, err)
	for _, aspect := range []float64{0.05, 0.5, 1, 2, 20} {
		f := s.newFrame(Panel{X: Axis{Range: Range{0, aspect}}, Y: Axis{Range: Range{0, 1}}, Map: &Map{}}, true)
		require.InEpsilon(t, aspect, f.box.Width/f.box.Height, 1e-12)
	}
	f := s.newFrame(Panel{X: Axis{Range: Range{0, 1000}}, Y: Axis{Range: Range{0, 1}}, Map: &Map{}}, true)
	require.Contains(t, f.x.label, "y is stretched")
}

func TestBothAxesOfAMapShareAPowerOfTen(t *testing.T) {
	s, err := newStyle()
	require.NoError(t, err)
	panel := Panel{
		X:   Axis{Label: "x", Units: "m", Range: Range{-2e8, 2e8}, Tight: true},
		Y:   Axis{Label: "y", Units: "m", Range: Range{-6e7, 6e7}, Tight: true},
		Map: &Map{},
	}
	f := s.newFrame(panel, true)
	require.Equal(t, []string{"x (10⁸ m)", "y (10⁸ m)"}, []string{f.x.label, f.y.label})
	require.Contains(t, labels(f.y), " 0.6")
	panel.Map.FreeAspect = true
	require.Equal(t, "y (10⁷ m)", s.newFrame(panel, true).y.label)
}
