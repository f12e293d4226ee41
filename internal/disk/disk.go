// Package disk holds what all writers of output share: files that appear whole,
// and arrays that many ranks read and write in a few long pieces.
package disk

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/unix"

	"mrswpar/internal/comm"
)

// TemporarySuffix ends the name of a file that is still being written.
const TemporarySuffix = ".tmp"

// Failure words err as "cannot <verb> <path>: <cause>". It returns nil for nil.
func Failure(verb, path string, err error) error { return comm.FileError(verb, path, err) }

// ShellWord quotes a path, if it needs that to be pasted into a shell.
func ShellWord(path string) string {
	if !strings.ContainsAny(path, " \t\n'\"\\$`&|;<>()[]{}*?!#~") {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}

// Open opens a regular file and returns its size. It refuses others, such as a named pipe, without blocking.
func Open(path string, flag int) (*os.File, int64, error) {
	file, err := os.OpenFile(path, flag|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, 0, Failure("open", path, err)
	}
	info, err := file.Stat()
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	if err != nil {
		_ = file.Close()
		return nil, 0, Failure("open", path, err)
	}
	return file, info.Size(), nil
}

// CheckWritable says why no file could be made at path, even after making the folders that it lacks. It writes nothing.
func CheckWritable(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return errors.New("it is a folder")
	}
	for dir := filepath.Dir(path); ; dir = filepath.Dir(dir) {
		info, err := os.Stat(dir)
		switch {
		case err != nil && dir != filepath.Dir(dir):
			continue
		case err == nil && !info.IsDir():
			return fmt.Errorf("%s is a file, not a folder", dir)
		}
		if err := unix.Access(dir, unix.W_OK|unix.X_OK); err != nil {
			return fmt.Errorf("cannot write in %s (%w)", dir, err)
		}
		return nil
	}
}

// Fresh makes an empty file. It unlinks an old one, and so never writes
// through a link.
func Fresh(path string) (*os.File, error) {
	_ = os.Remove(path) // If this matters, the next call fails.
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
}

// Replace puts at path a file that write has filled. If that fails, or the
// process dies, path is as it was.
func Replace(path string, write func(*os.File) error) error {
	temporary := path + TemporarySuffix
	file, err := Fresh(temporary)
	if err != nil {
		return Failure("write", path, err)
	}
	err = Finish(file, write(file))
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return Failure("write", path, err)
	}
	return SyncFolder(filepath.Dir(path))
}

// ReplaceTogether is Replace for a file that all ranks create, so that it gets the striping that a
// site's MPI-IO hints ask for. It is collective, and so must its function write be.
func ReplaceTogether(c comm.Comm, path string, write func(comm.File) error) error {
	temporary := path + TemporarySuffix
	file, err := c.Open(temporary, comm.Create)
	if err == nil {
		err = Commit(c, file, write(file))
		err = cmp.Or(err, comm.Agree(c, file.Close()))
	}
	return OnRoot(c, func() error {
		if err == nil {
			err = Failure("write", path, os.Rename(temporary, path))
		}
		if err != nil {
			_ = os.Remove(temporary)
			return err
		}
		return SyncFolder(filepath.Dir(path))
	})
}

// Finish syncs and closes a file. err says how the writing went, and the first error is returned.
func Finish(file *os.File, err error) error {
	if err == nil {
		err = file.Sync()
	}
	if closing := file.Close(); err == nil {
		err = closing
	}
	return err
}

// SyncFolder flushes a folder's entries to disk, so that a new or renamed file survives a power cut.
func SyncFolder(path string) error {
	folder, err := os.Open(path)
	if err == nil {
		err = Finish(folder, nil)
	}
	// Some network file systems cannot sync a folder.
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return Failure("sync", path, err)
}
