package comm

import (
	"os"
	"strconv"
)

// launch is what a launcher's variables say about this process.
type launch struct {
	rank int
	// ranks is 0 if the launcher does not say, and variable is what gave it.
	ranks    int
	variable string
	// openMPI suggests which family of libraries to try first.
	openMPI bool
}

// readLaunch asks Slurm last, since mpirun's ranks can inherit the variables of
// the step that started its daemons. SLURM_NTASKS is no launch: a batch script
// has it too.
func readLaunch(getenv func(string) string) (launch, bool) {
	number := func(name string) (int, bool) {
		n, err := strconv.Atoi(getenv(name))
		return n, err == nil && n >= 0
	}
	pmixRank, pmix := number("PMIX_RANK")
	for _, launcher := range []struct {
		size, rank string
		openMPI    bool
	}{
		{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", true},
		{"PMI_SIZE", "PMI_RANK", false},
		{slurmSize, "SLURM_PROCID", pmix},
	} {
		if ranks, ok := number(launcher.size); ok && ranks > 0 {
			rank, _ := number(launcher.rank)
			return launch{rank: rank, ranks: ranks, variable: launcher.size, openMPI: launcher.openMPI}, true
		}
	}
	if pmix {
		return launch{rank: pmixRank, openMPI: true}, true
	}
	return launch{}, false
}

const slurmSize = "SLURM_STEP_NUM_TASKS"

// Launched reports whether mpirun, mpiexec or srun started this process, and
// with how many ranks. The count is 0 under a PMIx launcher that does not say.
func Launched() (ranks int, ok bool) {
	l, ok := readLaunch(os.Getenv)
	return l.ranks, ok
}

// LaunchRank is the rank that the launcher gave this process, or 0 without one.
// It lets one process speak for all before MPI is up.
func LaunchRank() int {
	l, _ := readLaunch(os.Getenv)
	return l.rank
}
