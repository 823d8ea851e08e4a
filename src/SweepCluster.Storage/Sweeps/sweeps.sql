-- name: lock-name
select pg_advisory_xact_lock(1398227001, hashtext(@name));

-- name: find-same
select id from sweep_store.revisions where name = @name and is_latest and fingerprint = @fingerprint;

-- name: supersede
-- It is cancelled only once the new revision is planned, since a bad point may yet reject that.
update sweep_store.revisions set is_latest = false where name = @name and is_latest;

-- name: insert
insert into sweep_store.revisions
    (name, revision, definition, overrides, points_file, model_file, data_files, outside_scenario,
     fingerprint, seed, algorithms, version, points)
select @name, coalesce(max(revision), 0) + 1, @definition, @overrides, @pointsFile, @modelFile, @dataFiles, @outside,
       @fingerprint, @seed, @algorithms::jsonb, @version, @points
from sweep_store.revisions
where name = @name
returning id;

-- name: is-outdated
not s.algorithms <@ @algorithms::jsonb and not exists (
    select from jsonb_each(s.algorithms) theirs where coalesce(theirs.value > @algorithms::jsonb -> theirs.key, true))

-- name: state
select name, state, is_planned, algorithms <@ @algorithms::jsonb as is_runnable from sweep_store.revisions where id = @id;

-- name: definition
select definition, name, overrides, points_file, model_file, data_files from sweep_store.revisions where id = @id;

-- name: latest
select id, name from sweep_store.revisions where is_latest order by submitted_at;

-- name: start
update sweep_store.revisions set state = 'running' where id = @id and state = 'queued';

-- name: fail
update sweep_store.revisions
set state = 'failed', error = @error, finished_at = now()
where id = @id and state in ('queued', 'running');

-- name: cancel
update sweep_store.revisions
set state = 'cancelled', finished_at = now()
where name = (select name from sweep_store.revisions where id = @id) and id <= @id and state in ('queued', 'running');

-- name: requeue
update sweep_store.revisions
set state = 'queued', error = null, finished_at = null
where id = @id and state in ('cancelled', 'failed');

-- name: retry-failed-units
-- A unit that was given up starts afresh. The surfaces are then built again.
with failed as (
    select * from sweep_store.units where revision_id = @revision and state = 'failed'
), results as (
    delete from sweep_store.results x using failed u
    where x.revision_id = @revision and x.point >= u.first_point and x.point < u.end_point
      and (x.method = u.method or (u.is_direct and x.method in ({direct-methods})))
), points as (
    delete from sweep_store.points p using failed u
    where p.revision_id = @revision and p.point >= u.first_point and p.point < u.end_point and u.is_direct
), agreement as (
    delete from sweep_store.agreement where revision_id = @revision
)
update sweep_store.units
set state = case when state = 'failed' then 'pending' else state end,
    strikes = case when state = 'failed' then 0 else strikes end,
    error = case when state = 'failed' then null else error end,
    is_aggregated = false
where revision_id = @revision and exists (select from failed);

-- name: delete-revisions
-- The cascade to the units waits for commits in flight, so the statements that follow see their rows.
delete from sweep_store.revisions where name = @name returning id;

-- name: delete-rows
{delete-surfaces}
delete from sweep_store.batches where revision_id = @revision;
delete from sweep_store.results where revision_id = @revision;
delete from sweep_store.points where revision_id = @revision;
