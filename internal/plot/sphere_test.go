package plot

import (
	"image/gif"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results/resultstest"
	"mrswpar/internal/testkit"
)

func globe(t *testing.T) string {
	t.Helper()
	run := resultstest.Globe(36, 18, resultstest.Fields{
		"h": func(lon, lat, t float64) float64 { return 3 + math.Sin(lon) + math.Pow(math.Sin(lat), 2) + t },
		"u": func(_, lat, _ float64) float64 { return -math.Sin(2 * lat) },
		"v": func(lon, lat, _ float64) float64 { return math.Sin(lon) * math.Cos(lat) },
	})
	run.Times = []float64{0, 1}
	return run.Write(t)
}

func TestProjectionsInEveryFormat(t *testing.T) {
	toImage := testkit.Tool(t, "pdftoppm", "poppler-utils")
	r := Request{Runs: list(globe(t)), Fields: list("u"), Width: 300}
	for projection, label := range map[string]string{"": "60°W", "mollweide": "30°S", "orthographic:-60,10": "centred on 60°W, 10°N; grid of 30°"} {
		r.Projection, r.Lines, r.Contours = projection, nil, 0
		_, content := draw(t, r, "a.png")
		requireNorthBlueSouthRed(t, content)

		path, _ := draw(t, r, "a.pdf")
		require.NoError(t, exec.Command(toImage, "-png", "-singlefile", "-r", "50", path, path).Run())
		requireNorthBlueSouthRed(t, contentOf(t, path+".png"))

		_, content = draw(t, r, "a.gif")
		animation, err := gif.DecodeAll(content)
		require.NoError(t, err)
		require.Len(t, animation.Image, 2)

		r.Lines, r.Contours = list("velocity"), 4
		_, content = draw(t, r, "a.svg")
		require.Contains(t, svgTexts(t, content), label)
	}
}

func TestSlicesOnTheSphere(t *testing.T) {
	dir := globe(t)
	f := prepare(t, Request{Runs: list(dir), Fields: list("h"), Times: list("0"), Slices: list("lat=45", "lon=265", "lon=180", "lat=mean")}).figure
	require.Equal(t, [][]string{
		{"depth, latitude 45°N, t = 0"}, {"depth, longitude 95°W, t = 0"}, {"depth, longitude 180°, t = 0"}, {"depth, mean along latitude, t = 0"},
	}, outline(f))
	sine := func(degrees float64) float64 { return math.Sin(degrees * math.Pi / 180) }
	for k, want := range []func(float64) float64{
		func(lon float64) float64 { return 3.5 + sine(lon) },
		func(lat float64) float64 { return 3 + sine(265) + sine(lat)*sine(lat) },
		func(lat float64) float64 { return 3 + sine(lat)*sine(lat) },
		func(lon float64) float64 { return 3 + sine(lon) + 1.0/3 }, // by area; over the rows it would be 1/2
	} {
		curve := f.Panels[k].Curves[0]
		require.NotEmpty(t, curve.X)
		for i, x := range curve.X {
			require.InDelta(t, want(x), curve.Y[i], []float64{1e-12, 1e-12, 1e-12, 1e-3}[k])
		}
	}
	require.True(t, strings.HasPrefix(numbers(t, Request{Runs: list(dir), Fields: list("u"), Slices: list("lon=mean")}), "lat,u\n-85,"))

	f = prepare(t, Request{Runs: list(dir), Fields: list("h"), Hovmoller: list("lat=45"), Zoom: list("lon=120:240")}).figure
	require.Equal(t, figure.Range{Low: 120, High: 240}, f.Panels[0].X.Range, "a zoom may cross the seam")
	requireDiagram(t, f.Panels[0], "longitudet", func(lon, t float64) float64 { return 3.5 + sine(lon) + t })
}

func TestAGlobeThatShowsNothingGetsAWarning(t *testing.T) {
	r := Request{Runs: list(globe(t)), Fields: list("h"), Projection: "orthographic:0,30"}
	for zoom, want := range map[string]string{
		"lat=-90:-70": "orthographic:0,-80", "lon=140:200,lat=-40:20": "orthographic:170,-10", "lat=-90:-50": "", "lon=140:200": "",
	} {
		r.Zoom = strings.Split(zoom, ",")
		if remarks := strings.Join(prepare(t, r).Remarks, "\n"); want == "" {
			require.Empty(t, remarks, zoom)
		} else {
			require.Contains(t, remarks, "far side of the globe: try --projection "+want)
		}
	}
}

func TestAnotherProgramsGlobeIsFlatBesideARunOnThePlane(t *testing.T) {
	run := resultstest.Globe(36, 18, resultstest.Fields{"h": func(_, lat, _ float64) float64 { return math.Pow(math.Sin(lat), 2) }})
	run.Radius = 0
	flat := run.Write(t)
	run.Units = map[string]string{"x": "degrees_east", "y": "degrees_north"}
	foreign := run.Write(t)
	mean := func(runs ...string) float64 {
		return prepare(t, Request{Runs: runs, Slices: list("y=mean")}).figure.Panels[0].Curves[0].Y[0]
	}
	require.InDelta(t, 1.0/3, mean(foreign), 1e-3, "by area")
	require.InDelta(t, 0.5, mean(foreign, flat), 1e-12, "over the rows")
}

func TestRefusalsOnTheSphere(t *testing.T) {
	round, flat := list(globe(t)), list(plane(t, 4))
	for message, r := range map[string]Request{
		"--projection needs a run on the sphere":               {Runs: flat, Projection: "mollweide"},
		"--projection mercator: must be plain, mollweide or":   {Runs: round, Projection: "mercator"},
		"--projection orthographic:0: give the longitude":      {Runs: round, Projection: "orthographic:0"},
		"--projection orthographic:30,120: give the longitude": {Runs: round, Projection: "orthographic:30,120"},
		"does not go with --spectrum":                          {Runs: round, Projection: "mollweide", Spectrum: true},
		"is on the plane: give y in place of lat":              {Runs: flat, Slices: list("lat=0")},
		"which has lon in [-180, 180], lat in [-90, 90]":       {Runs: round, Slices: list("lat=100")},
		"--slice lon=400 lies outside":                         {Runs: round, Slices: list("lon=400")},
		"give a rising range of lon or lat":                    {Runs: round, Zoom: list("t=0:1")},
		"give a rising range of x or y":                        {Runs: flat, Zoom: list("lon=0:1")},
		"is on the plane and the other on the sphere":          {Runs: append(round, flat...)},
	} {
		_, err := Prepare(r)
		require.ErrorContains(t, err, message)
	}
}
