-- name: try-lock
select pg_try_advisory_xact_lock(1398227003, @revision);

-- name: lock
select pg_advisory_xact_lock(1398227003, @revision);

-- name: lock-name
select pg_advisory_xact_lock(1398227003, id) from sweep_store.revisions where name = @name order by id;

-- name: take-units
-- A unit's points can be compared once the direct units have ended, and with them the other batches of its point.
with ready as (
    select number, end_point - first_point as width
    from sweep_store.units u
    where revision_id = @revision and state in ('done', 'failed') and not is_aggregated
      and (is_direct or not (select exists (
          select from sweep_store.units where revision_id = @revision and is_direct and state in ('pending', 'leased'))))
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
returning method, first_point, end_point, is_direct, first_sample is not null as is_batch;

-- name: taken-units
unnest(@methods, @firsts, @ends, @direct) as u (method, first_point, end_point, is_direct)

-- name: has-result
select exists (select from sweep_store.results where (revision_id, point, method) = (@revision, @point, @method))
    or exists (select from sweep_store.series where (revision_id, output, point) = (@revision, @method, @point));

-- name: failed-batch
select strikes as failed_attempts, error from sweep_store.units
where (revision_id, first_point, method) = (@revision, @point, @method) and state = 'failed' and error is not null
limit 1;

-- name: batches
select point, method, key, first_sample, tally, program, reused_samples as reused
from sweep_store.batches
where (revision_id, point, method) = (@revision, @point, @method);

-- name: compare
-- A point's batches may be taken by two calls, hence the conflict.
-- z = (estimate − exact)/(rel_stderr × estimate), with bounds that keep the power of ten within a double.
insert into sweep_store.surfaces (revision_id, point, method, log10_ratio, z, log10_probability_ratio, probability_z)
select @revision, x.point, x.method,
       ratio.mean, case when x.rel_stderr > 0 and ratio.mean is not null
            then (1 - 10 ^ least(greatest(-ratio.mean, -100), 100)) / x.rel_stderr end,
       ratio.chance, case when x.probability_rel_stderr > 0 and ratio.chance > '-Infinity'
            then (1 - 10 ^ least(greatest(-ratio.chance, -100), 100)) / x.probability_rel_stderr end
from {taken-units},
lateral (
    select * from sweep_store.results
    where revision_id = @revision and point >= u.first_point and point < u.end_point and method <> @reference
      and (method = u.method or (u.is_direct and method in ({direct-methods})))
      and coalesce(log10_mtc, log10_probability) is not null
    offset 0
) x,
lateral ({reference-results} and p.point = x.point offset 0) e,
lateral (select x.log10_mtc - e.log10_mtc, x.log10_probability - e.log10_probability) as ratio (mean, chance)
where coalesce(ratio.mean, ratio.chance) is not null
on conflict do nothing;

-- name: points-if-complete
select points
from sweep_store.revisions
where id = @revision and state = 'running' and is_planned
  and not exists (select from sweep_store.units where revision_id = @revision and state in ('pending', 'leased'))
  and not exists (
      select from sweep_store.units where revision_id = @revision and state in ('done', 'failed') and not is_aggregated);

-- name: finish
set local work_mem = '64MB';
delete from sweep_store.agreement where revision_id = @revision;

insert into sweep_store.agreement (revision_id, method, points, median_abs_log10_ratio, worst_abs_log10_ratio, worst_point, rms_z)
select @revision, m.method, a.points, a.median, a.worst,
       (select min(point) from ({comparisons}) x where x.method = m.method and abs(log10_ratio) = a.worst), a.rms_z
from ({direct-methods} union select method from sweep_store.units where revision_id = @revision) m,
lateral (
    select count(*) as points, percentile_cont(0.5) within group (order by abs(log10_ratio)) as median,
           max(abs(log10_ratio)) as worst, sqrt(sum(z::numeric * z::numeric) / nullif(count(z), 0)) as rms_z
    from ({comparisons}) x
    where x.method = m.method and log10_ratio is not null
) a
where m.method <> @reference and a.points > 0;

update sweep_store.revisions
set state = case
        when exists (select from sweep_store.results where revision_id = @revision and status = 'failed')
          or exists (select from sweep_store.units where revision_id = @revision and state = 'failed' and error is not null)
        then 'failed' else 'done' end,
    error = (
        select format('some points have no rows, because %s %s given up before %s points were built: %s',
                      count(*), case count(*) when 1 then 'unit was' else 'units were' end,
                      case count(*) when 1 then 'its' else 'their' end, min(error))
        from sweep_store.units
        where revision_id = @revision and state = 'failed' and error is not null
          and strikes >= @attemptsToBuildPoints and first_sample is null
        having count(*) > 0),
    finished_at = clock_timestamp()
where id = @revision and state = 'running';
