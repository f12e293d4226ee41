package casefile

import (
	"slices"
	"strings"
)

// HistoryColumns names the columns of the history, in order. Users' scripts rely on them.
func (c *Case) HistoryColumns() []string {
	before, after := c.builtInColumns()
	return slices.Concat(before, c.History.Integrals, after)
}

// builtInColumns gives the columns that come before the integrals, and those that come after.
func (c *Case) builtInColumns() (before, after []string) {
	before = strings.Fields("step time dt mass energy kinetic magnetic potential min_h div_max div_mean rootless_faces")
	if c.Grid.Spherical() {
		before = append(before, "angular_momentum")
	}
	if c.History.Budget {
		after = strings.Fields("power_forcing power_drag power_viscosity power_resistivity power_scheme")
	}
	return before, after
}

func (l *loader) checkIntegrals() error {
	builtIn := slices.Concat(l.c.builtInColumns())
	for _, name := range l.c.History.Integrals {
		if column := strings.ToLower(name); slices.Contains(builtIn, column) {
			key := derivedTable + "." + name
			if !l.has(key) {
				key = tracersTable + "." + name
			}
			return l.faultf(key, "its integral would hide the history's own column %s: choose another name", column)
		}
	}
	return nil
}
