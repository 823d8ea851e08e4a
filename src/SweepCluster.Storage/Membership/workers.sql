-- name: live-workers
-- A worker beats every second. It is dead after 3 s of silence if its connections have closed, as when it was killed, and
-- after 15 s if they linger, as when it is frozen or cut off. Time that the database was down does not count.
-- Behind a pooler the server's sessions say nothing about a worker, so it always gets the 15 s.
select *
from sweep_store.workers w
where case
    when now() - greatest(seen_at, pg_postmaster_start_time()) < interval '3 s' then true
    when now() - greatest(seen_at, pg_postmaster_start_time()) > interval '15 s' then false
    else w.session like 'pooled %' or exists (select from pg_stat_activity where application_name = w.session) end

-- name: may-work
-- Whether the worker w takes units of the revision s.
s.algorithms <@ w.algorithms and s.id = coalesce(w.only_revision, s.id)

-- name: register
insert into sweep_store.workers (host, process_id, address, threads, memory, version, algorithms, cluster, only_revision, session)
values (@host, @processId, @address, @threads, @memory, @version, @algorithms::jsonb, @cluster, @onlyRevision,
        case when @isBehindPooler then 'pooled ' else '' end || current_setting('application_name'))
returning id;

-- name: beat
update sweep_store.workers w
set seen_at = now(), stage_revisions = @revisions, stages = @stages, stage_seconds = @seconds
where id = @id and set_config('synchronous_commit', 'off', true) = 'off'
returning array(select id from sweep_store.revisions s where state in ('queued', 'running') and {may-work});

-- name: evict
-- Removes the dead, and the one that is leaving. A frozen worker may hold locks, so its connections are cut.
-- A pooler's session is the worker's only during a transaction. A sweep that is left without a worker is queued again.
with gone as (
    delete from sweep_store.workers
    where id in (
        select id from sweep_store.workers
        where id = @leaving or id not in (select id from ({live-workers}) live)
        for update skip locked)
    returning id, session
), marked as (
    update sweep_store.silos set status = 'Dead', etag = etag + 1
    where worker_id in (select id from gone) and status <> 'Dead'
    returning cluster
), queued as (
    update sweep_store.revisions set state = 'queued'
    where id in (
        select id from sweep_store.revisions s
        where state = 'running' and exists (select from gone)
          and not exists (select from sweep_store.workers w where w.id not in (select id from gone) and {may-work})
        for no key update skip locked)
), announced as (
    update sweep_store.clusters set version = version + 1 where id in (select cluster from marked)
)
select count(pg_terminate_backend(pid))
from pg_stat_activity
where exists (select from gone)
  and (application_name in (select session from gone)
       or (state <> 'idle' and 'pooled ' || application_name in (select session from gone)))
  and application_name <> current_setting('application_name') and usename = current_user;

-- name: any-disconnected
select exists (
    select from sweep_store.workers w
    where cluster = @cluster and case
        when session like 'pooled %' then seen_at < now() - interval '2 s'
        else not exists (select from pg_stat_activity where application_name = w.session) end);

-- name: list
select id, host, process_id, address, threads, version, cluster, started_at,
       (select count(*) from sweep_store.units where state = 'leased' and worker_id = w.id) as units
from ({live-workers}) w
order by id;
