create view sweep.prehistories as
select sweep, params::jsonb, b, r, n, k, v.time_before, variable as species, v.mean, v.sd
from sweep_store.latest_series, unnest(x, y, z) as v (time_before, mean, sd)
where output = 'prehistory';

comment on view sweep.prehistories is
    'One row per point, time and species: the size so long before a success, among the successes that have lasted so long.';
comment on column sweep.prehistories.time_before is 'The time before the target is reached; 0 is just before the last jump.';
comment on column sweep.prehistories.species is 'The species, which is n in a model with one.';
comment on column sweep.prehistories.mean is 'The exact mean of the size.';
comment on column sweep.prehistories.sd is 'The exact standard deviation of the size.';

-- The columns of the point mean what they do in sweep.distributions. The view goes to the owner and the readers of
-- sweep.results, however those came by their grants and whoever runs this.
do $$
declare
    source pg_class := (select c from pg_class c where oid = 'sweep.results'::regclass);
    item record;
    reader text;
begin
    for item in
        select attname as name, col_description(attrelid, attnum) as text
        from pg_attribute
        where attrelid = 'sweep.distributions'::regclass and attname in ('sweep', 'params', 'b', 'r', 'n', 'k')
    loop
        execute format('comment on column sweep.prehistories.%I is %L', item.name, item.text);
    end loop;
    execute format('alter view sweep.prehistories owner to %s', source.relowner::regrole);
    for reader in
        select case grantee when 0 then 'public' else grantee::regrole::text end
        from aclexplode(source.relacl) where privilege_type = 'SELECT'
    loop
        execute format('grant select on sweep.prehistories to %s', reader);
    end loop;
end $$;
