-- A direct unit stores its points and solves every direct method there. Its method is only a label.
alter table sweep_store.units add column is_direct boolean not null default false;
update sweep_store.units set is_direct = true where method = 'exact';
drop index sweep_store.units_pending;
create index units_pending on sweep_store.units (revision_id, (strikes >= 2), (not is_direct), seconds desc, number)
    where state = 'pending';
create index units_open_direct on sweep_store.units (revision_id) where is_direct and state in ('pending', 'leased');

-- The memory that a unit is predicted to need, and that a worker has for its units, in bytes.
alter table sweep_store.units add column bytes bigint not null default 0;
alter table sweep_store.workers add column memory bigint not null default 0;

-- A grid is planned in pieces: how far that has come, and until when the process that is at it counts as alive.
alter table sweep_store.revisions
    add column planned_end    bigint not null default 0,
    add column planned_points bigint not null default 0,
    add column planning_until timestamptz not null default '-infinity';

-- Results: the chance of success, and quantiles at any probabilities. A result of any status may have these, and one that is ok
-- may lack the mean. The default is for the rows of an earlier release, whose workers may still be running.
alter table sweep_store.results
    add column log10_probability      double precision,
    add column probability_rel_stderr double precision,
    add column quantile_probabilities double precision[] default '{0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99}',
    drop constraint results_answer,
    add constraint results_answer check (
        case when status = 'ok' then log10_mtc is null or log10_mtc < 'Infinity'
             else status in ('undefined', 'skipped', 'failed') and reason is not null and log10_mtc is null end
        and log10_probability is distinct from 'NaN');

alter table sweep_store.surfaces
    add column log10_probability_ratio double precision,
    add column probability_z           double precision;

-- A direct method's results are reused only under the same options. Null where an earlier sweep's results do not tell them.
alter table sweep_store.direct_methods add column options jsonb;
set local extra_float_digits = 3;
update sweep_store.direct_methods m
set options = coalesce(
    (select jsonb_build_object('horizons', horizons) from sweep_store.results x
     where (x.revision_id, x.method) = (m.revision_id, m.method) and horizons is not null limit 1),
    (select '{}'::jsonb from sweep_store.revisions where id = m.revision_id and state = 'done'));

-- The species, named formula or parameter that a series is about.
alter table sweep_store.series
    add column variable text not null default 'n',
    drop constraint series_key,
    add constraint series_key primary key (revision_id, output, point, label, variable);

alter table sweep_store.revisions add column model_file text;

create or replace view sweep_store.answers as
select s.name, s.is_latest, s.revision, s.seed, s.algorithms,
       p.revision_id, p.point, p.params, p.b, p.r, p.n, p.k, p.start, p.target, m.method, 'ok' as status, null as reason,
       p.log10_mtcs[m.place] as log10_mtc, case when m.place = 1 then p.cv end as cv, null::double precision as rel_stderr,
       null::bigint as samples, case when m.place = 1 then p.events end as events, p.program, p.reused::real,
       null::double precision[] as horizons, null::double precision[] as risks,
       null::double precision as log10_probability, null::double precision as probability_rel_stderr,
       null::double precision[] as quantile_probabilities, null::double precision[] as quantiles
from sweep_store.revisions s
join sweep_store.direct_methods m on m.revision_id = s.id
join sweep_store.points p on p.revision_id = s.id
where p.log10_mtcs[m.place] is not null
union all
select s.name, s.is_latest, s.revision, s.seed, s.algorithms,
       x.revision_id, x.point, p.params, p.b, p.r, p.n, p.k, p.start, p.target, x.method, x.status, x.reason,
       x.log10_mtc, x.cv, x.rel_stderr, x.samples, x.events, x.program, x.reused, x.horizons, x.risks,
       x.log10_probability, x.probability_rel_stderr, x.quantile_probabilities, x.quantiles
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.results x on (x.revision_id, x.point) = (p.revision_id, p.point);

