#!/bin/bash
# Runs a case under Slurm, and requeues itself until the run is finished.
#
#   sbatch --nodes=4 --ntasks-per-node=64 --time=12:00:00 job.slurm jet.toml [options of mrswpar run]
#
# MRSWPAR         the program (default: mrswpar on the PATH)
# MRSWPAR_MARGIN  seconds of each allocation to leave unused (default: 60)
# SLURM_MPI_TYPE  pmix for Open MPI (the default here), pmi2 for MPICH
#
#SBATCH --job-name=mrswpar
#SBATCH --signal=USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
: "${1:?name a case, as in: sbatch job.slurm jet.toml}"

# Load the site's MPI module here.

run=("${MRSWPAR:-mrswpar}" run "$@" --continue)

# The signal warns five minutes ahead. --walltime stops the run sooner if its
# checkpoints take longer than that, and stands in if the signal is lost.
end=$(SLURM_TIME_FORMAT=%s squeue --noheader --jobs "$SLURM_JOB_ID" --format %e | head -n 1) || true
if [[ $end =~ ^[0-9]+$ ]]; then
	left=$((end - $(date +%s) - ${MRSWPAR_MARGIN:-60}))
	if ((left < 1)); then
		echo "job.slurm: the margin leaves no time to run: raise --time or lower MRSWPAR_MARGIN" >&2
		exit 2
	fi
	run+=(--walltime "${left}s")
fi

# To --kill-on-bad-exit, 75 is a bad exit: the first rank to give it would get
# the others killed, and srun's status would be that of a crash. So each task
# reports a clean stop in words. Its trap lets it outlive the run's signals.
task() {
	trap : USR1 TERM INT
	"$@" >&2
	local status=$?
	((status == 75)) || return $status
	echo stopped
}
said=$(srun --kill-on-bad-exit --mpi="${SLURM_MPI_TYPE:-pmix}" bash -c "$(declare -f task); task \"\$@\"" task "${run[@]}")

# A failure has ended the script by now.
if [[ $said == *stopped* ]]; then
	echo "job.slurm: requeueing job $SLURM_JOB_ID" >&2
	scontrol requeue "$SLURM_JOB_ID"
fi
