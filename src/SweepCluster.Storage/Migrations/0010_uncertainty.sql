-- The tables that data and draws name, as JSON by path; and the keys of a point's params that its scenario's do not have.
alter table sweep_store.revisions
    add column data_files       text,
    add column outside_scenario text[] not null default '{}';

-- Set for a search that points share, such as a fit. Its result is kept among the pilots.
alter table sweep_store.units add column search_place bigint;
create index units_open_searches on sweep_store.units (revision_id, search_place)
    where search_place is not null and state in ('pending', 'leased');

alter table sweep_store.results add column log_likelihood double precision;

-- In these tables, a scenario is known by its first point, and place orders its rows.
create table sweep_store.summaries (
    revision_id integer not null constraint summaries_revision references sweep_store.revisions on delete cascade,
    point       bigint not null,
    place       integer not null,
    method      text not null,
    quantity    text not null,
    horizon     double precision,
    mean        double precision,
    stderr      double precision,
    low         double precision,
    median      double precision,
    high        double precision,
    draws       double precision,
    codes       text,
    reason      text,
    constraint summaries_key primary key (revision_id, point, place)
);

create table sweep_store.importance (
    revision_id integer not null constraint importance_revision references sweep_store.revisions on delete cascade,
    point       bigint not null,
    place       integer not null,
    parameter   text not null,
    first_order double precision,
    total       double precision,
    constraint importance_key primary key (revision_id, point, place, parameter)
);

create table sweep_store.fits (
    revision_id    integer not null constraint fits_revision references sweep_store.revisions on delete cascade,
    point          bigint not null,
    place          integer not null,
    -- A hash of the model, the counts, the ranges, the other parameters that they read and the algorithm version.
    key            uuid not null,
    parameter      text not null,
    estimate       double precision,
    stderr         double precision,
    ci_low         double precision,
    ci_high        double precision,
    log_likelihood double precision,
    aic            double precision,
    status         text not null,
    codes          text,
    reason         text,
    constraint fits_key primary key (revision_id, point, place),
    constraint fits_answer check ((status = 'ok') = (estimate is not null))
);

-- Scenarios that share a fit share these rows, by its key.
create table sweep_store.profiles (
    revision_id     integer not null constraint profiles_revision references sweep_store.revisions on delete cascade,
    key             uuid not null,
    parameter       text not null,
    x               double precision[] not null,
    log_likelihoods double precision[] not null,
    constraint profiles_key primary key (revision_id, key, parameter)
);

create table sweep_store.fitted_counts (
    revision_id integer not null constraint fitted_counts_revision references sweep_store.revisions on delete cascade,
    key         uuid not null,
    series      text not null,
    label       text not null,
    name        text not null,
    t           double precision not null,
    observed    double precision,
    low         double precision,
    median      double precision,
    high        double precision
);
create index fitted_counts_fit on sweep_store.fitted_counts (revision_id, key);

create or replace view sweep_store.answers as
select s.name, s.is_latest, s.revision, s.seed, s.algorithms,
       p.revision_id, p.point, p.params, p.b, p.r, p.n, p.k, p.start, p.target, m.method, 'ok' as status, null as reason,
       p.log10_mtcs[m.place] as log10_mtc, case when m.place = 1 then p.cv end as cv, null::double precision as rel_stderr,
       null::bigint as samples, case when m.place = 1 then p.events end as events, p.program, p.reused::real,
       null::double precision[] as horizons, null::double precision[] as risks,
       null::double precision as log10_probability, null::double precision as probability_rel_stderr,
       null::double precision[] as quantile_probabilities, null::double precision[] as quantiles, null as codes,
       null::double precision as log_likelihood
from sweep_store.revisions s
join sweep_store.direct_methods m on m.revision_id = s.id
join sweep_store.points p on p.revision_id = s.id
where p.log10_mtcs[m.place] is not null
union all
select s.name, s.is_latest, s.revision, s.seed, s.algorithms,
       x.revision_id, x.point, p.params, p.b, p.r, p.n, p.k, p.start, p.target, x.method, x.status, x.reason,
       x.log10_mtc, x.cv, x.rel_stderr, x.samples, x.events, x.program, x.reused, x.horizons, x.risks,
       x.log10_probability, x.probability_rel_stderr, x.quantile_probabilities, x.quantiles,
       case when x.reason is not null then coalesce(x.codes, 'unrecorded') end, x.log_likelihood
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.results x on (x.revision_id, x.point) = (p.revision_id, p.point);

