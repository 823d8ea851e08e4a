#!/usr/bin/env bash
# Runs one sweep on an allocation, with a worker on each node, and gives the nodes back when it ends:
#
#   export SWEEPCLUSTER_DB=postgresql://user@host/database      (the password goes in ~/.pgpass)
#   export SWEEPCLUSTER=$HOME/sweepcluster/sweepcluster         (unless it is on PATH)
#   sbatch --nodes=8 --cpus-per-task=32 deploy/slurm.sbatch sweep.yaml
#
# Shortly before the time limit the workers finish their running units, and the job exits with code 75. Submit the same job
# again: it computes only what is left. `scancel --batch --signal=USR1 JOB` stops a job in the same way.

#SBATCH --job-name=sweepcluster
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@60
set -euo pipefail

sweep=${1:?give the sweep file}
: "${SWEEPCLUSTER_DB:?name a PostgreSQL server that every node can reach}"
program=${SWEEPCLUSTER:-sweepcluster}
stop_requested=false
trap 'stop_requested=true' USR1 TERM
"$program" plan "$sweep"

is_running() { kill -0 "$1" 2>/dev/null; }

# The signal goes through scancel, because srun answers SIGTERM by killing its tasks. A worker has 20 s to finish its units.
# The second signal reaches those that started too late for the first.
drain_workers() {
    local seconds deadline
    for seconds in 30 10; do
        is_running "$workers" || return 0
        scancel --signal=TERM "$SLURM_JOB_ID" || true
        deadline=$((SECONDS + seconds))
        while is_running "$workers" && ((SECONDS < deadline)); do sleep 1 || true; done
    done
}

# If one worker exits, the others take over its units, whatever the site's defaults for srun.
srun --kill-on-bad-exit=0 --wait=0 --cpus-per-task="$SLURM_CPUS_PER_TASK" "$program" worker --threads "$SLURM_CPUS_PER_TASK" &
workers=$!
trap drain_workers EXIT

"$program" submit "$sweep" --wait &
client=$!
while is_running "$client" && is_running "$workers" && ! $stop_requested; do sleep 1 || true; done

if ! is_running "$client" && ! $stop_requested; then
    wait "$client"
    exit
fi

kill "$client" 2>/dev/null || true
if $stop_requested; then
    echo "The job is stopping before the sweep's end. Submit it again to go on." >&2
    exit 75
fi

echo "srun has ended, so there are no workers. What they finished is kept: submit the job again to go on." >&2
exit 1
