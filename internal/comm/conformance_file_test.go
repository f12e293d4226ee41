package comm

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
)

// create makes a file on rank 0 and opens it on all.
func create(r rankTest, path string) File {
	if r.Rank() == 0 {
		r.NoError(os.WriteFile(path, []byte("head"), 0o600))
	}
	Barrier(r)
	file, err := r.Open(path)
	if err != nil {
		panic(err)
	}
	return file
}

// checkRows has each rank write a column of a table, then a band below it.
func checkRows(r rankTest) {
	const head, length, rows = 4, 13, 5
	row := func(rank, j int) []byte { return bytes.Repeat([]byte{byte(7*rank + j)}, length) }
	column := func(rank int) (data []byte) {
		for j := range rows {
			data = append(data, row(rank, j)...)
		}
		return data
	}
	want := []byte("head")
	for i := range rows * r.Size() {
		want = append(want, row(i%r.Size(), i/r.Size())...)
	}
	for rank := range r.Size() {
		want = append(want, column(rank)...)
	}

	rank, stride := int64(r.Rank()), int64(length*r.Size())
	for _, name := range []string{"plain", "12:30 é", strings.Repeat("long", 62)} {
		path := filepath.Join(r.dir, name)
		file := create(r, path)
		r.NoError(file.WriteRows(column(r.Rank()), length, head+rank*length, stride))
		r.NoError(file.WriteRows(column(r.Rank()), length, head+rows*stride+rank*rows*length, length))
		r.NoError(file.WriteRows(nil, 0, 0, 0))
		r.ErrorContains(file.WriteRows(make([]byte, 3), 2, 0, 2), "not whole rows")
		r.NoError(file.Sync())
		Barrier(r)
		if r.Rank() == 0 {
			got, err := os.ReadFile(path)
			r.NoError(err)
			r.Equal(want, got)
			entries, err := os.ReadDir(r.dir)
			r.NoError(err)
			r.Len(entries, 1, "a kill now would leave stray files")
			r.NoError(os.Remove(path))
		}
		r.NoError(file.Close())
	}
}

// checkFarOffsets writes a sparse file.
func checkFarOffsets(r rankTest) {
	const far = 1<<32 + 5
	path := filepath.Join(r.dir, "sparse")
	file := create(r, path)
	offset := far + 2*int64(r.Rank())
	r.NoError(file.WriteRows([]byte{1, byte(r.Rank()), 2, byte(r.Rank())}, 2, offset, far))
	r.NoError(file.Close())

	written, err := os.Open(path)
	if !r.NoError(err) {
		return
	}
	for i, at := range []int64{offset, offset + far} {
		got := make([]byte, 2)
		_, err := written.ReadAt(got, at)
		r.NoError(err)
		r.Equal([]byte{byte(i + 1), byte(r.Rank())}, got)
	}
	r.NoError(written.Close())
}

func checkFileErrors(r rankTest) {
	absent := filepath.Join(r.dir, "absent")
	path := absent
	if r.Rank() != r.Size()-1 {
		path = os.DevNull
	}
	_, err := r.Open(path)
	r.EqualError(err, "cannot open "+absent+": no such file or directory")
	r.NoFileExists(absent)

	if runtime.GOOS != "linux" {
		return
	}
	full, err := r.Open("/dev/full")
	if r.NoError(err) {
		r.EqualError(full.WriteRows(make([]byte, 64), 8, 0, 16), "cannot write /dev/full: no space left on device")
		r.NoError(full.Close())
	}
}

// checkShortWrite lets a write begin but not end. The limit is the whole process's.
func checkShortWrite(r rankTest) {
	path := filepath.Join(r.dir, "short")
	file := create(r, path)
	var limit syscall.Rlimit
	r.NoError(syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	r.NoError(syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1000, Max: limit.Max}))
	err := file.WriteRows(make([]byte, 2000), 2000, 0, 2000)
	r.NoError(syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	r.EqualError(err, "cannot write "+path+": file too large")
	r.NoError(file.Close())
}
