#!/usr/bin/env bash
# An example job for Slurm, to be copied: see docs/installing.md. It solves system.nc into flow.nc.
# Ten minutes before its time is up it saves its state, and when it is submitted again it resumes from that state.
#SBATCH --job-name=tshdg
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=4
#SBATCH --cpus-per-task=8
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --time=12:00:00
#SBATCH --signal=USR1@600
set -euo pipefail

tssolve=$(dirname "$(command -v tssolve)")/mpi/tssolve
start=system.nc
[[ latest.nc -nt system.nc ]] && start=latest.nc

# Factors that do not fit in memory go to TMPDIR, which should be a disk of the node's own.
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" "$tssolve" -j "$SLURM_CPUS_PER_TASK" -i "$start" --checkpoint latest.nc -o flow.nc
