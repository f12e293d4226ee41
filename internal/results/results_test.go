package results_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/results"
	"mrswpar/internal/results/resultstest"
	"mrswpar/internal/testkit"
	"mrswpar/io/netcdf"
)

func open(t *testing.T, path string) *results.Run {
	t.Helper()
	run, err := results.Open(path)
	require.NoError(t, err)
	t.Cleanup(func() { results.Close(run) })
	return run
}

func conservative() resultstest.Run {
	return resultstest.Run{
		X: netcdf.Axis{Cells: 4, High: 4}, Y: netcdf.Axis{Cells: 3, Low: -3}, Times: []float64{0, 1.0 / 3, 2},
		Fields: resultstest.Fields{
			"h":  func(_, _, _ float64) float64 { return 2 },
			"hu": func(x, _, t float64) float64 { return 3 * x * t },
			"hv": func(x, _, t float64) float64 { return 4 * x * t },
		},
	}
}

func TestDerivedFields(t *testing.T) {
	run := open(t, conservative().Write(t))
	require.Equal(t, "x in [0, 4], y in [-3, 0]", run.Grid.Domain())
	speed, err := run.Field("speed", 2)
	require.NoError(t, err)
	row := make([]float64, 2)
	require.NoError(t, speed(1, 2, row))
	require.InDeltaSlice(t, []float64{5 * 2.5, 5 * 3.5}, row, 1e-14)
	_, err = run.Field("field_strength", 0)
	require.ErrorContains(t, err, `no field "field_strength": it has h, hu, hv, u, v, speed`)
}

func TestNothingIsDerivedFromAverages(t *testing.T) {
	averaged := conservative()
	averaged.Averaged, averaged.Times = true, []float64{2, 6}
	run := open(t, filepath.Join(averaged.Write(t), "averages.nc"))
	require.Equal(t, []float64{2, 6}, run.Window)
	require.Equal(t, []string{"h", "hu", "hv"}, run.Fields())
}

func TestFramesAreFoundByTheTimesThatMessagesGive(t *testing.T) {
	run := open(t, conservative().Write(t))
	_, err := run.Frame(0.3)
	require.ErrorContains(t, err, "no frame at t = 0.3: its times are 0, 0.333333, 2")
	frame, err := run.Frame(0.333333)
	require.NoError(t, err)
	require.Equal(t, 1, frame)
}

func TestNearestFrame(t *testing.T) {
	run := open(t, conservative().Write(t))
	for time, frame := range map[float64]int{-5: 0, 0.1: 0, 0.2: 1, 1.1: 1, 1.2: 2, 99: 2} {
		require.Equal(t, frame, run.Nearest(time), time)
	}
}

func TestLabelsComeFromTheFileAndItsCase(t *testing.T) {
	labelled := conservative()
	labelled.Units = map[string]string{"x": "km", "hu": "km2 day-1"}
	labelled.Case = `units = { length = "km", time = "day" }
grid = { x = [0, 4], y = [-3, 0], nx = 4, ny = 4 }
boundary = { x = "periodic" }
initial = { h = { file = "gone.nc" } }
time = { end = 2 }`
	run := open(t, labelled.Write(t))
	for name, units := range map[string]string{"x": "km", "hu": "km2 day-1", "speed": "km day-1", "h": ""} {
		require.Equal(t, units, run.Units(name), name)
	}
	x, y, known := run.Periodic()
	require.Equal(t, []bool{true, false, true}, []bool{x, y, known})
}

func TestNothingIsDerivedFromZonalMeans(t *testing.T) {
	zonal, folder := conservative(), t.TempDir()
	zonal.X = netcdf.Axis{}
	zonal.WriteAs(t, filepath.Join(folder, "zonal.nc"))
	run, err := results.OpenZonal(folder)
	require.NoError(t, err)
	defer results.Close(run)
	require.Equal(t, []string{"h", "hu", "hv"}, run.Fields())
}

