package solver

import (
	"fmt"
	"strings"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/internal/model"
	"mrswpar/internal/resume"
)

// findWork loads the case to run, and finds the checkpoint to go on from, if there is one.
func (r *run) findWork() (c *casefile.Case, earlier resume.Earlier, err error) {
	if r.Mode != Resume {
		if c, err = r.loadCase(); err != nil || r.Mode != Continue {
			return c, earlier, err
		}
	}
	if err := r.lockExistingFolder(); err != nil {
		return nil, earlier, err
	}
	dir := resume.Folder{Comm: r.comm, Dir: r.Dir, MayDiscard: r.MayDiscard, Warn: r.Report.Warn, Frames: framesOf}
	if r.Mode == Resume {
		c, r.name, earlier, err = dir.Resume(r.Sets)
	} else {
		earlier, err = dir.Continue(c)
	}
	return c, earlier, err
}

// loadCase has rank 0 read the case for all, since a thousand ranks opening
// one file is slow, and only rank 0 has the standard input.
func (r *run) loadCase() (*casefile.Case, error) {
	var source casefile.Source
	err := disk.OnRoot(r.comm, func() (err error) {
		source, err = r.Source()
		return err
	})
	if err != nil {
		return nil, err
	}
	packed := r.comm.Broadcast([]byte(source.Name+"\x00"+source.Dir+"\x00"+string(source.Text)), 0)
	parts := strings.SplitN(string(packed), "\x00", 3)
	r.name = parts[0]
	c, err := casefile.Load(casefile.Source{Name: parts[0], Dir: parts[1], Text: []byte(parts[2])}, r.Sets)
	if err := comm.Agree(r.comm, err); err != nil {
		return nil, err
	}
	for _, warning := range c.Warnings() {
		r.Report.Warn(warning)
	}
	return c, nil
}

// plan chooses the kernel and the layout.
func (r *run) plan(c *casefile.Case, ranks int) (model.Plan, error) {
	chosen, err := r.chooseKernel()
	px, py := r.Layout[0], r.Layout[1]
	switch {
	case err != nil:
		return model.Plan{}, err
	case px != 0 && px*py != ranks:
		return model.Plan{}, fmt.Errorf("--layout %dx%d has %d blocks, but the run has %d ranks: make the two equal", px, py, px*py, ranks)
	case px > 1 && c.Grid.OneD:
		return model.Plan{}, fmt.Errorf("--layout %dx%d: a one-dimensional case runs along y: use --layout 1x%d", px, py, px*py)
	}
	// Rank 0 tries first, since a refusal searches for a number of ranks that would fit, which is slow.
	var plan model.Plan
	split := func() (err error) {
		plan, err = model.NewPlan(c, ranks, px, py, chosen)
		return err
	}
	err = disk.OnRoot(r.comm, split)
	if err == nil && r.comm.Rank() != 0 {
		err = split()
	}
	return plan, err
}

func flag(set bool) float64 {
	if set {
		return 1
	}
	return 0
}
