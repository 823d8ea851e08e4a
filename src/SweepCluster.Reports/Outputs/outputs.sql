-- name: points
select distinct params::text from (select params from sweep.{VIEW} where sweep = @name {FILTER} limit 2000000) some_rows;

-- name: qsd
-- A long curve keeps its first sizes, where it bends most, and evenly spaced ones beyond.
select curve, size::float8 as x, log10_p as y
from (
    select curve, size, log10_p, count(*) over (partition by curve) / 1500 + 1 as stride
    from sweep.qsd
    where sweep = @name and params = @point::jsonb
) curves
where size < 300 or size % stride = 0
order by curve <> 'exact', curve desc, size;

-- name: trajectories
-- One run more than is drawn shows that there are others.
select run::text as curve, t as x, size::float8 as y
from (
    select run, t, size, dense_rank() over (order by run) as rank
    from sweep.trajectories
    where sweep = @name and params = @point::jsonb
) runs
where rank <= 7
order by runs.run, t;

-- name: ensembles
select t, mean, coalesce(sd, 'NaN') as sd from sweep.ensembles where sweep = @name and params = @point::jsonb order by t;

-- name: quantiles
select method, p::float8, log10_time as log10
from sweep.quantiles
where sweep = @name and params = @point::jsonb and log10_time > '-Infinity'
order by method, p;

-- name: risks
select method, horizon, coalesce(log10_probability, '-Infinity') as log10, ci_low as low, ci_high as high
from sweep.risks
where sweep = @name and params = @point::jsonb
order by method, horizon;
