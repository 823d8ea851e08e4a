-- name: access
select case
    when to_regnamespace('sweep_store') is null then 'missing'
    when not has_schema_privilege('sweep_store', 'usage') then 'denied'
    when to_regclass('sweep_store.migrations') is null then 'missing'
    else 'granted' end;

-- name: applied
select scriptname from sweep_store.migrations;

-- name: lock
select pg_advisory_lock(1398227000, 0);

-- name: unlock
select pg_advisory_unlock(1398227000, 0);

-- name: create
create schema if not exists sweep_store;

-- name: read-only
-- The query fixes the transaction as read-only. A superuser could still run programs and write files, so it steps down.
begin read only;
select set_config('role', 'pg_read_all_data', true) where current_setting('is_superuser') = 'on';
set local timezone = 'UTC';
set local search_path = "$user", public, sweep;
