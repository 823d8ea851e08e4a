-- A direct unit stores its points and solves every direct method there. Its method is only a label.
alter table sweep_store.units add column is_direct boolean not null default false;
update sweep_store.units set is_direct = true where method = 'exact';
drop index sweep_store.units_pending;
create index units_pending on sweep_store.units (revision_id, (strikes >= 2), (not is_direct), seconds desc, number)
    where state = 'pending';
create index units_open_direct on sweep_store.units (revision_id) where is_direct and state in ('pending', 'leased');
