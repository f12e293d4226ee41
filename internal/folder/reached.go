package folder

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"mrswpar/internal/disk"
	"mrswpar/io/netcdf"
)

// LastTime is the time in the last whole row of a folder's history, if it has one.
// It reads only the end of the file, which after a long run may not fit in memory.
func LastTime(dir string) (t float64, ok bool) {
	const tail = 1 << 20 // many times the longest row
	file, size, err := disk.Open(filepath.Join(dir, History), os.O_RDONLY)
	if err != nil {
		return 0, false
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.NewSectionReader(file, max(0, size-tail), tail))
	lines := strings.Split(string(text), "\n") // the last is empty, or was cut off by a kill
	if err != nil || len(lines) < 2 {
		return 0, false
	}
	_, afterStep, _ := strings.Cut(lines[len(lines)-2], ",")
	cell, _, _ := strings.Cut(afterStep, ",")
	t, err = strconv.ParseFloat(cell, 64)
	return t, err == nil
}

// StoredTimes reads the times of a file's frames. A file that cannot be read has none.
func StoredTimes(path string) []float64 {
	file, err := netcdf.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	variable, err := file.Variable("time")
	if err != nil || len(variable.Shape()) != 1 {
		return nil
	}
	times := make([]float64, variable.Shape()[0])
	if variable.Read([]int{0}, variable.Shape(), times) != nil {
		return nil
	}
	return times
}

// HasTime reports whether ascending times hold t, or one that differs only by rounding.
func HasTime(times []float64, t float64) bool {
	const rounding = 1e-9
	k, _ := slices.BinarySearch(times, t-float64(rounding*t))
	return k < len(times) && times[k] <= t+float64(rounding*t)
}
