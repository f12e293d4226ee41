package casefile

import "mrswpar/internal/formula"

// A Field is a function of position: a number, a formula or a variable in a NetCDF file.
// One that was left out is the constant 0.
type Field struct {
	key     string
	given   bool
	formula formula.Formula
	file    *fileField
}

type fileField struct {
	path, variable string
	time           *float64
	date           string
	oneD           bool
}

// Key returns the field's key, such as "initial.h".
func (f Field) Key() string { return f.key }

// Given reports whether the case gives the field.
func (f Field) Given() bool { return f.given }

// Constant returns the field's value if it is known to be the same in every cell.
func (f Field) Constant() (float64, bool) {
	if f.file != nil {
		return 0, false
	}
	return f.formula.Constant()
}

// File says where to read the field, if it comes from a file. The path is absolute. If time is nil, [Field.Date]
// chooses the frame, and without a date it is the file's last.
func (f Field) File() (path, variable string, time *float64, ok bool) {
	if f.file == nil {
		return "", "", nil, false
	}
	return f.file.path, f.file.variable, f.file.time, true
}

// Date returns the date that chooses a file's time, in place of the number of [Field.File], or "".
func (f Field) Date() string {
	if f.file == nil {
		return ""
	}
	return f.file.date
}

// UsesX reports whether the field may vary along x, as noise and files do in 2-D.
func (f Field) UsesX() bool { return f.formula.UsesX() || f.file != nil && !f.file.oneD }

// UsesY reports whether the field may vary along y, as noise and files do.
func (f Field) UsesY() bool { return f.formula.UsesY() || f.file != nil }

// UsesT reports whether the field changes with time.
func (f Field) UsesT() bool { return f.formula.UsesT() }

// Formula returns the formula of a field that does not come from a file.
func (f Field) Formula() formula.Formula { return f.formula }

// Evaluator returns a function that sets dst[i] to the value in the cell at (x[i], y[i]) whose global
// index is firstCell+i. Each goroutine needs its own. It is nil for a field from a file.
func (f Field) Evaluator() func(dst, x, y []float64, firstCell int64) {
	if f.file != nil {
		return nil
	}
	return f.formula.Evaluator()
}

// IsZero reports whether the field is 0 everywhere, as one that was left out is.
func (f Field) IsZero() bool {
	value, ok := f.Constant()
	return ok && value == 0
}
