-- The codes of a reason's statements, with spaces between. An earlier release stored none.
alter table sweep_store.results add column codes text;

-- A solved parameter's value at a point, or the reason for having none.
create table sweep_store.solutions (
    revision_id integer not null constraint solutions_revision references sweep_store.revisions on delete cascade,
    point       bigint not null,
    -- A hash of the model, the question, the condition, the range, the other parameters and the algorithm version.
    key         uuid not null,
    parameter   text not null,
    condition   text not null,
    value       double precision,
    status      text not null,
    code        text,
    reason      text,
    constraint solutions_key primary key (revision_id, point),
    constraint solutions_answer check ((status = 'ok') = (value is not null))
);
create index solutions_content on sweep_store.solutions (key);

-- They were series: the value under the condition, and an empty one under the reason if the condition had no turn.
insert into sweep_store.solutions (revision_id, point, key, parameter, condition, value, status, code, reason)
select v.revision_id, v.point, v.key, v.variable, v.label, nullif(v.x[1], 'NaN'),
       case when v.x[1] <> 'NaN' then 'ok' when why.label is not null then 'undefined' else 'skipped' end,
       case when v.x[1] = 'NaN' then 'unrecorded' end, why.label
from sweep_store.series v
left join sweep_store.series why
    on (why.revision_id, why.output, why.point) = (v.revision_id, v.output, v.point) and cardinality(why.x) = 0
where v.output = 'solve' and cardinality(v.x) = 1;
delete from sweep_store.series where output = 'solve';

create or replace view sweep_store.answers as
select s.name, s.is_latest, s.revision, s.seed, s.algorithms,
       p.revision_id, p.point, p.params, p.b, p.r, p.n, p.k, p.start, p.target, m.method, 'ok' as status, null as reason,
       p.log10_mtcs[m.place] as log10_mtc, case when m.place = 1 then p.cv end as cv, null::double precision as rel_stderr,
       null::bigint as samples, case when m.place = 1 then p.events end as events, p.program, p.reused::real,
       null::double precision[] as horizons, null::double precision[] as risks,
       null::double precision as log10_probability, null::double precision as probability_rel_stderr,
       null::double precision[] as quantile_probabilities, null::double precision[] as quantiles, null as codes
from sweep_store.revisions s
join sweep_store.direct_methods m on m.revision_id = s.id
join sweep_store.points p on p.revision_id = s.id
where p.log10_mtcs[m.place] is not null
union all
select s.name, s.is_latest, s.revision, s.seed, s.algorithms,
       x.revision_id, x.point, p.params, p.b, p.r, p.n, p.k, p.start, p.target, x.method, x.status, x.reason,
       x.log10_mtc, x.cv, x.rel_stderr, x.samples, x.events, x.program, x.reused, x.horizons, x.risks,
       x.log10_probability, x.probability_rel_stderr, x.quantile_probabilities, x.quantiles,
       case when x.reason is not null then coalesce(x.codes, 'unrecorded') end
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.results x on (x.revision_id, x.point) = (p.revision_id, p.point);

create or replace view sweep.results as
select x.name as sweep, x.params::jsonb, x.b, x.r, x.n, x.k, x.start, x.target, x.method, x.status, x.reason, x.log10_mtc,
       case when x.log10_mtc between -307.65 and 308.2547 then 10 ^ x.log10_mtc end as mtc,
       x.cv, x.rel_stderr, x.samples, x.events,
       case when x.log10_probability < -307.65 then 0 else 10 ^ x.log10_probability end as probability,
       x.log10_probability, x.probability_rel_stderr, split_part(x.codes, ' ', 1) as code
from sweep_store.answers x
where x.is_latest;

comment on column sweep.results.code is 'The kind of reason, which unlike its words never changes; NULL if there is no reason.';

-- The elasticities of a parameter's risks are one series, with the horizons as z.
create or replace view sweep.sensitivities as
select sweep, params::jsonb, b, r, n, k, variable as parameter, label as quantity, v.elasticity, v.value, v.horizon
from sweep_store.latest_series, unnest(x, y, z) as v (value, elasticity, horizon)
where output = 'sensitivity';

comment on view sweep.sensitivities is 'One row per point, parameter, quantity and horizon: how much the parameter matters.';
comment on column sweep.sensitivities.quantity is 'What responds to it: mtc, probability or risk.';
comment on column sweep.sensitivities.horizon is 'The time by which the risk is taken; NULL for the other quantities.';

create view sweep.solutions as
select s.name as sweep, p.params::jsonb, p.b, p.r, p.n, p.k, x.parameter, x.condition, x.value,
       case when x.code = 'always_true' then 'always' when x.code = 'never_true' then 'never'
            when x.status = 'ok' then 'partly' end as holds,
       x.status, x.code, x.reason
from sweep_store.revisions s
join sweep_store.points p on p.revision_id = s.id
join sweep_store.solutions x on (x.revision_id, x.point) = (p.revision_id, p.point)
where s.is_latest;

comment on view sweep.solutions is 'One row per point of a sweep that solves for a parameter: its value, or why it has none.';
comment on column sweep.solutions.parameter is 'The parameter that is solved for.';
comment on column sweep.solutions.condition is 'The condition, as the file has it.';
comment on column sweep.solutions.value is 'The value at which the condition turns; NULL unless the status is ok.';
comment on column sweep.solutions.holds is 'Where in the range the condition is true: always, never or partly; NULL if unknown.';

-- The new view's other columns mean what they do in sweep.results, whose readers it gets. It and the new table go to the owner
-- of the others, whoever runs this.
do $$
declare
    source pg_class := (select c from pg_class c where oid = 'sweep.results'::regclass);
    item record;
begin
    for item in
        select attname, col_description(attrelid, attnum) as text from pg_attribute
        where attrelid = source.oid and attname in ('sweep', 'params', 'b', 'r', 'n', 'k', 'status', 'code', 'reason')
    loop
        execute format('comment on column sweep.solutions.%I is %L', item.attname, item.text);
    end loop;
    execute format('alter view sweep.solutions owner to %s', source.relowner::regrole);
    for item in
        select case grantee when 0 then 'public' else grantee::regrole::text end as reader
        from aclexplode(source.relacl) where privilege_type = 'SELECT'
    loop
        execute format('grant select on sweep.solutions to %s', item.reader);
    end loop;
    execute format('alter table sweep_store.solutions owner to %s',
                   (select relowner::regrole from pg_class where oid = 'sweep_store.results'::regclass));
end $$;
