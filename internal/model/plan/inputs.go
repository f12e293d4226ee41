package plan

import "mrswpar/internal/casefile"

// Scalars lists the case's fields that are not components of a vector. Some may have been left out.
func (p Plan) Scalars() []casefile.Field {
	in, change, f := p.Case.Initial, p.Case.Perturbation, p.Case.Forcing
	fields := []casefile.Field{
		in.H, in.Level, in.HeadY, in.HeadX, in.FluxFunction, in.StreamFunction, change.H, change.StreamFunction, change.FluxFunction,
		p.Case.Physics.Topography, f.Drag, f.Relaxation, f.Viscosity, f.Resistivity, f.Sponge, f.Mass,
	}
	if !f.Relaxation.IsZero() {
		fields = append(fields, f.HTarget)
	}
	for _, tracer := range p.Case.Tracers {
		fields = append(fields, tracer.Initial, tracer.Source, tracer.Decay)
	}
	return fields
}

// Vectors lists the case's other fields, as components along x and along y.
func (p Plan) Vectors() [][2]casefile.Field {
	in, change, f := p.Case.Initial, p.Case.Perturbation, p.Case.Forcing
	return [][2]casefile.Field{
		{in.U, in.V}, {in.HU, in.HV}, {in.A, in.B}, {in.HA, in.HB},
		{change.U, change.V}, {change.HU, change.HV}, {change.HA, change.HB}, {f.ForceX, f.ForceY},
	}
}

// InputFiles lists the data files that the case reads.
func (p Plan) InputFiles() (paths []string) {
	fields := p.Scalars()
	for _, vector := range p.Vectors() {
		fields = append(fields, vector[:]...)
	}
	for _, field := range fields {
		if path, _, _, ok := field.File(); ok {
			paths = append(paths, path)
		}
	}
	return paths
}
