#!/bin/bash
# Runs strong and weak scaling studies on 1, 2, 4, ... and all of the job's tasks.
#
#   sbatch --nodes=8 --ntasks-per-node=64 --exclusive scale.slurm [CASE] [options of mrswpar scale]
#
# MRSWPAR         the program (default: mrswpar on the PATH)
# MRSWPAR_RANKS   other rank counts, as in 64,128,256
# SLURM_MPI_TYPE  pmix for Open MPI (the default here), pmi2 for MPICH
#
#SBATCH --job-name=mrswpar-scale
#SBATCH --time=30
set -euo pipefail

# Load the site's MPI module here.

tasks=${SLURM_NTASKS:?give sbatch --ntasks or --ntasks-per-node}
ranks=$tasks
for ((count = 1; count < tasks; count *= 2)); do
	ranks+=,$count
done

# Each run fills a node before it takes the next, as a job of its size would.
exec "${MRSWPAR:-mrswpar}" scale --ranks "${MRSWPAR_RANKS:-$ranks}" --out "scaling-$SLURM_JOB_ID" \
	--launcher "srun --kill-on-bad-exit --mpi=${SLURM_MPI_TYPE:-pmix} --nodes=1-$SLURM_JOB_NUM_NODES --distribution=block,Pack --ntasks={}" "$@"
