package hosts

import (
	"crypto/rand"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/unix"

	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
)

// unseen stands for the contents of a file that a rank cannot open.
const unseen = ""

// CheckInput refuses a file that only some ranks can read, or of which they have different
// copies. A file that no rank can read is left for its reader to report.
func CheckInput(c comm.Comm, path string) error { return checkCopies(c, path, true) }

// CheckCase is CheckInput for the case file. Rank 0 reads that for all, so other hosts may lack it,
// but must not have a different one.
func CheckCase(c comm.Comm, path string) error { return checkCopies(c, path, false) }

func checkCopies(c comm.Comm, path string, allRead bool) error {
	return compare(c, contentsOf(c, path), func(first, own view) error {
		switch {
		case first.text == own.text, own.text == unseen && !allRead:
			return nil
		case first.text == unseen:
			return notShared(path, own.place, first.place)
		case own.text == unseen:
			return notShared(path, first.place, own.place)
		}
		return fmt.Errorf("%s is not the same file on %s (%s) as on %s (%s); all hosts must read the same copy: put it in a folder that they share",
			path, first.place, first.text, own.place, own.text)
	})
}

// Exists reports whether a file or folder exists, and refuses one that does for only some ranks.
func Exists(c comm.Comm, path string) (exists bool, err error) {
	found := unseen
	if _, err := os.Lstat(path); err == nil {
		found = "found"
	}
	err = compare(c, found, func(first, own view) error {
		switch exists = first.text != unseen; {
		case first.text == own.text:
			return nil
		case first.text == unseen:
			return notShared(path, own.place, first.place)
		case appears(path):
			return nil
		}
		return notShared(path, first.place, own.place)
	})
	return exists, err
}

// CheckFolder makes sure that all ranks see rank 0's folder, and not a folder of their own
// with the same name. Rank 0 must hold the folder's lock, since it makes a file there for them to find.
func CheckFolder(c comm.Comm, dir string) error {
	const prefix = ".shared-"
	var name string
	err := disk.OnRoot(c, func() error {
		entries, _ := os.ReadDir(dir) // only to tidy up after a run that was killed here
		for _, entry := range entries {
			if strings.HasPrefix(entry.Name(), prefix) && len(entry.Name()) == len(prefix+rand.Text()) {
				_ = os.Remove(filepath.Join(dir, entry.Name()))
			}
		}
		name = prefix + rand.Text()
		return disk.Failure("write in", dir, os.WriteFile(filepath.Join(dir, name), nil, 0o666))
	})
	if c.Rank() == 0 {
		defer func() { _ = os.Remove(filepath.Join(dir, name)) }()
	}
	if err != nil {
		return err
	}
	return compare(c, name, func(first, own view) error {
		if appears(filepath.Join(dir, first.text)) {
			return nil
		}
		if _, err := os.Stat(dir); err == nil {
			return fmt.Errorf("%s on %s is not the same folder as on %s; %s", dir, own.place, first.place, shareIt)
		}
		return notShared(dir, first.place, own.place)
	})
}

const shareIt = "all hosts must share the folder, at the same path"

func notShared(path, sees, misses string) error {
	return fmt.Errorf("%s cannot see %s, though %s can; %s", misses, path, sees, shareIt)
}

// appears looks for a file that another host has seen. A network file system may remember
// that the file or a folder above it was missing, until the folder that holds it is opened again.
func appears(path string) bool {
	const tries, pause = 10, 100 * time.Millisecond
	for range tries {
		if _, err := os.Lstat(path); err == nil {
			return true
		}
		for dir := filepath.Dir(path); ; dir = filepath.Dir(dir) {
			if folder, err := os.OpenFile(dir, os.O_RDONLY|unix.O_DIRECTORY, 0); err == nil {
				_ = folder.Close()
			}
			if dir == filepath.Dir(dir) {
				break
			}
		}
		time.Sleep(pause)
	}
	return false
}

// contentsOf returns a text by which ranks compare their copies of a file, or unseen. Inputs can be huge,
// so among ranks that see the very same file only one reads it. If all ranks see the same file, none does.
func contentsOf(c comm.Comm, path string) string {
	var (
		identity string
		stat     unix.Stat_t
	)
	if unix.Stat(path, &stat) == nil && stat.Mode&unix.S_IFMT == unix.S_IFREG && unix.Access(path, unix.R_OK) == nil {
		// The device's number is left out, since each host gives a network file system its own.
		identity = fmt.Sprint(stat.Size, stat.Ino, stat.Mtim, stat.Ctim)
	}
	sharers := c.Split(colourOf(identity), c.Rank())
	defer sharers.Free()
	switch {
	case identity == "":
		return unseen
	case sharers.Size() == c.Size():
		return "shared"
	}
	var text string
	if sharers.Rank() == 0 {
		text = checksum(path)
	}
	return string(sharers.Broadcast([]byte(text), 0))
}

func checksum(path string) string {
	file, size, err := disk.Open(path, os.O_RDONLY)
	if err != nil {
		return unseen
	}
	defer func() { _ = file.Close() }()
	sum := crc32.NewIEEE()
	if _, err := io.Copy(sum, file); err != nil {
		return unseen
	}
	return fmt.Sprintf("%d bytes, checksum %08x", size, sum.Sum32())
}

// colourOf lets Split group the ranks that have the same text.
func colourOf(text string) int { return int(crc32.ChecksumIEEE([]byte(text)) >> 1) }
