package main

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
)

// specialiser finds the routines of one pass: one for each setting of the
// switches that gives different code.
type specialiser struct {
	*source
	pass     pass
	routines []specialised
	looked   map[string]bool // the switches that the pass looks at
}

type specialised struct {
	name, scalar string
	switches     map[string]bool
}

func deciding(switches map[string]bool, name undecided, on bool) map[string]bool {
	decided := maps.Clone(switches)
	decided[string(name)] = on
	return decided
}

// possible reports whether the pass allows any setting of the switches still undecided.
func (s *specialiser) possible(switches map[string]bool) bool {
	if s.pass.possible == nil {
		return true
	}
	result, missing := newTracer(s.source, switches).method(s.pass.possible)
	if missing != "" {
		s.looked[string(missing)] = true
		return s.possible(deciding(switches, missing, false)) || s.possible(deciding(switches, missing, true))
	}
	allowed, ok := result.(boolean)
	if !ok {
		panic(s.refuse(s.pass.possible, "Possible can only depend on switches"))
	}
	return bool(allowed)
}

// dispatch returns the Go that calls the right routine, or nothing if the setting is not possible.
func (s *specialiser) dispatch(switches map[string]bool) string {
	if !s.possible(switches) {
		return ""
	}
	body, missing := tracePass(s.source, s.pass, switches)
	if missing == "" {
		return "run" + s.routineFor(body, switches) + "(p, s, n)"
	}
	s.looked[string(missing)] = true
	off, on := s.dispatch(deciding(switches, missing, false)), s.dispatch(deciding(switches, missing, true))
	switch {
	case on == off || off == "":
		return on
	case on == "":
		return off
	}
	return fmt.Sprintf("if %s {\n%s\n} else {\n%s\n}", missing, on, off)
}

// routineFor names the routine for a graph, which is new unless another setting gave the same code.
func (s *specialiser) routineFor(body *block, switches map[string]bool) string {
	scalar := flattenPass(body)
	if k := slices.IndexFunc(s.routines, func(r specialised) bool { return r.scalar == scalar }); k >= 0 {
		return s.routines[k].name
	}
	name := s.pass.name
	for _, setting := range slices.Sorted(maps.Keys(switches)) {
		if switches[setting] {
			name += "_" + regexp.MustCompile(`^s\.|\W`).ReplaceAllString(setting, "")
		}
	}
	s.routines = append(s.routines, specialised{name, scalar, switches})
	return name
}
