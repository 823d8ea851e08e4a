-- name: progress-rows
select s.id, s.name, s.revision, s.state, s.error, s.points, s.submitted_at, s.finished_at,
       u.units, u.units_done, u.seconds, u.seconds_done,
       (select count(*) from sweep_store.results x where x.revision_id = s.id and x.status = 'failed') as failed_results,
       (select coalesce(sum(threads), 0) from ({live-workers}) w where {may-work}) as threads,
       s.is_planned, {is-outdated} as is_outdated
from sweep_store.revisions s,
lateral (
    select count(*) as units, count(*) filter (where state in ('done', 'failed')) as units_done,
           coalesce(sum(seconds), 0) as seconds,
           coalesce(sum(seconds) filter (where state in ('done', 'failed')), 0) as seconds_done
    from sweep_store.units
    where revision_id = s.id
) u

-- name: get
{progress-rows}
where s.id = @id;

-- name: list
{progress-rows}
where s.is_latest
order by s.submitted_at;

-- name: unit-errors
select number, method, strikes as failed_attempts, state = 'failed' as is_given_up, error
from sweep_store.units
where revision_id = @id and error is not null and state <> 'done'
order by number
limit 100;

-- name: outcomes
-- A condition that is always true and one that is never true share a status, but neither can stand for the other.
select x.method, x.status, x.points, x.reused, x.events, x.with_reason, first.reason, first.codes as code_texts
from (
    select method, status, count(*) as points, count(*) filter (where reused = 1) as reused,
           coalesce(sum(events) filter (where samples is not null), 0) as events, count(reason) as with_reason,
           min(point) filter (where reason is not null) as first_point
    from sweep_store.answers
    where revision_id = @id
    group by method, status, case when codes in ('always_true', 'never_true') then codes end
) x
left join lateral (
    select * from sweep_store.answers where (revision_id, point, method) = (@id, x.first_point, x.method) offset 0
) first on true
order by x.first_point;

-- name: outputs
select output, count(distinct point) as points
from sweep_store.series
where revision_id = @id
group by output
order by output;

-- name: agreement
select method, points, median_abs_log10_ratio, worst_abs_log10_ratio, rms_z from sweep_store.agreement where revision_id = @id;

-- name: first-results
select p.point, x.params, x.start, x.target, x.method, x.status, x.log10_mtc, x.rel_stderr,
       x.log10_probability, x.probability_rel_stderr
from (select point from sweep_store.points where revision_id = @id order by point limit @limit) p,
lateral (select * from sweep_store.answers where (revision_id, point) = (@id, p.point) offset 0) x
order by p.point;
