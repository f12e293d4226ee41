// Package boundary names the kinds of boundary condition. Code that depends on
// the kind uses a switch, and the linter checks that it names every kind.
package boundary

import "fmt"

// Kind is what lies past one edge of the domain or of a block.
type Kind int

// The kinds. Package kernel exports their values, so a new one goes last.
const (
	Joined  Kind = iota // the other side of a periodic domain, or another block
	Outflow             // the state just inside is repeated outside
	Wall                // nothing crosses it
	Open                // waves leave, and the background state flows in
	Pole                // the sphere goes on at the opposite longitude
)

// Kinds lists every kind.
func Kinds() []Kind { return []Kind{Joined, Outflow, Wall, Open, Pole} }

// String returns the word that case files and messages use.
func (k Kind) String() string {
	switch k {
	case Joined:
		return "periodic"
	case Outflow:
		return "outflow"
	case Wall:
		return "wall"
	case Open:
		return "open"
	case Pole:
		return "pole"
	}
	return fmt.Sprintf("Edge(%d)", int(k))
}

// Ends reports that the fluid ends at this edge, so that the ghost cells past it
// follow a rule and are not copies of real cells.
func (k Kind) Ends() bool {
	switch k {
	case Joined, Pole:
		return false
	case Outflow, Wall, Open:
		return true
	}
	panic(k.unknown())
}

// Permeable reports that fluid can leave the domain through this edge.
func (k Kind) Permeable() bool {
	switch k {
	case Outflow, Open:
		return true
	case Joined, Wall, Pole:
		return false
	}
	panic(k.unknown())
}

func (k Kind) unknown() error { return fmt.Errorf("boundary: there is no kind of edge %d", int(k)) }
