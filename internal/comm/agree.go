package comm

import "errors"

// Agree tells all ranks of an error on any of them. It is collective, and returns nil if no rank failed.
// Otherwise the lowest failing rank gets its own error back, and the others get that error's text.
func Agree(c Comm, err error) error {
	lowest := []float64{-float64(c.Size())}
	if err != nil {
		lowest[0] = -float64(c.Rank())
	}
	c.Max(lowest)
	switch root := int(-lowest[0]); root {
	case c.Size():
		return nil
	case c.Rank():
		c.Broadcast([]byte(err.Error()), root)
		return err
	default:
		return errors.New(string(c.Broadcast(nil, root)))
	}
}

// Barrier returns once every rank has called it.
func Barrier(c Comm) {
	c.Max([]float64{0})
}
