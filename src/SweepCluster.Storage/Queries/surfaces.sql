-- name: try-lock
select pg_try_advisory_xact_lock(1398227003, @revision);

-- name: lock
select pg_advisory_xact_lock(1398227003, @revision);

-- name: lock-name
select pg_advisory_xact_lock(1398227003, id) from sweep_store.revisions where name = @name order by id;

-- name: take-units
-- A unit's points can be compared once the exact units have ended, and with them the other batches of its point.
with ready as (
    select number, end_point - first_point as width
    from sweep_store.units u
    where revision_id = @revision and state in ('done', 'failed') and not is_aggregated
      and (method = 'exact' or not (select exists (
          select from sweep_store.units where revision_id = @revision and method = 'exact' and state in ('pending', 'leased'))))
      and (first_sample is null or (
          select true from sweep_store.units other
          where (other.revision_id, other.method, other.first_point) = (@revision, u.method, u.first_point)
            and other.state in ('pending', 'leased')
          limit 1) is null)
    order by number
    limit 2000
), taken as (
    select number from (select number, sum(width) over (order by number) - width as before from ready) sized where before < 50000
)
update sweep_store.units
set is_aggregated = true
where revision_id = @revision and number = any(array(select number from taken))
returning method, first_point, end_point, first_sample is not null as is_batch;

-- name: has-result
select exists (select from sweep_store.results where (revision_id, point, method) = (@revision, @point, @method));

-- name: failed-batch
select error from sweep_store.units where (revision_id, first_point, method) = (@revision, @point, @method) and state = 'failed' and error is not null limit 1;

-- name: batches
select point, method, key, first_sample, tally, program, reused_samples
from sweep_store.batches
where (revision_id, point, method) = (@revision, @point, @method);

-- name: compare
-- First the results that are kept with their points, then the others. A point's batches may be taken in two goes, hence the
-- conflict. z = (mean − exact)/(rel_stderr × mean), with bounds that keep the power of ten within a double.
insert into sweep_store.surfaces (revision_id, point, method, log10_ratio)
select @revision, x.point, x.method, x.log10_ratio
from unnest(@methods, @firsts, @ends) as u (method, first_point, end_point)
cross join lateral (
    select p.point, m.method, p.log10_mtcs[m.place] - p.log10_exact as log10_ratio
    from (select place, method from sweep_store.direct_methods where revision_id = @revision and place > 1) m,
    lateral (
        select point, log10_mtcs, log10_exact from sweep_store.points
        where revision_id = @revision and point >= u.first_point and point < u.end_point and log10_mtcs[m.place] is not null
        offset 0) p
) x
where u.method = 'exact';

insert into sweep_store.surfaces (revision_id, point, method, log10_ratio, z)
select @revision, x.point, x.method, x.log10_mtc - p.log10_exact,
       case when x.rel_stderr > 0 and p.log10_exact is not null
            then (1 - 10 ^ least(greatest(p.log10_exact - x.log10_mtc, -100), 100)) / x.rel_stderr end
from unnest(@methods, @firsts, @ends) as u (method, first_point, end_point)
cross join lateral (
    select * from sweep_store.results
    where revision_id = @revision and point >= u.first_point and point < u.end_point and status = 'ok' and method <> 'exact'
      and (method = u.method or (u.method = 'exact' and samples is null))
    offset 0
) x
cross join lateral (select log10_exact from sweep_store.points where (revision_id, point) = (@revision, x.point) offset 0) p
on conflict do nothing;

-- name: points-if-complete
select points
from sweep_store.revisions
where id = @revision and state = 'running'
  and not exists (select from sweep_store.units where revision_id = @revision and state in ('pending', 'leased'))
  and not exists (select from sweep_store.units where revision_id = @revision and state in ('done', 'failed') and not is_aggregated);

-- name: finish
delete from sweep_store.agreement where revision_id = @revision;

insert into sweep_store.agreement (revision_id, method, points, median_abs_log10_ratio, worst_abs_log10_ratio, worst_point, rms_z)
select @revision, method, count(*), percentile_cont(0.5) within group (order by abs(log10_ratio)), max(abs(log10_ratio)),
       -(max(array[abs(log10_ratio), -point]))[2], sqrt(sum(z::numeric * z::numeric) / count(z))
from sweep_store.surfaces
where revision_id = @revision and log10_ratio is not null
group by method;

update sweep_store.revisions
set state = case when exists (select from sweep_store.results where revision_id = @revision and status = 'failed') then 'failed' else 'done' end,
    finished_at = clock_timestamp()
where id = @revision and state = 'running';

-- name: analyze
-- Users query a large sweep the moment it ends, long before autovacuum has told the planner how large it is.
analyze (skip_locked) sweep_store.revisions, sweep_store.direct_methods, sweep_store.points, sweep_store.results, sweep_store.surfaces;
