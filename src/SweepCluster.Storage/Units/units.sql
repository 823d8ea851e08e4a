-- The column strikes counts a unit's failed attempts. Workers of an earlier release use that name during an upgrade.

-- name: lease
-- Direct units first, since everything is compared with them, then the most expensive. A unit with two failed attempts
-- comes last and alone.
-- Every unit waits for the searches that come before it, such as fits.
-- A lease that a crash forgets costs only a duplicate, so it need not wait for the disk.
-- A unit that is too large for every worker is leased too, to be given up with that reason.
with candidates as (
    select number, strikes >= 2 as runs_alone, is_direct, seconds, case when bytes > @freeBytes then 0 else bytes end as bytes
    from sweep_store.units u
    where revision_id = @revision and state = 'pending'
      and coalesce(search_place, 1e9::bigint) <= (
          select coalesce(min(search_place), 1e9::bigint) from sweep_store.units
          where revision_id = @revision and search_place is not null and state in ('pending', 'leased'))
      and (not awaits_solutions or not exists (
          select from sweep_store.units d
          where d.revision_id = @revision and d.is_direct and d.state in ('pending', 'leased')
            and d.first_point < u.end_point and d.end_point > u.first_point
          offset 0))
      and (select state = 'running' and set_config('synchronous_commit', 'off', true) = 'off'
           from sweep_store.revisions where id = @revision)
      and (bytes <= @freeBytes or bytes > (select max(w.memory) from sweep_store.workers w, sweep_store.revisions s
                                           where s.id = @revision and {may-work}))
    order by strikes >= 2, not is_direct, seconds desc, number
    limit @count
    for update skip locked
), ranked as (
    select number, runs_alone, row_number() over queue as place, sum(bytes) over queue as bytes
    from candidates
    window queue as (order by runs_alone, not is_direct, seconds desc, number)
)
update sweep_store.units
set state = 'leased', worker_id = @worker
where revision_id = @revision
  and number = any(array(select number from ranked where place = 1 or (not runs_alone and bytes <= @freeBytes)))
returning number, method, first_point, end_point, first_sample, end_sample, seconds, is_direct, bytes,
          strikes as failed_attempts, error, is_priced;

-- name: end
-- Every attempt at a unit gives the same bits, so the first to arrive wins, whoever holds the lease by now.
-- The state is tested in the negative so that the planner takes the primary key, not the index of open units.
update sweep_store.units
set state = case when (@causes::text[])[array_position(@numbers, number)] is null then 'done' else 'failed' end,
    error = coalesce((@causes::text[])[array_position(@numbers, number)], error), worker_id = null
where revision_id = @revision and number = any(array(select unnest(@numbers))) and state not in ('done', 'failed')
returning number;

-- name: narrow
update sweep_store.units
set is_priced = true, end_point = (@ends::bigint[])[array_position(@numbers, number)],
    seconds = (@seconds::double precision[])[array_position(@numbers, number)]
where revision_id = @revision and number = any(array(select unnest(@numbers)));

-- name: release
update sweep_store.units
set state = 'pending', worker_id = null
where revision_id = @revision and number = any(@numbers) and state = 'leased' and worker_id = @worker;

-- name: release-others
update sweep_store.units
set state = 'pending', worker_id = null
where (revision_id, number) in (
    select revision_id, number from sweep_store.units
    where state = 'leased' and worker_id = @worker
      and (revision_id, number) not in (select * from unnest(@revisions, @numbers))
    for update skip locked);

-- name: release-for-memory
update sweep_store.units
set state = 'pending', worker_id = null, bytes = @bytes
where revision_id = @revision and number = @number and state = 'leased' and worker_id = @worker;

-- name: record-failure
update sweep_store.units
set state = 'pending', worker_id = null, strikes = strikes + 1, error = @error, bytes = greatest(bytes, @bytes)
where revision_id = @revision and number = @number and state = 'leased' and worker_id = @worker;

-- name: reclaim
update sweep_store.units
set state = 'pending', worker_id = null, strikes = strikes + 1, error = 'its worker died or stopped answering'
where revision_id = @revision and number = any(array(
    select number from sweep_store.units u
    where revision_id = @revision and state = 'leased' and not exists (select from sweep_store.workers w where w.id = u.worker_id)
    for update skip locked));
