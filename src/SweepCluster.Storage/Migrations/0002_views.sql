create schema if not exists sweep;
comment on schema sweep is 'SweepCluster''s results. These views and their columns keep working in later releases.';

-- Every result beside its point, wherever it is kept. Each branch joins the revisions itself, because PostgreSQL pushes a
-- sweep's name down into a union and not the id that it finds for it.
create view sweep_store.answers as
select s.name, s.is_latest, s.revision, s.seed, s.algorithms,
       p.revision_id, p.point, p.params, p.b, p.r, p.n, p.k, p.start, p.target, m.method, 'ok' as status, null as reason,
       p.log10_mtcs[m.place] as log10_mtc, case when m.place = 1 then p.cv end as cv, null::double precision as rel_stderr,
       null::bigint as samples, case when m.place = 1 then p.events end as events, p.program, p.reused::real,
       null::double precision[] as horizons, null::double precision[] as risks
from sweep_store.revisions s
join sweep_store.direct_methods m on m.revision_id = s.id
join sweep_store.points p on p.revision_id = s.id
where p.log10_mtcs[m.place] is not null
union all
select s.name, s.is_latest, s.revision, s.seed, s.algorithms,
       x.revision_id, x.point, p.params, p.b, p.r, p.n, p.k, p.start, p.target, x.method, x.status, x.reason,
       x.log10_mtc, x.cv, x.rel_stderr, x.samples, x.events, x.program, x.reused, x.horizons, x.risks
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.results x on (x.revision_id, x.point) = (p.revision_id, p.point);

create view sweep.results as
select x.name as sweep, x.params::jsonb, x.b, x.r, x.n, x.k, x.start, x.target, x.method, x.status, x.reason, x.log10_mtc,
       case when x.log10_mtc between -307.65 and 308.2547 then 10 ^ x.log10_mtc end as mtc,
       x.cv, x.rel_stderr, x.samples, x.events
from sweep_store.answers x
where x.is_latest;

create view sweep.surfaces as
select name as sweep, params::jsonb, b, r, n, k, method, log10_ratio,
       case when log10_ratio between -307.65 and 308.2547 then 10 ^ log10_ratio end as ratio, z, gamma, regime
from (
    select s.name, s.is_latest, p.params, p.b, p.r, p.n, p.k, p.gamma, p.regime, x.method,
           x.log10_ratios[array_position(x.points, p.point)] as log10_ratio, null::double precision as z
    from sweep_store.revisions s
    join sweep_store.points p on p.revision_id = s.id
    join sweep_store.surface_blocks x on (x.revision_id, x.block) = (p.revision_id, p.point >> 6)
    where array_position(x.points, p.point) is not null
    union all
    select s.name, s.is_latest, p.params, p.b, p.r, p.n, p.k, p.gamma, p.regime, x.method, x.log10_ratio, x.z
    from sweep_store.revisions s
    join sweep_store.points p on p.revision_id = s.id
    join sweep_store.surfaces x on (x.revision_id, x.point) = (p.revision_id, p.point)
) compared
where is_latest;

create view sweep.quantiles as
select s.name as sweep, p.params::jsonb, p.b, p.r, p.n, p.k, x.method, q.p, q.log10_time
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.results x on (x.revision_id, x.point) = (p.revision_id, p.point)
cross join unnest('{0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99}'::double precision[], x.quantiles) as q (p, log10_time)
where s.is_latest and x.quantiles is not null;

create view sweep.risks as
select s.name as sweep, p.params::jsonb, p.b, p.r, p.n, p.k, x.method, h.horizon, x.risks[4 * h.i - 3] as probability,
       x.risks[4 * h.i - 2] as ci_low, x.risks[4 * h.i - 1] as ci_high, nullif(x.risks[4 * h.i], '-Infinity') as log10_probability
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.results x on (x.revision_id, x.point) = (p.revision_id, p.point)
cross join unnest(x.horizons) with ordinality as h (horizon, i)
where s.is_latest and x.horizons is not null;

