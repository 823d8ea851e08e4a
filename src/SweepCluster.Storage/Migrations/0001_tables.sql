-- One submission of a sweep file. The views show the latest revision of each name; older ones remain to be reused.
create table sweep_store.revisions (
    id           integer generated always as identity constraint revisions_key primary key,
    name         text not null,
    revision     integer not null,
    is_latest    boolean not null default true,
    definition   text not null,
    fingerprint  uuid not null,
    seed         bigint not null,
    -- Only a worker that has every one of these algorithm versions works on it.
    algorithms   jsonb not null,
    version      text not null,
    points       bigint not null,
    is_planned   boolean not null default false,
    state        text not null default 'queued'
                 constraint revisions_state check (state in ('queued', 'running', 'done', 'failed', 'cancelled')),
    -- Why it could not be planned.
    error        text,
    submitted_at timestamptz not null default now(),
    finished_at  timestamptz,
    constraint revisions_number unique (name, revision)
);
create unique index revisions_latest on sweep_store.revisions (name) where is_latest;
create index revisions_active on sweep_store.revisions (id) where state in ('queued', 'running');

create table sweep_store.units (
    revision_id   integer not null constraint units_revision references sweep_store.revisions on delete cascade,
    number        integer not null,
    method        text not null,
    first_point   bigint not null,
    end_point     bigint not null,
    -- Set if the unit is one batch of a single point's samples.
    first_sample  bigint,
    end_sample    bigint,
    seconds       double precision not null,
    state         text not null default 'pending' constraint units_state check (state in ('pending', 'leased', 'done', 'failed')),
    worker_id     integer,
    -- The tries that threw or whose worker died, and the latest cause.
    strikes       integer not null default 0,
    error         text,
    is_aggregated boolean not null default false,
    constraint units_key primary key (revision_id, number)
);
create index units_pending on sweep_store.units (revision_id, (strikes >= 2), (method <> 'exact'), seconds desc, number)
    where state = 'pending';
create index units_leased on sweep_store.units (worker_id) where state = 'leased';
create index units_open on sweep_store.units (revision_id, method, first_point) where state in ('pending', 'leased');
create index units_troubled on sweep_store.units (revision_id) where error is not null;
create index units_to_aggregate on sweep_store.units (revision_id, number) where state in ('done', 'failed') and not is_aggregated;

-- The tables with a row per point are filled by COPY, so they have no foreign keys to check. Each revision has its own
-- rows, copied where another had them first, so deleting one never touches another.
create table sweep_store.points (
    revision_id integer not null,
    reused      integer not null,
    point       bigint not null,
    b           double precision,
    r           double precision,
    n           double precision,
    k           double precision,
    gamma       double precision,
    start       bigint,
    target      bigint,
    log10_exact double precision,
    cv          double precision,
    events      double precision,
    -- A row per result would triple the time of a large sweep. So a direct method's result that is a bare number, and has
    -- this row's program and reused, is here at its place in direct_methods. Any other is null here, and a row of results.
    log10_mtcs  double precision[] not null,
    -- A hash of the model, its parameters and the passage. Null for a passage up in the Allee model, which the columns
    -- identify: an index in hash order slows down as it outgrows memory.
    key         uuid,
    regime      text,
    program     text,
    -- JSON, parsed only by the queries that read it.
    params      text not null,
    constraint points_key primary key (revision_id, point)
);
create index points_content on sweep_store.points (key) where key is not null;
create index points_slice on sweep_store.points (b, n, r);
alter table sweep_store.points alter params set statistics 0, alter log10_mtcs set statistics 0;

create table sweep_store.direct_methods (
    revision_id integer not null constraint direct_methods_revision references sweep_store.revisions on delete cascade,
    place       integer not null,
    method      text not null,
    constraint direct_methods_key primary key (revision_id, place)
);

