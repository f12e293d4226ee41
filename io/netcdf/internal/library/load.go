// Package library reads NetCDF-4 files through the site's libnetcdf, which it
// loads at run time.
package library

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"

	"github.com/ebitengine/purego"
)

// Variable is the environment variable that names the library.
const Variable = "MRSWPAR_NETCDF_LIBRARY"

// ErrUnavailable means that libnetcdf could not be loaded.
var ErrUnavailable = errors.New("libnetcdf could not be loaded")

// thread runs every call into libnetcdf on one thread of the operating system, because the library is not
// thread-safe. It is a package variable because the library's own state is shared by the whole process.
var thread = sync.OnceValue(func() chan<- func() {
	calls := make(chan func())
	go func() {
		runtime.LockOSThread()
		for call := range calls {
			call()
		}
	}()
	return calls
})

func onThread(call func() error) error {
	result := make(chan error)
	thread() <- func() { result <- call() }
	return <-result
}

// api holds the functions of netcdf.h that we use. Status 0 is success.
type api struct {
	handle uintptr

	open      func(path string, mode int32, file *int32) int32
	close     func(file int32) int32
	describe  func(status int32) string
	groups    func(group int32, count, ids *int32) int32
	groupName func(group int32, name *byte) int32
	chunking  func(group, variable int32, storage *int32, lengths []int) int32
	deflation func(group, variable int32, shuffled, deflated, level *int32) int32
	// filter is nil in libraries before 4.6, which know no compression but deflation.
	filter          func(group, variable int32, id *uint32, count *int, parameters *uint32) int32
	countVariables  func(file int32, count *int32) int32
	countAttributes func(file, variable int32, count *int32) int32
	variable        func(file, variable int32, name *byte, kind, rank, dimensions, attributes *int32) int32
	dimension       func(file, dimension int32, name *byte, length *int) int32
	attributeName   func(file, variable, index int32, name *byte) int32
	attribute       func(file, variable int32, name string, kind *int32, length *int) int32
	text            func(file, variable int32, name string, dst []byte) int32
	numbers         func(file, variable int32, name string, dst []float64) int32
	strings         func(file, variable int32, name string, dst []*byte) int32
	freeStrings     func(count int, list []*byte) int32
	values          func(file, variable int32, start, count []int, dst []float64) int32
}

// candidates lists the names to try. Without the development package only a
// numbered name exists.
func candidates() []string {
	if runtime.GOOS == "darwin" {
		return []string{"libnetcdf.dylib", "/opt/homebrew/lib/libnetcdf.dylib", "/opt/local/lib/libnetcdf.dylib"}
	}
	names := []string{"libnetcdf.so"}
	for version := 26; version >= 7; version-- {
		names = append(names, fmt.Sprintf("libnetcdf.so.%d", version))
	}
	return names
}

func find() (uintptr, error) {
	const mode = purego.RTLD_NOW | purego.RTLD_LOCAL
	if name := os.Getenv(Variable); name != "" {
		handle, err := purego.Dlopen(name, mode)
		if err != nil {
			return 0, fmt.Errorf("%w (%s: %w)", ErrUnavailable, Variable, err)
		}
		return handle, nil
	}
	for _, name := range candidates() {
		if handle, err := purego.Dlopen(name, mode); err == nil {
			return handle, nil
		}
	}
	return 0, ErrUnavailable
}

func load() (*api, error) {
	handle, err := find()
	if err != nil {
		return nil, err
	}
	a := &api{handle: handle}
	for _, missing := range []error{
		bind(handle, "nc_open", &a.open),
		bind(handle, "nc_close", &a.close),
		bind(handle, "nc_strerror", &a.describe),
		bind(handle, "nc_inq_grps", &a.groups),
		bind(handle, "nc_inq_grpname", &a.groupName),
		bind(handle, "nc_inq_var_chunking", &a.chunking),
		bind(handle, "nc_inq_var_deflate", &a.deflation),
		bind(handle, "nc_inq_nvars", &a.countVariables),
		bind(handle, "nc_inq_varnatts", &a.countAttributes),
		bind(handle, "nc_inq_var", &a.variable),
		bind(handle, "nc_inq_dim", &a.dimension),
		bind(handle, "nc_inq_attname", &a.attributeName),
		bind(handle, "nc_inq_att", &a.attribute),
		bind(handle, "nc_get_att_text", &a.text),
		bind(handle, "nc_get_att_double", &a.numbers),
		bind(handle, "nc_get_att_string", &a.strings),
		bind(handle, "nc_free_string", &a.freeStrings),
		bind(handle, "nc_get_vara_double", &a.values),
	} {
		if missing != nil {
			return nil, fmt.Errorf("%w (%w)", ErrUnavailable, missing)
		}
	}
	_ = bind(handle, "nc_inq_var_filter", &a.filter)
	return a, nil
}

func bind[Function any](handle uintptr, name string, function *Function) error {
	address, err := purego.Dlsym(handle, name)
	if err == nil {
		purego.RegisterFunc(function, address)
	}
	return err
}
