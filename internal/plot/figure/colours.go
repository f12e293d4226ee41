package figure

import (
	"errors"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/palette/moreland"
)

// shades is the number of colours in a map. It is odd, so that a diverging map has a middle.
const shades = 255

// colourMaps are linear in CIELAB lightness, so that equal steps of a field look equal, in grey too.
type colourMaps struct{ sequential, diverging color.Palette }

func newColourMaps() (colourMaps, error) {
	sequential, err := ramp(shades, 0x30195e, 0x3a3f8f, 0x2f6d9f, 0x22979a, 0x4cba7f, 0xa8d755, 0xfbf06a)
	cold, errCold := ramp(shades/2+1, 0x173f85, 0x2f76b8, 0x84b8dc, 0xffffff)
	warm, errWarm := ramp(shades/2+1, 0x850f20, 0xc4483b, 0xf0a17f, 0xffffff)
	if err := errors.Join(err, errCold, errWarm); err != nil {
		return colourMaps{}, err
	}
	slices.Reverse(warm)
	return colourMaps{sequential, append(cold, warm[1:]...)}, nil
}

// ramp returns n colours that pass through the given ones, from dark to light.
func ramp(n int, through ...uint32) (color.Palette, error) {
	controls := make([]color.Color, len(through))
	for i, hex := range through {
		controls[i] = rgb(hex)
	}
	lightness, err := moreland.NewLuminance(controls)
	if err != nil {
		return nil, err
	}
	lightness.SetMax(float64(n - 1))
	colours := make(color.Palette, n)
	for i := range colours {
		colour, err := lightness.At(float64(i))
		if err != nil {
			return nil, err
		}
		colours[i] = color.NRGBAModel.Convert(colour)
	}
	return colours, nil
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// lineColours is the set of Okabe and Ito for colour-blind readers, without its faint yellow.
func lineColours() []color.NRGBA {
	return []color.NRGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9)}
}

// diverges tells whether the map is centred on zero. A signed field that keeps clear of zero would use
// only a sliver of such a map.
func (m *Map) diverges() bool {
	return m.Signed && m.Colours.Range.Low <= 0 && m.Colours.Range.High >= 0
}

// bar is the axis of the colour bar.
func (m *Map) bar() Axis {
	axis := m.Colours
	if m.diverges() && !axis.Tight {
		axis.Range = symmetric(axis.Range)
	}
	axis.Tight = true
	return axis
}

func symmetric(r Range) Range {
	reach := max(-r.Low, r.High)
	return Range{-reach, reach}
}

// shading turns values into colours. Those beyond the colour bar take the colour of its end.
type shading struct {
	palette    color.Palette // the map, then the colour of a missing value
	bar, whole Range
}

func (c colourMaps) shading(m *Map, bar Range) shading {
	colours, whole := c.sequential, bar
	if m.diverges() {
		colours, whole = c.diverging, symmetric(bar)
	}
	return shading{append(slices.Clone(colours), rgb(0x999999)), bar, whole}
}

func (s shading) index(v float64) uint8 {
	if math.IsNaN(v) {
		return shades
	}
	return uint8(math.Round(s.whole.share(min(max(v, s.bar.Low), s.bar.High)) * (shades - 1)))
}

// contourColour is a darker shade of a value's colour, or a paler one if that is dark already.
// Where contours crowd, as at a shock, black or white ones would hide the map.
func (s shading) contourColour(v float64) color.NRGBA {
	under := color.NRGBAModel.Convert(s.palette[s.index(v)]).(color.NRGBA)
	if color.GrayModel.Convert(under).(color.Gray).Y < 70 {
		return mix(under, 255, 0.3)
	}
	return mix(under, 0, 0.3)
}

// mix moves a colour by a share of the way to a grey.
func mix(c color.NRGBA, grey, share float64) color.NRGBA {
	moved := func(part uint8) uint8 { return uint8(Blend(float64(part), grey, share)) }
	return color.NRGBA{R: moved(c.R), G: moved(c.G), B: moved(c.B), A: 255}
}

// gifPalette shares 256 colours between the greys of text and whatever else the figure uses.
func (c colourMaps) gifPalette(f Figure) color.Palette {
	const greys = 24
	palette := tints(rgb(0), greys)
	var used []color.Palette
	if f.Panels[0].Map == nil {
		for _, colour := range lineColours() {
			used = append(used, tints(colour, greys))
		}
	}
	if slices.ContainsFunc(f.Panels, func(p Panel) bool { return p.Map != nil && p.Map.diverges() }) {
		used = append(used, c.diverging)
	}
	if slices.ContainsFunc(f.Panels, func(p Panel) bool { return p.Map == nil || !p.Map.diverges() }) {
		used = append(used, c.sequential)
	}
	for _, colours := range used {
		n := (256 - greys) / len(used)
		for i := range n {
			palette = append(palette, colours[i*(len(colours)-1)/(n-1)])
		}
	}
	return palette
}

// tints returns n colours from the given one to white.
func tints(c color.NRGBA, n int) color.Palette {
	colours := make(color.Palette, n)
	for i := range colours {
		colours[i] = mix(c, 255, float64(i)/float64(n-1))
	}
	return colours
}