create table sweep_store.results (
    revision_id integer not null,
    reused      real not null,
    point       bigint not null,
    log10_mtc   double precision,
    cv          double precision,
    rel_stderr  double precision,
    samples     bigint,
    events      double precision,
    method      text not null,
    status      text not null,
    reason      text,
    program     text not null,
    -- log10 of the times at the seven probabilities of sweep.quantiles.
    quantiles   double precision[],
    -- Four numbers for each horizon: the probability, the ends of its interval, and its log10.
    horizons    double precision[],
    risks       double precision[],
    constraint results_key primary key (revision_id, point, method),
    constraint results_answer check (case
        when status = 'ok' then log10_mtc is not null and log10_mtc < 'Infinity'
        else status in ('undefined', 'skipped', 'failed') and reason is not null and log10_mtc is null end)
);
create index results_failed on sweep_store.results (revision_id) where status = 'failed';

-- Exact sums over consecutive samples, kept so that asking for more samples draws only the new ones.
create table sweep_store.batches (
    revision_id    integer not null,
    point          bigint not null,
    first_sample   bigint not null,
    end_sample     bigint not null,
    reused_samples bigint not null,
    -- A hash of the point's key, the method, the seed and the algorithm version.
    key            uuid not null,
    method         text not null,
    program        text not null,
    tally          bytea not null,
    constraint batches_key primary key (revision_id, point, method, first_sample)
);
create index batches_content on sweep_store.batches (key, first_sample);

-- The rows of an output, as parallel arrays.
create table sweep_store.series (
    revision_id integer not null constraint series_revision references sweep_store.revisions on delete cascade,
    point       bigint not null,
    -- A hash of the problem, the output, its options, the seed and the algorithm version.
    key         uuid not null,
    output      text not null,
    label       text not null,
    x           double precision[] not null,
    y           double precision[] not null,
    z           double precision[],
    constraint series_key primary key (revision_id, output, point, label)
);
create index series_content on sweep_store.series (key);

create table sweep_store.surfaces (
    revision_id integer not null,
    point       bigint not null,
    log10_ratio double precision,
    z           double precision,
    method      text not null,
    constraint surfaces_key primary key (revision_id, point, method)
);

-- The surfaces of the results that are kept with their points, up to 64 points to a row: those whose number >> 6 is the block.
create table sweep_store.surface_blocks (
    revision_id  integer not null,
    block        bigint not null,
    method       text not null,
    points       bigint[] not null,
    log10_ratios double precision[] not null
);
create index surface_blocks_place on sweep_store.surface_blocks (revision_id, block);
alter table sweep_store.surface_blocks alter points set statistics 0, alter log10_ratios set statistics 0;

create table sweep_store.agreement (
    revision_id            integer not null constraint agreement_revision references sweep_store.revisions on delete cascade,
    method                 text not null,
    points                 bigint not null,
    median_abs_log10_ratio double precision not null,
    worst_abs_log10_ratio  double precision not null,
    worst_point            bigint not null,
    rms_z                  double precision,
    constraint agreement_key primary key (revision_id, method)
);

create table sweep_store.workers (
    id            integer generated always as identity constraint workers_key primary key,
    host          text not null,
    process_id    integer not null,
    address       text not null,
    threads       integer not null,
    version       text not null,
    algorithms    jsonb not null,
    -- The cluster that it joins, or else the one revision that it was started for.
    cluster       text,
    only_revision integer,
    -- The application_name of its connections.
    session       text not null,
    started_at    timestamptz not null default now(),
    seen_at       timestamptz not null default now()
);

-- Orleans membership. Every change to a silo's row raises its cluster's version in the same statement.
create table sweep_store.clusters (
    id      text constraint clusters_key primary key,
    version integer not null default 0
);

create table sweep_store.silos (
    cluster      text not null constraint silos_cluster references sweep_store.clusters on delete cascade,
    address      text not null,
    worker_id    integer not null,
    status       text not null,
    name         text not null,
    host         text not null,
    gateway_port integer not null,
    suspicions   jsonb not null,
    started_at   timestamptz not null,
    alive_at     timestamptz not null,
    etag         integer not null default 0,
    constraint silos_key primary key (cluster, address)
);

-- The certificate and private key that members show each other. Whoever can read it can join the cluster.
create table sweep_store.cluster_key (
    is_only boolean default true constraint cluster_key_key primary key constraint cluster_key_single check (is_only),
    pem     text not null
);
