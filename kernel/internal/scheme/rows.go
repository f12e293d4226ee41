package scheme

import "unsafe"

const (
	// Width is the most columns in a strip. A block is swept in strips, so that the
	// working rows stay in cache.
	Width = 512
	// Lanes is the number of cells in the widest vector. A pass rounds its count
	// up to whole vectors, and may read one vector more.
	Lanes = 8
	// Margin is the room on either side of a strip. It holds the widest halo, and
	// is a multiple of Lanes so that the strip starts on a cache line.
	Margin = 8
)

// Row is one value for each cell of a strip and its margins. Its length is an odd
// number of cache lines, so that rows do not compete for the same cache sets.
type Row [Width + 2*Margin + Lanes]float64

// Shiftable is a struct that holds nothing but rows.
type Shiftable interface {
	Row | Cells | Along | SideStates | Terms | Points | PointsAlong | FaceAverages | FaceStates | Fluxes | Primitives
}

// Shift returns a view of a struct of rows in which every row starts so many cells further on.
// A pass can then read its neighbours along x as separate rows, just as it reads those along
// y, so one pass serves both directions. The allocation must extend that far past the struct.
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
	// These are the heads on the cell's two faces if E has no slope.
	LowerHead, UpperHead Row
	// Only the global form uses these: the head plus P, and the change of P over the cell.
	E, CoriolisIncrement Row
}

// SideStates holds the state on one side of a row of faces.
type SideStates struct {
	H, Q, T, M, S, Head, U, NormalField Row
	A, FluxA                            Row
	W, Z                                Row
}

// side is the state on one side of a face. Its u is q/h, and its a is the normal field m/h.
type side struct {
	h, q, t, m, s, head, u, a float64
	bigA, fluxA               float64
	w, z                      float64
}

func (r *SideStates) get(s *Scheme, i int) side {
	v := side{h: r.H[i], q: r.Q[i], t: r.T[i], m: r.M[i], s: r.S[i], head: r.Head[i], u: r.U[i], a: r.NormalField[i]}
	if s.TracksA() {
		v.bigA, v.fluxA = r.A[i], r.FluxA[i]
	}
	if s.Topography {
		v.w, v.z = r.W[i], r.Z[i]
	}
	return v
}

func (r *SideStates) set(s *Scheme, i int, v side) {
	r.H[i], r.Q[i], r.M[i], r.Head[i], r.U[i], r.NormalField[i] = v.h, v.q, v.m, v.head, v.u, v.a
	if !s.ReadsWENO() {
		r.T[i], r.S[i] = v.t, v.s
	}
	if s.TracksA() {
		r.A[i], r.FluxA[i] = v.bigA, v.fluxA
	}
	if s.Topography {
		r.W[i], r.Z[i] = v.w, v.z
	}
}

// Reflect sets the states outside n faces on an edge from those inside. sign
// multiplies the normal components: it is −1 at a wall and +1 at an outflow edge.
func (r *SideStates) Reflect(inner *SideStates, n int, sign float64) {
	for i := range n {
		r.H[i], r.T[i], r.S[i], r.Head[i] = inner.H[i], inner.T[i], inner.S[i], inner.Head[i]
		r.A[i], r.W[i], r.Z[i] = inner.A[i], inner.W[i], inner.Z[i]
		r.Q[i], r.M[i], r.FluxA[i] = sign*inner.Q[i], sign*inner.M[i], sign*inner.FluxA[i]
		r.U[i], r.NormalField[i] = sign*inner.U[i], sign*inner.NormalField[i]
	}
}

// OuterState is the fixed state outside a face on an open edge.
type OuterState struct{ side }

// Outer returns the state of face i, to keep as an outer state.
func (r *SideStates) Outer(s *Scheme, i int) OuterState { return OuterState{r.get(s, i)} }

// SetOuter sets face i to the fixed state outside an open edge. A and the term h·s·u_y or
// h·s·v_x of its flux come from the inner state, but A is advected at the outer state's
// velocity.
func (r *SideStates) SetOuter(s *Scheme, i int, f OuterState, inner *SideStates) {
	f.bigA, f.fluxA = inner.A[i], inner.FluxA[i]+float64((f.u-inner.U[i])*inner.A[i])
	r.set(s, i, f.side)
	r.T[i], r.S[i] = f.t, f.s
}
