-- A worker prices an unpriced unit by its pilots and searches, keeps the first of its points, and adds units for the others.
-- A unit that awaits solutions is leased only once the direct units of its points have ended.
-- A price that is a lower bound says nothing of when the unit will end.
alter table sweep_store.units
    add column is_priced        boolean not null default true,
    add column is_lower_bound   boolean not null default false,
    add column awaits_solutions boolean not null default false;

-- What a method's pilots found at a point, for its batches and for later sweeps.
create table sweep_store.pilots (
    revision_id integer not null constraint pilots_revision references sweep_store.revisions on delete cascade,
    -- A hash of the problem, the method's options and its algorithm version.
    key         uuid not null,
    design      bytea not null,
    constraint pilots_key primary key (revision_id, key)
);
create index pilots_content on sweep_store.pilots (key);

-- Parallel arrays: for each revision, the stage of the unit that the worker has run for longest, and for how long it has.
alter table sweep_store.workers
    add column stage_revisions integer[] not null default '{}',
    add column stages          text[] not null default '{}',
    add column stage_seconds   double precision[] not null default '{}';