create or replace view sweep.results as
select x.name as sweep, x.params::jsonb, x.b, x.r, x.n, x.k, x.start, x.target, x.method, x.status, x.reason, x.log10_mtc,
       case when x.log10_mtc between -307.65 and 308.2547 then 10 ^ x.log10_mtc end as mtc,
       x.cv, x.rel_stderr, x.samples, x.events,
       case when x.log10_probability < -307.65 then 0 else 10 ^ x.log10_probability end as probability,
       x.log10_probability, x.probability_rel_stderr, split_part(x.codes, ' ', 1) as code, x.log_likelihood
from sweep_store.answers x
where x.is_latest;

create or replace view sweep.sweeps as
select name, revision, state, points, definition, submitted_at, finished_at, version, seed, overrides, points_file, model_file,
       data_files
from sweep_store.revisions
where is_latest;

-- Each point of a latest revision, named as its scenario is.
create view sweep_store.scenarios as
select p.revision_id, p.point, s.name as sweep, p.params::jsonb - s.outside_scenario as params,
       case when 'B' <> all(s.outside_scenario) then p.b end as b, case when 'r' <> all(s.outside_scenario) then p.r end as r,
       case when 'N' <> all(s.outside_scenario) then p.n end as n, case when 'K' <> all(s.outside_scenario) then p.k end as k
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
where s.is_latest;

create view sweep.summaries as
select p.sweep, p.params, p.b, p.r, p.n, p.k, x.method, x.quantity, x.horizon, x.mean, x.stderr, x.low, x.median, x.high, x.draws,
       x.reason, split_part(x.codes, ' ', 1) as code
from sweep_store.summaries x
join sweep_store.scenarios p using (revision_id, point);

create view sweep.importance as
select p.sweep, p.params, p.b, p.r, p.n, p.k, x.method, x.quantity, x.horizon, i.parameter, i.first_order, i.total
from sweep_store.importance i
join sweep_store.summaries x using (revision_id, point, place)
join sweep_store.scenarios p using (revision_id, point);

create view sweep.fits as
select p.sweep, p.params, p.b, p.r, p.n, p.k, x.parameter, x.estimate, x.stderr, x.ci_low, x.ci_high, x.log_likelihood, x.aic,
       x.reason, x.status, split_part(x.codes, ' ', 1) as code
from sweep_store.fits x
join sweep_store.scenarios p using (revision_id, point);

create view sweep.profiles as
select p.sweep, p.params, p.b, p.r, p.n, p.k, x.parameter, v.value, v.log_likelihood
from sweep_store.fits f
join sweep_store.scenarios p using (revision_id, point)
join sweep_store.profiles x using (revision_id, key, parameter)
cross join unnest(x.x, x.log_likelihoods) as v (value, log_likelihood);

create view sweep.fitted_counts as
select p.sweep, p.params, p.b, p.r, p.n, p.k, nullif(x.series, '') as series, x.label as time, x.t, x.name as observation,
       x.observed, x.low, x.median, x.high
from sweep_store.fits f
join sweep_store.scenarios p using (revision_id, point)
join sweep_store.fitted_counts x using (revision_id, key)
where f.place = 0;

-- A value that holds for all the draws of a scenario is named as the scenario is.
create or replace view sweep.solutions as
select s.name as sweep,
       case when s.algorithms -> 'draws' is not null and x.parameter <> all(s.outside_scenario)
            then p.params::jsonb - s.outside_scenario else p.params::jsonb end as params,
       p.b, p.r, p.n, p.k, x.parameter, x.condition, x.value,
       case when x.code = 'always_true' then 'always' when x.code = 'never_true' then 'never'
            when x.status = 'ok' then 'partly' end as holds,
       x.status, x.code, x.reason
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.solutions x on (x.revision_id, x.point) = (p.revision_id, p.point)
where s.is_latest;

