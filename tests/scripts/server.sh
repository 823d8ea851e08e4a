# Sourced after common.sh: a PostgreSQL with default settings on loopback, on which the plain login "lab" owns databases.
# shellcheck shell=bash disable=SC2154

postgres=${PG_BIN:-$(pg_config --bindir)}

# Neither PostgreSQL nor PgBouncer runs as root.
unprivileged=()
mkdir "$scratch/db"
if ((EUID == 0)); then
    unprivileged=(setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups)
    chown nobody "$scratch/db"
fi

free_port() {
    local port=$((20000 + RANDOM % 10000))
    while [[ -n $(ss -Htan "sport = :$port") ]]; do port=$((port + 1)); done
    echo "$port"
}

pg_ctl() { (cd "$scratch/db" && "${unprivileged[@]}" "$postgres/pg_ctl" --pgdata=. "$@") >>"$scratch/db.log" 2>&1; }

# Runs SQL as the superuser, on a direct connection.
admin() { "$postgres/psql" -XAtq -v ON_ERROR_STOP=1 "postgresql://admin@127.0.0.1:$server_port/$1" -c "$2"; }

# Waits up to so many seconds for a query in a database to be true.
await_in() {
    local deadline=$((SECONDS + $2))
    until [[ $(admin "$1" "select $3") == t ]]; do
        ((SECONDS < deadline)) || fail "not within $2 s: $3"
        sleep 0.3
    done
}

# Every stored number of a sweep.
numbers() {
    admin "$1" "select to_jsonb(x) - 'sweep' from sweep.results x where sweep = '$2'
        union all select to_jsonb(x) - 'sweep' from sweep.surfaces x where sweep = '$2' order by 1"
}

stop_server() {
    pg_ctl stop --mode=immediate || true
    clean_up
}
trap stop_server EXIT

server_port=$(free_port)
pg_ctl init --options='--username=admin --auth=trust --no-sync'
pg_ctl start --options="-h 127.0.0.1 -p $server_port -k ''"
admin postgres 'create role lab login'
