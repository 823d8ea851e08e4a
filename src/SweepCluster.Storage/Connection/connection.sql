-- name: begin-transaction
-- A login's timeouts are meant for people's queries. Storing a large sweep cannot be cut into smaller steps, so, like pg_dump,
-- our own transactions lift them. Compiling a query takes longer than any of ours runs, and one sweep among several is best
-- read by its index.
begin isolation level read committed;
set local statement_timeout = 0;
set local lock_timeout = 0;
set local idle_in_transaction_session_timeout = 0;
set local jit = off;
set local random_page_cost = 1.1;

-- name: begin-since-17
{begin-transaction}
set local transaction_timeout = 0;

-- name: commit
commit;

-- name: backend
-- A pooler makes up the process id that it announces to a client, so the two agree only on a direct connection.
select pg_backend_pid();

-- name: tune-session
-- Not behind a pooler, whose sessions go on to other clients, and not what the user set in the address.
select set_config(name, wanted.value, false)
from (values ('jit', 'off'), ('random_page_cost', '1.1')) as wanted (name, value)
join pg_settings using (name)
where pg_backend_pid() = @backend and source <> 'client';
