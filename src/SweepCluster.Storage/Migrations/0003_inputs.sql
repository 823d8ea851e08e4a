-- Workers read the definition again on other machines, so whatever else went into it is kept beside it.
alter table sweep_store.revisions
    add column overrides   text[] not null default '{}',
    add column points_file text;

create or replace view sweep.sweeps as
select name, revision, state, points, definition, submitted_at, finished_at, version, seed, overrides, points_file
from sweep_store.revisions
where is_latest;

comment on column sweep.sweeps.overrides is 'Each KEY=VALUE that --set laid over the definition.';
comment on column sweep.sweeps.points_file is 'The content of the file that points names; NULL if there is none.';
