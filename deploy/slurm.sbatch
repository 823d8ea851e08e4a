#!/usr/bin/env bash
# Runs one sweep on an allocation, with a worker on each node, and gives the nodes back when it ends:
#
#   export SWEEPCLUSTER_DB=postgresql://user@host/database      (the password goes in ~/.pgpass)
#   sbatch --nodes=8 --cpus-per-task=32 deploy/slurm.sbatch sweep.yaml
#
# If the time runs out, submit the same job again: it computes only what is left.

#SBATCH --job-name=sweepcluster
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=04:00:00
set -euo pipefail

sweep=${1:?give the sweep file}
: "${SWEEPCLUSTER_DB:?name a PostgreSQL server that every node can reach}"
program=${SWEEPCLUSTER:-sweepcluster}
"$program" plan "$sweep"

srun --cpus-per-task="$SLURM_CPUS_PER_TASK" "$program" worker --threads "$SLURM_CPUS_PER_TASK" &
workers=$!
trap 'kill "$workers"; wait "$workers" || true' EXIT

"$program" submit "$sweep" --wait
