package folder

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func TestLockExcludesUntilReleased(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "run")
	first, err := Acquire(dir)
	require.NoError(t, err)
	require.Empty(t, first.Warning)
	_, err = Acquire(dir)
	require.ErrorContains(t, err, "another run is writing to "+dir)
	first.Release()
	second, err := Acquire(dir)
	require.NoError(t, err)
	second.Release()
	require.NoFileExists(t, filepath.Join(dir, lockName))
}

func TestFileSystemWithoutLocksOnlyWarns(t *testing.T) {
	for _, refusal := range []error{unix.ENOSYS, unix.ENOLCK, unix.EOPNOTSUPP} {
		lock, err := acquire(t.TempDir(), func(int, int) error { return refusal })
		require.NoError(t, err)
		require.Contains(t, lock.Warning, refusal.Error())
		require.Contains(t, lock.Warning, "make sure that no other run writes there")
		lock.Release()
	}
}

func TestLockOnARemovedFileDoesNotCount(t *testing.T) {
	dir := t.TempDir()
	holder, err := Acquire(dir)
	require.NoError(t, err)
	lock, err := acquire(dir, func(descriptor, how int) error {
		holder.Release() // between the newcomer's open and its flock
		holder = nil
		return unix.Flock(descriptor, how)
	})
	require.NoError(t, err)
	defer lock.Release()
	rival, err := os.Open(filepath.Join(dir, lockName))
	require.NoError(t, err)
	require.ErrorIs(t, unix.Flock(int(rival.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
	require.NoError(t, rival.Close())
}
