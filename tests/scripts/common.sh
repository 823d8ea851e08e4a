# Sourced by the scripts in this folder: a scratch folder, a Release build in it, and the processes to end on the way out.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
chmod 755 "$scratch"
started=()
export SWEEPCLUSTER_HOME=$scratch/home
unset SWEEPCLUSTER_DB

sweepcluster() { dotnet "$scratch/bin/sweepcluster.dll" "$@"; }

sql() { sweepcluster sql --format csv "$1" | tail -n +2; }

# A query for the number of rows in a view, and a hash of all their bits.
checksum() { echo "select count(*), sum(hashtextextended((to_jsonb(x) - 'sweep')::text, 0)::numeric) from sweep.$1 x"; }

# Copies the built program, with the worker that takes planted faults, so that a later build cannot disturb the script.
# SWEEPCLUSTER_BUILT names the folder of another build.
take_program() {
    local built=${SWEEPCLUSTER_BUILT:-$root/tests/SweepCluster.TestWorker/bin/Release/net10.0}
    [[ -d $built ]] || fail "build first: dotnet build --configuration Release"
    cp -r "$built" "$scratch/bin"
}

# Shows the logs, what the started processes have used, and last the reason, so that the end of the output has it.
fail() {
    tail -n 20 "$scratch"/*.log >&2 2>/dev/null || true
    ((${#started[@]} == 0)) || ps -o pid,etime,time,rss,comm -p "${started[*]}" >&2 || true
    echo "$(basename "$0") failed after $SECONDS s: $1" >&2
    exit 1
}

# Waits up to so many seconds for a query to be true.
await() {
    local deadline=$((SECONDS + $1))
    until [[ $(sql "select $2") == t ]]; do
        ((SECONDS < deadline)) || fail "not within $1 s: $2"
        sleep 1
    done
}

clean_up() {
    ((${#started[@]} == 0)) || kill -KILL "${started[@]}" 2>/dev/null || true
    wait 2>/dev/null
    [[ ! -d $SWEEPCLUSTER_HOME ]] || SWEEPCLUSTER_DB='' sweepcluster db stop >/dev/null
    rm -rf "$scratch"
}
trap clean_up EXIT
