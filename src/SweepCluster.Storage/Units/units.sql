-- name: try-lock-plan
select pg_try_advisory_xact_lock(1398227002, @revision);

-- name: is-planned
select is_planned from sweep_store.revisions where id = @revision;

-- name: copy
copy sweep_store.units (revision_id, number, method, first_point, end_point, first_sample, end_sample, seconds, is_direct)
from stdin (format binary)

-- name: mark-planned
update sweep_store.revisions set is_planned = true where id = @revision;

-- name: lease
-- Direct units first, since everything is compared with them, then the most expensive. A unit with two failed attempts
-- (the column strikes) comes last and alone.
-- A lease that a crash forgets costs only a duplicate, so it need not wait for the disk.
with candidates as (
    select number, strikes >= 2 as runs_alone
    from sweep_store.units
    where revision_id = @revision and state = 'pending'
      and (select state = 'running' and set_config('synchronous_commit', 'off', true) = 'off' from sweep_store.revisions where id = @revision)
    order by strikes >= 2, not is_direct, seconds desc, number
    limit @count
    for update skip locked
)
update sweep_store.units
set state = 'leased', worker_id = @worker
where revision_id = @revision and number = any(array(
    select number from candidates
    where not runs_alone or number = (select number from candidates order by runs_alone, number limit 1)))
returning number, method, first_point, end_point, first_sample, end_sample, seconds, is_direct, strikes as failed_attempts, error;

-- name: release-others
update sweep_store.units
set state = 'pending', worker_id = null
where (revision_id, number) in (
    select revision_id, number from sweep_store.units
    where state = 'leased' and worker_id = @worker
      and (revision_id, number) not in (select * from unnest(@revisions, @numbers))
    for update skip locked);

-- name: record-failure
update sweep_store.units
set state = 'pending', worker_id = null, strikes = strikes + 1, error = @error
where revision_id = @revision and number = @number and state = 'leased' and worker_id = @worker;

-- name: reclaim
update sweep_store.units
set state = 'pending', worker_id = null, strikes = strikes + 1, error = 'its worker died or stopped answering'
where revision_id = @revision and number = any(array(
    select number from sweep_store.units u
    where revision_id = @revision and state = 'leased' and not exists (select from sweep_store.workers w where w.id = u.worker_id)
    for update skip locked));
