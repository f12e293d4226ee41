package classic

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
)

// maxHeader bounds what a damaged header in a long file can make us allocate.
const maxHeader = 32 << 20

// scanner reads the items of a header. After an error it returns zeros.
type scanner struct {
	in           *bufio.Reader
	offset, size int64
	version      byte
	err          error
}

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *scanner) damaged(what string) {
	s.fail(fmt.Errorf("the header is damaged near byte %d (%s): write or copy the file again", s.offset, what))
}

// bytes reads n bytes, once it is known that the file has them.
func (s *scanner) bytes(n int64) []byte {
	if n > s.size-s.offset {
		s.fail(fmt.Errorf("the file is cut off: it ends inside its header, after %d bytes; write or copy it again", s.size))
	} else if n > maxHeader-s.offset {
		s.fail(errors.New("the header is damaged or longer than 32 MiB: write or copy the file again"))
	}
	if s.err != nil {
		return nil
	}
	data := make([]byte, n)
	if _, err := io.ReadFull(s.in, data); err != nil {
		s.fail(err)
		return nil
	}
	s.offset += n
	return data
}

// aligned reads n bytes and drops the padding after them.
func (s *scanner) aligned(n int64) []byte {
	data := s.bytes(padded(n))
	if s.err != nil {
		return nil
	}
	return data[:n]
}

func (s *scanner) unsigned(width int) uint64 {
	var value uint64
	for _, b := range s.bytes(int64(width)) {
		value = value<<8 | uint64(b)
	}
	return value
}

func (s *scanner) natural(width int) int64 {
	value := s.unsigned(width)
	if value > math.MaxInt64 {
		s.damaged("a negative size")
		return 0
	}
	return int64(value)
}

func (s *scanner) count() int64 { return s.natural(countWidth(s.version)) }

func (s *scanner) name() string {
	name := s.aligned(s.count())
	if len(name) == 0 {
		s.damaged("an empty name")
	}
	return string(name)
}

// repeat reads a count and then that many items. Nothing is allocated from the count,
// so a damaged one only makes the scanner reach the end of the file.
func (s *scanner) repeat(item func()) {
	for n := s.count(); n > 0 && s.err == nil; n-- {
		item()
	}
}

// list reads a tagged list. An empty one may have the tag 0.
func (s *scanner) list(tag uint64, item func()) {
	found := s.unsigned(4)
	if found != tag {
		if found != 0 || s.count() != 0 {
			s.damaged("an unknown list")
		}
		return
	}
	s.repeat(item)
}

// countWidth is the width in bytes of a count or a length.
func countWidth(version byte) int {
	if version == 5 {
		return 8
	}
	return 4
}

// offsetWidth is the width in bytes of a variable's offset.
func offsetWidth(version byte) int {
	if version == 1 {
		return 4
	}
	return 8
}
