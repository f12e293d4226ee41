package solver

import (
	"path/filepath"
	"slices"

	"mrswpar/internal/comm"
	"mrswpar/internal/hosts"
	"mrswpar/internal/model"
	"mrswpar/io/checkpoint"
)

// The checks here are collective. They find files that not all the hosts of a job
// share, before anything is written.

// inOneProcess reports whether all ranks are in this process, and so are sure to see the same files.
func (r *run) inOneProcess() bool {
	_, launched := comm.Launched()
	return !launched || r.comm.Size() == 1
}

func (r *run) checkInputsShared(plan model.Plan) error {
	if r.inOneProcess() {
		return nil
	}
	for _, path := range slices.Compact(slices.Sorted(slices.Values(plan.InputFiles()))) {
		if err := hosts.CheckInput(r.comm, path); err != nil {
			return err
		}
	}
	return nil
}

// checkFolderShared makes sure that all hosts see the same output folder. The folder must be locked,
// unless there is none yet or this is a dry run.
func (r *run) checkFolderShared() error {
	if r.inOneProcess() {
		return nil
	}
	exists, err := hosts.Exists(r.comm, r.Dir)
	if err != nil || !exists {
		return err
	}
	if r.dry { // a dry run may not write the file that tells two folders of one name apart
		_, err = hosts.Exists(r.comm, filepath.Join(r.Dir, checkpoint.Names()[0]))
		return err
	}
	return hosts.CheckFolder(r.comm, r.Dir)
}
