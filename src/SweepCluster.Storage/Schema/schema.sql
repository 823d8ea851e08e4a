-- name: access
-- From the catalog's tables, because to_regclass may answer from a cache that predates the wait for the lock.
select coalesce((
    select case
        when not has_schema_privilege(s.oid, 'usage') then 'denied'
        when exists (select from pg_class where relnamespace = s.oid and relname = 'migrations') then 'granted' end
    from pg_namespace s
    where nspname = 'sweep_store'), 'missing');

-- name: applied
select scriptname from sweep_store.migrations;

-- name: lock
select pg_advisory_xact_lock(1398227000, 0);

-- name: create
-- "If not exists" would need CREATE on the database, which a login that was given the two schemas may lack.
do $$
declare
    missing text;
begin
    for missing in select unnest(array['sweep_store', 'sweep']) except select nspname::text from pg_namespace loop
        execute format('create schema %I', missing);
    end loop;
end $$;
create table if not exists sweep_store.migrations (
    schemaversionsid serial constraint "PK_migrations_Id" primary key,
    scriptname       varchar(255) not null,
    applied          timestamp not null
);

-- name: record
insert into sweep_store.migrations (scriptname, applied) values (@name, localtimestamp);
