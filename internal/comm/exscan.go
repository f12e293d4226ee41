package comm

import "slices"

// The tags above those that Message allows.
const (
	scanTag = 32766 + iota
	greetingTag
)

// scanner is Exscan for both engines, with the memory that it keeps between calls.
// MPI_Exscan is not used, since Open MPI's passes the sum along the ranks one at a time.
type scanner struct {
	sums     []float64
	messages [2]Message
}

// exscan doubles in each round the number of lower ranks that a sum covers, so
// it takes log₂ of the ranks in rounds.
func (s *scanner) exscan(c Comm, values []float64) {
	n := len(values)
	s.sums = slices.Grow(s.sums[:0], 2*n)
	inclusive, theirs := s.sums[:n], s.sums[n:2*n]
	copy(inclusive, values)
	clear(values)
	for step := 1; step < c.Size(); step *= 2 {
		sends, receives := s.messages[:0:1], s.messages[1:1]
		if c.Rank()+step < c.Size() {
			sends = append(sends, Message{c.Rank() + step, scanTag, inclusive})
		}
		if c.Rank() >= step {
			receives = append(receives, Message{c.Rank() - step, scanTag, theirs})
		}
		c.Exchange(sends, receives)
		if len(receives) > 0 {
			for i, value := range theirs {
				values[i] += value
				inclusive[i] += value
			}
		}
	}
}
