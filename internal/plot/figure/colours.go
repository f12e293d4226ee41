package figure

import (
	"image/color"
	"math"
	"slices"
	"sort"
)

// shades is the number of colours in a map. It is odd, so that a diverging map has a middle.
const shades = 255

// colourMaps are linear in CIELAB lightness, so that equal steps of a field look equal, in grey too.
type colourMaps struct{ sequential, diverging color.Palette }

func newColourMaps() colourMaps {
	cold := ramp(shades/2+1, 0x173f85, 0x2f76b8, 0x84b8dc, 0xffffff)
	warm := ramp(shades/2+1, 0x850f20, 0xc4483b, 0xf0a17f, 0xffffff)
	slices.Reverse(warm)
	return colourMaps{ramp(shades, 0x30195e, 0x3a3f8f, 0x2f6d9f, 0x22979a, 0x4cba7f, 0xa8d755, 0xfbf06a), append(cold, warm[1:]...)}
}

// ramp returns n colours at equal steps of lightness, on the path through some that go from dark to light.
func ramp(n int, through ...uint32) color.Palette {
	const steps = 256 // from each given colour to the next
	var path []color.NRGBA
	for k := range len(through) - 1 {
		for step := range steps + 1 {
			path = append(path, mix(rgb(through[k]), rgb(through[k+1]), float64(step)/steps))
		}
	}
	whole := Range{lightness(path[0]), lightness(path[len(path)-1])}
	colours := make(color.Palette, n)
	for i := range colours {
		wanted := whole.at(float64(i) / float64(n-1))
		colours[i] = path[sort.Search(len(path)-1, func(k int) bool { return lightness(path[k]) >= wanted })]
	}
	return colours
}

// lightness is the CIELAB L* of an sRGB colour, from 0 for black to 100 for white. It is approximate below 8.
func lightness(c color.Color) float64 {
	linear := func(part uint32) float64 {
		v := float64(part) / 0xffff
		if v <= 0.04045 {
			return v / 12.92
		}
		return math.Pow((v+0.055)/1.055, 2.4)
	}
	r, g, b, _ := c.RGBA()
	return 116*math.Cbrt(0.2126*linear(r)+0.7152*linear(g)+0.0722*linear(b)) - 16
}

const black, white = 0x000000, 0xffffff

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// lineColours is the set of Okabe and Ito for colour-blind readers, without its faint yellow.
func lineColours() []color.NRGBA {
	return []color.NRGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9)}
}

// diverges tells whether to use the diverging colour map, which is centred on zero. A signed field whose values are
// all far from zero does not, since it would use only a narrow part of those colours.
func (m *Map) diverges() bool {
	const fair, overshoot = 0.02, 0.2
	r := m.Colours.Range
	switch {
	case m.Colours.Log || m.Sign == Unsigned:
		return false
	case m.Sign == Unknown:
		return min(-r.Low, r.High) > fair*math.Abs(r.Length())
	case m.Sign == Concentration:
		return min(-r.Low, r.High) > overshoot*math.Abs(r.Length())
	}
	return m.Sign == Departure || r.Low <= 0 && r.High >= 0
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
	palette color.Palette // the map, then the colour of a missing value
	bar     ruler
	whole   Range // the values that the whole colour map spans; the bar may show only a part
}

func (c colourMaps) shading(m *Map, bar ruler) shading {
	colours, whole := c.sequential, bar.span
	if m.diverges() {
		colours, whole = c.diverging, symmetric(bar.span)
	}
	missing := rgb(0x999999)
	if m.Projection.Rounded() {
		missing = rgb(0xd2d2d2) // paler, since it also fills the globe beyond a band of latitudes
	}
	return shading{append(slices.Clone(colours), missing), bar, whole}
}

// index finds a value's colour in the palette.
func (s shading) index(v float64) uint8 {
	if math.IsNaN(v) || s.bar.log && v < 0 {
		return shades
	}
	return s.indexOnBar(s.bar.share(v))
}

func (s shading) indexOnBar(share float64) uint8 {
	return uint8(math.Round(s.whole.share(s.bar.span.at(min(max(share, 0), 1))) * (shades - 1)))
}

// contourColour is a darker shade of a value's colour, or a paler one if that is dark already.
// Where contours crowd, as at a shock, black or white ones would hide the map.
func (s shading) contourColour(v float64) color.NRGBA {
	under := color.NRGBAModel.Convert(s.palette[s.index(v)]).(color.NRGBA)
	if lightness(under) < 30 {
		return mix(under, rgb(white), 0.3)
	}
	return mix(under, rgb(black), 0.3)
}

// mix moves a colour by a share of the way to another.
func mix(from, to color.NRGBA, share float64) color.NRGBA {
	moved := func(a, b uint8) uint8 { return uint8(math.Round(Blend(float64(a), float64(b), share))) }
	return color.NRGBA{R: moved(from.R, to.R), G: moved(from.G, to.G), B: moved(from.B, to.B), A: 255}
}

// gifPalette shares 256 colours between the greys of text and whatever else the figure uses.
func (c colourMaps) gifPalette(f Figure) color.Palette {
	const greys = 24
	palette := tints(rgb(black), greys)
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
		colours[i] = mix(c, rgb(white), float64(i)/float64(n-1))
	}
	return colours
}
