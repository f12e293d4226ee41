package library

import (
	"fmt"
	"path/filepath"

	"golang.org/x/sys/unix"

	"mrswpar/io/netcdf/internal/dataset"
)

// Magic starts a NetCDF-4 file: it is the signature of HDF5.
const Magic = "\x89HDF\r\n\x1a\n"

const (
	// These four come from netcdf.h.
	readOnly = 0
	global   = -1
	maxName  = 256
	maxRank  = 1024

	// maxAttribute bounds the values in an attribute. Longer ones read as empty.
	maxAttribute = 1 << 22
)

// Reader reads the root group of a NetCDF-4 file.
type Reader struct {
	dataset.Contents
	api  *api
	file int32
}

// Open opens a file and lists what it holds.
func Open(path string) (*Reader, error) {
	// The library would fetch a relative path that looks like a URL.
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	r := &Reader{}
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
	return onThread(func() error { return r.check(r.api.values(r.file, int32(variable), start, count, dst)) })
}

// Close implements dataset.Reader.
func (r *Reader) Close() error {
	return onThread(func() error {
		status := r.api.close(r.file)
		r.file = -1 // The library hands the old number to the next file.
		return r.check(status)
	})
}

func (r *Reader) check(status int32) error {
	// HDF5 gives this one status for most of what can go wrong.
	const hdfError = -101
	switch status {
	case 0:
		return nil
	case hdfError:
		return fmt.Errorf("the file is cut off, damaged or still being written (%s): write or copy it again",
			r.api.describe(status))
	}
	return fmt.Errorf("libnetcdf says: %s", r.api.describe(status))
}

func (r *Reader) list() (err error) {
	if r.Attributes, err = r.attributes(global); err != nil {
		return err
	}
	var count int32
	if err := r.check(r.api.countVariables(r.file, &count)); err != nil {
		return err
	}
	for id := range count {
		v, err := r.variable(id)
		if err != nil {
			return err
		}
		r.Variables = append(r.Variables, v)
	}
	return nil
}

func (r *Reader) variable(id int32) (v dataset.Variable, err error) {
	var (
		name       [maxName + 1]byte
		dimensions [maxRank]int32
		kind, rank int32
	)
	if err := r.check(r.api.variable(r.file, id, &name[0], &kind, &rank, &dimensions[0], nil)); err != nil {
		return v, err
	}
	v.Name, v.Type = unix.ByteSliceToString(name[:]), dataset.Type(kind)
	for _, dimension := range dimensions[:rank] {
		var length int
		if err := r.check(r.api.dimension(r.file, dimension, &name[0], &length)); err != nil {
			return v, err
		}
		v.Dimensions = append(v.Dimensions, unix.ByteSliceToString(name[:]))
		v.Shape = append(v.Shape, max(length, 0))
	}
	v.Attributes, err = r.attributes(id)
	return v, err
}

func (r *Reader) attributes(variable int32) (dataset.Attributes, error) {
	var count int32
	if err := r.check(r.api.countAttributes(r.file, variable, &count)); err != nil {
		return nil, err
	}
	var list dataset.Attributes
	for index := range count {
		var name [maxName + 1]byte
		if err := r.check(r.api.attributeName(r.file, variable, index, &name[0])); err != nil {
			return nil, err
		}
		a := dataset.Attribute{Name: unix.ByteSliceToString(name[:])}
		if err := r.check(r.fill(variable, &a)); err != nil {
			return nil, err
		}
		list = append(list, a)
	}
	return list, nil
}

// fill reads the value of an attribute. Of several strings it keeps the first.
func (r *Reader) fill(variable int32, a *dataset.Attribute) int32 {
	var (
		kind   int32
		length int
	)
	status := r.api.attribute(r.file, variable, a.Name, &kind, &length)
	if status != 0 || length <= 0 || length > maxAttribute {
		return status
	}
	switch t := dataset.Type(kind); {
	case t.Numeric():
		a.Numbers = make([]float64, length)
		status = r.api.numbers(r.file, variable, a.Name, a.Numbers)
	case t == dataset.Char:
		text := make([]byte, length)
		status = r.api.text(r.file, variable, a.Name, text)
		a.Text = string(text)
	case t == dataset.String:
		texts := make([]*byte, length)
		if status = r.api.strings(r.file, variable, a.Name, texts); status == 0 {
			a.Text = unix.BytePtrToString(texts[0])
			status = r.api.freeStrings(length, texts)
		}
	}
	return status
}