comment on view sweep.summaries is 'One row per scenario, method, quantity and horizon: that quantity over the draws.';
comment on view sweep.importance is 'One row per summary and uncertain parameter: its share of the variance between the draws.';
comment on view sweep.fits is 'One row per scenario and fitted parameter: its estimate from the counts.';
comment on view sweep.profiles is 'One row per scenario, fitted parameter and value tried: the best likelihood with that value.';
comment on view sweep.fitted_counts is 'One row per scenario and cell of the counts: what the fitted model gives there.';
comment on column sweep.results.log_likelihood is
    'With data, exact''s natural logarithm of the likelihood of the counts; -Infinity if they cannot happen.';
comment on column sweep.sweeps.data_files is 'The tables that data and draws name, as JSON by path; NULL if there is none.';

-- A column means what it does in sweep.results, unless a line here says otherwise. The new views get that one's readers, and
-- they and the new tables its owner, whoever runs this.
do $$
declare
    source pg_class := (select c from pg_class c where oid = 'sweep.results'::regclass);
    added text[] := array['summaries', 'importance', 'fits', 'profiles', 'fitted_counts'];
    item record;
    each_name text;
begin
    for item in
        select c.relname as view, a.attname as name, coalesce(meaning.text, col_description(source.oid, known.attnum)) as text
        from pg_class c
        join pg_attribute a on a.attrelid = c.oid
        left join pg_attribute known on (known.attrelid, known.attname) = (source.oid, a.attname)
        left join (values
            ('params', 'The parameters of the scenario: all but those that are uncertain or fitted.'),
            ('quantity', 'log10_mtc, probability, risk, or the name of a parameter that is solved for in each draw.'),
            ('horizon', 'The time by which the risk is taken; NULL for the other quantities.'),
            ('mean', 'The mean over the draws; NULL if one of them lacks the quantity.'),
            ('summaries.stderr', 'The standard error of that mean, from the number of draws and from any simulation.'),
            ('summaries.low', 'The 2.5% quantile over the draws.'),
            ('summaries.median', 'The median over the draws.'),
            ('summaries.high', 'The 97.5% quantile over the draws.'),
            ('draws', 'The number of draws; with weights, the effective number.'),
            ('summaries.reason', 'Why there is no mean, or a note on it.'),
            ('parameter', 'The parameter that is uncertain or fitted.'),
            ('first_order', 'The share of the variance that learning the parameter would remove; NULL if the draws cannot tell.'),
            ('total', 'With total_effects, the share that would be left if all the other parameters were learnt.'),
            ('estimate', 'The value at the maximum of the likelihood; NULL unless the status is ok.'),
            ('fits.stderr', 'From the observed information; NULL at an end of the range, or where the likelihood is flat.'),
            ('ci_low', 'The lower end of the 95% interval by profile likelihood; NULL where the range ends first.'),
            ('ci_high', 'The upper end of that interval; NULL where the range ends first.'),
            ('log_likelihood', 'The natural logarithm of the largest likelihood.'),
            ('aic', 'Akaike''s criterion: twice the number of fitted parameters, less twice log_likelihood.'),
            ('value', 'The value at which the parameter is held.'),
            ('series', 'The name of the series; NULL if there is only one.'),
            ('time', 'The time as the table has it.'),
            ('t', 'The model''s time.'),
            ('observation', 'The column of the table.'),
            ('observed', 'Its value there; NULL if nothing was observed.'),
            ('fitted_counts.low', 'The 2.5% quantile of that value, given only the start of the series; to about 1%.'),
            ('fitted_counts.median', 'Its median.'),
            ('fitted_counts.high', 'Its 97.5% quantile.')
        ) as meaning (name, text) on meaning.name in (a.attname, c.relname || '.' || a.attname)
        where c.relnamespace = 'sweep'::regnamespace and c.relname = any(added)
    loop
        execute format('comment on column sweep.%I.%I is %L', item.view, item.name, item.text);
    end loop;
    execute format('alter view sweep_store.scenarios owner to %s', source.relowner::regrole);
    foreach each_name in array added loop
        execute format('alter view sweep.%I owner to %s', each_name, source.relowner::regrole);
        execute format('alter table sweep_store.%I owner to %s', each_name,
                       (select relowner::regrole from pg_class where oid = 'sweep_store.results'::regclass));
        for item in
            select case grantee when 0 then 'public' else grantee::regrole::text end as reader
            from aclexplode(source.relacl) where privilege_type = 'SELECT'
        loop
            execute format('grant select on sweep.%I to %s', each_name, item.reader);
        end loop;
    end loop;
end $$;
