package casefile

import (
	"errors"
	"fmt"
)

func probes(dst *[]Probe) reader {
	return optional(func(l *loader, v *value) error {
		if makeList(v); len(v.items) > maxProbes {
			return v.at.errorf("a case may have at most %d probes: write fields for more points", maxProbes)
		}
		taken := map[string]bool{}
		for _, table := range v.items {
			probe, err := l.probe(table)
			if err != nil {
				return err
			}
			if taken[probe.Name] {
				return table.member("name").fault("probe.name", errors.New("another probe has this name"))
			}
			taken[probe.Name] = true
			*dst = append(*dst, probe)
		}
		return nil
	})
}

func (l *loader) probe(table *value) (Probe, error) {
	if table.kind != kindTable {
		return Probe{}, fmt.Errorf("must be tables with name, %s and %s, each under the heading [[probe]]", l.axis(0), l.axis(1))
	}
	for _, member := range table.items {
		if l.onSphere() && (member.name == "x" || member.name == "y") {
			return Probe{}, member.fault("probe."+member.name, errors.New("on the sphere a probe has lon and lat, in degrees"))
		}
	}
	if err := checkMembers(probeKey, table, "name", l.axis(0), l.axis(1)); err != nil {
		return Probe{}, err
	}
	name := table.member("name")
	if name == nil || !isName(name) {
		return Probe{}, table.at.errorf("probe.name is missing: give each probe a name")
	}
	grid := l.c.Grid
	probe := Probe{Name: name.text, X: grid.CentreX(0)}
	var err error
	switch {
	case grid.Spherical():
		// Longitudes are counted from 0 as often as from -180.
		if probe.X, err = l.coordinate(table, "lon", [2]float64{-180, 360}); probe.X > 180 {
			probe.X -= 360
		}
	case !grid.OneD:
		probe.X, err = l.coordinate(table, "x", grid.X)
	}
	if err != nil {
		return Probe{}, err
	}
	probe.Y, err = l.coordinate(table, l.axis(1), grid.Y)
	return probe, err
}

func (l *loader) coordinate(probe *value, axis string, ends [2]float64) (float64, error) {
	v := probe.member(axis)
	if v == nil {
		return 0, probe.at.errorf("probe.%s is missing from the probe %s", axis, abridge(probe.member("name").String()))
	}
	rules := []rule{func(x float64) error {
		return must(ends[0] <= x && x <= ends[1], "lie in the domain, from "+formatNumber(ends[0])+" to "+formatNumber(ends[1]))
	}}
	if l.onSphere() {
		rules = append(rules, inDegrees(v))
	}
	x, err := l.constant(v, rules...)
	return x, l.locate("probe."+axis, v, err)
}
