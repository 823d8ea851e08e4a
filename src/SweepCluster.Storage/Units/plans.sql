-- name: position
select planned_end, planned_points, ({next-number}) as units
from sweep_store.revisions
where id = @revision and not is_planned and state in ('queued', 'running')

-- name: claim
-- A claim only saves effort. Where two processes plan all the same, the first to store a piece goes on and the other stops.
update sweep_store.revisions
set planning_until = now() + interval '5 s'
where id = @revision and not is_planned and (@isHeld or planning_until < now());

-- name: advance
-- Until the last piece, points counts every index that is not known to be dropped by where.
update sweep_store.revisions
set planned_end = @end, planned_points = planned_points + @points, points = planned_points + @points + @size - @end,
    is_planned = @end = @size, planning_until = now() + interval '5 s'
where id = @revision and planned_end = @first and not is_planned and state in ('queued', 'running');

-- name: lock
-- Whoever adds units holds the revision's row, so that their numbers follow on.
select from sweep_store.revisions where id = @revision for no key update;

-- name: next-number
select coalesce(max(number) + 1, 0) from sweep_store.units where revision_id = @revision

-- name: copy
copy sweep_store.units (
    revision_id, number, method, first_point, end_point, first_sample, end_sample, seconds, is_direct, bytes,
    is_priced, is_lower_bound, awaits_solutions, search_place)
from stdin (format binary)

-- name: cancel-earlier
update sweep_store.revisions old
set state = 'cancelled', finished_at = now()
from sweep_store.revisions new
where new.id = @revision and old.name = new.name and old.revision < new.revision and old.state in ('queued', 'running');

-- name: reject
-- The name goes back to the last revision that was not rejected, if there is one. What this one computed stays, to be reused.
select pg_advisory_xact_lock(1398227001, hashtext(@name));
update sweep_store.revisions set state = 'failed', error = @error, finished_at = now() where id = @revision and not is_planned;
update sweep_store.revisions set is_latest = false where id = @revision and not is_planned and exists ({accepted-revisions});
update sweep_store.revisions
set is_latest = true
where id = (select max(id) from ({accepted-revisions}) accepted)
  and not exists (select from sweep_store.revisions where name = @name and is_latest);

-- name: accepted-revisions
select id from sweep_store.revisions where name = @name and (is_planned or state <> 'failed')
