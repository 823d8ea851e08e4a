-- name: login
-- No row if there is no such login. A role that it belongs to, PUBLIC included, may let it read too.
select pg_has_role(n.nspowner, 'usage') as may_manage,
    r.rolsuper or pg_has_role(r.oid, n.nspowner, 'usage') as is_owner,
    has_database_privilege(r.oid, current_database(), 'connect') as can_connect,
    has_schema_privilege(r.oid, n.oid, 'usage') and has_table_privilege(r.oid, 'sweep.results', 'select') as can_read,
    (select string_agg(g.rolname, ', ' order by g.rolname) from pg_roles g
     where g.oid <> r.oid and pg_has_role(r.oid, g.oid, 'usage') and has_schema_privilege(g.oid, n.oid, 'usage')) as roles
from pg_roles r, pg_namespace n
where r.rolname::text = @login and n.nspname = 'sweep';

-- name: choose-login
-- A DO block takes no parameters, so the name reaches it as a setting of this transaction.
select set_config('sweepcluster.login', @login, true);

-- name: view-makers
-- Default privileges hold for the objects that one role makes.
select distinct maker::regrole from (
    select relowner from pg_class where relnamespace = 'sweep'::regnamespace
    union select defaclrole from pg_default_acl where defaclnamespace = 'sweep'::regnamespace
    union select oid from pg_roles where rolname = current_user
) makers (maker)
where pg_has_role(maker, 'usage')

-- name: grant
-- The default privileges carry the grant over to every view that a migration adds, or drops and makes again.
do $$
declare
    login text := current_setting('sweepcluster.login');
    owner regrole;
begin
    if not has_database_privilege(login, current_database(), 'connect') then
        execute format('grant connect on database %I to %I', current_database(), login);
    end if;
    execute format('grant usage on schema sweep to %I', login);
    execute format('grant select on all tables in schema sweep to %I', login);
    for owner in {view-makers} loop
        execute format('alter default privileges for role %s in schema sweep grant select on tables to %I', owner, login);
    end loop;
end $$;

-- name: revoke
do $$
declare
    login text := current_setting('sweepcluster.login');
    owner regrole;
begin
    for owner in {view-makers} loop
        execute format('alter default privileges for role %s in schema sweep revoke all on tables from %I', owner, login);
    end loop;
    execute format('revoke all on all tables in schema sweep from %I cascade', login);
    execute format('revoke all on schema sweep from %I cascade', login);
end $$;

-- name: shared
-- pg_shdepend lists, for the whole server, the objects whose privileges name a role. No row unless this database and another do.
with granting as (
    select distinct b.datname from pg_shdepend d join pg_database b on b.oid = d.dbid
    where d.refclassid = 'pg_authid'::regclass and d.refobjid = to_regrole('sweepcluster_reader')
        and d.classid = 'pg_namespace'::regclass
)
select string_agg(datname, ', ' order by datname) as databases,
    (select string_agg(rolname, ', ' order by rolname) from pg_roles
     where rolcanlogin and not rolsuper and rolname <> current_user
        and pg_has_role(oid, to_regrole('sweepcluster_reader')::oid, 'usage')) as members
from granting
where datname <> current_database() and current_database() in (select datname from granting)
having count(*) > 0;
