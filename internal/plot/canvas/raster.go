package canvas

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Raster is a Canvas of pixels.
type Raster struct {
	page    Page
	font    Font
	pixels  *image.RGBA
	context *gg.Context
	err     error
}

// NewRaster returns a blank raster.
func NewRaster(page Page, font Font) *Raster {
	pixels := image.NewRGBA(image.Rect(0, 0, page.pixels(page.Width), page.pixels(page.Height)))
	draw.Draw(pixels, pixels.Bounds(), image.White, image.Point{}, draw.Src)
	context := gg.NewContextForRGBA(pixels)
	context.SetLineCapButt()
	return &Raster{page: page, font: font, pixels: pixels, context: context}
}

// Image returns what has been drawn.
func (r *Raster) Image() (*image.RGBA, error) { return r.pixels, r.err }

// Stroke draws lines.
func (r *Raster) Stroke(pen Pen, lines ...[]Point) {
	dashes := make([]float64, len(pen.Dashes))
	for i, length := range pen.Dashes {
		dashes[i] = length * r.page.Resolution
	}
	r.context.SetColor(pen.Colour)
	r.context.SetLineWidth(pen.Width * r.page.Resolution)
	r.context.SetDash(dashes...)
	if len(dashes) > 0 || opacity(pen.Colour) < 1 {
		for _, line := range lines {
			r.trace(line)
		}
		r.context.Stroke()
		return
	}
	// The rasteriser's time grows as the square of the number of times that a path crosses a row of pixels. So
	// solid, opaque lines are drawn one at a time, and in pieces. Dashed or translucent ones, above, cannot be,
	// since the joins between the pieces would show.
	for _, line := range lines {
		for len(line) > 0 {
			var piece []Point
			piece, line = cutAtTurns(line)
			r.trace(piece)
			r.context.Stroke()
		}
	}
}

// cutAtTurns splits off the start of a line that turns up and down many times. The parts share a segment, to keep their join.
func cutAtTurns(line []Point) (piece, rest []Point) {
	const most = 32
	turns := 0
	for i := 2; i < len(line)-1; i++ {
		if (line[i].Y > line[i-1].Y) != (line[i-1].Y > line[i-2].Y) {
			turns++
		}
		if turns == most {
			return line[:i+1], line[i-1:]
		}
	}
	return line, nil
}

// Fill draws a solid polygon.
func (r *Raster) Fill(colour color.NRGBA, polygon []Point) {
	r.context.SetColor(colour)
	r.trace(polygon)
	r.context.Fill()
}

func (r *Raster) trace(line []Point) {
	r.context.NewSubPath()
	for _, p := range line {
		r.context.LineTo(p.X*r.page.Resolution, p.Y*r.page.Resolution)
	}
}

// Write draws text.
func (r *Raster) Write(text Text) {
	pixel := func(length float64) float64 { return math.Round(length * r.page.Resolution) } // whole pixels keep glyphs sharp
	r.context.Push()
	defer r.context.Pop()
	if text.Vertical {
		r.context.RotateAbout(-math.Pi/2, pixel(text.At.X), pixel(text.At.Y))
	}
	r.context.SetColor(color.Black)
	r.font.typeset(text, func(words string, size float64, start Point) {
		face, err := opentype.NewFace(r.font.outlines, &opentype.FaceOptions{Size: size, DPI: 72 * r.page.Resolution})
		if err != nil {
			r.err = err
			return
		}
		r.context.SetFontFace(unkerned{face})
		r.context.DrawString(words, pixel(start.X), pixel(start.Y))
	})
}

// unkerned is a face that sets text as wide as Font.Width says. With kerning, small text loses spaces.
type unkerned struct{ font.Face }

func (unkerned) Kern(_, _ rune) fixed.Int26_6 { return 0 }

// Paint fills a box with an image.
func (r *Raster) Paint(box Box, painter Painter) {
	pixels := r.page.pixels
	target := image.Rect(pixels(box.X), pixels(box.Y), pixels(box.X+box.Width), pixels(box.Y+box.Height))
	draw.Draw(r.pixels, target, painter(target.Dx(), target.Dy()), image.Point{}, draw.Src)
}
