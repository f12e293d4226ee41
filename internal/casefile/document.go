package casefile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mrswpar/internal/formula"
)

// A document is the parsed text of a case. Its values are found by dotted keys, such as "grid.nx".
type document struct{ root *value }

// get returns the value of a key, or nil if it was left out.
func (d document) get(name string) *value {
	table, own := split(name)
	if tracer, member, nested := strings.Cut(own, "."); nested && table == tracersTable {
		if v := d.table(table).member(tracer); v != nil {
			return v.member(member)
		}
	}
	return d.table(table).member(own)
}

func (d document) has(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return d.get(name) != nil })
}

// table returns the named table, or an empty one outside the document if it was left out.
func (d document) table(name string) *value {
	if name == "" {
		return d.root
	}
	if table := d.root.member(name); table != nil {
		return table
	}
	return &value{kind: kindTable, at: d.root.at}
}

func (d document) set(name string, v *value) {
	tableName, own := split(name)
	table := d.table(tableName)
	table.put(own, v)
	if tableName != "" {
		d.root.put(tableName, table)
	}
}

func (d document) remove(name string) {
	table, own := split(name)
	d.table(table).remove(own)
}

// faultf reports what is wrong with a key that was given.
func (d document) faultf(name, format string, args ...any) error {
	return d.get(name).fault(name, fmt.Errorf(format, args...))
}

// checkKeys refuses the first key that keys.go does not declare.
func (d document) checkKeys() error {
	names, tables := keyNames(), tableNames()
	for _, top := range d.root.items {
		switch {
		case slices.Contains(names, top.name) && !strings.Contains(top.name, "."):
		case !slices.Contains(tables, top.name):
			if top.kind == kindTable || len(top.items) > 0 && top.items[0].kind == kindTable {
				return unknownTable(top.name, top.at)
			}
			return unknownKey(top.name, top.at)
		case top.kind != kindTable:
			heading := top.name
			if heading == tracersTable {
				heading += ".NAME"
			}
			return top.fault(top.name, errors.New("must be a table, under the heading ["+heading+"]"))
		case !holdsNames(top.name):
			for _, member := range top.items {
				if name := top.name + "." + member.name; !slices.Contains(names, name) {
					return unknownKey(name, member.at)
				}
			}
		}
	}
	return nil
}

func unknownTable(name string, at place) error {
	tables := append(tableNames(), probeKey)
	if near, ok := formula.Nearest(name, tables); ok {
		return at.errorf("unknown table %s: did you mean %s?", abridge(name), near)
	}
	return at.errorf("unknown table %s: there are %s", abridge(name), strings.Join(tables, ", "))
}

func unknownKey(name string, at place) error {
	return at.errorf("unknown key %s: %s", abridge(name), adviseOnKey(name))
}

// adviseOnKey looks for the key in another table, then for a misspelling in its own, then anywhere.
func adviseOnKey(name string) string {
	table, own := split(name)
	var elsewhere, siblings []string
	for _, known := range keyNames() {
		knownTable, knownOwn := split(known)
		if knownOwn == own {
			elsewhere = append(elsewhere, known)
		}
		if knownTable == table {
			siblings = append(siblings, knownOwn)
		}
	}
	switch {
	case slices.Contains(elsewhere, "title"):
		return "title goes above the first table"
	case name == "grid.lon":
		return "longitude always goes right round the sphere, and grid.nx counts its cells"
	case name == "perturbation.a" || name == "perturbation.b": // initial.a would be a different experiment
		return "the field is perturbed through its flux, so give perturbation.h" + own + " or perturbation.flux_function"
	case name == "perturbation.level":
		return "did you mean perturbation.h?"
	case len(elsewhere) > 0:
		return "did you mean " + strings.Join(elsewhere, " or ") + "?"
	}
	if len(siblings) > 0 && table != "" {
		if near, ok := formula.Nearest(own, siblings); ok {
			return "did you mean " + table + "." + near + "?"
		}
		return "[" + table + "] has " + strings.Join(siblings, ", ")
	}
	if near, ok := formula.Nearest(name, keyNames()); ok {
		return "did you mean " + near + "?"
	}
	return "keys belong to the tables " + strings.Join(tableNames(), ", ")
}