func TestFoldersWithoutResults(t *testing.T) {
	_, err := results.Open(filepath.Join(t.TempDir(), "missing"))
	require.ErrorContains(t, err, "does not exist")
	_, err = results.Open(t.TempDir())
	require.ErrorContains(t, err, "holds no fields.nc")
	_, err = results.Probes(t.TempDir())
	require.ErrorContains(t, err, "[[probe]]")
	empty := conservative()
	empty.Times = nil
	_, err = results.Open(empty.Write(t))
	require.ErrorContains(t, err, "no frame yet")
}

func TestFilesOfOtherPrograms(t *testing.T) {
	ncgen := testkit.Tool(t, "ncgen", "netcdf-bin")
	generate := func(body string) string {
		path := filepath.Join(t.TempDir(), "other.nc")
		cmd := exec.Command(ncgen, "-o", path)
		cmd.Stdin = strings.NewReader("netcdf other { dimensions: y = 3; variables: " + body + "}")
		output, err := cmd.CombinedOutput()
		require.NoError(t, err, string(output))
		return path
	}

	run := open(t, generate("float h(y); data: h = 4, 5, 6;"))
	require.False(t, run.Grid.HasCoordinates)
	frame, err := run.Frame(17)
	require.NoError(t, err)
	h, err := run.Field("h", frame)
	require.NoError(t, err)
	cell := []float64{0}
	require.NoError(t, h(2, 0, cell))
	require.Equal(t, []float64{6}, cell)

	for _, y := range []string{"0, 1, 4", "2, 0, 1", "1, 1, 1"} {
		_, err = results.Open(generate("double y(y), h(y); data: h = 4, 5, 6; y = " + y + ";"))
		require.ErrorContains(t, err, "y must go in equal steps")
	}
}

func TestGlobalFilesOfOtherPrograms(t *testing.T) {
	ncgen := testkit.Tool(t, "ncgen", "netcdf-bin")
	for coordinates, want := range map[string][2]bool{
		"lon = 0, 90, 180, 270; lat = 60, 0, -60;":  {true, true},
		"lon = 0, 90, 180, 270; lat = -90, 0, 90;":  {true, false},
		"lon = 0, 120, 240, 360; lat = -60, 0, 60;": {true, true},
		"lon = 0, 10, 20, 30; lat = -60, 0, 60;":    {false, false},
		"lon = 0, 90, 180, 270; lat = 0, 100, 200;": {false, false},
	} {
		path := filepath.Join(t.TempDir(), "other.nc")
		cmd := exec.Command(ncgen, "-o", path)
		cmd.Stdin = strings.NewReader("netcdf other { dimensions: lat = 3, lon = 4; variables: float lat(lat), lon(lon), h(lat, lon); data: " + coordinates + "}")
		output, err := cmd.CombinedOutput()
		require.NoError(t, err, string(output))
		grid := open(t, path).Grid
		require.Equal(t, want, [2]bool{grid.Spherical(), grid.Global()}, coordinates)
	}
}

func TestOneLongitudeIsAProfile(t *testing.T) {
	run := open(t, resultstest.Globe(1, 6, resultstest.Fields{"h": func(_, lat, _ float64) float64 { return lat }}).Write(t))
	require.Equal(t, "lat in [-90, 90]", run.Grid.Domain())
}

func TestProbesAreToldApart(t *testing.T) {
	folder := t.TempDir()
	rows := "step,time,probe,h\n0,0,\"a, b\",1\n0,0,c,2\n9,0.5,\"a, b\",3\n9,0.5,c,4\n"
	require.NoError(t, os.WriteFile(filepath.Join(folder, "probes.csv"), []byte(rows), 0o600))
	table, err := results.Probes(folder)
	require.NoError(t, err)
	require.Equal(t, []string{"a, b", "c"}, table.Probes())
	times, values, err := table.Series("h", "c")
	require.NoError(t, err)
	require.Equal(t, [][]float64{{0, 0.5}, {2, 4}}, [][]float64{times, values})
	_, _, err = table.Series("w", "c")
	require.ErrorContains(t, err, `no quantity "w": it has h`)
}
