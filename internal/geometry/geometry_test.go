package geometry

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func globe(ny int) Grid {
	return Grid{X: [2]float64{-180, 180}, Y: [2]float64{-90, 90}, NX: 2 * ny, NY: ny, Radius: 3}
}

func TestTheAreaOfTheGlobeConvergesAtFourthOrder(t *testing.T) {
	miss := func(g Grid) float64 {
		area := 0.0
		for j := range g.NY {
			area += float64(g.NX) * g.Area(j)
		}
		return math.Abs(area/(4*math.Pi*g.Radius*g.Radius) - 1)
	}
	assert.InDelta(t, 4, math.Log2(miss(globe(16))/miss(globe(32))), 0.1)
}

func TestCirclesShrinkToNothingAtAPoleAndTurnOverPastIt(t *testing.T) {
	g := globe(18)
	assert.Zero(t, g.Faces(0).Scale)
	assert.Zero(t, g.Faces(18).Scale)
	assert.InDelta(t, -g.Centres(17).Scale, g.Centres(18).Scale, 1e-15)
	assert.True(t, g.Filtered(g.Centres(15)), "65°")
	assert.False(t, g.Filtered(g.Centres(14)), "55°")
}

func TestEveryRowOfThePlaneIsAlike(t *testing.T) {
	g := Grid{X: [2]float64{0, 2}, Y: [2]float64{-90, 90}, NX: 4, NY: 60}
	for j := range g.NY {
		assert.Equal(t, 1.5, g.Area(j))
		assert.False(t, g.Filtered(g.Centres(j)))
	}
}
