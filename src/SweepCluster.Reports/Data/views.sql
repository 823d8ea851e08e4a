-- name: begin
-- One snapshot, so that a report or an export never mixes two revisions.
begin isolation level repeatable read read only;
set local timezone = 'UTC';
set local datestyle = 'ISO';
set local extra_float_digits = 1;

-- name: end
rollback;

-- name: sweeps
select name, revision, state, points, submitted_at, finished_at, version from sweep.sweeps order by submitted_at desc;

-- name: sweep
select * from sweep.sweeps where name = @name;

-- name: columns
select table_name::text as view, column_name::text as name
from information_schema.columns
where table_schema = 'sweep'
order by table_name, ordinal_position;

-- name: parameters
-- Every point of a sweep has the same keys, and a label is text at all of them, so a few rows tell.
select key as name, bool_or(jsonb_typeof(value) = 'string' and value not in ('"Infinity"', '"-Infinity"')) as is_label
from (select {JSON} as params from sweep.{VIEW} where sweep = @name limit 1000) some_rows, jsonb_each(params)
group by key
order by key;

-- name: direction
select coalesce(bool_and(target = 0), false), coalesce(bool_or(target < start), false) from sweep.results where sweep = @name;

-- name: has-gamma
select count(gamma) > 0 from (select gamma from sweep.surfaces where sweep = @name limit 10000) some_rows;

-- name: first-fits
select params::text, parameter, estimate, stderr, ci_low as low, ci_high as high, log_likelihood, aic, reason
from sweep.fits x
where sweep = @name {FILTER}
order by x.params, parameter
limit @limit;

-- name: first-summaries
-- Of the risks, only that by the last horizon.
select params::text, method, quantity, horizon, mean, stderr, low, median, high, draws, reason
from (select *, max(horizon) over (partition by method) as last from sweep.summaries where sweep = @name {FILTER}) x
where horizon is null or horizon = last
order by x.params, method <> 'exact', method, quantity
limit @limit;