create view sweep.qsd as
select s.name as sweep, p.params::jsonb, p.b, p.r, p.n, p.k, x.label as curve, v.size::bigint, v.log10_p
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.series x on (x.revision_id, x.point) = (p.revision_id, p.point)
cross join unnest(x.x, x.y) as v (size, log10_p)
where s.is_latest and x.output = 'qsd';

create view sweep.trajectories as
select s.name as sweep, p.params::jsonb, p.b, p.r, p.n, p.k, case when x.output = 'trajectories' then x.label::integer end as run,
       v.t, v.size::bigint
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.series x on (x.revision_id, x.point) = (p.revision_id, p.point)
cross join unnest(x.x, x.y) as v (t, size)
where s.is_latest and x.output = 'trajectories';

create view sweep.ensembles as
select s.name as sweep, p.params::jsonb, p.b, p.r, p.n, p.k, v.t, v.mean, v.sd
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.series x on (x.revision_id, x.point) = (p.revision_id, p.point)
cross join unnest(x.x, x.y, x.z) as v (t, mean, sd)
where s.is_latest and x.output = 'ensemble';

create view sweep.provenance as
select x.name as sweep, x.params::jsonb, x.b, x.r, x.n, x.k, x.method, x.revision, x.seed,
       (x.algorithms ->> x.method)::integer as algorithm_version, x.program as version, x.reused
from sweep_store.answers x
where x.is_latest;

create view sweep.agreement as
select s.name as sweep, a.method, a.points, a.median_abs_log10_ratio, a.worst_abs_log10_ratio, p.params::jsonb as worst_params, a.rms_z
from sweep_store.revisions s
join sweep_store.agreement a on a.revision_id = s.id
join sweep_store.points p on (p.revision_id, p.point) = (a.revision_id, a.worst_point)
where s.is_latest;

create view sweep.sweeps as
select name, revision, state, points, definition, submitted_at, finished_at, version, seed
from sweep_store.revisions
where is_latest;

comment on view sweep.results is 'One row per point and method, and one for an output that has no rows at a point.';
comment on view sweep.surfaces is 'One row per point and ok method other than exact: how it compares with exact.';
comment on view sweep.quantiles is 'One row per point, method that samples passage times, and probability p.';
comment on view sweep.risks is 'One row per point, method and horizon: the chance of having reached the target by then.';
comment on view sweep.qsd is 'One row per point, curve and size: the quasi-stationary distribution.';
comment on view sweep.trajectories is 'One row per kept event of a simulated path: the size from that time on.';
comment on view sweep.ensembles is 'One row per point and time: the size over many runs.';
comment on view sweep.provenance is 'One row per point and method: where the result came from.';
comment on view sweep.agreement is 'One row per finished sweep and method that could be compared with exact.';
comment on view sweep.sweeps is 'One row per name: its latest revision.';

-- A column means the same in every view that has it, unless a line here names the view.
do $$
declare
    item record;
