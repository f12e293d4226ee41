package figure

import "mrswpar/internal/plot/canvas"

func inside(box canvas.Box, p canvas.Point) bool {
	return p.X >= box.X && p.X <= box.X+box.Width && p.Y >= box.Y && p.Y <= box.Y+box.Height
}

// clip returns the pieces of a line that lie in a box. A point that is not finite breaks the line.
func clip(box canvas.Box, line []canvas.Point) [][]canvas.Point {
	const slack = 0.01 // keeps a curve that runs along the frame
	var pieces [][]canvas.Point
	joined := false
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		across := within(a.X, b.X, box.X-slack, box.X+box.Width+slack)
		down := within(a.Y, b.Y, box.Y-slack, box.Y+box.Height+slack)
		enter, leave := max(0, across.Low, down.Low), min(1, across.High, down.High)
		if !finite(a.X+a.Y+b.X+b.Y) || enter > leave {
			joined = false
			continue
		}
		if !joined {
			pieces = append(pieces, []canvas.Point{between(a, b, enter)})
		}
		pieces[len(pieces)-1] = append(pieces[len(pieces)-1], between(a, b, leave))
		joined = leave == 1
	}
	return pieces
}

// within returns the range of w for which a + w·(b − a) lies between low and high.
func within(a, b, low, high float64) Range {
	switch {
	case a != b:
		return Empty().With((low-a)/(b-a), (high-a)/(b-a))
	case low <= a && a <= high:
		return Range{0, 1}
	}
	return Empty()
}

func between(a, b canvas.Point, weight float64) canvas.Point {
	return canvas.Point{X: Blend(a.X, b.X, weight), Y: Blend(a.Y, b.Y, weight)}
}
