package casefile

// A Quantity is a field that a run can write or average.
type Quantity struct {
	Name     string
	LongName string
	Signed   bool // zero is special, so a colour map should be centred on it
}

// Quantities lists all that output.fields and average.fields can name.
func Quantities() []Quantity {
	return []Quantity{
		{"h", "depth", false},
		{"hu", "zonal momentum", true},
		{"hv", "meridional momentum", true},
		{"ha", "zonal magnetic flux", true},
		{"hb", "meridional magnetic flux", true},
		{"u", "zonal velocity", true},
		{"v", "meridional velocity", true},
		{"a", "zonal magnetic field", true},
		{"b", "meridional magnetic field", true},
		{"topography", "height of the bottom", false},
		{"level", "height of the surface", false},
		{"speed", "speed", false},
		{"field_strength", "magnetic field strength", false},
		{"vorticity", "relative vorticity", true},
		{"divergence", "velocity divergence", true},
		{"potential_vorticity", "potential vorticity", false},
		{"current", "electric current", true},
		{"div_hb", "divergence of the magnetic flux", true},
		{"dh", "departure of the depth", true},
		{"du", "departure of the zonal velocity", true},
		{"dv", "departure of the meridional velocity", true},
		{"da", "departure of the zonal magnetic field", true},
		{"db", "departure of the meridional magnetic field", true},
		{"pressure_y", "meridional gradient of fluid and magnetic pressure", true},
		{"coriolis_y", "meridional Coriolis acceleration", true},
		{"Px", "Coriolis potential along x", true},
		{"Py", "Coriolis potential along y", true},
		{"Rx2", "source of hu integrated along x", true},
		{"Rx3", "source of hv integrated along x", true},
		{"Rx4", "source of ha integrated along x", true},
		{"Rx5", "source of hb integrated along x", true},
		{"Ry2", "source of hu integrated along y", true},
		{"Ry3", "source of hv integrated along y", true},
		{"Ry4", "source of ha integrated along y", true},
		{"Ry5", "source of hb integrated along y", true},
	}
}
