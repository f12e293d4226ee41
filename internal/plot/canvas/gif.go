package canvas

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"io"
)

// GIF writes an endless animation frame by frame, where image/gif would hold all frames in memory.
type GIF struct {
	w       io.Writer
	palette color.Palette
	nearest map[color.RGBA]uint8
	started bool
}

// NewGIF starts an animation whose frames share a palette, so that no colour flickers.
func NewGIF(w io.Writer, palette color.Palette) *GIF {
	return &GIF{w: w, palette: palette, nearest: map[color.RGBA]uint8{}}
}

// Add appends a frame, to be shown for so many hundredths of a second. All frames have one size.
func (g *GIF) Add(frame *image.RGBA, delay int) error {
	const (
		headerLength = 13 // signature and screen descriptor, with no global colour table
		loopForever  = "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
	)
	var single bytes.Buffer
	if err := gif.EncodeAll(&single, &gif.GIF{Image: []*image.Paletted{g.quantise(frame)}, Delay: []int{delay}}); err != nil {
		return err
	}
	header := single.Next(headerLength)
	if !g.started {
		g.started = true
		if _, err := io.WriteString(g.w, string(header)+loopForever); err != nil {
			return err
		}
	}
	_, err := g.w.Write(single.Next(single.Len() - len(gifTrailer)))
	return err
}

const gifTrailer = ";"

// Close ends the animation.
func (g *GIF) Close() error {
	_, err := io.WriteString(g.w, gifTrailer)
	return err
}

func (g *GIF) quantise(frame *image.RGBA) *image.Paletted {
	bounds := frame.Bounds()
	paletted := image.NewPaletted(bounds, g.palette)
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			colour := frame.RGBAAt(x, y)
			index, known := g.nearest[colour]
			if !known {
				index = uint8(g.palette.Index(colour))
				g.nearest[colour] = index
			}
			paletted.SetColorIndex(x, y, index)
		}
	}
	return paletted
}
