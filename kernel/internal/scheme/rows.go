package scheme

import "unsafe"

const (
	// Width is the most cells that a strip has along a row. It keeps a sweep's
	// rows in cache.
	Width = 512
	// Lanes is the number of cells in the widest vector. A pass rounds its count
	// up to whole vectors, and may read one vector more.
	Lanes = 8
	// Margin is the room on either side of a strip. It holds the widest halo, and
	// is a multiple of Lanes so that the strip starts on a cache line.
	Margin = 8
)

// Row is one value for each cell of a strip and its margins. One more vector
// makes it an odd number of cache lines, so that rows spread over all cache sets.
type Row [Width + 2*Margin + Lanes]float64

// Shiftable is a struct that holds nothing but rows.
type Shiftable interface {
	Row | Cells | Along | Sides | Terms | Points | FaceAverages | FaceStates | Fluxes
}

// Shift views a struct of rows from so many cells further on. The next cell
// along x then looks like the next row along y, and one pass serves both.
// The caller's allocation must have room for the overhang.
func Shift[Rows Shiftable](rows *Rows, cells int) *Rows {
	return (*Rows)(unsafe.Add(unsafe.Pointer(rows), 8*cells))
}

// The fields of the state.
const (
	H = iota
	HU
	HV
	HA
	HB
	A
)

// State points at one row of every field.
type State [A + 1]*Row

// Cells holds the cell values that both directions reconstruct.
type Cells struct {
	W, Z, A Row // W is the level h + Z, or h in the unbalanced scheme
	X, Y    Along
}

// Along holds the equilibrium variables of one direction.
type Along struct {
	Q, T, M, S Row
	// Low and Up are the heads on the cell's two faces if E has no slope.
	Low, Up Row
	// Only the global form uses E, the head plus P, and CoriolisIncrement, the change of P over the cell.
	E, CoriolisIncrement Row
}

// Sides holds the state on one side of a row of faces.
type Sides struct {
	H, Q, T, M, S, Head, U, Alfven Row
	A, FluxA                       Row
	W, Z                           Row
}

// side is one cell's entry in Sides. Its a is the normal field m/h.
type side struct {
	h, q, t, m, s, head, u, a float64
	bigA, fluxA               float64
	w, z                      float64
}

func (r *Sides) get(s *Scheme, i int) side {
	v := side{h: r.H[i], q: r.Q[i], t: r.T[i], m: r.M[i], s: r.S[i], head: r.Head[i], u: r.U[i], a: r.Alfven[i]}
	if s.TracksA() {
		v.bigA, v.fluxA = r.A[i], r.FluxA[i]
	}
	if s.Topography {
		v.w, v.z = r.W[i], r.Z[i]
	}
	return v
}

func (r *Sides) set(s *Scheme, i int, v side) {
	r.H[i], r.Q[i], r.M[i], r.Head[i], r.U[i], r.Alfven[i] = v.h, v.q, v.m, v.head, v.u, v.a
	if !s.WENO {
		r.T[i], r.S[i] = v.t, v.s
	}
	if s.TracksA() {
		r.A[i], r.FluxA[i] = v.bigA, v.fluxA
	}
	if s.Topography {
		r.W[i], r.Z[i] = v.w, v.z
	}
}

// Reflect makes the first n sides the outer states of a boundary. The sign is
// −1 at a wall and +1 at an outflow edge.
func (r *Sides) Reflect(inner *Sides, n int, sign float64) {
	for i := range n {
		r.H[i], r.T[i], r.S[i], r.Head[i] = inner.H[i], inner.T[i], inner.S[i], inner.Head[i]
		r.A[i], r.W[i], r.Z[i] = inner.A[i], inner.W[i], inner.Z[i]
		r.Q[i], r.M[i], r.FluxA[i] = sign*inner.Q[i], sign*inner.M[i], sign*inner.FluxA[i]
		r.U[i], r.Alfven[i] = sign*inner.U[i], sign*inner.Alfven[i]
	}
}

// Frozen is the outer state of a face on an open edge.
type Frozen struct{ side }

// Freeze takes the state of side i.
func (r *Sides) Freeze(s *Scheme, i int) Frozen { return Frozen{r.get(s, i)} }

// Thaw gives side i a frozen state. A follows the inner side, and so does the
// term h·s·u_y or h·s·v_x of its flux; only the speed that carries A is frozen.
func (r *Sides) Thaw(s *Scheme, i int, f Frozen, inner *Sides) {
	f.bigA, f.fluxA = inner.A[i], inner.FluxA[i]+(f.u-inner.U[i])*inner.A[i]
	r.set(s, i, f.side)
	r.T[i], r.S[i] = f.t, f.s
}
