package solver

import (
	"fmt"

	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/internal/host"
	"mrswpar/internal/hosts"
	"mrswpar/internal/model"
)

// diskBytes is about the most that a run of so many steps has on disk at once.
func diskBytes(plan model.Plan, steps int64) int64 {
	const checkpoints = 3 // the newest, the one before, and one being written
	c, total := plan.Case, 0.0
	for _, o := range outputsOf(c) {
		total += o.bytes(c, steps)
	}
	if !c.Checkpoint.Never {
		columns, rows := plan.Shape()
		total += checkpoints * 8 * float64(columns) * float64(rows) * float64(len(plan.ArrayNames()))
	}
	return int64(min(total, 1<<62))
}

// warnOfFullDisk only warns, since space may come free before it is needed.
func (r *run) warnOfFullDisk(needed int64) {
	if r.comm.Rank() != 0 {
		return
	}
	if free, known := host.FreeDisk(r.Dir); known && needed > free {
		r.Report.Warn(fmt.Sprintf("the run will write about %s, but the disk of %s has %s free", host.Size(needed), r.Dir, host.Size(free)))
	}
}

// checkMemory refuses a run that the system would kill.
func (r *run) checkMemory(plan model.Plan, resumed bool) error {
	return hosts.Agree(r.comm, fits(plan, r.comm.Rank(), min(r.comm.Neighbours(), r.comm.Size()), resumed))
}

// fits makes sure that this host and this process have memory for so many ranks, each with a
// block like the given rank's. resumed leaves out the advice to use a smaller grid.
func fits(plan model.Plan, rank, ranks int, resumed bool) error {
	block := plan.Layout.Block(rank)
	// The limit on one process already allows for the output's buffers, so they count only against the host's memory.
	each, buffers := model.Bytes(plan, rank), disk.BufferBytes(int64(block.NX)*int64(block.NY))
	// Blocks near a pole are smaller than the rest. So if one host holds the whole grid, its need is
	// scaled by cells and not by ranks.
	blocks := float64(ranks)
	if px, py := plan.Blocks(); ranks == px*py {
		columns, rows := plan.Shape()
		blocks = float64(columns) * float64(rows) / float64(block.NX) / float64(block.NY)
	}
	all := int64(float64(each) * blocks)
	fewerCells := ", or use fewer cells"
	if resumed {
		fewerCells = ""
	}
	if room, known := host.Memory(); known && all+buffers*int64(ranks) > room {
		return fmt.Errorf("the run needs %s of memory on a host that has %s available: spread the run over more hosts%s",
			host.Size(all+buffers*int64(ranks)), host.Size(room), fewerCells)
	}
	if _, launched := comm.Launched(); !launched {
		each = all
	}
	if room, limit, known := host.ProcessRoom(); known && each > room {
		return fmt.Errorf("the run needs %s of memory, but %s leaves the process %s: raise that limit, or spread the run over more processes with mpirun%s",
			host.Size(each), limit, host.Size(room), fewerCells)
	}
	return nil
}
