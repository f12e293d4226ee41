package resume

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
)

// A resume cuts the output back to its checkpoint. The checks here refuse one that
// would lose results by that, unless the folder says MayDiscard.

// checkFinishedSince deals with a run that went on from the checkpoint and finished without writing another,
// as happens with checkpoints turned off. If the job asks for nothing beyond that run, earlier is marked
// finished. Otherwise the job is refused, since going on from the checkpoint would discard the run's end.
func (f Folder) checkFinishedSince(c *casefile.Case, earlier *Earlier, satisfied func(finishedAt float64) bool) error {
	finishedAt := []float64{-1}
	err := disk.OnRoot(f.Comm, func() error {
		last := cmp.Or(RecordedCase(f.Dir), earlier.Case)
		end := last.Time.End
		if reached, _ := folder.LastTime(f.Dir); reached != end || end <= earlier.Time {
			return nil
		}
		unchanged := c.Time == last.Time && slices.Equal(c.FrameTimes(), last.FrameTimes()) && maps.EqualFunc(f.Frames(c), f.Frames(last), slices.Equal)
		switch {
		case f.MayDiscard && c.Time.End > earlier.Time:
		case unchanged && !last.Checkpoint.Never: // its last checkpoint is lost, and the same output is written again
		case unchanged, satisfied(end):
			finishedAt[0] = end
		case c.Time.End <= earlier.Time:
			return f.pastTheEnd(c, end)
		default:
			return f.wouldDiscard(fmt.Sprintf("a run that finished at t = %.6g", end), c, earlier)
		}
		return nil
	})
	if f.Comm.Max(finishedAt); finishedAt[0] >= 0 {
		*earlier = Earlier{Case: earlier.Case, Time: finishedAt[0], Finished: true}
	}
	return err
}

// checkLaterFrames makes sure that c writes again each frame that came after the checkpoint.
func (f Folder) checkLaterFrames(c *casefile.Case, earlier *Earlier) error {
	if f.MayDiscard {
		return nil
	}
	return disk.OnRoot(f.Comm, func() error {
		planned := f.Frames(c)
		for _, name := range slices.Sorted(maps.Keys(planned)) {
			for _, t := range folder.StoredTimes(filepath.Join(f.Dir, name)) {
				if t > earlier.Time && !folder.HasTime(planned[name], t) {
					return f.wouldDiscard(fmt.Sprintf("a frame of %s at t = %.6g that this run would not write again", name, t), c, earlier)
				}
			}
		}
		return nil
	})
}

func (f Folder) wouldDiscard(what string, c *casefile.Case, earlier *Earlier) error {
	var sets []string
	for _, s := range changes(earlier.Case, c) {
		sets = append(sets, s.key+"="+s.value)
	}
	return fmt.Errorf("%s holds %s, and its checkpoint is from t = %.6g: to discard all that came after the checkpoint, use `%s --overwrite`; copy the folder first to keep it",
		f.Dir, what, earlier.Time, Command(f.Dir, sets...))
}