begin
    for item in
        select distinct on (c.table_name, c.column_name) c.table_name, c.column_name, meaning.text
        from information_schema.columns c
        join (values
            ('sweep', 'The sweep''s name.'),
            ('params', 'The parameters that the sweep file gives. An infinite value is the string "Infinity".'),
            ('b', 'The reproduction rate B; NULL if the model has none.'),
            ('r', 'The immigration rate r; NULL if the model has none.'),
            ('n', 'The threshold scale N; NULL if the model has none.'),
            ('k', 'The capacity scale K, possibly Infinity; NULL if the model has none.'),
            ('start', 'The population size at time 0.'),
            ('target', 'The size that ends the passage; NULL if there is no colonized state.'),
            ('method', 'The method, as named in sweep files.'),
            ('status', 'ok, undefined (no answer exists), skipped (over budget, or the method does not apply) or failed.'),
            ('reason', 'Why the status is not ok, or why exact has no risks, and what to change.'),
            ('log10_mtc', 'log10 of the mean time to colonization, in units of the mean lifetime.'),
            ('mtc', 'The mean time to colonization; NULL beyond the range of a double.'),
            ('cv', 'The standard deviation of the passage time over its mean.'),
            ('rel_stderr', 'The standard error of a stochastic mean, over that mean.'),
            ('samples', 'The independent samples behind a stochastic mean.'),
            ('events', 'The events simulated in all; for exact, the number expected in one trajectory (NULL beyond a double).'),
            ('log10_ratio', 'log10 of the method''s mean over the exact one; NULL if exact has no answer.'),
            ('ratio', 'The method''s mean over the exact one; NULL beyond the range of a double.'),
            ('z', 'A stochastic mean minus the exact one, in standard errors.'),
            ('gamma', 'sqrt(N r / B), which decides the limit of the paper''s formula that holds.'),
            ('regime', 'low (gamma < 0.3), mid or high (gamma > 3).'),
            ('p', 'The probability that the passage is over by this quantile.'),
            ('log10_time', 'log10 of the quantile of the sampled times, to 0.1%.'),
            ('horizon', 'A time from the method''s horizons.'),
            ('probability', 'The chance that the passage is over by the horizon; 0 if below the range of a double.'),
            ('ci_low', 'The lower end of its 95% interval; for exact, the probability itself.'),
            ('ci_high', 'The upper end of its 95% interval; for exact, the probability itself.'),
            ('log10_probability', 'log10 of the probability; NULL if no sample was within the horizon.'),
            ('curve', 'exact, or one of the paper''s closed forms: zero_flux, tail or boundary_layer.'),
            ('size', 'The population size.'),
            ('log10_p', 'log10 of the probability of that size.'),
            ('run', 'The path''s number, from 1.'),
            ('t', 'The time.'),
            ('mean', 'The mean size at that time. A run that has reached the target keeps its size.'),
            ('sd', 'The standard deviation of the size at that time.'),
            ('revision', 'Counts from 1, and rises whenever a changed file is submitted under the name.'),
            ('seed', 'The seed of the random streams.'),
            ('algorithm_version', 'The method''s algorithm version. Results of different versions are never mixed.'),
            ('provenance.version', 'The program version that computed it; several, with spaces between, if its samples came from several.'),
            ('reused', 'The share of the result that was taken from earlier sweeps, from 0 to 1.'),
            ('agreement.points', 'The points at which both the method and exact are ok.'),
            ('median_abs_log10_ratio', 'The median of |log10_ratio| over those points.'),
            ('worst_abs_log10_ratio', 'The largest |log10_ratio|.'),
            ('worst_params', 'The parameters of the point with the largest |log10_ratio|.'),
            ('rms_z', 'The root mean square of z; near 1 if a stochastic method agrees within its errors.'),
            ('name', 'The sweep''s name.'),
            ('state', 'queued, running, done (the surfaces too), failed (some points did) or cancelled.'),
            ('sweeps.points', 'The points in the grid, after where.'),
            ('definition', 'The sweep file as submitted.'),
            ('submitted_at', 'When this revision was first submitted.'),
            ('finished_at', 'When it was done, failed or cancelled.'),
            ('sweeps.version', 'The program version that submitted it.')
        ) as meaning (name, text) on meaning.name in (c.column_name, c.table_name || '.' || c.column_name)
        where c.table_schema = 'sweep'
    loop
        execute format('comment on column sweep.%I.%I is %L', item.table_name, item.column_name, item.text);
    end loop;
end $$;

-- Roles belong to the whole server, so another database may have made this one, and a modest login may not be allowed to.
do $$
begin
    begin
        create role sweepcluster_reader nologin;
    exception when duplicate_object or unique_violation or insufficient_privilege then
        null;
    end;
    if exists (select from pg_roles where rolname = 'sweepcluster_reader') then
        grant usage on schema sweep to sweepcluster_reader;
        grant select on all tables in schema sweep to sweepcluster_reader;
        alter default privileges in schema sweep grant select on tables to sweepcluster_reader;
    end if;
end $$;
