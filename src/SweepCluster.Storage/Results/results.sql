-- name: copy-results
copy sweep_store.results (
    revision_id, reused, point, {quantities}, method, status, reason, codes, program, quantile_probabilities, quantiles, horizons, risks)
from stdin (format binary)

-- name: copy-batches
copy sweep_store.batches (revision_id, point, first_sample, end_sample, reused_samples, key, method, program, tally)
from stdin (format binary)

-- name: copy-series
copy sweep_store.series (revision_id, point, key, output, label, variable, x, y, z) from stdin (format binary)

-- name: copy-solutions
copy sweep_store.solutions (revision_id, point, key, parameter, condition, value, status, code, reason) from stdin (format binary)

-- name: prior-solutions
select distinct on (x.key, x.status) x.point, x.key, x.parameter, x.condition, x.value, x.status, x.code, x.reason
from unnest(@keys) as wanted (key),
lateral (select * from sweep_store.solutions where key = wanted.key offset 0) x;

-- name: insert-pilot
insert into sweep_store.pilots (revision_id, key, design) values (@revision, @key, @design) on conflict do nothing;

-- name: prior-pilot
select design from sweep_store.pilots where key = @key limit 1;

-- name: prior-series
select distinct on (x.key, x.label, x.variable) x.point, x.output, x.key, x.label, x.variable, x.x, x.y, x.z
from unnest(@keys) as wanted (key),
lateral (select * from sweep_store.series where key = wanted.key offset 0) x;

-- name: any-reusable
select exists ({reusable-methods});

-- name: prior-results
-- The offsets keep these as index look-ups whatever the planner believes of tables that are still filling.
select distinct on (wanted.point, x.method) wanted.point, x.method, x.program, x.quantile_probabilities, x.quantiles,
       x.horizons, x.risks, array_replace(array[{quantities}]::double precision[], null, 'NaN') as values
from unnest(@points, @keys, @b, @r, @n, @k, @starts, @targets) as wanted (point, key, b, r, n, k, start, target),
lateral (
    select revision_id, point from sweep_store.points where wanted.key is not null and key = wanted.key
    union all
    select revision_id, point from sweep_store.points
    where wanted.key is null and key is null
      and (b, n, r, k, start, target) = (wanted.b, wanted.n, wanted.r, wanted.k, wanted.start, wanted.target)
    offset 0) p,
lateral (select * from sweep_store.answers where (revision_id, point) = (p.revision_id, p.point) offset 0) x
where x.status = 'ok' and x.reason is null and (x.revision_id, x.method) in ({reusable-methods});

-- name: prior-batches
select distinct on (x.key, x.first_sample, x.end_sample)
       x.point, x.method, x.key, x.first_sample, x.tally, x.program, x.reused_samples as reused
from unnest(@keys) as wanted (key),
lateral (
    select * from sweep_store.batches
    where key = wanted.key and first_sample between @first and @end and end_sample <= @end
    offset 0) x;
