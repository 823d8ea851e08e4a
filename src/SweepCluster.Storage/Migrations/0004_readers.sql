-- The role sweepcluster_reader belongs to the whole server, and 0002 grants it the views of every new database. A new database
-- takes that back unless the role is its alone. An older one keeps it, since people may be reading through it.
do $$
declare
    reader oid := to_regrole('sweepcluster_reader');
    -- Migrations share one transaction, so a database is new if this transaction made its first table.
    is_new boolean := (select xmin = pg_current_xact_id()::xid from pg_type where oid = 'sweep_store.revisions'::regtype);
    serves_another boolean := exists (
        select from pg_shdepend d join pg_database b on b.oid = d.dbid
        where d.refclassid = 'pg_authid'::regclass and d.refobjid = reader and d.classid = 'pg_namespace'::regclass
            and b.datname <> current_database());
    -- Members may be left over from another database that has given the role up. Whoever creates a role may be made a member.
    may_hold_strangers boolean :=
        exists (select from pg_auth_members where roleid = reader and pg_get_userbyid(member) <> current_user)
        and exists (select from pg_database where not datistemplate and datname not in ('postgres', current_database()));
begin
    if reader is not null and is_new and (serves_another or may_hold_strangers) then
        alter default privileges in schema sweep revoke all on tables from sweepcluster_reader;
        revoke all on all tables in schema sweep from sweepcluster_reader;
        revoke all on schema sweep from sweepcluster_reader;
    end if;
end $$;
