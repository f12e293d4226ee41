package figure

import (
	"mrswpar/internal/plot/canvas"
)

// style is what all figures share.
type style struct {
	font canvas.Font
	maps colourMaps
}

func newStyle() (style, error) {
	font, err := canvas.NewFont()
	return style{font, newColourMaps()}, err
}

func (s style) draw(c canvas.Canvas, l layout) {
	for i, line := range l.heading {
		text := s.fit(canvas.Text{Words: line, Size: headingSize, Anchor: canvas.Middle}, l.width-2*border)
		half := s.font.Width(text.Words, text.Size) / 2
		text.At = canvas.Point{X: min(max(l.middle, border+half), l.width-border-half), Y: float64(i+1) * (headingSize + gap)}
		c.Write(text)
	}
	for _, f := range l.frames {
		if f.Map != nil {
			s.drawMap(c, f)
		} else {
			drawCurves(c, f)
		}
		if f.rounded() {
			s.writeCentred(c, f, f.view().caption(), graticuleSize, f.box.Y+f.box.Height+lineHeight)
		} else {
			s.drawAxes(c, f)
		}
		s.writeCentred(c, f, f.Title, labelSize, f.box.Y-1.5*gap-float64(len(f.legend))*lineHeight)
		drawLegend(c, f)
	}
}

func framePen() canvas.Pen { return canvas.Pen{Colour: rgb(black), Width: 0.7} }

func outline(b canvas.Box) []canvas.Point {
	right, bottom := b.X+b.Width, b.Y+b.Height
	// The path starts in the middle of a side, so that all four corners are drawn as joins and none as two loose
	// ends.
	start := canvas.Point{X: b.X + b.Width/2, Y: b.Y}
	return []canvas.Point{start, {X: right, Y: b.Y}, {X: right, Y: bottom}, {X: b.X, Y: bottom}, {X: b.X, Y: b.Y}, start}
}

func (s style) drawAxes(c canvas.Canvas, f frame) {
	box := f.box
	bottom := box.Y + box.Height
	c.Stroke(framePen(), outline(box))
	for _, t := range f.x.ticks {
		x := box.X + t.share*box.Width
		c.Stroke(framePen(), []canvas.Point{{X: x, Y: bottom}, {X: x, Y: bottom + t.length()}})
		if t.label != "" {
			c.Write(canvas.Text{Words: t.label, At: canvas.Point{X: x, Y: bottom + tickLength + tickSize}, Size: tickSize, Anchor: canvas.Middle})
		}
	}
	s.writeCentred(c, f, f.x.label, labelSize, bottom+tickLength+tickSize+lineHeight)
	s.drawVerticalAxis(c, f.y, box, -1)
}

// writeCentred writes a line above or below a frame, with its baseline at y.
func (s style) writeCentred(c canvas.Canvas, f frame, words string, size, y float64) {
	if words != "" {
		text := canvas.Text{Words: words, At: canvas.Point{X: f.box.X + f.box.Width/2, Y: y}, Size: size, Anchor: canvas.Middle}
		c.Write(s.fit(text, max(f.box.Width, narrowestCell)+2*border))
	}
}

// drawGridLines rules a line across the frame at each labelled tick.
func drawGridLines(c canvas.Canvas, f frame, pen canvas.Pen) {
	for _, t := range f.x.ticks {
		if x := f.box.X + t.share*f.box.Width; t.label != "" {
			c.Stroke(pen, []canvas.Point{{X: x, Y: f.box.Y}, {X: x, Y: f.box.Y + f.box.Height}})
		}
	}
	for _, t := range f.y.ticks {
		if y := f.box.Y + (1-t.share)*f.box.Height; t.label != "" {
			c.Stroke(pen, []canvas.Point{{X: f.box.X, Y: y}, {X: f.box.X + f.box.Width, Y: y}})
		}
	}
}

// drawVerticalAxis marks the left (side -1) or the right (side 1) of a box.
func (s style) drawVerticalAxis(c canvas.Canvas, r ruler, box canvas.Box, side float64) {
	edge, anchor := box.X, canvas.End
	if side > 0 {
		edge, anchor = box.X+box.Width, canvas.Start
	}
	for _, t := range r.ticks {
		y := box.Y + (1-t.share)*box.Height
		c.Stroke(framePen(), []canvas.Point{{X: edge, Y: y}, {X: edge + side*t.length(), Y: y}})
		if t.label != "" {
			at := canvas.Point{X: edge + side*(tickLength+gap/2), Y: y + capHeight*tickSize/2}
			c.Write(canvas.Text{Words: t.label, At: at, Size: tickSize, Anchor: anchor})
		}
	}
	at := canvas.Point{X: edge + side*(s.tickRoom(r)+(lineHeight+gap)*0.6) + capHeight*labelSize/2, Y: box.Y + box.Height/2}
	c.Write(s.fit(canvas.Text{Words: r.label, At: at, Size: labelSize, Anchor: canvas.Middle, Vertical: true}, box.Height+2*gap))
}

func (t tick) length() float64 {
	if t.label == "" {
		return tickLength / 2
	}
	return tickLength
}
