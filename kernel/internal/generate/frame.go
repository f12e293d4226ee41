package main

import (
	"fmt"
	"slices"
	"strings"
)

// listing is a stretch of assembly.
type listing struct {
	strings.Builder
	temporary *field // the pointer to a row that the temporary register holds
}

func (l *listing) add(format string, args ...any) { fmt.Fprintf(l, "\t"+format+"\n", args...) }

func (l *listing) label(name string) {
	fmt.Fprintf(l, "%s:\n", name)
	l.temporary = nil
}

// pointAt notes that the temporary register is to hold a pointer, and reports whether it must be loaded.
func (l *listing) pointAt(pointer field) bool {
	changed := l.temporary == nil || *l.temporary != pointer
	l.temporary = &pointer
	return changed
}

// pool holds the constants of one file of assembly.
type pool struct {
	lanes     int // the copies of each constant
	constants []uint64
}

func newPool(t *target) *pool {
	if t.broadcasts {
		return &pool{lanes: 1}
	}
	return &pool{lanes: t.lanes}
}

func (p *pool) address(bits uint64) address {
	if !slices.Contains(p.constants, bits) {
		p.constants = append(p.constants, bits)
	}
	return address{area: constants, offset: cellBytes * p.lanes * slices.Index(p.constants, bits)}
}

// String defines the constants.
func (p *pool) String() string {
	var data strings.Builder
	size := p.lanes * len(p.constants)
	for k := range size {
		fmt.Fprintf(&data, "DATA k<>+%d(SB)/8, $%#016x\n", cellBytes*k, p.constants[k/p.lanes])
	}
	if size > 0 {
		fmt.Fprintf(&data, "GLOBL k<>(SB), RODATA|NOPTR, $%d\n", cellBytes*size)
	}
	return data.String()
}

// routine is the assembly for a shared function, or for a pass under one setting of the switches.
type routine struct {
	*target
	emitter
	pool          *pool
	slots, labels int
	freeSlots     []int
	sidePaths     []*listing
}

func newRoutine(t *target, constants *pool, slots int) *routine {
	r := &routine{target: t, pool: constants, slots: slots}
	r.emitter = t.newEmitter(r)
	return r
}

func (r *routine) newSlot() int {
	if last := len(r.freeSlots) - 1; last >= 0 {
		index := r.freeSlots[last]
		r.freeSlots = r.freeSlots[:last]
		return index
	}
	r.slots++
	return r.slots - 1
}

func (r *routine) newLabel() string {
	r.labels++
	return fmt.Sprintf("l%d", r.labels)
}

func (r *routine) newSidePath(label string) *listing {
	path := &listing{}
	path.label(label)
	r.sidePaths = append(r.sidePaths, path)
	return path
}

// finish ends the main path, and returns it with the side paths after it.
func (r *routine) finish(out *listing) string {
	out.add("RET")
	for _, path := range r.sidePaths {
		out.WriteString(path.String())
	}
	return out.String()
}
