-- name: lock-name
select pg_advisory_xact_lock(1398227001, hashtext(@name));

-- name: find-same
select id from sweep_store.revisions where name = @name and is_latest and fingerprint = @fingerprint;

-- name: supersede
update sweep_store.revisions
set is_latest = false,
    state = case when state in ('queued', 'running') then 'cancelled' else state end,
    finished_at = coalesce(finished_at, now())
where name = @name and is_latest;

-- name: insert
insert into sweep_store.revisions
    (name, revision, definition, overrides, points_file, fingerprint, seed, algorithms, version, points)
select @name, coalesce(max(revision), 0) + 1, @definition, @overrides, @pointsFile,
       @fingerprint, @seed, @algorithms::jsonb, @version, @points
from sweep_store.revisions
where name = @name
returning id;

-- name: insert-direct-methods
insert into sweep_store.direct_methods (revision_id, method, place) select @id, * from unnest(@methods) with ordinality;

-- name: state
select name, state from sweep_store.revisions where id = @id;

-- name: definition
select definition, name, overrides, points_file from sweep_store.revisions where id = @id and algorithms <@ @algorithms::jsonb;

-- name: latest
select id, name from sweep_store.revisions where is_latest order by submitted_at;

-- name: start
update sweep_store.revisions set state = 'running' where id = @id and state = 'queued' and is_planned;

-- name: fail
update sweep_store.revisions
set state = 'failed', error = @error, finished_at = now()
where id = @id and state in ('queued', 'running');

-- name: cancel
update sweep_store.revisions set state = 'cancelled', finished_at = now() where id = @id and state in ('queued', 'running');

-- name: requeue
update sweep_store.revisions
set state = 'queued', error = null, finished_at = null
where id = @id and state in ('cancelled', 'failed');

-- name: retry-failed-units
-- A unit that was given up starts afresh. The surfaces are then built again.
with failed as (
    select * from sweep_store.units where revision_id = @id and state = 'failed'
), results as (
    delete from sweep_store.results x using failed u
    where x.revision_id = @id and x.point >= u.first_point and x.point < u.end_point
      and (x.method = u.method or (u.method = 'exact' and x.method = any(@direct)))
), points as (
    delete from sweep_store.points p using failed u
    where p.revision_id = @id and p.point >= u.first_point and p.point < u.end_point and u.method = 'exact'
), surfaces as (
    delete from sweep_store.surfaces where revision_id = @id and exists (select from failed)
), blocks as (
    delete from sweep_store.surface_blocks where revision_id = @id and exists (select from failed)
), agreement as (
    delete from sweep_store.agreement where revision_id = @id
)
update sweep_store.units
set state = case when state = 'failed' then 'pending' else state end,
    strikes = case when state = 'failed' then 0 else strikes end,
    error = case when state = 'failed' then null else error end,
    is_aggregated = false
where revision_id = @id and exists (select from failed);

-- name: delete-revisions
-- The cascade to the units waits for commits in flight, so the statements that follow see their rows.
delete from sweep_store.revisions where name = @name returning id;

-- name: delete-rows
delete from sweep_store.surfaces where revision_id = any(@ids);
delete from sweep_store.surface_blocks where revision_id = any(@ids);
delete from sweep_store.batches where revision_id = any(@ids);
delete from sweep_store.results where revision_id = any(@ids);
delete from sweep_store.points where revision_id = any(@ids);

-- name: progress
select s.id, s.name, s.revision, s.state, s.error, s.points, s.submitted_at, s.finished_at,
       u.units, u.units_done, u.seconds, u.seconds_done,
       (select count(*) from sweep_store.results x where x.revision_id = s.id and x.status = 'failed') as failed_results,
       (select coalesce(sum(threads), 0) from ({live-workers}) w
        where w.only_revision = s.id or (w.only_revision is null and s.algorithms <@ w.algorithms)) as threads
from sweep_store.revisions s,
lateral (
    select count(*) as units, count(*) filter (where state in ('done', 'failed')) as units_done,
           coalesce(sum(seconds), 0) as seconds, coalesce(sum(seconds) filter (where state in ('done', 'failed')), 0) as seconds_done
    from sweep_store.units
    where revision_id = s.id
) u
where s.id = @id;

-- name: unit-errors
select number, method, strikes as failed_attempts, state = 'failed' as is_given_up, error
from sweep_store.units
where revision_id = @id and error is not null and state <> 'done'
order by number
limit 100;

-- name: outcomes
select method, status, count(*) as points, count(*) filter (where reused = 1) as reused,
       coalesce(sum(events) filter (where samples is not null), 0) as events, count(reason) as with_reason,
       (select reason from sweep_store.results first
        where (first.revision_id, first.point, first.method) = (@id, min(x.point) filter (where x.reason is not null), x.method)) as reason
from sweep_store.answers x
where revision_id = @id
group by method, status;

-- name: outputs
select output, count(distinct point) as points from sweep_store.series where revision_id = @id group by output order by output;

-- name: agreement
select method, points, median_abs_log10_ratio, worst_abs_log10_ratio, rms_z from sweep_store.agreement where revision_id = @id;

-- name: first-results
select p.point, x.params, x.start, x.target, x.method, x.status, x.log10_mtc, x.rel_stderr
from (select point from sweep_store.points where revision_id = @id order by point limit @limit) p,
lateral (select * from sweep_store.answers where (revision_id, point) = (@id, p.point) offset 0) x
order by p.point;
