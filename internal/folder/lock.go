package folder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sys/unix"

	"mrswpar/internal/disk"
)

const lockName = ".lock"

// Lock keeps other runs out of a folder. The system drops it when the process
// dies, so the file that a killed run leaves blocks nothing.
type Lock struct {
	file *os.File
	// created lists the folders that Acquire made, from the innermost.
	created []string
	// Warning says that the file system has no locks, or is "".
	Warning string
}

// Acquire creates a folder if need be, and locks it.
func Acquire(dir string) (*Lock, error) { return acquire(dir, unix.Flock) }

func acquire(dir string, flock func(descriptor, how int) error) (*Lock, error) {
	const patience, pause = 20, 50 * time.Millisecond // for a killed run to finish dying
	created := missingFolders(dir)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, obstacle(disk.Failure("create", dir, err).Error())
	}
	path := filepath.Join(dir, lockName)
	for range patience {
		file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|unix.O_NOFOLLOW, 0o666)
		if err != nil {
			return nil, obstacle(disk.Failure("write in", dir, err).Error(), "make the folder writable")
		}
		switch err := flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); {
		case errors.Is(err, unix.EWOULDBLOCK), errors.Is(err, unix.EINTR):
		case err != nil:
			return &Lock{file, created, fmt.Sprintf("cannot lock %s (%v): make sure that no other run writes there", dir, err)}, nil
		case isAt(file, path): // if not, the last holder removed the file after we opened it: try again
			return &Lock{file: file, created: created}, nil
		}
		_ = file.Close() // nothing was written
		time.Sleep(pause)
	}
	return nil, obstacle("another run is writing to "+dir, "wait for it or stop it")
}

func missingFolders(dir string) (missing []string) {
	for dir = filepath.Clean(dir); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, os.ErrNotExist) {
			break
		}
		missing = append(missing, dir)
	}
	return missing
}

func isAt(file *os.File, path string) bool {
	open, errOpen := file.Stat()
	named, errNamed := os.Stat(path)
	return errOpen == nil && errNamed == nil && os.SameFile(open, named)
}

// Release unlocks the folder. If Acquire made it and it is still empty, as after a
// refusal, it is removed again. A nil Lock is allowed.
func (l *Lock) Release() {
	if l != nil {
		// A lock file that stays behind does no harm.
		_ = os.Remove(l.file.Name())
		_ = l.file.Close()
		for _, dir := range l.created {
			_ = unix.Rmdir(dir) // it fails unless the folder is empty
		}
	}
}
