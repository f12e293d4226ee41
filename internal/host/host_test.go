package host

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSize(t *testing.T) {
	for bytes, want := range map[int64]string{
		0: "0 kB", 1500: "1.5 kB", 999_499: "999 kB", 999_500: "1 MB", 24_680_000_000: "24.7 GB", 3e15: "3 PB",
	} {
		require.Equal(t, want, Size(bytes))
	}
}

func TestFreeDiskOfAFolderYetToBeMade(t *testing.T) {
	free, known := FreeDisk(filepath.Join(t.TempDir(), "runs", "jet", "fine"))
	require.True(t, known)
	require.Positive(t, free)
}
