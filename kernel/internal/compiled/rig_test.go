package compiled

import (
	"fmt"
	"iter"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/scheme"
)

// pass is an entry of the generated list.
type pass struct {
	of         reflect.Type
	switches   []string
	vectorOnly bool
	// compiled is the generated function, and formula runs At as it is written.
	compiled, formula func(p unsafe.Pointer, s *scheme.Scheme, n int)
}

func describe[P any, Pointer interface {
	*P
	At(*scheme.Scheme, int)
}](run func(Pointer, *scheme.Scheme, int), switches string, vectorOnly bool) pass {
	return pass{
		of: reflect.TypeFor[P](), switches: strings.Fields(switches), vectorOnly: vectorOnly,
		compiled: func(p unsafe.Pointer, s *scheme.Scheme, n int) { run((*P)(p), s, n) },
		formula: func(p unsafe.Pointer, s *scheme.Scheme, n int) {
			fresh := *(*P)(p) // since At changes the values that it carries from cell to cell
			for i := range n {
				Pointer(&fresh).At(s, i)
			}
		},
	}
}

const (
	rowLength = len(scheme.Row{})
	// window is the part of each row that is filled and compared: a guard
	// before the row, the cells that a test uses, and a guard after them.
	guard  = scheme.Lanes
	window = guard + 7*scheme.Lanes
)

// rig is a pass with rows of its own behind every pointer.
type rig struct {
	pass
	value    reflect.Value // points at the pass
	scheme   scheme.Scheme
	windows  [][]float64
	names    []string // of the windows
	initial  []float64
	switches map[string]reflect.Value // all the bools, by their Go expressions
	numbers  []reflect.Value
}

// rigs yields every pass under every possible setting of the switches that it
// looks at, filled in turn by each way to draw numbers. The other switches are random.
func rigs(draws ...func(*rand.Rand) float64) iter.Seq[*rig] {
	return func(yield func(*rig) bool) {
		for _, p := range passes() {
			r, random := newRig(p), rand.New(rand.NewPCG(1, 2))
			for setting := range 1 << len(p.switches) {
				for _, draw := range draws {
					r.fill(random, draw, setting)
					if r.possible() && !yield(r) {
						return
					}
				}
			}
		}
	}
}

func newRig(p pass) *rig {
	r := &rig{pass: p, value: reflect.New(p.of), switches: map[string]reflect.Value{}}
	r.explore("p", r.value.Elem())
	r.explore("s", reflect.ValueOf(&r.scheme).Elem())
	return r
}

// explore notes the numbers and switches in v, and gives its pointers rows.
func (r *rig) explore(name string, v reflect.Value) {
	switch kind := v.Kind(); {
	case !v.CanSet():
	case kind == reflect.Bool:
		r.switches[name] = v
	case kind == reflect.Float64:
		r.numbers = append(r.numbers, v)
	case kind == reflect.Struct:
		for k := range v.NumField() {
			r.explore(name+"."+v.Type().Field(k).Name, v.Field(k))
		}
	case kind == reflect.Array:
		for k := range v.Len() {
			r.explore(fmt.Sprintf("%s[%d]", name, k), v.Index(k))
		}
	case kind == reflect.Pointer:
		length := int(v.Type().Elem().Size() / 8)
		memory := make([]float64, guard+length+window)
		v.Set(reflect.NewAt(v.Type().Elem(), unsafe.Pointer(&memory[guard])))
		for start := 0; start < length; start += rowLength {
			r.windows = append(r.windows, memory[start:][:window])
			r.names = append(r.names, fmt.Sprintf("row %d of %s", start/rowLength, name))
		}
	}
}

func (r *rig) fill(random *rand.Rand, draw func(*rand.Rand) float64, setting int) {
	for _, name := range slices.Sorted(maps.Keys(r.switches)) {
		r.switches[name].SetBool(random.IntN(2) == 0)
	}
	for k, name := range r.pass.switches {
		r.switches[name].SetBool(setting>>k&1 == 1)
	}
	for _, number := range r.numbers {
		number.SetFloat(positive(random))
	}
	r.scheme = r.scheme.With(positive(random), 1+random.Float64())
	r.initial = r.initial[:0]
	for range window * len(r.windows) {
		r.initial = append(r.initial, draw(random))
	}
}

func (r *rig) possible() bool {
	p, restricted := r.value.Interface().(interface{ Possible(*scheme.Scheme) bool })
	return !restricted || p.Possible(&r.scheme)
}

// run applies the pass to the initial rows, and returns all their windows.
func (r *rig) run(kernel isa.Kernel, n int) []float64 {
	return r.after(kernel, func() { r.compiled(r.value.UnsafePointer(), &r.scheme, n) })
}

// asWritten is run for the pass's own At method.
func (r *rig) asWritten(n int) []float64 {
	return r.after(isa.Scalar, func() { r.formula(r.value.UnsafePointer(), &r.scheme, n) })
}

// after is run for any work on the rows.
func (r *rig) after(kernel isa.Kernel, work func()) []float64 {
	for k, w := range r.windows {
		copy(w, r.initial[k*window:])
	}
	r.scheme.Kernel = kernel
	defer FlushSubnormals(&r.scheme).Restore()
	work()
	return slices.Concat(r.windows...)
}

// locate names an entry of what run returns.
func (r *rig) locate(k int) string {
	return fmt.Sprintf("cell %d of %s", k%window-guard, r.names[k/window])
}

func (r *rig) String() string {
	on := slices.DeleteFunc(slices.Clone(r.pass.switches), func(name string) bool { return !r.switches[name].Bool() })
	return fmt.Sprint(r.of.Name(), " with ", on)
}
