-- name: create-cluster
insert into sweep_store.clusters (id) values (@cluster) on conflict do nothing;

-- name: read
-- One statement, so that the rows and the version come from one snapshot.
select c.version, s.address, s.status, s.name, s.host, s.gateway_port, s.suspicions::text, s.started_at, s.alive_at, s.etag
from sweep_store.clusters c
left join sweep_store.silos s on s.cluster = c.id
where c.id = @cluster;

-- name: insert
-- The cluster's version guards every change: if it is still the one that was read, so are the rows.
with raised as (
    update sweep_store.clusters set version = version + 1
    where id = @cluster and version = @version
      and not exists (select from sweep_store.silos where cluster = @cluster and address = @address)
    returning id
)
insert into sweep_store.silos (cluster, address, worker_id, status, name, host, gateway_port, suspicions, started_at, alive_at)
select id, @address, @worker, @status, @name, @host, @gatewayPort, @suspicions::jsonb, @startedAt, @aliveAt
from raised;

-- name: update
with raised as (
    update sweep_store.clusters set version = version + 1
    where id = @cluster and version = @version
      and exists (select from sweep_store.silos where cluster = @cluster and address = @address and etag = @etag)
    returning id
)
update sweep_store.silos
set status = @status, suspicions = @suspicions::jsonb, gateway_port = @gatewayPort,
    alive_at = greatest(alive_at, @aliveAt), etag = etag + 1
where cluster in (select id from raised) and address = @address;

-- name: update-alive
update sweep_store.silos set alive_at = greatest(alive_at, @aliveAt) where cluster = @cluster and address = @address;

-- name: delete-dead
-- A row's age counts from the last thing known of it: its start, its last sign of life or the last vote against it.
delete from sweep_store.silos
where cluster = @cluster and status = 'Dead'
  and greatest(started_at, alive_at,
               (select max((vote->>'At')::timestamptz) from jsonb_array_elements(suspicions) vote)) < @before;

-- name: delete-cluster
delete from sweep_store.clusters where id = @cluster;

-- name: read-key
select pem from sweep_store.cluster_key;

-- name: insert-key
insert into sweep_store.cluster_key (pem) values (@pem) on conflict do nothing;
