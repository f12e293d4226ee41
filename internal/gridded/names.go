package gridded

import (
	"slices"
	"strings"
)

// role is what a dimension stands for.
type role string

const (
	roleUnknown role = ""
	roleX       role = "x"
	roleY       role = "y"
	roleTime    role = "time"
	// roleOther is known to be none of those: a height, an ensemble or a count of steps.
	roleOther role = "other"
)

func (r role) spatial() bool { return r == roleX || r == roleY }

// among reports whether a word is in a list that is separated by spaces.
func among(word, list string) bool { return slices.Contains(strings.Fields(list), word) }

// words splits a name into its runs of letters, in lower case. Dedalus ends its names with a hash,
// Oceananigans writes longitude and latitude in Greek, and Athena's x1, x2 and x3 are x, y and z.
func words(name string) []string {
	name, _, _ = strings.Cut(strings.ToLower(name), "_hash_")
	name = strings.ReplaceAll(strings.ReplaceAll(name, "λ", "lon"), "φ", "lat")
	if among(name, "x2 x2v x2f x3 x3v x3f") {
		name = string(name[0]+name[1]-'1') + name[2:]
	}
	return strings.FieldsFunc(name, func(r rune) bool { return r < 'a' || r > 'z' })
}

// qualifiers say where in a cell a coordinate lies, or only that it is a coordinate.
const qualifiers = "c f g t u v w h q p s i m n e rho psi caa faa aca afa cca cfa fca ffa " +
	"cell cells center centers centre centres mid face faces edge edges node nodes left right stag " +
	"coord coords coordinate coordinates pos position positions loc dim axis ax grid val vals value values km"

// geographic gives the role of a word for longitude or latitude.
func geographic(word string) role {
	for _, prefix := range []string{"", "n", "r", "x", "t", "u", "v", "g", "geo", "grid"} {
		switch rest, found := strings.CutPrefix(word, prefix); {
		case !found:
		case among(rest, "lon lons long longs longitude longitudes lonc lonh lonq lont lonu lonv lamt lamu lamv lamf"):
			return roleX
		case among(rest, "lat lats latitude latitudes latc lath latq latt latu latv phit phiu phiv phif"):
			return roleY
		}
	}
	return roleUnknown
}

// roleOfWord knows the words that name an axis and nothing else, such as x, yc, rlon and easting.
func roleOfWord(word string) role {
	if r := geographic(word); r != roleUnknown {
		return r
	}
	switch first, rest := role(word[:1]), word[1:]; {
	case first.spatial() && (rest == "" || rest == string(first) || among(rest, qualifiers)):
		return first
	case among(word, "easting eastings"):
		return roleX
	case among(word, "northing northings"):
		return roleY
	case among(word, "t time times xtime date dates datetime"):
		return roleTime
	}
	return roleUnknown
}

// roleOfVariableName gives the role of a variable that could be either a coordinate or a field. To count as a
// coordinate, every word of its name must refer to position: x_rho and nav_lat pass, but x_velocity and u_x do not.
func roleOfVariableName(name string) role {
	list := words(name)
	if len(list) > 1 && among(list[0], "nav grid cell coord pos position sim ocean model valid") {
		list = list[1:]
	}
	if len(list) == 0 || slices.ContainsFunc(list[1:], func(w string) bool { return !among(w, qualifiers) && w != "counter" }) {
		return roleUnknown
	}
	return roleOfWord(list[0])
}

// roleOfAxisName is for a dimension, or a variable that is known to be a coordinate. One word of its name is enough.
func roleOfAxisName(name string) role {
	list := words(name)
	has := func(known string) bool {
		return slices.ContainsFunc(list, func(w string) bool { return among(w, known) })
	}
	if has("k kx ky wavenumber mode modes freq frequency bnds bounds wall world") {
		return roleOther
	}
	for i, word := range list {
		switch r := roleOfWord(word); {
		case word == "t" && i > 0: // a model's tracer grid, as in depth_t
		case r != roleUnknown:
			return r
		case among(word, "nx ix dimx east zonal"):
			return roleX
		case among(word, "ny iy jy dimy north meridional"), word == "eta" && len(list) > 1: // ROMS has xi_rho and eta_rho
			return roleY
		case among(word, "nt ntime ntimes"):
			return roleTime
		}
	}
	if has("z nz zc zf zl zt lev level levels plev depth deptht depthu depthv depthw height altitude layer layers sigma pressure " +
		"step steps timestep iter iteration iterations snapshot snapshots frame frames record records write " +
		"year month day hour member members ensemble realization run case sample component channel band species") {
		return roleOther
	}
	return roleUnknown
}

// counts reports whether a name speaks of cell numbers rather than positions.
func counts(name string) bool {
	return slices.ContainsFunc(words(name), func(w string) bool { return among(w, "i j ni nj nx ny ix iy jy xi eta index") })
}

// anonymous reports whether a dimension's name says nothing of what it is, as dim_0 does.
func anonymous(name string) bool {
	return !slices.ContainsFunc(words(name), func(w string) bool {
		return !among(w, "i j ni nj im jm g dim phony axis row rows col cols column columns")
	})
}

// speaksOfPosition reports whether a name is that of a coordinate, without saying along which axis.
func speaksOfPosition(name string) bool {
	return slices.ContainsFunc(words(name), func(w string) bool { return among(w, "position pos coordinate coord distance location") })
}

// xAndY reports whether two names differ only in that the first has x where the second has y.
func xAndY(first, second string) bool {
	first, second = strings.ToLower(first), strings.ToLower(second)
	for i := range len(first) {
		if first[i] == 'x' && second == first[:i]+"y"+first[i+1:] {
			return true
		}
	}
	return false
}

// roleOfAttributes reads what CF, and the conventions before it, record of a coordinate.
func roleOfAttributes(v *variable) role {
	for _, attribute := range []string{"axis", "cartesian_axis", "_CoordinateAxisType"} {
		switch strings.ToLower(strings.TrimSpace(v.Text(attribute))) {
		case "x", "geox", "lon":
			return roleX
		case "y", "geoy", "lat":
			return roleY
		case "t", "time":
			return roleTime
		case "z", "geoz":
			return roleOther
		}
	}
	standard, units := v.Text("standard_name"), strings.ToLower(v.Text("units"))
	compass := strings.NewReplacer("degrees", "degree", "_", "", " ", "").Replace(units)
	switch {
	case among(standard, "longitude grid_longitude projection_x_coordinate"), among(compass, "degreeeast degreee"):
		return roleX
	case among(standard, "latitude grid_latitude projection_y_coordinate"), among(compass, "degreenorth degreen"):
		return roleY
	case standard == "time", strings.Contains(units, " since "):
		return roleTime
	}
	return roleUnknown
}

// isVerticalOrEnsemble reads the CF attributes of such a coordinate. They count for less than its name,
// since a coordinate that is called y may well be marked as pointing up.
func isVerticalOrEnsemble(v *variable) bool {
	standard := v.Text("standard_name")
	return among(strings.ToLower(v.Text("positive")), "up down") ||
		among(strings.ToLower(v.Text("units")), "pa hpa mbar millibar dbar decibar") ||
		among(standard, "depth height altitude air_pressure sea_water_pressure model_level_number realization") ||
		strings.HasSuffix(standard, "_coordinate")
}
