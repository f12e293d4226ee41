package comm

import (
	"fmt"
	"os"
	"strconv"
)

// launch is what a launcher's variables say about this process.
type launch struct {
	rank int
	// ranks is 0 if the launcher does not say.
	ranks int
	// onHost counts the ranks on this host, or is 0 if the launcher does not say.
	onHost int
	// openMPI suggests which family of libraries to try first.
	openMPI bool
	// bareSrun is set if srun offers neither PMI nor PMIx, as with --mpi=none.
	bareSrun bool
}

// fits reports whether the number of ranks that the MPI library finds agrees with what the launcher says.
func (l launch) fits(ranks int) bool {
	return (l.ranks == 0 || ranks == l.ranks) && ranks > l.rank && ranks >= l.onHost
}

// readLaunch reports whether a launcher started this process. It looks at Slurm's variables
// last, since mpirun's ranks can inherit those from the srun that started mpirun's daemons.
// SLURM_NTASKS is ignored, since a plain batch script has it too. So is an srun of one task
// without MPI, which is usually an interactive shell.
func readLaunch(getenv func(string) string) (launch, bool) {
	number := func(name string) int {
		n, err := strconv.Atoi(getenv(name))
		if err != nil {
			return 0
		}
		return max(0, n)
	}
	if ranks := number("OMPI_COMM_WORLD_SIZE"); ranks > 0 {
		return launch{rank: number("OMPI_COMM_WORLD_RANK"), ranks: ranks, onHost: number("OMPI_COMM_WORLD_LOCAL_SIZE"), openMPI: true}, true
	}
	if ranks := number("PMI_SIZE"); ranks > 0 {
		return launch{rank: number("PMI_RANK"), ranks: ranks}, true
	}
	if ranks := number("MV2_COMM_WORLD_SIZE"); ranks > 0 { // MVAPICH's mpirun_rsh
		return launch{rank: number("MV2_COMM_WORLD_RANK"), ranks: ranks}, true
	}
	// These give no size: MPICH's mpiexec -pmi-port, Cray's PALS and ALPS, and others that speak PMI.
	for _, name := range []string{"PMI_ID", "PALS_RANKID", "ALPS_APP_PE", "PMI_RANK"} {
		if getenv(name) != "" {
			return launch{rank: number(name), onHost: max(number("MPI_LOCALNRANKS"), number("PALS_LOCAL_SIZE"))}, true
		}
	}
	tasks := number("SLURM_STEP_NUM_TASKS")
	if getenv("PMIX_RANK") != "" {
		return launch{rank: number("PMIX_RANK"), ranks: tasks, openMPI: true}, true
	}
	if tasks > 1 {
		return launch{rank: number("SLURM_PROCID"), ranks: tasks, bareSrun: true}, true
	}
	return launch{}, false
}

// Launched reports whether mpirun, mpiexec or srun started this process, and
// with how many ranks. The count is 0 if the launcher does not say.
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

// FirstOnHost reports whether the launcher says that this process has the lowest rank on its host.
func FirstOnHost() bool {
	for _, name := range []string{"OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "MV2_COMM_WORLD_LOCAL_RANK", "PALS_LOCAL_RANKID", "SLURM_LOCALID"} {
		if value := os.Getenv(name); value != "" {
			return value == "0"
		}
	}
	return false
}

// Place names this process's host in a message, with the rank that is speaking.
func Place(rank int) string {
	name, err := os.Hostname()
	if err != nil {
		return fmt.Sprint("rank ", rank)
	}
	return fmt.Sprintf("host %s (rank %d)", name, rank)
}