create or replace view sweep.results as
select x.name as sweep, x.params::jsonb, x.b, x.r, x.n, x.k, x.start, x.target, x.method, x.status, x.reason, x.log10_mtc,
       case when x.log10_mtc between -307.65 and 308.2547 then 10 ^ x.log10_mtc end as mtc,
       x.cv, x.rel_stderr, x.samples, x.events,
       case when x.log10_probability < -307.65 then 0 else 10 ^ x.log10_probability end as probability,
       x.log10_probability, x.probability_rel_stderr
from sweep_store.answers x
where x.is_latest;

create or replace view sweep.surfaces as
select name as sweep, params::jsonb, b, r, n, k, method, log10_ratio,
       case when log10_ratio between -307.65 and 308.2547 then 10 ^ log10_ratio end as ratio, z, gamma, regime,
       case when log10_probability_ratio = '-Infinity' then 0
            when log10_probability_ratio between -307.65 and 308.2547 then 10 ^ log10_probability_ratio end as probability_ratio,
       probability_z
from (
    select s.name, s.is_latest, p.params, p.b, p.r, p.n, p.k, p.gamma, p.regime, x.method,
           x.log10_ratios[array_position(x.points, p.point)] as log10_ratio, null::double precision as z,
           null::double precision as log10_probability_ratio, null::double precision as probability_z
    from sweep_store.revisions s
    join sweep_store.points p on p.revision_id = s.id
    join sweep_store.surface_blocks x on (x.revision_id, x.block) = (p.revision_id, p.point >> 6)
    where array_position(x.points, p.point) is not null
    union all
    select s.name, s.is_latest, p.params, p.b, p.r, p.n, p.k, p.gamma, p.regime, x.method, x.log10_ratio, x.z,
           x.log10_probability_ratio, x.probability_z
    from sweep_store.revisions s
    join sweep_store.points p on p.revision_id = s.id
    join sweep_store.surfaces x on (x.revision_id, x.point) = (p.revision_id, p.point)
) compared
where is_latest;

create or replace view sweep.quantiles as
select s.name as sweep, p.params::jsonb, p.b, p.r, p.n, p.k, x.method, q.p, q.log10_time
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.results x on (x.revision_id, x.point) = (p.revision_id, p.point)
cross join unnest(x.quantile_probabilities, x.quantiles) as q (p, log10_time)
where s.is_latest and x.quantiles is not null;

-- Every series of a latest revision beside its point. A cast of a label needs its own guard, since a filter may run after it.
create view sweep_store.latest_series as
select s.name as sweep, p.params, p.b, p.r, p.n, p.k, x.output, x.label, x.variable, x.x, x.y, x.z
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.series x on (x.revision_id, x.point) = (p.revision_id, p.point)
where s.is_latest;

create or replace view sweep.qsd as
select sweep, params::jsonb, b, r, n, k, label as curve, v.size::bigint, v.log10_p, variable as species
from sweep_store.latest_series, unnest(x, y) as v (size, log10_p)
where output = 'qsd';

create or replace view sweep.trajectories as
select sweep, params::jsonb, b, r, n, k, case when output = 'trajectories' then label::integer end as run, v.t,
       case when v.value = trunc(v.value) and abs(v.value) < 9e18 then v.value::bigint end as size, variable as species, v.value
from sweep_store.latest_series, unnest(x, y) as v (t, value)
where output = 'trajectories';

create or replace view sweep.ensembles as
select sweep, params::jsonb, b, r, n, k, v.t, v.mean, v.sd, variable as species
from sweep_store.latest_series, unnest(x, y, z) as v (t, mean, sd)
where output = 'ensemble';

create view sweep.sensitivities as
select sweep, params::jsonb, b, r, n, k, variable as parameter, label as quantity, y[1] as elasticity, x[1] as value
from sweep_store.latest_series
where output = 'sensitivity';

create view sweep.distributions as
select sweep, params::jsonb, b, r, n, k, case when output = 'distribution' then label::double precision end as t,
       variable as species, v.size::bigint, v.log10_p
from sweep_store.latest_series, unnest(x, y) as v (size, log10_p)
where output = 'distribution';

