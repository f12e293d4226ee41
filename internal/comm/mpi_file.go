package comm

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// mpiFile writes through MPI-IO, which knows how several hosts can share a file
// safely. Each rank also holds the file open plainly, because the libraries'
// errors seldom say what went wrong and the system's do.
type mpiFile struct {
	lib    *library
	handle uintptr
	plain  plainFile
	// status is room for either interface's MPI_Status.
	status [8]int64
}

// Open gives each rank a handle of its own. The writes are independent in any
// case, and so a rank that fails can close its file without waiting for others.
func (c *mpiComm) Open(path string) (File, error) {
	plain, err := openPlain(c, path)
	if err != nil {
		return nil, err
	}
	l := c.lib
	name := l.pin(append([]byte(mpiPath(plain)), 0))
	status := l.tryQuietly(l.fileOpen, l.self, name, mpiModeWriteOnly, l.noInfo, l.blankResult())
	l.unpin()
	f := &mpiFile{lib: l, handle: uintptr(l.result[0]), plain: plain}
	if err := Agree(c, f.check("open", status)); err != nil {
		if status == mpiSuccess {
			_ = f.Close() // nothing was written
		} else {
			_ = plain.Close()
		}
		return nil, err
	}
	return f, nil
}

// mpiPath avoids the names that MPI-IO mishandles: it reads what precedes a colon
// as a kind of file system, and copies names into short buffers.
func mpiPath(f plainFile) string {
	const longest = 200
	if path := f.file.Name(); len(path) <= longest && !strings.Contains(path, ":") {
		return path
	}
	return fmt.Sprintf("/dev/fd/%d", f.file.Fd())
}

func (f *mpiFile) WriteRows(data []byte, length int, offset, stride int64) error {
	return FileError("write", f.plain.file.Name(), writeRows(f.writeAt, data, length, offset, stride))
}

func (f *mpiFile) writeAt(data []byte, offset int64) error {
	for piece := range slices.Chunk(data, f.lib.piece) {
		if err := f.writePiece(piece, offset); err != nil {
			// The same write made plainly fails with the true cause.
			return cmp.Or(f.plain.writeAt(piece, offset), err)
		}
		offset += int64(len(piece))
	}
	return nil
}

func (f *mpiFile) writePiece(piece []byte, offset int64) error {
	l := f.lib
	defer l.unpin()
	clear(f.status[:])
	report := l.pin(bytesOf(f.status[:]))
	status := l.tryQuietly(l.fileWriteAt, f.handle, uintptr(offset), l.pin(piece), uintptr(len(piece)), l.byteType, report)
	if status != mpiSuccess {
		return l.failure(status)
	}
	// On a full disk ompio can report success, and only the count tells.
	if written := int(int32(l.ask(l.getCount, report, l.byteType))); written != len(piece) {
		return fmt.Errorf("%s wrote only %d of %d bytes: check the disk's free space and your quota", l.name, max(0, written), len(piece))
	}
	return nil
}

// Sync asks the system too, for its plainer errors and in case the library does not.
func (f *mpiFile) Sync() error {
	err := f.check("write", f.lib.tryQuietly(f.lib.fileSync, f.handle))
	return cmp.Or(f.plain.Sync(), err)
}

func (f *mpiFile) Close() error {
	err := f.check("write", f.lib.tryQuietly(f.lib.fileClose, f.lib.resultHolding(f.handle)))
	return cmp.Or(f.plain.Close(), err)
}

func (f *mpiFile) check(verb string, status int32) error {
	if status == mpiSuccess {
		return nil
	}
	return FileError(verb, f.plain.file.Name(), f.lib.failure(status))
}

// tryQuietly keeps Open MPI's ompio from printing, on every rank, a failure that
// the caller will report once.
func (l *library) tryQuietly(function uintptr, arguments ...uintptr) int32 {
	if l.switchOutput == 0 {
		return l.try(function, arguments...)
	}
	const ompioStream, off = 1, 0
	before := uint8(l.try(l.switchOutput, ompioStream, off))
	defer l.try(l.switchOutput, ompioStream, uintptr(before))
	return l.try(function, arguments...)
}
