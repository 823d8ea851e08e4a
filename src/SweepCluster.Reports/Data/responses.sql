-- A response's rows: the method, its status unless that is ok, log10 of the value, the relative error and the reason.

-- name: mtc
-- One more column says whether the condition of a parameter that could not be solved for is true throughout its range.
select {PARAMETERS} method, nullif(status, 'ok'), log10_mtc, rel_stderr, reason,
       case code when 'always_true' then true when 'never_true' then false end
from sweep.results
where sweep = @name {FILTER};

-- name: mtc-z
select {PARAMETERS} method, z from sweep.surfaces where sweep = @name and z is not null {FILTER};

-- name: mtc-agreement
select method, points, median_abs_log10_ratio as median, worst_abs_log10_ratio as worst, worst_params::text, rms_z
from sweep.agreement
where sweep = @name;

-- name: probability
select {PARAMETERS} method, nullif(status, 'ok'), log10_probability, probability_rel_stderr, reason
from sweep.results
where sweep = @name {FILTER};

-- name: probability-z
select {PARAMETERS} method, probability_z from sweep.surfaces where sweep = @name and probability_z is not null {FILTER};

-- name: probability-agreement
select method, count(*) as points, percentile_cont(0.5) within group (order by distance) as median, max(distance) as worst,
       (array_agg(params::text order by distance desc))[1] as worst_params, sqrt(avg(probability_z * probability_z)) as rms_z
from sweep.surfaces, abs(log(nullif(probability_ratio, 0))) as distance
where sweep = @name and probability_ratio > 0
group by method;

-- name: risk
-- Two more columns give the interval.
select {PARAMETERS} method, null::text, coalesce(log10_probability, '-Infinity'), null::float8, null::text, ci_low, ci_high
from (select *, horizon as level from sweep.risks) risks
where sweep = @name and level = any(@levels) {FILTER};

-- name: quantile
select {PARAMETERS} method, null::text, log10_time, null::float8, null::text
from (select *, p as level from sweep.quantiles) quantiles
where sweep = @name and level = any(@levels) {FILTER};

-- name: statuses
-- Why a point may lack its risks or quantiles. It is read first, and those that there are take its place.
select {PARAMETERS} method, nullif(status, 'ok'), null::float8, null::float8, reason
from sweep.results, unnest(@levels) as level
where sweep = @name and method = any(@methods) {FILTER};

-- name: likelihood
-- A last column says whether the value is negative, and its log10 is then of its size.
select {PARAMETERS} method, case when log_likelihood = '-Infinity' then 'undefined' when log_likelihood is null then status end,
       case when fall = 0 then '-Infinity' when fall < 'Infinity' then log(fall) end, null::float8,
       case when fall < 'Infinity' then null else reason end, null::float8, null::float8, fall > 0
from (select *, max(log_likelihood) over () - log_likelihood as fall from sweep.results where sweep = @name and method = 'exact') x
where true {FILTER};

-- name: summary-columns
method, case when mean is null then 'undefined' end, case when mean = 0 then '-Infinity' else log(abs(mean)) end, null::float8,
reason, low, high, mean < 0

-- name: summarised
select {PARAMETERS} {summary-columns} from sweep.summaries where sweep = @name and quantity = @quantity {FILTER};

-- name: summarised-risk
select {PARAMETERS} {summary-columns}
from (select *, horizon as level from sweep.summaries) risks
where sweep = @name and level = any(@levels) {FILTER};

-- name: summarised-mtc
-- Every scenario and method has a row here. Without the mean time, it is that of a quantity with a reason if there is one.
select distinct on (params, method) {PARAMETERS} method, case when mean is null then 'undefined' end,
       case when is_time then mean end, null::float8, reason,
       case when is_time and abs(low) < 300 then 10 ^ low end, case when is_time and abs(high) < 300 then 10 ^ high end
from sweep.summaries, lateral (select quantity = @quantity) as kind (is_time)
where sweep = @name {FILTER}
order by params, method, not is_time, reason is null, horizon desc;
