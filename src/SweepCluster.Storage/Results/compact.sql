-- A row per result would triple the time of a large sweep. So a direct method's result that is a bare number is kept in its
-- point's row, at the method's place in direct_methods, and its surface in a block of 64 points. The reference has place 1.
-- Only this file, PointRows.cs and the views know that. Everything else reads the view sweep_store.answers.

-- name: insert-methods
insert into sweep_store.direct_methods (revision_id, method, options, place)
select @revision, * from unnest(@methods, @options::jsonb[]) with ordinality;

-- name: reusable-methods
-- The other revisions' direct methods that have this one's options and algorithm version.
select theirs.revision_id, theirs.method
from sweep_store.direct_methods ours
join sweep_store.direct_methods theirs using (method, options)
join sweep_store.revisions a on a.id = ours.revision_id
join sweep_store.revisions b on b.id = theirs.revision_id
where a.id = @revision and b.id <> a.id and a.algorithms -> method = b.algorithms -> method

-- name: direct-methods
select method from sweep_store.direct_methods where revision_id = @revision

-- name: copy-points
copy sweep_store.points (
    revision_id, reused, point, b, r, n, k, gamma, start, target, log10_exact, cv, events, log10_mtcs,
    key, regime, program, params)
from stdin (format binary)

-- name: reference-results
select p.point, p.log10_exact as log10_mtc, nullif(e.log10_probability, '-Infinity') as log10_probability
from sweep_store.points p
left join sweep_store.results e on (e.revision_id, e.point, e.method) = (p.revision_id, p.point, @reference)
where p.revision_id = @revision

-- name: compare
insert into sweep_store.surface_blocks (revision_id, block, method, points, log10_ratios)
select @revision, x.block, m.method, x.points, x.log10_ratios
from {taken-units}, sweep_store.direct_methods m,
lateral (
    select point >> 6 as block, array_agg(point) as points, array_agg(log10_mtcs[m.place] - log10_exact) as log10_ratios
    from sweep_store.points
    where revision_id = @revision and point >= u.first_point and point < u.end_point
      and log10_mtcs[m.place] is not null and log10_exact is not null
    group by 1
) x
where u.is_direct and m.revision_id = @revision and m.place > 1;

-- name: comparisons
select method, unnest(points) as point, unnest(log10_ratios) as log10_ratio, null::double precision as z
from sweep_store.surface_blocks where revision_id = @revision
union all
select method, point, log10_ratio, z from sweep_store.surfaces where revision_id = @revision

-- name: delete-surfaces
delete from sweep_store.surfaces where revision_id = @revision;
delete from sweep_store.surface_blocks where revision_id = @revision;
{delete-summaries}

-- name: analyze
-- Users query a sweep the moment it ends, long before autovacuum has told the planner how large it is. A small sample will do.
set local default_statistics_target = 15;
analyze (skip_locked) sweep_store.revisions, sweep_store.direct_methods, sweep_store.points, sweep_store.results,
    sweep_store.surfaces, sweep_store.surface_blocks;
