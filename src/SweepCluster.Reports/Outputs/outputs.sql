-- name: points
select distinct params::text from (select params from sweep.{VIEW} where sweep = @name {FILTER} limit 2000000) some_rows;

-- name: qsd
-- A long curve keeps its first sizes, where it bends most, and evenly spaced ones beyond.
select species, curve, size::float8 as x, log10_p as y
from (
    select species, curve, size, log10_p, count(*) over (partition by species, curve) / 1500 + 1 as stride,
           row_number() over (partition by species, curve order by size) as place
    from sweep.qsd
    where sweep = @name and params = @point::jsonb
) curves
where place <= 300 or place % stride = 0
order by curve <> 'exact', curve desc, size;

-- name: trajectories
-- One run more than is drawn shows that there are others.
select species, run::text as curve, t as x, value as y
from (
    select species, run, t, value, dense_rank() over (order by run) as rank
    from sweep.trajectories
    where sweep = @name and params = @point::jsonb
) runs
where rank <= 7
order by runs.run, t;

-- name: ensembles
-- The band goes from the lowest quantile to the highest, if those lie on both sides of the median.
with bands as (
    select species, t, min(p) as low_share, max(p) as high_share, min(value) as low, max(value) as high
    from sweep.ensemble_quantiles
    where sweep = @name and params = @point::jsonb
    group by species, t
    having min(p) < 0.5 and max(p) > 0.5
)
select species, t, coalesce(mean, 'NaN') as mean, coalesce(sd, 'NaN') as sd, low_share, high_share, low, high
from (select * from sweep.ensembles where sweep = @name and params = @point::jsonb) means
left join bands using (species, t)
order by t;

-- name: distributions
-- Six times at most, evenly from the first to the last. Of a long curve it keeps what qsd does, the last size and the peaks.
with times as (
    select t, row_number() over (order by t) - 1 as place, count(*) over () as count
    from (select distinct t from sweep.distributions where sweep = @name and params = @point::jsonb) each_time
),
curves as (
    select species, t, size, log10_p, times.count, row_number() over sizes as place,
           count(*) over (partition by species, t) / 1500 + 1 as stride,
           lead(size) over sizes is null or log10_p > greatest(lag(log10_p) over sizes, lead(log10_p) over sizes) as stands_out
    from sweep.distributions join times using (t)
    where sweep = @name and params = @point::jsonb
      and times.place in (select i * (times.count - 1) / 5 from generate_series(0, 5) i)
    window sizes as (partition by species, t order by size)
)
select species, t, size::float8, log10_p as log10, count as times
from curves
where place <= 300 or place % stride = 0 or stands_out
order by t, size;

-- name: prehistories
-- The success is at the time 0, so that time runs from left to right as in the other figures.
select species, 0 - time_before as t, mean, sd,
       null::float8 as low_share, null::float8 as high_share, null::float8 as low, null::float8 as high
from sweep.prehistories
where sweep = @name and params = @point::jsonb
order by t;

-- name: sensitivities
-- Of the risks, only that by the last horizon is drawn.
select quantity, parameter, elasticity, horizon
from (select *, max(horizon) over () as last from sweep.sensitivities where sweep = @name and params = @point::jsonb) x
where horizon is null or horizon = last
order by quantity desc, abs(elasticity) desc, parameter;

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

-- name: summaries
select method, horizon, mean, low, median, high
from sweep.summaries
where sweep = @name and params = @point::jsonb and quantity = 'risk' and mean is not null
order by method, horizon;

-- name: importance
-- Of the risks, only that by the last horizon is drawn.
select method, quantity, horizon, parameter, first_order, total
from (
    select *, max(horizon) over (partition by method) as last
    from sweep.importance
    where sweep = @name and params = @point::jsonb and first_order is not null
) x
where horizon is null or horizon = last
order by method <> 'exact', method, quantity desc, first_order desc, parameter;

-- name: profiles
select parameter, value, x.log_likelihood - f.log_likelihood as height, f.estimate, f.ci_low as low, f.ci_high as high
from sweep.profiles x
join sweep.fits f using (sweep, params, parameter)
where sweep = @name and params = @point::jsonb
order by value;

-- name: fitted_counts
select coalesce(series, '') as series, observation, time, t, observed, low, median, high
from sweep.fitted_counts
where sweep = @name and params = @point::jsonb
order by series, observation, t;
