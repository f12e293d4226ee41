package figure

import (
	"math"
	"slices"

	"mrswpar/internal/plot/canvas"
)

// Sizes, in points.
const (
	headingSize = 13
	labelSize   = 11
	tickSize    = 10
	lineHeight  = 15
	tickLength  = 3.5
	gap         = 4
	border      = 7
	barWidth    = 10
	barGap      = 8
	shortestBar = 70
	// narrowestCell leaves room for the title of a tall, thin map.
	narrowestCell = 130
	// capHeight is the height of a digit, as a share of the font's size.
	capHeight = 0.7
)

// longestAspect is the most that a map's sides differ by. A longer domain is stretched across, and labelled so.
const longestAspect = 20

// frame is a panel with its place on the page. Its box is the rectangle within its axes.
type frame struct {
	Panel
	box       canvas.Box
	x, y, bar ruler
	pens      []canvas.Pen
	legend    []legendRow
}

// barBox is the place of a map's colour bar.
func (f frame) barBox() canvas.Box {
	height := max(f.box.Height, shortestBar)
	return canvas.Box{X: f.box.X + f.box.Width + barGap, Y: f.box.Y + (f.box.Height-height)/2, Width: barWidth, Height: height}
}

func (f frame) place(x, y float64) canvas.Point {
	return canvas.Point{X: f.box.X + f.x.share(x)*f.box.Width, Y: f.box.Y + (1-f.y.share(y))*f.box.Height}
}

// view is the projection of a frame whose map is of a sphere. A polar view leaves room within the box for the labels round its rim.
func (f frame) view() view {
	box := f.box
	if f.Map.Projection.polar() {
		const inset = rimLabelRoom - barGap
		box = canvas.Box{X: box.X + inset, Y: box.Y + inset, Width: box.Width - 2*inset, Height: box.Height - 2*inset}
	}
	return newView(f.Map.Projection, box, f.X.Range, f.Y.Range)
}

// rounded reports that the frame has a rim in place of axes.
func (f frame) rounded() bool { return f.Map != nil && f.Map.Projection.Rounded() }

// layout is a figure with everything measured.
type layout struct {
	width, height float64
	middle        float64 // the x halfway across the frames, over which the heading stands
	heading       []string
	frames        []frame
}

// margins are the room round a frame that its labels need.
type margins struct{ left, right, top, bottom float64 }

// arrange gives all panels equal cells, so that their frames line up.
func (s style) arrange(f Figure) layout {
	columns := min(max(f.Columns, 1), len(f.Panels))
	rows := (len(f.Panels) + columns - 1) / columns
	var (
		l             layout
		room          margins
		width, height float64
	)
	for _, panel := range f.Panels {
		next := s.newFrame(panel, len(f.Panels) == 1)
		needs := s.margins(next)
		room = margins{max(room.left, needs.left), max(room.right, needs.right), max(room.top, needs.top), max(room.bottom, needs.bottom)}
		width, height = max(width, next.box.Width, narrowestCell), max(height, next.box.Height)
		l.frames = append(l.frames, next)
	}
	cellWidth, cellHeight := room.left+width+room.right, room.top+height+room.bottom
	l.width = float64(columns) * cellWidth
	l.middle = (room.left + l.width - room.right) / 2
	l.heading = s.wrap(f.Title, headingSize, l.width-2*border)
	top := float64(len(l.heading)) * (headingSize + gap)
	l.height = top + float64(rows)*cellHeight
	for i := range l.frames {
		box := &l.frames[i].box
		box.X = float64(i%columns)*cellWidth + room.left + (width-box.Width)/2
		box.Y = top + float64(i/columns)*cellHeight + room.top + (height-box.Height)/2
	}
	return l
}

func (s style) newFrame(p Panel, alone bool) frame {
	const xSpacing, ySpacing = 48, 34 // between ticks
	size := 1.0
	if alone {
		size = 1.45
	}
	if p.Map != nil && p.Map.Projection.Kind != NoProjection {
		size *= 1.2 // room for a graticule
	}
	f := frame{Panel: p, box: canvas.Box{Width: 250 * size, Height: 155 * size}}
	xPower, yPower := powerOfTen(p.X), powerOfTen(p.Y)
	var xRemark, yRemark string
	if p.Map != nil && !p.Map.FreeAspect {
		aspect := p.X.Range.Length() / p.Y.Range.Length()
		if f.rounded() {
			aspect = map[ProjectionKind]float64{Mollweide: 2, Orthographic: 1}[p.Map.Projection.Kind]
		}
		shown := min(max(aspect, 1.0/longestAspect), longestAspect)
		if shown < aspect {
			xRemark = "   (y is stretched)"
		} else if shown > aspect {
			yRemark = "   (x is stretched)"
		}
		// Long maps keep the area of a square one, until they would outgrow the page.
		long := 190 * size * min(math.Sqrt(max(shown, 1/shown)), 2.2)
		f.box = canvas.Box{Width: long * min(shown, 1), Height: long / max(shown, 1)}
		xPower = powerOfTen(p.X, p.Y)
		yPower = xPower
	}
	if p.Map != nil {
		bar := p.Map.bar()
		f.bar = newRuler(bar, powerOfTen(bar), f.barBox().Height/ySpacing)
	}
	f.x, f.y = newRuler(p.X, xPower, f.box.Width/xSpacing), newRuler(p.Y, yPower, f.box.Height/ySpacing)
	f.x.label, f.y.label = f.x.label+xRemark, f.y.label+yRemark
	f.x.dropCrowdedLabels(f.box.Width, s.widestTick(f.x)+gap)
	f.y.dropCrowdedLabels(f.box.Height, tickSize)
	f.pens = s.pens(p.Curves)
	f.legend = s.legend(f)
	return f
}

// dropCrowdedLabels drops each label that lies within a distance of the last one kept. Length and distance are in points.
func (r *ruler) dropCrowdedLabels(length, distance float64) {
	last := math.Inf(-1)
	for i, t := range r.ticks {
		if (t.share-last)*length < distance {
			r.ticks[i].label = ""
		} else if t.label != "" {
			last = t.share
		}
	}
}

func (s style) margins(f frame) margins {
	m := margins{
		left:   border + lineHeight + gap + s.tickRoom(f.y),
		right:  border + s.widestTick(f.x)/2,
		top:    border + gap + float64(len(f.legend))*lineHeight,
		bottom: border + tickLength + 2*lineHeight,
	}
	if f.rounded() {
		m.left, m.bottom = border+rimLabelRoom, border+gap+lineHeight
	}
	if f.Title != "" {
		m.top += lineHeight
	}
	if f.Map != nil {
		m.right = barGap + barWidth + s.tickRoom(f.bar) + gap + lineHeight + border
		m.top = max(m.top, (shortestBar-f.box.Height)/2+border)
	}
	return m
}

// tickRoom is the width of the ticks of a vertical axis, with their labels.
func (s style) tickRoom(r ruler) float64 { return tickLength + gap/2 + s.widestTick(r) }

func (s style) widestTick(r ruler) float64 {
	widths := []float64{0}
	for _, t := range r.ticks {
		widths = append(widths, s.font.Width(t.label, tickSize))
	}
	return slices.Max(widths)
}
