package comm

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// plainFile writes through the operating system, which is safe on one host.
type plainFile struct {
	file *os.File
}

// openPlain is collective: the file opens on every rank or on none.
func openPlain(c Comm, path string) (plainFile, error) {
	file, own := os.OpenFile(path, os.O_WRONLY, 0)
	err := Agree(c, FileError("open", path, own))
	if err != nil && own == nil {
		_ = file.Close() // nothing was written
	}
	return plainFile{file}, err
}

func (f plainFile) WriteRows(data []byte, length int, offset, stride int64) error {
	return FileError("write", f.file.Name(), writeRows(f.writeAt, data, length, offset, stride))
}

func (f plainFile) writeAt(data []byte, offset int64) error {
	_, err := f.file.WriteAt(data, offset)
	return err
}

func (f plainFile) Sync() error {
	return FileError("write", f.file.Name(), f.file.Sync())
}

func (f plainFile) Close() error {
	return FileError("write", f.file.Name(), f.file.Close())
}

// writeRows makes one write of rows that adjoin, and otherwise one a row, so
// that it never touches the bytes between them: those are other ranks'.
func writeRows(writeAt func([]byte, int64) error, data []byte, length int, offset, stride int64) error {
	if len(data) == 0 {
		return nil
	}
	if length <= 0 || len(data)%length != 0 {
		return fmt.Errorf("%d bytes are not whole rows of %d", len(data), length)
	}
	if stride == int64(length) {
		return writeAt(data, offset)
	}
	for ; len(data) > 0; data, offset = data[length:], offset+stride {
		if err := writeAt(data[:length], offset); err != nil {
			return err
		}
	}
	return nil
}

// FileError words a cause as "cannot <verb> <path>: <cause>". It keeps nil.
func FileError(verb, path string, cause error) error {
	if cause == nil {
		return nil
	}
	// These two would name the system call, and the path a second time.
	if e, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](cause); ok {
		cause = e.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, cause)
}
