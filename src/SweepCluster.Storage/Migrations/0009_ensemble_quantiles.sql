-- An ensemble's series of means has no label, and each of its series of quantiles has the share as one.
create or replace view sweep.ensembles as
select sweep, params::jsonb, b, r, n, k, v.t, v.mean, v.sd, variable as species
from sweep_store.latest_series, unnest(x, y, z) as v (t, mean, sd)
where output = 'ensemble' and label = '';

create view sweep.ensemble_quantiles as
select sweep, params::jsonb, b, r, n, k, v.t, variable as species,
       case when output = 'ensemble' and label <> '' then label::float8 end as p, v.value
from sweep_store.latest_series, unnest(x, y) as v (t, value)
where output = 'ensemble' and label <> '';

comment on view sweep.ensemble_quantiles is 'One row per point, time, species and share: a quantile of the size over many runs.';
comment on column sweep.ensemble_quantiles.p is 'The share of the runs.';
comment on column sweep.ensemble_quantiles.value is
    'The least value that a share p of the runs do not pass; exact for whole numbers up to 2048, and otherwise to 0.1%.';

-- The other columns mean what they do in sweep.ensembles. The view goes to the owner and the readers of sweep.results,
-- however those came by their grants and whoever runs this.
do $$
declare
    source pg_class := (select c from pg_class c where oid = 'sweep.results'::regclass);
    item record;
    reader text;
begin
    for item in
        select attname as name, col_description(attrelid, attnum) as text
        from pg_attribute
        where attrelid = 'sweep.ensembles'::regclass and attname in ('sweep', 'params', 'b', 'r', 'n', 'k', 't', 'species')
    loop
        execute format('comment on column sweep.ensemble_quantiles.%I is %L', item.name, item.text);
    end loop;
    execute format('alter view sweep.ensemble_quantiles owner to %s', source.relowner::regrole);
    for reader in
        select case grantee when 0 then 'public' else grantee::regrole::text end
        from aclexplode(source.relacl) where privilege_type = 'SELECT'
    loop
        execute format('grant select on sweep.ensemble_quantiles to %s', reader);
    end loop;
end $$;
