package library

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"mrswpar/io/netcdf/internal/dataset"
)

func (r *Reader) list() (err error) {
	if r.Attributes, err = r.attributes(r.file, global); err != nil {
		return err
	}
	return r.listGroup(r.file, "")
}

// listGroup adds the variables of a group and of those within it, with a prefix to their names.
func (r *Reader) listGroup(group int32, prefix string) error {
	var count int32
	if err := r.check(r.api.countVariables(group, &count)); err != nil {
		return err
	}
	for id := range count {
		v, err := r.variable(group, id)
		if err != nil {
			return err
		}
		v.Name = prefix + v.Name
		stray := slices.Contains(v.Dimensions, "")
		if stray && r.measure(&v) != nil {
			continue // The rest of the file may still serve.
		}
		r.Variables, r.places = append(r.Variables, v), append(r.places, place{group, id, stray, r.block(group, id, v)})
	}
	if err := r.check(r.api.groups(group, &count, nil)); err != nil || count == 0 {
		return err
	}
	inner := make([]int32, count)
	if err := r.check(r.api.groups(group, &count, &inner[0])); err != nil {
		return err
	}
	for _, id := range inner {
		var name [maxName + 1]byte
		if err := r.check(r.api.groupName(id, &name[0])); err != nil {
			return err
		}
		if err := r.listGroup(id, prefix+unix.ByteSliceToString(name[:])+"/"); err != nil {
			return err
		}
	}
	return nil
}

// measure asks HDF5 for the shape of a variable whose dimensions libnetcdf cannot find. It gives them
// the kind of name that libnetcdf makes up for dimensions without coordinates.
func (r *Reader) measure(v *dataset.Variable) (err error) {
	if r.hdf5 == nil {
		if r.hdf5, err = loadHDF5(r.api.handle); err != nil {
			return err
		}
	}
	if v.Shape, err = r.hdf5.shape(r.path, v.Name); err != nil || len(v.Shape) != len(v.Dimensions) {
		return errHDF5
	}
	for d, name := range v.Dimensions {
		v.Dimensions[d] = cmp.Or(name, fmt.Sprint("phony_dim_", d))
	}
	return nil
}

// block gives the shape in which to read a variable, or nil if any box of it is cheap to read.
func (r *Reader) block(group, id int32, v dataset.Variable) []int {
	storage, chunk := int32(-1), make([]int, len(v.Shape))
	if len(chunk) == 0 || r.api.chunking(group, id, &storage, chunk) != 0 || storage != chunked {
		return nil
	}
	// HDF5 reads just a part of a chunk that is not compressed and is too large for its cache.
	const largestCache = 64 << 20
	if product(chunk)*v.Type.Size() > largestCache && !r.compressed(group, id) {
		return nil
	}
	return blockOf(chunk, v.Shape)
}

func (r *Reader) compressed(group, id int32) bool {
	var (
		deflated int32
		filter   uint32
	)
	if r.api.filter != nil {
		r.api.filter(group, id, &filter, nil, nil) // The status is ignored, since some versions fail if there is no filter.
	}
	return r.api.deflation(group, id, nil, &deflated, nil) != 0 || deflated != 0 || filter != 0
}

// variable describes a variable. A dimension that the library has lost gets no name.
func (r *Reader) variable(group, id int32) (v dataset.Variable, err error) {
	var (
		name       [maxName + 1]byte
		dimensions [maxRank]int32
		kind, rank int32
	)
	if err := r.check(r.api.variable(group, id, &name[0], &kind, &rank, &dimensions[0], nil)); err != nil {
		return v, err
	}
	v.Name, v.Type = unix.ByteSliceToString(name[:]), dataset.Type(kind)
	for _, dimension := range dimensions[:rank] {
		var length int
		if dimension < 0 {
			name[0] = 0
		} else if err := r.check(r.api.dimension(group, dimension, &name[0], &length)); err != nil {
			return v, err
		}
		v.Dimensions = append(v.Dimensions, unix.ByteSliceToString(name[:]))
		v.Shape = append(v.Shape, max(length, 0))
	}
	v.Attributes, err = r.attributes(group, id)
	return v, err
}

func (r *Reader) attributes(group, variable int32) (dataset.Attributes, error) {
	var count int32
	if err := r.check(r.api.countAttributes(group, variable, &count)); err != nil {
		return nil, err
	}
	var list dataset.Attributes
	for index := range count {
		var name [maxName + 1]byte
		if err := r.check(r.api.attributeName(group, variable, index, &name[0])); err != nil {
			return nil, err
		}
		a := dataset.Attribute{Name: unix.ByteSliceToString(name[:])}
		if err := r.check(r.fill(group, variable, &a)); err != nil {
			return nil, err
		}
		list = append(list, a)
	}
	return list, nil
}

// fill reads the value of an attribute. Several strings are joined by spaces.
func (r *Reader) fill(group, variable int32, a *dataset.Attribute) int32 {
	var (
		kind   int32
		length int
	)
	status := r.api.attribute(group, variable, a.Name, &kind, &length)
	if status != 0 || length <= 0 || length > maxAttribute {
		return status
	}
	a.Type = dataset.Type(kind)
	switch t := a.Type; {
	case t.Numeric():
		a.Numbers = make([]float64, length)
		status = r.api.numbers(group, variable, a.Name, a.Numbers)
	case t == dataset.Char:
		text := make([]byte, length)
		status = r.api.text(group, variable, a.Name, text)
		a.Text = string(text)
	case t == dataset.String:
		texts := make([]*byte, length)
		if status = r.api.strings(group, variable, a.Name, texts); status == 0 {
			words := make([]string, length)
			for i, text := range texts {
				words[i] = unix.BytePtrToString(text)
			}
			a.Text = strings.Join(words, " ")
			status = r.api.freeStrings(length, texts)
		}
	}
	return status
}
