package solver

import (
	"errors"
	"os"

	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
	"mrswpar/internal/model"
)

// checkFolder makes sure that a new run may write in the folder. Only rank 0 calls it.
func (r *run) checkFolder(plan model.Plan) error {
	return r.withFolderRemedies(folder.CheckFree(r.Dir, ownFiles(r.Dir, plan.Case), r.Mode != Fresh, plan.InputFiles()))
}

// lockFolder keeps other runs out until this one ends. Only rank 0 calls it.
func (r *run) lockFolder() (err error) {
	if r.lock != nil {
		return nil
	}
	if r.lock, err = folder.Acquire(r.Dir); err == nil && r.lock.Warning != "" {
		r.Report.Warn(r.lock.Warning)
	}
	return r.withFolderRemedies(err)
}

// lockExistingFolder locks the folder if it exists, so that no other job changes the earlier run while
// this one reads it. It is collective.
func (r *run) lockExistingFolder() error {
	err := disk.OnRoot(r.comm, func() error {
		switch info, err := os.Stat(r.Dir); {
		case err == nil && !info.IsDir():
			return r.withFolderRemedies(folder.CheckFree(r.Dir, nil, true, nil))
		case err == nil && !r.dry:
			return r.lockFolder()
		}
		return nil
	})
	if err != nil {
		return err
	}
	return r.checkFolderShared()
}

// withFolderRemedies adds advice to a folder.Obstacle, such as to use --overwrite, if the job's
// command has those flags.
func (r *run) withFolderRemedies(err error) error {
	var o *folder.Obstacle
	switch {
	case !errors.As(err, &o), r.Mode == Resume:
	case !r.HasFlags:
		o.Remedies = append(o.Remedies, "choose another folder")
	case o.Taken:
		o.Remedies = append(o.Remedies, "add --overwrite to replace it or --continue to go on with it")
		fallthrough
	default:
		o.Remedies = append(o.Remedies, "choose another folder with --out")
	}
	return err
}
