package library

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"mrswpar/io/netcdf/internal/dataset"
)

// Recognises reports whether a file is HDF5, as NetCDF-4 is. Programs such as
// MATLAB put a header of their own, 512 bytes or a doubling of that, before the signature.
func Recognises(file io.ReaderAt) bool {
	const signature = "\x89HDF\r\n\x1a\n"
	found := make([]byte, len(signature))
	for _, offset := range []int64{0, 512, 1024, 2048} {
		n, _ := file.ReadAt(found, offset)
		if string(found[:n]) == signature {
			return true
		}
		if offset == 0 && bytes.HasPrefix(found, []byte("CDF")) {
			break
		}
	}
	return false
}

const (
	// These five come from netcdf.h.
	chunked  = 0
	readOnly = 0
	global   = -1
	maxName  = 256
	maxRank  = 1024

	// closed is stored in place of a file's id once it is closed. The library reuses ids, so a late call with the
	// old id could otherwise reach another file.
	closed = -1
	// maxAttribute bounds the values in an attribute. Longer ones read as empty.
	maxAttribute = 1 << 22
)

// Reader reads a NetCDF-4 file. A variable in a group is named by its path, as in "tasks/h".
type Reader struct {
	dataset.Contents
	api  *api
	path string
	file int32
	// hdf5 is nil unless some variable needs it.
	hdf5 *hdf5
	// places has one entry for each variable.
	places []place
	blocks blockCache
}

// place is where the library keeps a variable.
type place struct {
	group, id int32
	// stray says that libnetcdf cannot find the variable's dimensions, so it must be read through HDF5 directly.
	stray bool
	// block is the shape of the groups of chunks that are read whole and cached. It is nil if the variable needs no
	// cache.
	block []int
}

// Open opens a file and lists what it holds.
func Open(path string) (*Reader, error) {
	// The library would fetch a relative path that looks like a URL.
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	r := &Reader{path: path}
	err = onThread(func() (err error) {
		if r.api, err = load(); err != nil {
			return err
		}
		if err = r.check(r.api.open(path, readOnly, &r.file)); err != nil {
			return err
		}
		if err = r.list(); err != nil {
			r.api.close(r.file)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// Read implements dataset.Reader.
func (r *Reader) Read(variable int, start, count []int, dst []float64) error {
	return onThread(func() error {
		if r.file == closed {
			return os.ErrClosed
		}
		p := r.places[variable]
		fetch := func(b box, dst []float64) error {
			if p.stray {
				return r.hdf5.values(r.path, r.Variables[variable].Name, b, dst)
			}
			return r.check(r.api.values(p.group, p.id, b.start, b.count, dst))
		}
		if p.block == nil {
			return fetch(box{start, count}, dst)
		}
		return r.blocks.read(blocked{variable, r.Variables[variable].Shape, p.block, fetch}, box{start, count}, dst)
	})
}

// Close implements dataset.Reader.
func (r *Reader) Close() error {
	return onThread(func() error {
		status := r.api.close(r.file)
		r.file, r.blocks = closed, blockCache{}
		return r.check(status)
	})
}

func (r *Reader) check(status int32) error {
	const (
		hdfError = -101 // HDF5 gives this one status for most of what can go wrong.
		noFilter = -136
	)
	switch status {
	case 0:
		return nil
	case noFilter:
		return errors.New("it is compressed in a way that this libnetcdf lacks: save it with zlib (gzip), or point HDF5_PLUGIN_PATH at the filter")
	case hdfError:
		return fmt.Errorf("the file is cut off, damaged or still being written (%s): write or copy it again",
			r.api.describe(status))
	}
	return fmt.Errorf("libnetcdf says: %s", r.api.describe(status))
}
