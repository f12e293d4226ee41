package comm

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// mpiFile goes through MPI-IO, which knows how several hosts can share a file
// safely. Each rank also holds the file open plainly, because the libraries'
// errors seldom say what went wrong and the system's do.
type mpiFile struct {
	comm   *mpiComm
	handle uintptr
	plain  *plainFile
	// folder is nil unless MPI-IO would mishandle the path. It is then given a path through this open
	// folder's descriptor.
	folder *os.File
}

// Open lets MPI-IO itself create a file, since hints on striping act only then.
func (c *mpiComm) Open(path string, access Access) (File, error) {
	if awkward(path) && runtime.GOOS != "linux" && c.Neighbours() >= c.size {
		return openLocally(c, path, access) // the way round such a path needs Linux's /dev/fd
	}
	f := &mpiFile{comm: c}
	var err error
	if access == Create {
		err = c.clearFor(path)
	} else {
		f.plain, err = openPlain(c, path, access)
	}
	if err != nil {
		return nil, err
	}
	err = f.open(path, access)
	if access == Create {
		// If MPI-IO could not create the file, the system's own error may say why.
		if err == nil {
			access = Write
		}
		var cause error
		f.plain, cause = openPlain(c, path, access)
		if err == nil && cause != nil {
			_ = f.closeHandle() // nothing was written
		}
		err = cmp.Or(cause, err)
	}
	if err != nil {
		_ = f.closePlain()
		return nil, err
	}
	return f, nil
}

// clearFor removes any file at path, and makes sure that every rank sees its folder.
func (c *mpiComm) clearFor(path string) error {
	_, err := os.Stat(filepath.Dir(path))
	if c.rank == 0 && err == nil {
		if err = os.Remove(path); errors.Is(err, fs.ErrNotExist) {
			err = nil
		}
	}
	return Agree(c, FileError("write", path, err))
}

// awkward reports whether MPI-IO would mishandle a path. It takes what comes before a
// colon for the name of a kind of file system, and it cuts long names short.
func awkward(path string) bool {
	const longest = 200
	return len(path) > longest || strings.Contains(path, ":")
}

// open gets the file's MPI handle. Every rank gets the same error.
func (f *mpiFile) open(path string, access Access) (err error) {
	c, l, name := f.comm, f.comm.lib, path
	if awkward(path) {
		if f.folder, err = os.Open(filepath.Dir(path)); err == nil {
			name = fmt.Sprintf("/dev/fd/%d/%s", f.folder.Fd(), filepath.Base(path))
		}
	}
	if err := Agree(c, FileError("open", path, err)); err != nil {
		return err
	}
	mode := [...]uintptr{Read: mpiModeReadOnly, Write: mpiModeWriteOnly, Create: mpiModeWriteOnly | mpiModeCreate}[access]
	status := l.tryQuietly(l.fileOpen, c.handle, l.memory.in([]byte(name+"\x00")), mode, l.noInfo, l.blankResult())
	l.memory.settle()
	f.handle = uintptr(*l.result)
	return Agree(c, FileError("open", path, l.errorOf(status)))
}

func (f *mpiFile) WriteAt(data []byte, offset int64) error {
	l := f.comm.lib
	err := f.transfer(l.fileWrite, l.memory.in(data), len(data), offset)
	if err != nil {
		// Repeat the write without MPI-IO, to get the system's own error.
		err = cmp.Or(f.plain.WriteAt(data, offset), FileError("write", f.plain.file.Name(), err))
	}
	f.rejoin(err)
	return err
}

func (f *mpiFile) ReadAt(data []byte, offset int64) error {
	l := f.comm.lib
	err := f.transfer(l.fileRead, l.memory.out(data), len(data), offset)
	if err != nil {
		err = cmp.Or(f.plain.ReadAt(data, offset), FileError("read", f.plain.file.Name(), err))
	}
	f.rejoin(err)
	return err
}

// transfer reads or writes so many bytes at an address in the staging memory.
func (f *mpiFile) transfer(calls fileCalls, address uintptr, size int, offset int64) error {
	l := f.comm.lib
	defer l.memory.settle()
	function := calls.independent
	if l.collectiveIO {
		function = calls.collective
	} else if size == 0 {
		return nil
	}
	var blank [64]byte // room for either interface's MPI_Status
	report := l.memory.in(blank[:])
	if err := l.errorOf(l.tryQuietly(function, f.handle, uintptr(offset), address, uintptr(size), l.byteType, report)); err != nil {
		return err
	}
	// On a full disk, Open MPI's ompio can report success although it has written too few bytes.
	if moved := int(int32(l.ask(l.getCount, report, l.byteType))); moved != size {
		return fmt.Errorf("%s moved only %d of %d bytes: check the disk's free space and your quota", l.name, max(0, moved), size)
	}
	return nil
}

// rejoin waits for all ranks to come out of a collective transfer. If one rank fails in it, the
// library ROMIO can leave the others waiting for ever. The failed rank then ends the job.
func (f *mpiFile) rejoin(err error) {
	if l := f.comm.lib; l.collectiveIO && !f.comm.allArrive(err != nil, 0) {
		l.abortWith(err)
	}
}

func (f *mpiFile) Sync() error {
	l := f.comm.lib
	err := l.errorOf(l.tryQuietly(l.fileSync, f.handle))
	if err != nil {
		err = cmp.Or(f.plain.file.Sync(), err)
	}
	return FileError("write", f.plain.file.Name(), err)
}

func (f *mpiFile) Close() error {
	err := FileError("write", f.plain.file.Name(), f.closeHandle())
	return cmp.Or(f.closePlain(), err)
}

func (f *mpiFile) closeHandle() error {
	l := f.comm.lib
	return l.errorOf(l.tryQuietly(l.fileClose, l.resultHolding(f.handle)))
}

func (f *mpiFile) closePlain() error {
	if f.folder != nil {
		_ = f.folder.Close() // it was only read
	}
	if f.plain == nil {
		return nil
	}
	return f.plain.Close()
}

// tryQuietly is try without the lines that ompio, Open MPI's own MPI-IO, prints
// on every rank when a call fails.
func (l *library) tryQuietly(function uintptr, arguments ...uintptr) int32 {
	if l.switchOutput == 0 {
		return l.try(function, arguments...)
	}
	const ompioStream, off = 1, 0
	before := uint8(l.try(l.switchOutput, ompioStream, off))
	defer l.try(l.switchOutput, ompioStream, uintptr(before))
	return l.try(function, arguments...)
}
