package casefile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const maxFileSize = 1 << 20

// A Source is the text of a case.
type Source struct {
	Name string // for messages
	Text []byte
	Dir  string // the base of relative paths; empty for the working directory
}

// ReadSource reads a case file.
func ReadSource(path string) (Source, error) {
	text, err := readStart(path, maxFileSize+1)
	if err != nil {
		var pathError *fs.PathError
		if errors.As(err, &pathError) {
			err = pathError.Err
		}
		return Source{}, fmt.Errorf("cannot read the case file %s: %w", path, err)
	}
	if err := checkSize(path, len(text)); err != nil {
		return Source{}, err
	}
	return Source{Name: path, Text: text, Dir: filepath.Dir(path)}, nil
}

func readStart(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(file, limit))
	return text, errors.Join(err, file.Close())
}

func checkSize(name string, size int) error {
	if size > maxFileSize {
		return place{file: name}.errorf("a case may have at most %d MiB of text: keep data in a NetCDF file and name it in the case",
			maxFileSize>>20)
	}
	return nil
}

// decode returns text as UTF-8 with plain line ends, however an editor saved it, and whether that
// took a guess at a code page.
func decode(text []byte) (decoded string, guessed bool) {
	if from := detectEncoding(text); from != nil {
		// These decoders replace what they cannot read, and do not fail.
		text, _ = from.NewDecoder().Bytes(text)
	}
	if guessed = !utf8.Valid(text); guessed {
		text = fromCodePage(text)
	}
	const byteOrderMark, dosEndOfFile = "\ufeff", "\x1a"
	tidy := strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", byteOrderMark, "")
	return strings.TrimRight(tidy.Replace(string(text)), dosEndOfFile), guessed
}

// fromCodePage reads the bytes that are not UTF-8 as Windows-1252. Keys and numbers are ASCII, so a
// wrong guess can garble only titles and names.
func fromCodePage(text []byte) []byte {
	var decoded []byte
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		decoded, text = utf8.AppendRune(decoded, r), text[size:]
	}
	return decoded
}

// detectEncoding returns nil for UTF-8 and for code pages. Without a byte-order mark, UTF-16 shows itself by the zero
// byte in each ASCII character.
func detectEncoding(text []byte) encoding.Encoding {
	starts := func(prefix string) bool { return bytes.HasPrefix(text, []byte(prefix)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), looksLikeUTF16(text, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), looksLikeUTF16(text, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// looksLikeUTF16 reports whether the text starts with an ASCII character in two bytes, of which the given
// one is zero, and has an = sign in that form too.
func looksLikeUTF16(text []byte, zero int) bool {
	if len(text) < 2 || text[zero] != 0 || text[1-zero] == 0 {
		return false
	}
	for pair := range slices.Chunk(text[:len(text)&^1], 2) {
		if pair[zero] == 0 && pair[1-zero] == '=' {
			return true
		}
	}
	return false
}
