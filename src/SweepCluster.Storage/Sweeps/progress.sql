-- name: progress-rows
-- A sweep whose workers were killed is still stored as running. A method's unpriced points are taken to be like its others.
select s.id, s.name, s.revision, case when s.state = 'running' and t.threads = 0 then 'queued' else s.state end as state,
       s.error, s.points, s.submitted_at, s.finished_at, u.units, u.units_done, u.seconds, u.seconds_done,
       (select count(*) from sweep_store.results x where x.revision_id = s.id and x.status = 'failed') as failed_results,
       t.threads, s.is_planned, {is-outdated} as is_outdated, u.units_unpriced, u.has_price,
       longest.stage, coalesce(longest.seconds, 0) as stage_seconds, u.is_lower_bound
from sweep_store.revisions s
cross join lateral (select coalesce(sum(threads), 0) as threads from ({live-workers}) w where {may-work}) t
cross join lateral (
    select coalesce(sum(units), 0)::bigint as units, coalesce(sum(units_done), 0)::bigint as units_done,
           coalesce(sum(seconds * (1 + coalesce(unpriced_width / nullif(priced_width, 0), 0))), 0) as seconds,
           coalesce(sum(seconds_done), 0) as seconds_done, coalesce(sum(units_unpriced), 0)::bigint as units_unpriced,
           coalesce(bool_and(units_unpriced = 0 or coalesce(priced_width, 0) > 0), true) as has_price,
           coalesce(bool_or(is_lower_bound), false) as is_lower_bound
    from (
        select count(*) as units, count(*) filter (where is_ended) as units_done,
               count(*) filter (where not (is_priced or is_ended)) as units_unpriced,
               sum(seconds) filter (where is_priced or is_ended) as seconds, sum(seconds) filter (where is_ended) as seconds_done,
               sum(width) filter (where (is_priced or is_ended) and coalesce(first_sample, 0) = 0) as priced_width,
               sum(width) filter (where not (is_priced or is_ended)) as unpriced_width,
               bool_or(is_lower_bound and not is_ended) as is_lower_bound
        from sweep_store.units,
        lateral (select state in ('done', 'failed'), (end_point - first_point)::double precision) as unit (is_ended, width)
        where revision_id = s.id
        group by method
    ) methods
) u
left join lateral (
    select x.stage, x.seconds
    from ({live-workers}) w, unnest(w.stage_revisions, w.stages, w.stage_seconds) as x (revision_id, stage, seconds)
    where x.revision_id = s.id
    order by x.seconds desc
    limit 1
) longest on true

-- name: write-page
create temporary table sweepcluster_probe on commit drop as select 1;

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
       x.log10_probability, x.probability_rel_stderr, x.log_likelihood
from (select point from sweep_store.points where revision_id = @id order by point limit @limit) p,
lateral (select * from sweep_store.answers where (revision_id, point) = (@id, p.point) offset 0) x
order by p.point;
