-- name: points
select point, params from sweep_store.points where revision_id = @id order by point limit @limit;

-- name: times
select x.point, x.method, x.horizons, x.risks, x.quantile_probabilities, x.quantiles
from unnest(@points) as wanted (point),
lateral (select * from sweep_store.results where (revision_id, point) = (@id, wanted.point) offset 0) x
where x.risks is not null or x.quantiles is not null
order by x.point;

-- name: numbers
select point, output, label, variable, x[1] as x, y[1] as y
from sweep_store.series
where revision_id = @id and output = any(@outputs) and point = any(@points) and cardinality(y) = 1
order by point, variable, label;

-- name: longest-leased
select number, seconds from sweep_store.units where revision_id = @id and state = 'leased' order by seconds desc limit @count;
