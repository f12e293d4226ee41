package solver

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mrswpar/internal/casefile"
	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
	"mrswpar/io/checkpoint"
	"mrswpar/io/history"
)

// earlierRun is what a job finds in its folder.
type earlierRun struct {
	checkpoint *checkpoint.File // nil if the run must start from the beginning
	clock      Clock
	finished   bool
}

// findWork loads the case to run, and finds where to take it up.
func (r *run) findWork() (c *casefile.Case, earlier earlierRun, err error) {
	if r.Mode == Resume {
		return r.findResumable()
	}
	source, err := r.readCase()
	if err != nil {
		return nil, earlier, err
	}
	if c, err = r.loadCase(source, r.Sets); err != nil || r.Mode != Continue {
		return c, earlier, err
	}
	switch earlier, err = r.findCheckpoint(); {
	case errors.Is(err, checkpoint.ErrNone):
		earlier, err = r.withoutCheckpoint(c)
	case err == nil:
		if err = r.checkSameCase(earlier.checkpoint.Header().Case, c); err == nil {
			err = r.checkFinished(c, &earlier)
		}
	}
	return c, earlier, err
}

func (r *run) findResumable() (*casefile.Case, earlierRun, error) {
	if err := casefile.CheckResumable(r.Sets); err != nil {
		return nil, earlierRun{}, err
	}
	earlier, err := r.findCheckpoint()
	if errors.Is(err, checkpoint.ErrNone) {
		err = fmt.Errorf("%s has no checkpoint to resume from: name a run's output folder, or start the run with `mrswpar run CASE --continue`", r.Dir)
	}
	if err != nil {
		return nil, earlier, err
	}
	header := earlier.checkpoint.Header()
	r.name = header.Name
	c, err := r.loadCase(casefile.Source{Name: filepath.Join(r.Dir, folder.Case), Text: []byte(header.Case)}, r.Sets)
	if err != nil {
		return nil, earlier, err
	}
	err = r.checkFinished(c, &earlier)
	return c, earlier, err
}

// checkFinished notes whether the checkpoint has reached the end of c. An end
// that is moved back onto an unfinished run would lack its last frame and means.
func (r *run) checkFinished(c *casefile.Case, earlier *earlierRun) error {
	reached := earlier.clock.Time
	if earlier.finished = reached >= c.Time.End; !earlier.finished {
		return nil
	}
	recorded, err := casefile.Load(casefile.Source{Name: folder.Case, Text: []byte(earlier.checkpoint.Header().Case)}, nil)
	if err == nil && (reached < recorded.Time.End || r.Mode == Resume && reached > c.Time.End) {
		err = fmt.Errorf("%s = %g: the run in %s has reached t = %.6g already: give a later end", c.Place("time.end"), c.Time.End, r.Dir, reached)
	}
	return err
}

// findCheckpoint locks the folder, if it exists, and reads its newest sound checkpoint.
func (r *run) findCheckpoint() (earlierRun, error) {
	err := disk.OnRoot(r.comm, func() error {
		if info, err := os.Stat(r.Dir); err == nil && info.IsDir() && !r.dry {
			return r.lockFolder()
		}
		return nil
	})
	if err != nil {
		return earlierRun{}, err
	}
	file, err := checkpoint.Find(r.comm, r.Dir)
	if err != nil {
		return earlierRun{}, err
	}
	if warning := file.Warning(); warning != "" {
		r.Report.Warn(warning)
	}
	header := file.Header()
	return earlierRun{checkpoint: file, clock: Clock{header.Step, header.Time, header.DT}}, nil
}

// lockFolder runs on rank 0.
func (r *run) lockFolder() (err error) {
	if r.lock != nil {
		return nil
	}
	if r.lock, err = folder.Acquire(r.Dir); err == nil && r.lock.Warning != "" {
		r.Report.Warn(r.lock.Warning)
	}
	return err
}

// withoutCheckpoint tells a run that finished, and whose checkpoints were off
// or have been deleted, from one that must start again.
func (r *run) withoutCheckpoint(c *casefile.Case) (earlierRun, error) {
	reached := []float64{-1}
	err := disk.OnRoot(r.comm, func() error {
		recorded, ok := folder.ReadCase(r.Dir)
		if !ok {
			return nil
		}
		if table, err := history.Read(filepath.Join(r.Dir, folder.History)); err == nil {
			if times, _ := table.Numbers("time"); len(times) > 0 {
				reached[0] = times[len(times)-1]
			}
		}
		// Only a run that was cut off, and was never meant to be resumed, is worth nothing.
		before, err := casefile.Load(casefile.Source{Text: []byte(recorded)}, nil)
		worthless := err == nil && before.Checkpoint.Never && reached[0] < before.Time.End
		if reached[0] > 0 && reached[0] < c.Time.End && !worthless {
			return fmt.Errorf("%s holds a run up to t = %.6g, but no checkpoint: use --overwrite in place of --continue to start it again", r.Dir, reached[0])
		}
		return r.checkSameCase(recorded, c)
	})
	r.comm.Max(reached)
	return earlierRun{clock: Clock{Time: reached[0]}, finished: reached[0] >= c.Time.End}, err
}

// checkSameCase makes sure that c differs from the recorded case only in what
// a run may change once it has started.
func (r *run) checkSameCase(recorded string, c *casefile.Case) error {
	before, err := fixedSettings(recorded)
	if err != nil {
		return fmt.Errorf("%s holds another run: %w", r.Dir, err)
	}
	now, err := fixedSettings(c.TOML())
	if err != nil {
		return err
	}
	const remedy = "use `mrswpar resume` to go on with that run, or --overwrite to replace it"
	for _, setting := range now {
		if !slices.Contains(before, setting) {
			return fmt.Errorf("%s: the run in %s was not started with that: %s", setting, r.Dir, remedy)
		}
	}
	for _, setting := range before {
		if !slices.Contains(now, setting) {
			return fmt.Errorf("the run in %s was started with %s, which the case now lacks: %s", r.Dir, setting, remedy)
		}
	}
	return nil
}

// fixedSettings lists a resolved case as lines of table.key = value.
func fixedSettings(resolved string) ([]string, error) {
	neutral := []string{"title=", "time.end=0", "output.every=", "output.times=", "checkpoint.every="}
	c, err := casefile.Load(casefile.Source{Name: folder.Case, Text: []byte(resolved)}, neutral)
	if err != nil {
		return nil, err
	}
	var settings []string
	table, probes := "", 0
	for line := range strings.SplitSeq(c.TOML(), "\n") {
		switch {
		case line == "[[probe]]": // numbered, or two could trade places unnoticed
			probes++
			table = fmt.Sprintf("probe[%d]", probes)
		case strings.HasPrefix(line, "["):
			table = strings.Trim(line, "[]")
		case line != "" && !strings.HasPrefix(line, "#"):
			settings = append(settings, table+"."+line)
		}
	}
	return settings, nil
}
