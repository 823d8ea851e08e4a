-- name: begin-reading
-- The query fixes the transaction as read-only. A superuser could still run programs and write files, so it steps down.
-- Values are read as text, so whatever shapes that text is set here, for this transaction alone: a role or a database may
-- have other defaults, and behind a pooler the session is not ours.
begin read only;
select set_config('role', 'pg_read_all_data', true) where current_setting('is_superuser') = 'on';
set local timezone = 'UTC';
set local datestyle = 'ISO';
set local extra_float_digits = 3;
set local search_path = "$user", public, sweep;

-- name: end-reading
-- A session's advisory locks survive a rollback, and behind a pooler the session survives us. Both statements go in one
-- exchange, so a pooler cannot hand the session on between them.
rollback;
select pg_advisory_unlock_all();
