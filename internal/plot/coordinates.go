package plot

import (
	"fmt"
	"slices"
	"strings"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// Within this package the coordinates are "x" and "y" in every geometry. On the sphere users see them as lon and lat.

// angleOf says how the coordinate "x" or "y" of a grid is written on a picture.
func angleOf(grid results.Grid, coordinate string) figure.Angle {
	switch {
	case !grid.Spherical():
		return figure.NoAngle
	case coordinate == "x":
		return figure.Longitude
	}
	return figure.Latitude
}

// longName is the label of a coordinate's axis.
func longName(grid results.Grid, coordinate string) string {
	return map[figure.Angle]string{figure.NoAngle: coordinate, figure.Longitude: "longitude", figure.Latitude: "latitude"}[angleOf(grid, coordinate)]
}

// grid is that of the first run, and the zero grid for a history or probes. All runs have its geometry.
func (p *Picture) grid() results.Grid {
	if len(p.sources) == 0 {
		return results.Grid{}
	}
	return p.sources[0].main().Grid
}

// checkGeometry refuses a mixture of planes and spheres, and what only a sphere has if the runs are on the plane.
func (p *Picture) checkGeometry(cuts []cut) error {
	r, spherical := p.request, p.grid().Spherical()
	if i := slices.IndexFunc(p.sources, func(s source) bool { return s.main().Grid.Spherical() != spherical }); i >= 0 {
		return fmt.Errorf("one of %s and %s is on the plane and the other on the sphere: draw them in separate pictures", r.Runs[0], r.Runs[i])
	}
	if r.Projection != "" && !spherical {
		return fmt.Errorf("--projection needs a run on the sphere, and %s is on the plane: leave it out", r.Runs[0])
	}
	for _, c := range cuts {
		if c.name != c.across && !spherical {
			return fmt.Errorf("%s %v: %s is on the plane: give %s in place of %s", r.cutFlag(), c, r.Runs[0], c.across, c.name)
		}
	}
	return nil
}

// ProjectionNames lists the forms of Request.Projection.
func ProjectionNames() []string { return []string{"plain", "mollweide", "orthographic:0,30"} }

// projection reads the request's Projection, which is for maps of the sphere.
func (r Request) projection() (figure.Projection, error) {
	name, centre, centred := strings.Cut(r.Projection, ":")
	first, second, _ := strings.Cut(centre, ",")
	lon, lonOK := parseNumber(first)
	lat, latOK := parseNumber(second)
	switch name = strings.ToLower(strings.TrimSpace(name)); {
	case r.Projection == "", name == "plain" && !centred:
		return figure.Projection{Kind: figure.Plain}, nil
	case name == "mollweide" && !centred:
		return figure.Projection{Kind: figure.Mollweide}, nil
	case name != "orthographic":
		return figure.Projection{}, fmt.Errorf("--projection %s: must be plain, mollweide or orthographic:LON,LAT", r.Projection)
	case !centred:
		return figure.Projection{Kind: figure.Orthographic, Lat: 30}, nil
	case !lonOK || !latOK || lon < -360 || lon > 360 || lat < -90 || lat > 90:
		return figure.Projection{}, fmt.Errorf("--projection %s: give the longitude (-360 to 360) and the latitude (-90 to 90) "+
			"of the globe's centre in degrees, as in orthographic:-60,30", r.Projection)
	}
	return figure.Projection{Kind: figure.Orthographic, Lon: lon, Lat: lat}, nil
}
