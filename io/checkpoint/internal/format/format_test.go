package format

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Zeros reduce the checksum's terms to SplitMix64's published outputs for seed 0.
func TestChecksumIsSplitMix64(t *testing.T) {
	var sum uint64
	for i, want := range []uint64{0xe220a8397b1dcdaf, 0x6e789e6aa1b965f4, 0x06c45d188009454f} {
		assert.Equal(t, want, uint64(Checksum([]float64{0}, int64(i))))
		sum += want
	}
	assert.Equal(t, sum, uint64(Checksum(make([]float64, 3), 0)))
}

func TestOffsetsPast4GiB(t *testing.T) {
	const n = 70000 // Even the index of a value passes 2^32.
	front, err := Encode(&Header{Columns: n, Rows: n, Arrays: []Array{{}, {}}})
	require.NoError(t, err)
	layout, err := Decode(front)
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "sparse")
	require.NoError(t, os.WriteFile(path, front, 0o666))
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	require.NoError(t, err)
	_, err = file.WriteAt(Append(nil, []float64{7}), int64(len(front))+2*8*n*n-8)
	require.NoError(t, err)
	_, err = ReadFront(file, int64(len(front))+2*8*n*n)
	require.NoError(t, err)

	const of = 10000 // slices, which divide the values evenly
	last := make([]float64, 2*n*n/of)
	last[len(last)-1] = 7
	sums, err := layout.Scan(file, of-1, of)
	require.NoError(t, err)
	assert.Equal(t, []int64{0, Checksum(last, int64(n*n-len(last)))}, sums)
	require.NoError(t, file.Close())
}

func FuzzRead(f *testing.F) {
	front, err := Encode(&Header{Name: "jet", Columns: 2, Rows: 1, Arrays: []Array{{Name: "h"}}})
	require.NoError(f, err)
	f.Add(front[headerAt:], make([]byte, 16))
	f.Add([]byte("\x28\xff\xff\xff\xff\xff\xff\xff\xff\x7f\x30\x02\x7a\x00"), []byte{})
	f.Add(bytes.Repeat([]byte("\x7a\x00"), 100000), []byte{})
	f.Add([]byte{}, append(front, make([]byte, 16)...))
	f.Fuzz(func(t *testing.T, message, values []byte) {
		// A fuzzer would never guess the checksums, so one file gets true ones.
		sealed := []byte(magic)
		for _, word := range []uint32{version, uint32(len(message)), crc(message)} {
			sealed = binary.LittleEndian.AppendUint32(sealed, word)
		}
		sealed = slices.Concat(binary.LittleEndian.AppendUint32(sealed, crc(sealed)), message, values)

		for _, data := range [][]byte{sealed, values} {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			file := bytes.NewReader(data)
			if front, err := ReadFront(file, file.Size()); err == nil {
				layout, err := Decode(front)
				require.NoError(t, err)
				_, err = layout.Scan(file, 0, 1)
				require.NoError(t, err)
			}
			runtime.ReadMemStats(&after)
			require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(2<<20+10*len(data)))
		}
	})
}
