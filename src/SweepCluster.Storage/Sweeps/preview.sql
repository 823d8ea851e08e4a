-- name: points
select point, params from sweep_store.points where revision_id = @id order by point limit @limit;

-- name: wanted-results
unnest(@points) as wanted (point),
lateral (select * from sweep_store.results where (revision_id, point) = (@id, wanted.point) offset 0) x

-- name: risks
select x.point, x.method, h.horizon, x.risks[4 * h.i - 3] as probability, x.risks[4 * h.i - 2] as low,
       x.risks[4 * h.i - 1] as high, x.risks[4 * h.i] as log10_probability
from {wanted-results}, unnest(x.horizons) with ordinality as h (horizon, i)
order by x.point, h.i;

-- name: time-quantiles
select x.point, x.method, q.probability, q.log10_time
from {wanted-results}, unnest(x.quantile_probabilities, x.quantiles) as q (probability, log10_time)
where x.quantiles is not null
order by x.point, q.probability;

-- name: elasticities
select point, label as quantity, variable as parameter, v.elasticity, v.horizon
from sweep_store.series, unnest(y, z) as v (elasticity, horizon)
where revision_id = @id and output = 'sensitivity' and point = any(@points)
order by point, variable, label, v.horizon;

-- name: solutions
select point, parameter, condition, value, code
from sweep_store.solutions
where revision_id = @id and point = any(@points)
order by point;

-- name: scenario-params
(select (p.params::jsonb - s.outside_scenario)::text from sweep_store.points p, sweep_store.revisions s
 where s.id = @id and (p.revision_id, p.point) = (@id, x.point)) as params

-- name: first-summaries
select point, place, {scenario-params}, method, quantity, horizon, mean, stderr, low, median, high, draws, codes, reason
from sweep_store.summaries x
where revision_id = @id
  and point in (select point from sweep_store.summaries where revision_id = @id and place = 0 order by point limit @limit)
order by point, place;

-- name: first-importance
select point, place, parameter, first_order, total
from sweep_store.importance
where revision_id = @id and point = any(@points)
order by point, place, coalesce(first_order, 0) desc, parameter;

-- name: first-fits
select key, {scenario-params}, parameter, estimate, stderr, ci_low, ci_high, log_likelihood, aic, reason
from sweep_store.fits x
where revision_id = @id
  and point in (select min(point) from sweep_store.fits where revision_id = @id group by key order by 1 limit @limit)
order by point, place;

-- name: longest-leased
select number, seconds, is_lower_bound from sweep_store.units
where revision_id = @id and state = 'leased' and is_priced
order by seconds desc
limit @count;
