package netcdf

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/io/netcdf/internal/classic"
)

// Reopen continues a file that Create made from the same schema, although the attributes may differ. It keeps the
// given number of frames, drops any later ones, and sets the case attribute to s.Case. If the file has fewer frames,
// Reopen leaves it as it is and returns an error.
//
// Reopen is collective. If there is no file, errors.Is(err, fs.ErrNotExist) on
// every rank.
func Reopen(c comm.Comm, path string, s Schema, frames int) (*Writer, error) {
	if err := s.check(); err != nil {
		return nil, disk.Failure("continue", path, err)
	}
	header := s.header()
	header.Records = frames
	var (
		start int64
		err   error
	)
	if c.Rank() == 0 {
		start, err = cutBack(path, s, header)
	}
	if err := disk.Agree(c, err, fs.ErrNotExist); err != nil {
		return nil, err
	}
	// The header on disk may have another length than a new one would.
	start = int64(binary.BigEndian.Uint64(c.Broadcast(binary.BigEndian.AppendUint64(nil, uint64(start)), 0)))
	shift := start - header.RecordStart()
	for i := range header.Places {
		header.Places[i].Offset += shift
	}
	return newWriter(c, path, s, header)
}

// cutBack truncates the file to want's number of frames and stores s.Case in it. It returns the offset at which the
// records then start.
func cutBack(path string, s Schema, want *classic.Header) (int64, error) {
	file, size, err := disk.Open(path, os.O_RDWR)
	if err != nil {
		return 0, err
	}
	found, err := classic.Parse(file, size)
	if err == nil {
		err = checkFrames(found, want, size)
	}
	if err != nil {
		_ = file.Close()
		return 0, disk.Failure("continue", path, err)
	}
	records := io.NewSectionReader(file, found.RecordStart(), int64(want.Records)*want.RecordSize)

	if old := found.Attributes.Find(caseAttribute); len(s.Case) <= len(old.Text) {
		// Lower the count before truncating, so that a kill never leaves a file that counts missing frames.
		_, err = file.WriteAt(found.Count(want.Records), classic.CountOffset)
		if err == nil {
			err = file.Sync()
		}
		if err == nil {
			err = file.Truncate(found.RecordStart() + records.Size())
		}
		if err == nil {
			_, err = file.WriteAt([]byte(s.paddedCase(len(old.Text))), old.Offset)
		}
		return found.RecordStart(), disk.Failure("write", path, disk.Finish(file, err))
	}

	// The case has outgrown its room, so the frames move to a new file.
	defer func() { _ = file.Close() }()
	return want.RecordStart(), disk.Replace(path, func(larger *os.File) error {
		if err := s.writeFront(larger, want); err != nil {
			return err
		}
		_, err := io.Copy(larger, records)
		return err
	})
}

func checkFrames(found, want *classic.Header, size int64) error {
	if !sameRecords(found, want) {
		return errors.New("its variables or its grid are not this run's: move it away or put the original back")
	}
	if want.Records < 0 || found.Records < want.Records {
		return fmt.Errorf("it has %d frames, but the run had written %d: put the original back, or move this one away", found.Records, want.Records)
	}
	if extent := found.Extent(want.Records); size < extent {
		return fmt.Errorf("the file is cut off: it has %d bytes, and the run's %d frames take %d; put the original back, or move this one away",
			size, want.Records, extent)
	}
	return nil
}

// sameRecords reports whether a record of one file would fit the other.
func sameRecords(found, want *classic.Header) bool {
	if found.Version != want.Version || found.RecordSize != want.RecordSize || len(found.Variables) != len(want.Variables) {
		return false
	}
	shift := found.RecordStart() - want.RecordStart()
	for i, w := range want.Variables {
		f, place := found.Variables[i], want.Places[i]
		place.Offset += shift
		if f.Name != w.Name || f.Type != w.Type || found.Places[i] != place ||
			!slices.Equal(f.Dimensions, w.Dimensions) || !slices.Equal(f.Shape[1:], w.Shape[1:]) {
			return false
		}
	}
	return true
}
