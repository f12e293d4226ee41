// Package testkit finds the outside tools that tests run.
package testkit

import (
	"os"
	"os/exec"
	"testing"
)

func inCI() bool { return os.Getenv("CI") == "true" }

// Long skips a slow test outside CI, so that make test stays quick.
func Long(t testing.TB) {
	t.Helper()
	if !inCI() {
		t.Skip("this test is slow: set CI=true to run it")
	}
}

// Missing skips the test for want of a Debian package. In CI it fails instead.
func Missing(t testing.TB, what, debianPackage string) {
	t.Helper()
	if inCI() {
		t.Fatalf("%s is missing: install %s", what, debianPackage)
	}
	t.Skipf("%s is missing: install %s to run this test", what, debianPackage)
}

// Tool returns the path of a program.
func Tool(t testing.TB, name, debianPackage string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name, debianPackage)
	}
	return path
}

// Xarray returns the path of a Python that can read NetCDF through xarray.
func Xarray(t testing.TB) string {
	t.Helper()
	// A version manager's Python often hides the system's, which has the packages.
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		probe := "import importlib.util as u; assert u.find_spec('xarray') and u.find_spec('netCDF4')"
		if exec.Command(python, "-c", probe).Run() == nil {
			return python
		}
	}
	Missing(t, "xarray", "python3-xarray and python3-netcdf4")
	return ""
}
