package comm

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/ebitengine/purego"
)

// libraryVariable names an MPI library to load in place of the usual ones.
const libraryVariable = "MRSWPAR_MPI_LIBRARY"

// libraryNames lists the usual libraries, the launcher's own family first.
func libraryNames(l launch) []string {
	openMPI, mpich := []string{"libmpi.so.40"}, []string{"libmpich.so.12", "libmpi.so.12"}
	if runtime.GOOS == "darwin" {
		openMPI = []string{"libmpi.40.dylib", "/opt/homebrew/lib/libmpi.40.dylib"}
		mpich = []string{"libmpi.12.dylib", "/opt/homebrew/lib/libmpi.12.dylib"}
	}
	if l.openMPI {
		return slices.Concat(openMPI, mpich)
	}
	return slices.Concat(mpich, openMPI)
}

// loadLibrary loads the library that the user chose, or else the first of names
// that is installed.
func loadLibrary(chosen string, names []string) (*library, error) {
	// The library's own plug-ins look its symbols up globally.
	const mode = purego.RTLD_NOW | purego.RTLD_GLOBAL
	if chosen != "" {
		handle, err := purego.Dlopen(chosen, mode)
		if err != nil {
			return nil, setupError(fmt.Sprintf("%s = %s cannot be loaded (%v): give the path of the launcher's MPI library, or unset it",
				libraryVariable, chosen, err))
		}
		return bind(handle, chosen)
	}
	var broken string
	for _, name := range names {
		handle, err := purego.Dlopen(name, mode)
		if err == nil {
			return bind(handle, name)
		}
		// An error that begins with another name is of a library that this one needs.
		if !strings.HasPrefix(err.Error(), name) {
			broken = cmp.Or(broken, fmt.Sprintf("; %s: %s", name, oneLine(err.Error())))
		}
	}
	return nil, setupError(fmt.Sprintf("no MPI library found (tried %s%s): load the site's MPI module, install Open MPI or MPICH, "+
		"set %s to the library's path, or run without a launcher on the in-process engine",
		strings.Join(names, ", "), broken, libraryVariable))
}

func bind(handle uintptr, name string) (*library, error) {
	optional := func(symbol string) uintptr {
		address, _ := purego.Dlsym(handle, symbol) // 0 if it is absent
		return address
	}
	var missing string
	required := func(symbol string) uintptr {
		address := optional(symbol)
		if address == 0 {
			missing = cmp.Or(missing, symbol)
		}
		return address
	}
	l := &library{functions: findFunctions(required), abi: mpichABI(), openMPI: optional(openMPIWorld) != 0}
	if l.openMPI {
		l.abi = openMPIABI(required)
		l.switchOutput = optional("opal_output_switch")
	}
	if missing != "" {
		return nil, setupError(fmt.Sprintf("%s has no %s: set %s to an MPI-3 library of Open MPI or the MPICH family",
			name, missing, libraryVariable))
	}
	l.name = cmp.Or(shortVersion(l.text(l.libraryVersion)), name)
	return l, nil
}

// shortVersion keeps the name and number of a library's account of itself.
func shortVersion(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	line, _, _ = strings.Cut(line, ",")
	return strings.NewReplacer("Version: ", "", "MPI VERSION : ", "", "MPI v", "MPI ").Replace(oneLine(line))
}

// tidyOpenMPIFiles keeps Open MPI from making files of its own, which a killed run
// would leave behind, unless the user has set these parameters. Of its two
// implementations of MPI-IO, ROMIO makes none; where only ompio is built, its sm
// component at least makes them outside the output folder.
func tidyOpenMPIFiles() error {
	for name, value := range map[string]string{"OMPI_MCA_io_ompio_priority": "1", "OMPI_MCA_sharedfp": "sm"} {
		if _, set := os.LookupEnv(name); set {
			continue
		}
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	return nil
}
