package verify

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"mrswpar/internal/disk"
	"mrswpar/internal/solver"
	"mrswpar/testdata/reference"
)

func references() []Check {
	return []Check{{Name: "reference", Title: "final states of an independent implementation, on every kernel", body: finalStates}}
}

// unpackReferences copies the reference files into a scratch folder, since the NetCDF reader needs them on disk.
func (l *lab) unpackReferences() (dir string, remove func()) {
	dir, remove = l.scratch()
	l.must(disk.OnRoot(l.comm, func() error { return os.CopyFS(dir, reference.Files) }))
	return dir, remove
}

func finalStates(l *lab) {
	dir, remove := l.unpackReferences()
	defer remove()
	states, err := fs.Glob(reference.Files, "*.nc")
	l.must(err)
	kernels := l.kernels()
	for _, state := range states {
		name, variant, _ := strings.Cut(strings.TrimSuffix(state, ".nc"), ".")
		text, err := reference.Files.ReadFile(name + ".toml")
		l.must(err)
		s := setup{file: name, text: string(text)}.variant(variant).with(conserved)
		for _, k := range kernels {
			ours, largest := l.runAs(solver.Job{MayIdle: true, Kernel: &k}, s).last(), []float64{0}
			l.must(disk.OnRoot(l.comm, func() error { return readBack(filepath.Join(dir, state), []frame{ours}, largest) }))
			l.comm.Max(largest)
			l.small(fmt.Sprintf("%s, %s, %s: largest difference", name, variant, k), largest[0], 1e-10)
		}
	}
}
