package casefile

import (
	"fmt"
	"slices"
	"strings"

	"mrswpar/internal/formula"
)

// Derived is an output field of the user's own. The inputs of its formula are built-in fields and tracers.
type Derived struct {
	Name    string
	Formula formula.Formula
	text    string
}

// FindDerived returns the derived field with exactly that name.
func (c *Case) FindDerived(name string) (Derived, bool) {
	if at := slices.IndexFunc(c.Derived, func(d Derived) bool { return d.Name == name }); at >= 0 {
		return c.Derived[at], true
	}
	return Derived{}, false
}

// declareFields checks the names of the tracers and the derived fields, and adds them to the scope.
func (l *loader) declareFields() error {
	taken := l.takenNames()
	for _, v := range l.table(tracersTable).items {
		err := taken.claim(v.name, "the tracer")
		if err == nil {
			err = l.scope.CheckFieldName(v.name)
		}
		if err == nil && slices.Contains([]string{"step", "probe"}, strings.ToLower(v.name)) {
			err = fmt.Errorf("this would hide the column %s of probes.csv: choose another name", strings.ToLower(v.name))
		}
		if err != nil {
			return v.at.faultf(tracersTable+"."+v.name, "%v", err)
		}
	}
	// Case files written for the first release may use force_x and force_y as names of their own. So that they keep
	// working, such a name replaces the built-in output field, whereas any other clash is an error.
	inputs := namesOf(l.c.Quantities())
	for _, name := range forceNames() {
		delete(taken, name)
		if l.has(defineTable+"."+name, derivedTable+"."+name) {
			inputs = slices.DeleteFunc(inputs, func(input string) bool { return input == name })
		}
	}
	l.scope.Offer(inputs)
	for _, v := range l.table(derivedTable).items {
		err := mustBeFormula(v)
		if err == nil {
			err = taken.claim(v.name, "the derived field")
		}
		if err == nil {
			err = l.scope.Derive(v.name, v.text)
		}
		if err != nil {
			return v.fault(derivedTable+"."+v.name, err)
		}
	}
	return nil
}

// fieldNames says what each name, in lower case, already stands for. Lists of fields ignore letter case, so
// names must differ by more than that.
type fieldNames map[string]string

func (l *loader) takenNames() fieldNames {
	taken := fieldNames{}
	for _, name := range namesOf(Quantities()) {
		taken[strings.ToLower(name)] = "the output field " + name
	}
	inFiles := []string{"time", "time_bnds", "nv"}
	if l.onSphere() {
		inFiles = append(inFiles, "lon", "lat", "lon_bnds", "lat_bnds", "cell_area")
	}
	for _, name := range inFiles {
		taken[name] = "the name " + name + ", which the output files use"
	}
	return taken
}

func (taken fieldNames) claim(name, kind string) error {
	const longestName = 128 // bytes; NetCDF allows 256
	lower := strings.ToLower(name)
	if hidden := taken[lower]; hidden != "" {
		return fmt.Errorf("this would hide %s: choose another name", hidden)
	}
	if len(name) > longestName {
		return fmt.Errorf("the name is longer than %d bytes: shorten it", longestName)
	}
	taken[lower] = kind + " " + name + ", since lists of fields ignore letter case"
	return nil
}

func (l *loader) readDerived() error {
	for _, v := range l.table(derivedTable).items {
		f, err := l.scope.Named(v.name)
		for _, input := range f.Inputs() {
			if err == nil {
				err = l.c.checkAvailable(input)
			}
		}
		if err != nil {
			return l.locate(derivedTable+"."+v.name, v, err)
		}
		l.c.Derived = append(l.c.Derived, Derived{v.name, f, strings.Join(strings.Fields(v.text), " ")})
	}
	return nil
}
