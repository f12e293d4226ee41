package gridded

import (
	"fmt"
	"math"
	"slices"

	"mrswpar/io/netcdf"
)

// coordinate gives the positions or times along one dimension: a 1-D variable,
// or one line through a variable of more dimensions.
type coordinate struct {
	*variable
	encoding encoding
	// along is the variable's dimension that the line follows, or -1 for a single value.
	along, length int
	// first, second and last are values in the order of the file, NaN where they cannot be read.
	first, second, last float64
	// curved says that the lines of a 2-D coordinate differ from one another. This one then gives
	// only the direction of the axis, and no positions.
	curved bool
}

func newCoordinate(v *variable, along int) *coordinate {
	c := &coordinate{variable: v, along: along, length: 1}
	if along >= 0 {
		c.length = v.shape[along]
	}
	c.encoding, _ = encodingOf(v.Variable)
	// The valid range is ignored, since coordinates often violate the range that their own file states, as
	// longitudes past 180 do.
	c.encoding.validStored, c.encoding.validUnpacked = everything(), everything()
	at := func(i int) float64 {
		value := []float64{0}
		if c.readStored(value, i, make([]int, len(v.shape))) != nil {
			return math.NaN()
		}
		return value[0]
	}
	c.first, c.second, c.last = at(0), at(min(1, c.length-1)), at(c.length-1)
	return c
}

// readStored fills dst in the order of the file, from an index on, along the line through a point.
func (c *coordinate) readStored(dst []float64, first int, through []int) error {
	if _, err := encodingOf(c.Variable); err != nil {
		return err
	}
	start, count := slices.Clone(through), slices.Repeat([]int{1}, len(through))
	if c.along >= 0 {
		start[c.along], count[c.along] = first, len(dst)
	}
	if err := c.Read(start, count, dst); err != nil {
		return err
	}
	c.encoding.decode(dst)
	if i := slices.IndexFunc(dst, func(value float64) bool { return !finite(value) }); i >= 0 {
		return fmt.Errorf("value %d is missing", first+i)
	}
	return nil
}

func (c *coordinate) falling() bool { return c.role != roleTime && c.last < c.first }

// read fills dst from an index on. Positions that fall are counted from their far end, so that they rise.
func (c *coordinate) read(dst []float64, first int) error {
	if c.falling() {
		first = c.length - first - len(dst)
		defer slices.Reverse(dst)
	}
	if err := c.readStored(dst, first, make([]int, len(c.shape))); err != nil {
		return fmt.Errorf("its coordinate %s: %w", c.name, err)
	}
	return nil
}

// pageLength is the number of positions held at once. A 1-D file has one for every cell, too many for each rank to keep.
const pageLength = 1 << 15

// each calls visit with every value, in the order in which read gives them.
func (c *coordinate) each(visit func(i int, value float64) error) error {
	page := make([]float64, min(pageLength, c.length))
	for first := 0; first < c.length; first += pageLength {
		page = page[:min(pageLength, c.length-first)]
		if err := c.read(page, first); err != nil {
			return err
		}
		for i, value := range page {
			if err := visit(first+i, value); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *coordinate) extent() interval { return interval{min(c.first, c.last), max(c.first, c.last)} }

// meanGap is the mean distance between neighbours.
func (c *coordinate) meanGap() float64 { return math.Abs(c.last-c.first) / float64(max(c.length-1, 1)) }

// rounding bounds the error of a value of this size that is stored as float32 or packed. It is 0 for doubles.
func (c *coordinate) rounding(size float64) float64 {
	switch {
	case c.Type() == "float":
		return 1.01 * 0x1p-24 * math.Abs(size)
	case c.Type() != "double" && c.encoding.packed:
		return 0.505 * math.Abs(c.encoding.scale)
	}
	return 0
}

// storageError is the largest error that storage may have put into any of the positions.
func (c *coordinate) storageError() float64 {
	return c.rounding(max(math.Abs(c.first), math.Abs(c.last)))
}

// reaches reports whether the positions come within a cell of both edges of an axis of the run, or pass them.
func (c *coordinate) reaches(run netcdf.Axis) bool {
	return c.extent().low-c.slack() <= run.Low && c.extent().high+c.slack() >= run.High
}

// spans reports whether the positions reach both edges of an axis of the run, and pass neither by more than a cell or two.
func (c *coordinate) spans(run netcdf.Axis) bool {
	beyond := min(2*c.slack(), (run.High-run.Low)/2)
	return c.reaches(run) && c.extent().low >= run.Low-beyond && c.extent().high <= run.High+beyond
}

// slack is a little over the length of a cell.
func (c *coordinate) slack() float64 {
	return 1.01*max(c.meanGap(), math.Abs(c.second-c.first)) + c.storageError()
}

// isIndex reports whether the values are 0, 1, 2, … or 1, 2, 3, …, and so may be cell numbers and not positions.
func (c *coordinate) isIndex() bool {
	return c.length > 1 && (c.first == 0 || c.first == 1) && c.second == c.first+1 && c.last == c.first+float64(c.length-1)
}

// sameAcross reports whether the line is repeated all along another dimension, as on a
// grid whose rows are straight. It tries the middle line and the last.
func (c *coordinate) sameAcross(other int) bool {
	through := make([]int, len(c.shape))
	n := min(c.length, pageLength)
	line, next := make([]float64, n), make([]float64, n)
	if c.readStored(line, 0, through) != nil {
		return false
	}
	near := func(a, b float64) bool { return math.Abs(a-b) <= c.meanGap()/100+2*c.storageError() }
	for _, through[other] = range []int{c.shape[other] / 2, c.shape[other] - 1} {
		if c.readStored(next, 0, through) != nil || !slices.EqualFunc(line, next, near) {
			return false
		}
	}
	return true
}
