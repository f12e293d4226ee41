package comm

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"
	"unsafe"

	"github.com/ebitengine/purego"
	"golang.org/x/sys/unix"
)

// LibraryVariable names an MPI library to load in place of the usual ones.
const LibraryVariable = "MRSWPAR_MPI_LIBRARY"

// setLibrary is how advice names that variable. Open MPI's launcher passes it to other hosts only if told to.
const setLibrary = "set " + LibraryVariable + " (with `mpirun -x " + LibraryVariable + "` under Open MPI, to reach every host)"

// loadLibrary loads the library that the user chose, or else the one that
// findLibrary finds in the folders, or else the first of names that the system has.
func loadLibrary(chosen string, folders, names []string) (*library, error) {
	// The library's own plug-ins look its symbols up globally.
	const mode = purego.RTLD_NOW | purego.RTLD_GLOBAL
	if chosen != "" {
		handle, err := purego.Dlopen(chosen, mode)
		if err != nil {
			return nil, setupError(fmt.Sprintf("%s = %s cannot be loaded (%v): give the path of the launcher's MPI library, or unset it",
				LibraryVariable, chosen, err))
		}
		return bind(handle, chosen)
	}
	if path := findLibrary(folders, names); path != "" {
		handle, err := purego.Dlopen(path, mode)
		if err != nil {
			return nil, setupError(fmt.Sprintf("%s cannot be loaded (%s): load the modules that it needs, or %s to the launcher's MPI library",
				path, oneLine(err.Error()), setLibrary))
		}
		return bind(handle, path)
	}
	var broken string
	for _, name := range names {
		handle, err := purego.Dlopen(name, mode)
		if err == nil {
			return bind(handle, name)
		}
		// If the error begins with another name, this library exists but one that it needs is missing.
		if !strings.HasPrefix(err.Error(), name) {
			broken = cmp.Or(broken, fmt.Sprintf("; %s: %s", name, oneLine(err.Error())))
		}
	}
	return nil, setupError(fmt.Sprintf("no MPI library found (tried %s%s): load the site's MPI module, install Open MPI or MPICH, "+
		"%s to the library's path, or run without a launcher on the in-process engine",
		strings.Join(names, ", "), broken, setLibrary))
}

// bind finds a loaded library's functions and handles. It refuses one whose
// handles we do not know, since calling it with others would crash.
func bind(handle uintptr, file string) (*library, error) {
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
	l := &library{functions: findFunctions(required), abi: mpichABI(), openMPI: optional(openMPIWorld) != 0, memory: newStaging()}
	l.result = l.memory.keep()
	if l.openMPI {
		l.abi = openMPIABI(required)
		l.switchOutput = optional("opal_output_switch")
	}
	if l.path = file; !strings.Contains(file, "/") {
		l.path = cmp.Or(fileOf(l.initThread), file)
	}
	var version, fault string
	if l.libraryVersion != 0 {
		version = l.text(l.libraryVersion)
	}
	l.name = cmp.Or(shortVersion(version), filepath.Base(file))
	switch {
	case l.hasStandardABI(optional("MPI_Abi_get_version")):
		fault = fmt.Sprintf("(%s) has the standard interface of MPI 5, which this program does not know", l.name)
	case version != "" && !l.openMPI && !inMPICHFamily(version):
		fault = fmt.Sprintf("(%s) has an interface that this program does not know", l.name)
	case missing != "":
		fault = "has no " + missing
	default:
		return l, nil
	}
	l.memory.release()
	return nil, setupError(fmt.Sprintf("%s %s: load another module, or %s to an MPI-3 library of Open MPI or the MPICH family",
		l.path, fault, setLibrary))
}

// hasStandardABI recognises MPI 5's libmpi_abi, which may call itself MPICH or
// Open MPI but has the handles of neither. Their own libraries give the version -1.
func (l *library) hasStandardABI(getVersion uintptr) bool {
	if getVersion != 0 {
		l.try(getVersion, l.blankResult(), addressOf(l.memory.take(wordSize)))
		return int32(*l.result) > 0
	}
	return strings.HasPrefix(filepath.Base(l.path), "libmpi_abi")
}

// inMPICHFamily judges by the text from MPI_Get_library_version. That of Cray or ParaStation also names MPICH.
func inMPICHFamily(version string) bool {
	return strings.Contains(version, "MPICH") || strings.Contains(version, "MVAPICH") || strings.Contains(version, "Intel(R) MPI")
}

// fileOf returns the path of the shared library that holds an address, or "".
func fileOf(address uintptr) string {
	dladdr, err := purego.Dlsym(purego.RTLD_DEFAULT, "dladdr")
	if err != nil {
		return ""
	}
	info := new(struct {
		file *byte
		_    [3]uintptr
	})
	purego.SyscallN(dladdr, address, uintptr(unsafe.Pointer(info)))
	return unix.BytePtrToString(info.file)
}

// shortVersion cuts the text from MPI_Get_library_version down to the library's name and version.
func shortVersion(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	line, _, _ = strings.Cut(line, ",")
	return strings.NewReplacer("Version: ", "", "MPI VERSION : ", "", "MPI v", "MPI ").Replace(oneLine(line))
}
