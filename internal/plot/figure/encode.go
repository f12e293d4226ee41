package figure

import (
	"fmt"
	"image"
	"image/png"
	"io"
	"iter"
	"math"
	"path/filepath"
	"strings"

	"mrswpar/internal/plot/canvas"
)

// Format is a kind of picture file, named by its extension.
type Format string

// The formats.
const (
	PNG Format = ".png"
	SVG Format = ".svg"
	PDF Format = ".pdf"
	GIF Format = ".gif"
)

// FormatOf returns the format that a file's name asks for.
func FormatOf(path string) (Format, error) {
	switch format := Format(strings.ToLower(filepath.Ext(path))); format {
	case PNG, SVG, PDF, GIF:
		return format, nil
	}
	return "", fmt.Errorf("%s: a picture's name must end in .png, .svg, .pdf or .gif", path)
}

// Encode writes a figure. The width is in pixels, and 0 picks one; in SVG and PDF it sets only how fine the maps are.
func (f Figure) Encode(w io.Writer, format Format, width int) error {
	if format == GIF {
		return Animate(w, func(yield func(Figure, error) bool) { yield(f, nil) }, 1, width)
	}
	s, err := newStyle()
	if err != nil {
		return err
	}
	l := s.arrange(f)
	page := l.page(format, width)
	switch format {
	case SVG:
		c := canvas.NewSVG(page)
		s.draw(c, l)
		return c.Encode(w)
	case PDF:
		c := canvas.NewPDF(page, s.font)
		s.draw(c, l)
		return c.Encode(w)
	case PNG, GIF: // a GIF was written above
	}
	pixels, err := s.rasterise(l, page)
	if err != nil {
		return err
	}
	return png.Encode(w, pixels)
}

// Bytes estimates the memory that Encode needs beside the figure itself.
func (f Figure) Bytes(format Format, width int) (int64, error) {
	s, err := newStyle()
	if err != nil {
		return 0, err
	}
	page := s.arrange(f).page(format, width)
	pixels := int64(page.Width * page.Height * page.Resolution * page.Resolution)
	if format == PNG || format == GIF {
		return 5 * pixels, nil // four bytes on the page, and one in a map's or a GIF's palette
	}
	// A vector file is held whole until it is written, with the points of its curves as text.
	const perNumber = 24
	bytes := pixels
	for _, panel := range f.Panels {
		if panel.Map == nil {
			bytes += perNumber * int64(panel.Numbers())
		}
	}
	return bytes, nil
}

// Animate writes n figures as a GIF. They must differ only in their data and their panels' titles.
func Animate(w io.Writer, figures iter.Seq2[Figure, error], n, width int) error {
	s, err := newStyle()
	if err != nil {
		return err
	}
	// In hundredths of a second: about five seconds in all, at 2 to 25 frames a second.
	delay := min(max(500/n, 4), 50)
	var animation *canvas.GIF
	for f, err := range figures {
		if err != nil {
			return err
		}
		if animation == nil {
			animation = canvas.NewGIF(w, s.maps.gifPalette(f))
		}
		l := s.arrange(f)
		pixels, err := s.rasterise(l, l.page(GIF, width))
		if err != nil {
			return err
		}
		if err := animation.Add(pixels, delay); err != nil {
			return err
		}
	}
	return animation.Close()
}

func (s style) rasterise(l layout, page canvas.Page) (*image.RGBA, error) {
	c := canvas.NewRaster(page, s.font)
	s.draw(c, l)
	return c.Image()
}

func (l layout) page(format Format, width int) canvas.Page {
	const mostPixels = 64e6
	resolution := map[Format]float64{PNG: 2.5, GIF: 1.5, SVG: 4, PDF: 4}[format]
	if width > 0 {
		resolution = float64(width) / l.width
	}
	return canvas.Page{Width: l.width, Height: l.height, Resolution: min(resolution, math.Sqrt(mostPixels/(l.width*l.height)))}
}
