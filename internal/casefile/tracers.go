package casefile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mrswpar/internal/formula"
	"mrswpar/internal/variant"
)

const maxTracers = 1000

// A Tracer is a concentration that the flow carries. Only its Source may depend on time.
type Tracer struct {
	Name                   string
	Initial, Source, Decay Field
	Diffusivity            float64
}

// FindTracer returns the index of the tracer with exactly that name.
func (c *Case) FindTracer(name string) (int, bool) {
	k := slices.IndexFunc(c.Tracers, func(t Tracer) bool { return t.Name == name })
	return k, k >= 0
}

// tracerKeys declares the keys of one [tracers.NAME], and binds them to t.
func tracerKeys(t *Tracer) []key {
	table := tracersTable + "." + t.Name + "."
	return []key{
		{table + "initial", "the concentration c at the start", "", field(&t.Initial)},
		{table + "diffusivity", "the diffusivity κ", "", number(&t.Diffusivity, notNegative)},
		{table + "source", "the rate S at which c grows", "", timedField(&t.Source)},
		{table + "decay", "the rate λ at which c decays", "", field(&t.Decay, notNegative)},
	}
}

func tracerMembers() []string {
	var members []string
	for _, k := range tracerKeys(new(Tracer)) {
		members = append(members, k.name[strings.LastIndex(k.name, ".")+1:])
	}
	return members
}

// declareTracers adds the keys of each tracer to those that the loader reads.
func (l *loader) declareTracers() error {
	tables := l.table(tracersTable).items
	if len(tables) == 0 {
		return nil
	}
	if len(tables) > maxTracers {
		return tables[maxTracers].at.errorf("a case may have at most %d tracers", maxTracers)
	}
	l.c.Tracers = make([]Tracer, len(tables))
	for k, table := range tables {
		name := tracersTable + "." + table.name
		if table.kind != kindTable {
			return table.fault(name, errors.New(`each tracer is a table with a name of its own, as in [tracers.dye] followed by initial = "..."`))
		}
		if err := formula.CheckName(table.name); err != nil {
			return table.at.faultf(name, "%v", err)
		}
		if err := checkMembers(name, table, tracerMembers()...); err != nil {
			return err
		}
		l.c.Tracers[k].Name = table.name
		l.keys = append(l.keys, tracerKeys(&l.c.Tracers[k])...)
	}
	return nil
}

func (l *loader) checkTracers() error {
	for _, t := range l.c.Tracers {
		name := tracersTable + "." + t.Name
		switch at := l.get(name).at; {
		case l.c.Scheme.Variant != variant.Fine && l.get("scheme.variant").at.override:
			return l.faultf("scheme.variant", `the tracer %s needs "fine": set that, or remove the tracers with --set tracers=`, t.Name)
		case l.c.Scheme.Variant != variant.Fine:
			return at.faultf(name, `a tracer needs scheme.variant = "fine", but this case runs %q`, l.c.Scheme.Variant)
		case !t.Initial.given && !t.Source.given:
			return at.faultf(name, "this tracer would be 0 for ever: give it an initial or a source%s", l.otherTracers(t.Name))
		}
	}
	return nil
}

// otherTracers helps with an override that misspells a tracer's name, and so makes a new tracer.
func (l *loader) otherTracers(name string) string {
	for _, t := range l.c.Tracers {
		if _, near := formula.Nearest(name, []string{t.Name}); near && t.Name != name {
			return fmt.Sprintf("; or did you mean %s.%s?", tracersTable, t.Name)
		}
	}
	return ""
}
