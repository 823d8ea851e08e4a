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

-- name: longest-leased
select number, seconds, is_lower_bound from sweep_store.units
where revision_id = @id and state = 'leased' and is_priced
order by seconds desc
limit @count;