create or replace view sweep.sweeps as
select name, revision, state, points, definition, submitted_at, finished_at, version, seed, overrides, points_file, model_file
from sweep_store.revisions
where is_latest;

comment on view sweep.surfaces is 'One row per point and method whose mean or chance can be compared with exact''s.';
comment on view sweep.quantiles is 'One row per point, method that gives quantiles of the passage time, and probability p.';
comment on view sweep.qsd is 'One row per point, curve, species and size: the quasi-stationary distribution.';
comment on view sweep.trajectories is 'One row per species and kept event of a simulated path: the size from that time on.';
comment on view sweep.ensembles is 'One row per point, species and time: the size over many runs.';
comment on view sweep.sensitivities is 'One row per point, parameter and quantity: how much the parameter matters.';
comment on view sweep.distributions is 'One row per point, time, species and size: the exact distribution of the size.';

-- A new column means what it does in the older views, unless a line here says otherwise.
do $$
declare
    item record;
begin
    for item in
        with columns as (
            select c.relname::text as view, a.attname::text as name, col_description(c.oid, a.attnum) as text
            from pg_class c join pg_attribute a on a.attrelid = c.oid
            where c.relnamespace = 'sweep'::regnamespace
              and c.relname in ('results', 'surfaces', 'quantiles', 'qsd', 'trajectories', 'ensembles', 'sensitivities',
                                'distributions', 'sweeps')
        )
        select c.view, c.name, coalesce(meaning.text, c.text, (select min(text) from columns where name = c.name)) as text
        from columns c
        left join (values
            ('params', 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.'),
            ('start', 'The population size at time 0; NULL if it is not one number.'),
            ('target', 'The size that ends the passage; NULL if there is none, or it is not one number.'),
            ('reason', 'Why the status is not ok and what to change, or a note on the answer.'),
            ('probability', 'With failure, the chance that the target comes first; 0 if below the range of a double.'),
            ('log10_probability', 'log10 of that chance; -Infinity if it is zero.'),
            ('probability_rel_stderr', 'The standard error of a simulated chance, over that chance.'),
            ('log10_ratio', 'log10 of the method''s mean over the exact one; NULL if either has none.'),
            ('probability_ratio', 'The method''s chance of success over the exact one.'),
            ('probability_z', 'A simulated chance minus the exact one, in standard errors.'),
            ('log10_time', 'log10 of the quantile of the passage time; to 0.1% if it is of sampled times.'),
            ('species', 'The species, which is n in a model with one; in trajectories and ensembles, also a name from define.'),
            ('trajectories.size', 'The population size; NULL for a formula whose value is not a whole number.'),
            ('trajectories.value', 'The size, or the value of the formula.'),
            ('distributions.t', 'The time; Infinity for the long run.'),
            ('parameter', 'The parameter that is varied.'),
            ('quantity', 'What responds to it: mtc or probability.'),
            ('elasticity', 'The derivative of ln(quantity) by ln(parameter).'),
            ('sensitivities.value', 'The parameter''s value at the point.'),
            ('model_file', 'The content of the file that model names; NULL if there is none.')
        ) as meaning (name, text) on meaning.name in (c.name, c.view || '.' || c.name)
    loop
        execute format('comment on column sweep.%I.%I is %L', item.view, item.name, item.text);
    end loop;
end $$;

-- The new views go to the owner and the readers of sweep.results, however those came by their grants and whoever runs this.
do $$
declare
    source pg_class := (select c from pg_class c where oid = 'sweep.results'::regclass);
    added text;
    reader text;
begin
    foreach added in array array['sweep_store.latest_series', 'sweep.sensitivities', 'sweep.distributions'] loop
        execute format('alter view %s owner to %s', added, source.relowner::regrole);
    end loop;
    for reader in
        select case grantee when 0 then 'public' else grantee::regrole::text end
        from aclexplode(source.relacl) where privilege_type = 'SELECT'
    loop
        execute format('grant select on sweep.sensitivities, sweep.distributions to %s', reader);
    end loop;
end $$;
