package casefile

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// An override is one --set.
type override struct {
	key     string   // a declared key, one of the user's own names, or a whole table to remove
	members []string // the path within the key's own table, as in initial.h.time
	value   *value   // nil removes
}

// CheckResumable refuses, by name, any override that a run cannot take once it has started.
func CheckResumable(sets []string) error {
	allowed := []string{"time.end", "time.cfl", "time.dt", "output.every", "output.times", "zonal.every", "checkpoint.every"}
	for _, set := range sets {
		o, err := parseOverride(set)
		if err != nil {
			return err
		}
		if !slices.Contains(allowed, o.key) {
			return &inputError{place{override: true}.of(o.key) + ": a resumed run can change only " +
				strings.Join(allowed, ", ") + "; start a new run to change anything else"}
		}
	}
	return nil
}

func parseOverride(set string) (override, error) {
	at := place{override: true}
	if !utf8.ValidString(set) {
		set = string(fromCodePage([]byte(set)))
	}
	name, text, found := strings.Cut(set, "=")
	if name = strings.TrimSpace(name); !found || name == "" {
		return override{}, &inputError{at.of(set) + ": write table.key=value, as in time.end=10"}
	}
	var path []string
	for _, part := range strings.SplitN(name, ".", 4) {
		path = extend(path, part)
	}
	o := override{key: strings.Join(path[:min(2, len(path))], ".")}
	o.members = path[min(2, len(path)):]
	if text = strings.TrimSpace(text); text != "" {
		o.value = looseValue(text, at)
	}
	switch {
	case slices.Contains(keyNames(), o.key), holdsNames(path[0]) && len(path) == 2, path[0] == tracersTable && len(path) > 2:
	case o.value == nil && slices.Contains(tableNames(), o.key):
	case o.key == tracersTable:
		return o, at.faultf(name, "name the tracer and its key, as in --set tracers.dye.initial=1")
	case path[0] == probeKey:
		return o, &inputError{at.of(name) + `: set the whole list, as in --set 'probe=[{name="centre",x=0,y=0}]'`}
	default:
		return o, unknownKey(strings.Join(path, "."), at)
	}
	return o, nil
}

// looseValue reads a TOML value, and takes anything else as a string.
func looseValue(text string, at place) *value {
	// Outside quotes, # would start a comment and cut a title short.
	if !strings.Contains(text, "#") || strings.ContainsAny(text[:1], `"'[{`) {
		if root, err := parse("v = "+text, at); err == nil && len(root.items) == 1 && root.items[0].kind != kindDate {
			v := root.items[0]
			if v.at = at; v.kind != kindString {
				v.typed = text
			}
			return v
		}
	}
	return &value{kind: kindString, text: text, at: at}
}

func (d document) apply(o override) {
	switch {
	case len(o.members) > 0:
		d.apply(override{key: o.key, value: withMember(d.get(o.key), o.members, o.value)})
	case o.value == nil:
		d.remove(o.key)
	default:
		for _, other := range displacedBy(o.key) {
			d.remove(other)
		}
		d.set(o.key, o.value)
	}
}

// withMember sets the value at a path within a table, or removes it if v is nil. It returns the table,
// which is a new one if there was none.
func withMember(table *value, path []string, v *value) *value {
	if table == nil || table.kind != kindTable {
		table = &value{kind: kindTable, at: place{override: true}}
	}
	if len(path) > 1 {
		v = withMember(table.member(path[0]), path[1:], v)
	}
	if table.remove(path[0]); v != nil {
		table.put(path[0], v)
	}
	return table
}
