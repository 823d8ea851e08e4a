
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA shown;

CREATE SCHEMA sweep;

COMMENT ON SCHEMA sweep IS 'SweepCluster''s results. These views and their columns keep working in later releases.';

CREATE SCHEMA sweep_store;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE shown.rows (
    view text NOT NULL,
    content jsonb NOT NULL
);

CREATE TABLE sweep_store.agreement (
    revision_id integer NOT NULL,
    method text NOT NULL,
    points bigint NOT NULL,
    median_abs_log10_ratio double precision NOT NULL,
    worst_abs_log10_ratio double precision NOT NULL,
    worst_point bigint NOT NULL,
    rms_z double precision
);

CREATE TABLE sweep_store.points (
    revision_id integer NOT NULL,
    point bigint NOT NULL,
    b double precision,
    r double precision,
    n double precision,
    k double precision,
    gamma double precision,
    start bigint,
    target bigint,
    key uuid,
    regime text,
    params jsonb NOT NULL
);

CREATE TABLE sweep_store.revisions (
    id integer NOT NULL,
    name text NOT NULL,
    revision integer NOT NULL,
    is_latest boolean DEFAULT true NOT NULL,
    definition text NOT NULL,
    fingerprint uuid NOT NULL,
    seed bigint NOT NULL,
    algorithms jsonb NOT NULL,
    version text NOT NULL,
    points bigint NOT NULL,
    is_planned boolean DEFAULT false NOT NULL,
    state text DEFAULT 'queued'::text NOT NULL,
    error text,
    submitted_at timestamp with time zone DEFAULT now() NOT NULL,
    finished_at timestamp with time zone,
    overrides text[] DEFAULT '{}'::text[] NOT NULL,
    points_file text,
    CONSTRAINT revisions_state CHECK ((state = ANY (ARRAY['queued'::text, 'running'::text, 'done'::text, 'failed'::text, 'cancelled'::text])))
);

CREATE VIEW sweep.agreement AS
 SELECT s.name AS sweep,
    a.method,
    a.points,
    a.median_abs_log10_ratio,
    a.worst_abs_log10_ratio,
    p.params AS worst_params,
    a.rms_z
   FROM ((sweep_store.revisions s
     JOIN sweep_store.agreement a ON ((a.revision_id = s.id)))
     JOIN sweep_store.points p ON (((p.revision_id = a.revision_id) AND (p.point = a.worst_point))))
  WHERE s.is_latest;

COMMENT ON VIEW sweep.agreement IS 'One row per finished sweep and method that could be compared with exact.';

COMMENT ON COLUMN sweep.agreement.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.agreement.method IS 'The method, as named in sweep files.';

COMMENT ON COLUMN sweep.agreement.points IS 'The points at which both the method and exact are ok.';

COMMENT ON COLUMN sweep.agreement.median_abs_log10_ratio IS 'The median of |log10_ratio| over those points.';

COMMENT ON COLUMN sweep.agreement.worst_abs_log10_ratio IS 'The largest |log10_ratio|.';

COMMENT ON COLUMN sweep.agreement.worst_params IS 'The parameters of the point with the largest |log10_ratio|.';

COMMENT ON COLUMN sweep.agreement.rms_z IS 'The root mean square of z; near 1 if a stochastic method agrees within its errors.';

CREATE TABLE sweep_store.results (
    revision_id integer NOT NULL,
    reused real NOT NULL,
    point bigint NOT NULL,
    log10_mtc double precision,
    cv double precision,
    rel_stderr double precision,
    samples bigint,
    events double precision,
    method text NOT NULL,
    status text NOT NULL,
    reason text,
    program text NOT NULL,
    CONSTRAINT results_answer CHECK (
CASE
    WHEN (status = 'ok'::text) THEN ((log10_mtc IS NOT NULL) AND (log10_mtc < 'Infinity'::double precision))
    ELSE ((status = ANY (ARRAY['undefined'::text, 'skipped'::text, 'failed'::text])) AND (reason IS NOT NULL) AND (log10_mtc IS NULL))
END)
);

CREATE VIEW sweep.provenance AS
 SELECT s.name AS sweep,
    p.params,
    p.b,
    p.r,
    p.n,
    p.k,
    x.method,
    s.revision,
    s.seed,
    ((s.algorithms ->> x.method))::integer AS algorithm_version,
    x.program AS version,
    x.reused
   FROM ((sweep_store.revisions s
     JOIN sweep_store.points p ON ((p.revision_id = s.id)))
     JOIN sweep_store.results x ON (((x.revision_id = p.revision_id) AND (x.point = p.point))))
  WHERE s.is_latest;

COMMENT ON VIEW sweep.provenance IS 'One row per point and method: where the result came from.';

COMMENT ON COLUMN sweep.provenance.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.provenance.params IS 'The parameters that the sweep file gives. An infinite value is the string "Infinity".';

COMMENT ON COLUMN sweep.provenance.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.provenance.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.provenance.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.provenance.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.provenance.method IS 'The method, as named in sweep files.';

COMMENT ON COLUMN sweep.provenance.revision IS 'Counts from 1, and rises whenever a changed file is submitted under the name.';

COMMENT ON COLUMN sweep.provenance.seed IS 'The seed of the random streams.';

COMMENT ON COLUMN sweep.provenance.algorithm_version IS 'The method''s algorithm version. Results of different versions are never mixed.';

COMMENT ON COLUMN sweep.provenance.version IS 'The program version that computed it; several, with spaces between, if its samples came from several.';

COMMENT ON COLUMN sweep.provenance.reused IS 'The share of the result that was taken from earlier sweeps, from 0 to 1.';

CREATE VIEW sweep.results AS
 SELECT s.name AS sweep,
    p.params,
    p.b,
    p.r,
    p.n,
    p.k,
    p.start,
    p.target,
    x.method,
    x.status,
    x.reason,
    x.log10_mtc,
        CASE
            WHEN ((x.log10_mtc >= ('-307.65'::numeric)::double precision) AND (x.log10_mtc <= (308.2547)::double precision)) THEN ((10)::double precision ^ x.log10_mtc)
            ELSE NULL::double precision
        END AS mtc,
    x.cv,
    x.rel_stderr,
    x.samples,
    x.events
   FROM ((sweep_store.revisions s
     JOIN sweep_store.points p ON ((p.revision_id = s.id)))
     JOIN sweep_store.results x ON (((x.revision_id = p.revision_id) AND (x.point = p.point))))
  WHERE s.is_latest;

COMMENT ON VIEW sweep.results IS 'One row per point and method.';

COMMENT ON COLUMN sweep.results.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.results.params IS 'The parameters that the sweep file gives. An infinite value is the string "Infinity".';

COMMENT ON COLUMN sweep.results.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.results.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.results.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.results.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.results.start IS 'The population size at time 0.';

COMMENT ON COLUMN sweep.results.target IS 'The size that ends the passage; NULL if there is no colonized state.';

COMMENT ON COLUMN sweep.results.method IS 'The method, as named in sweep files.';

COMMENT ON COLUMN sweep.results.status IS 'ok, undefined (no answer exists), skipped (over budget, or the method does not apply) or failed.';

COMMENT ON COLUMN sweep.results.reason IS 'Why the status is not ok, and what to change.';

COMMENT ON COLUMN sweep.results.log10_mtc IS 'log10 of the mean time to colonization, in units of the mean lifetime.';

COMMENT ON COLUMN sweep.results.mtc IS 'The mean time to colonization; NULL beyond the range of a double.';

COMMENT ON COLUMN sweep.results.cv IS 'The standard deviation of the passage time over its mean.';

COMMENT ON COLUMN sweep.results.rel_stderr IS 'The standard error of a stochastic mean, over that mean.';

COMMENT ON COLUMN sweep.results.samples IS 'The independent samples behind a stochastic mean.';

COMMENT ON COLUMN sweep.results.events IS 'The events simulated in all; for exact, the number expected in one trajectory (NULL beyond a double).';

CREATE TABLE sweep_store.surfaces (
    revision_id integer NOT NULL,
    point bigint NOT NULL,
    log10_ratio double precision,
    z double precision,
    method text NOT NULL
);

CREATE VIEW sweep.surfaces AS
 SELECT s.name AS sweep,
    p.params,
    p.b,
    p.r,
    p.n,
    p.k,
    x.method,
    x.log10_ratio,
        CASE
            WHEN ((x.log10_ratio >= ('-307.65'::numeric)::double precision) AND (x.log10_ratio <= (308.2547)::double precision)) THEN ((10)::double precision ^ x.log10_ratio)
            ELSE NULL::double precision
        END AS ratio,
    x.z,
    p.gamma,
    p.regime
   FROM ((sweep_store.revisions s
     JOIN sweep_store.points p ON ((p.revision_id = s.id)))
     JOIN sweep_store.surfaces x ON (((x.revision_id = p.revision_id) AND (x.point = p.point))))
  WHERE s.is_latest;

COMMENT ON VIEW sweep.surfaces IS 'One row per point and ok method other than exact: how it compares with exact.';

COMMENT ON COLUMN sweep.surfaces.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.surfaces.params IS 'The parameters that the sweep file gives. An infinite value is the string "Infinity".';

COMMENT ON COLUMN sweep.surfaces.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.surfaces.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.surfaces.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.surfaces.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.surfaces.method IS 'The method, as named in sweep files.';

COMMENT ON COLUMN sweep.surfaces.log10_ratio IS 'log10 of the method''s mean over the exact one; NULL if exact has no answer.';

COMMENT ON COLUMN sweep.surfaces.ratio IS 'The method''s mean over the exact one; NULL beyond the range of a double.';

COMMENT ON COLUMN sweep.surfaces.z IS 'A stochastic mean minus the exact one, in standard errors.';

COMMENT ON COLUMN sweep.surfaces.gamma IS 'sqrt(N r / B), which decides the limit of the paper''s formula that holds.';

COMMENT ON COLUMN sweep.surfaces.regime IS 'low (gamma < 0.3), mid or high (gamma > 3).';

CREATE VIEW sweep.sweeps AS
 SELECT revisions.name,
    revisions.revision,
    revisions.state,
    revisions.points,
    revisions.definition,
    revisions.submitted_at,
    revisions.finished_at,
    revisions.version,
    revisions.seed,
    revisions.overrides,
    revisions.points_file
   FROM sweep_store.revisions
  WHERE revisions.is_latest;

COMMENT ON VIEW sweep.sweeps IS 'One row per name: its latest revision.';

COMMENT ON COLUMN sweep.sweeps.name IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.sweeps.revision IS 'Counts from 1, and rises whenever a changed file is submitted under the name.';

COMMENT ON COLUMN sweep.sweeps.state IS 'queued, running, done (the surfaces too), failed (some points did) or cancelled.';

COMMENT ON COLUMN sweep.sweeps.points IS 'The points in the grid, after where.';

COMMENT ON COLUMN sweep.sweeps.definition IS 'The sweep file as submitted.';

COMMENT ON COLUMN sweep.sweeps.submitted_at IS 'When this revision was first submitted.';

COMMENT ON COLUMN sweep.sweeps.finished_at IS 'When it was done, failed or cancelled.';

COMMENT ON COLUMN sweep.sweeps.version IS 'The program version that submitted it.';

COMMENT ON COLUMN sweep.sweeps.seed IS 'The seed of the random streams.';

COMMENT ON COLUMN sweep.sweeps.overrides IS 'Each KEY=VALUE that --set laid over the definition.';

COMMENT ON COLUMN sweep.sweeps.points_file IS 'The content of the file that points names; NULL if there is none.';

CREATE TABLE sweep_store.batches (
    revision_id integer NOT NULL,
    point bigint NOT NULL,
    first_sample bigint NOT NULL,
    end_sample bigint NOT NULL,
    reused_samples bigint NOT NULL,
    key uuid NOT NULL,
    method text NOT NULL,
    program text NOT NULL,
    tally bytea NOT NULL
);

CREATE TABLE sweep_store.cluster_key (
    is_only boolean DEFAULT true NOT NULL,
    pem text NOT NULL,
    CONSTRAINT cluster_key_single CHECK (is_only)
);

CREATE TABLE sweep_store.clusters (
    id text NOT NULL,
    version integer DEFAULT 0 NOT NULL
);

CREATE TABLE sweep_store.migrations (
    schemaversionsid integer NOT NULL,
    scriptname character varying(255) NOT NULL,
    applied timestamp without time zone NOT NULL
);

CREATE SEQUENCE sweep_store.migrations_schemaversionsid_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE sweep_store.migrations_schemaversionsid_seq OWNED BY sweep_store.migrations.schemaversionsid;

ALTER TABLE sweep_store.revisions ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME sweep_store.revisions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE sweep_store.silos (
    cluster text NOT NULL,
    address text NOT NULL,
    worker_id integer NOT NULL,
    status text NOT NULL,
    name text NOT NULL,
    host text NOT NULL,
    gateway_port integer NOT NULL,
    suspicions jsonb NOT NULL,
    started_at timestamp with time zone NOT NULL,
    alive_at timestamp with time zone NOT NULL,
    etag integer DEFAULT 0 NOT NULL
);

CREATE TABLE sweep_store.units (
    revision_id integer NOT NULL,
    number integer NOT NULL,
    method text NOT NULL,
    first_point bigint NOT NULL,
    end_point bigint NOT NULL,
    first_sample bigint,
    end_sample bigint,
    seconds double precision NOT NULL,
    state text DEFAULT 'pending'::text NOT NULL,
    worker_id integer,
    strikes integer DEFAULT 0 NOT NULL,
    error text,
    is_aggregated boolean DEFAULT false NOT NULL,
    CONSTRAINT units_state CHECK ((state = ANY (ARRAY['pending'::text, 'leased'::text, 'done'::text, 'failed'::text])))
);

CREATE TABLE sweep_store.workers (
    id integer NOT NULL,
    host text NOT NULL,
    process_id integer NOT NULL,
    address text NOT NULL,
    threads integer NOT NULL,
    version text NOT NULL,
    algorithms jsonb NOT NULL,
    cluster text,
    only_revision integer,
    session text NOT NULL,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    seen_at timestamp with time zone DEFAULT now() NOT NULL
);

ALTER TABLE sweep_store.workers ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME sweep_store.workers_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

ALTER TABLE ONLY sweep_store.migrations ALTER COLUMN schemaversionsid SET DEFAULT nextval('sweep_store.migrations_schemaversionsid_seq'::regclass);

INSERT INTO shown.rows VALUES
	('agreement', '{"rms_z": null, "sweep": "grid", "method": "asymptotic", "points": 2, "worst_params": {"B": 5, "N": 20, "r": 1}, "worst_abs_log10_ratio": 0.15111993124699352, "median_abs_log10_ratio": 0.07563970746970383}'),
	('agreement', '{"rms_z": 0.740684857976607, "sweep": "grid", "method": "ssa", "points": 1, "worst_params": {"B": 5, "N": 20, "r": 1}, "worst_abs_log10_ratio": 0.07339301734497727, "median_abs_log10_ratio": 0.07339301734497727}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "seed": 1, "sweep": "grid", "method": "exact", "params": {"B": 5, "N": 20, "r": 0}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "seed": 1, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20, "r": 0}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "seed": 1, "sweep": "grid", "method": "exact", "params": {"B": 5, "N": 20000, "r": 0}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "seed": 1, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20000, "r": 0}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "seed": 1, "sweep": "grid", "method": "exact", "params": {"B": 5, "N": 20, "r": 1}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "seed": 1, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20, "r": 1}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "seed": 1, "sweep": "grid", "method": "exact", "params": {"B": 5, "N": 20000, "r": 1}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "seed": 1, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20000, "r": 1}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "seed": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 0}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "seed": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20000, "r": 0}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "seed": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "seed": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20000, "r": 1}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 0.13417475354868813, "seed": 1, "sweep": "sample", "method": "exact", "params": {"B": 5, "N": 20, "r": 0.13417475354868813}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 0.011562382728986034, "seed": 1, "sweep": "sample", "method": "exact", "params": {"B": 5, "N": 20, "r": 0.011562382728986034}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 4, "k": 20000, "n": 20, "r": 0.5, "seed": 1, "sweep": "sites", "method": "exact", "params": {"B": 4, "K": 20000, "N": 20, "r": 0.5, "site": "Côte"}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 2, "algorithm_version": 1}'),
	('provenance', '{"b": 4, "k": 30000, "n": 30, "r": 1, "seed": 1, "sweep": "sites", "method": "exact", "params": {"B": 4, "K": 30000, "N": 30, "r": 1, "site": "Lake; east"}, "reused": 0, "version": "0.1.0+32f5c049", "revision": 2, "algorithm_version": 1}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "cv": null, "mtc": null, "start": 0, "sweep": "grid", "events": null, "method": "exact", "params": {"B": 5, "N": 20, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 70, "samples": null, "log10_mtc": null, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "cv": null, "mtc": null, "start": 0, "sweep": "grid", "events": null, "method": "asymptotic", "params": {"B": 5, "N": 20, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 70, "samples": null, "log10_mtc": null, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "cv": null, "mtc": null, "start": 0, "sweep": "grid", "events": null, "method": "exact", "params": {"B": 5, "N": 20000, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 20050, "samples": null, "log10_mtc": null, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "cv": null, "mtc": null, "start": 0, "sweep": "grid", "events": null, "method": "asymptotic", "params": {"B": 5, "N": 20000, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 20050, "samples": null, "log10_mtc": null, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "cv": 0.845268694559974, "mtc": 18.366807525321423, "start": 1, "sweep": "grid", "events": 183.95027504711024, "method": "exact", "params": {"B": 5, "N": 20, "r": 1}, "reason": null, "status": "ok", "target": 70, "samples": null, "log10_mtc": 1.264033674834586, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "cv": null, "mtc": 12.969216602516767, "start": 1, "sweep": "grid", "events": null, "method": "asymptotic", "params": {"B": 5, "N": 20, "r": 1}, "reason": null, "status": "ok", "target": 70, "samples": null, "log10_mtc": 1.1129137435875924, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "cv": 0.9999999999999997, "mtc": null, "start": 1, "sweep": "grid", "events": null, "method": "exact", "params": {"B": 5, "N": 20000, "r": 1}, "reason": null, "status": "ok", "target": 20050, "samples": null, "log10_mtc": 1855.0080539119335, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "cv": null, "mtc": null, "start": 1, "sweep": "grid", "events": null, "method": "asymptotic", "params": {"B": 5, "N": 20000, "r": 1}, "reason": null, "status": "ok", "target": 20050, "samples": null, "log10_mtc": 1855.0078944282411, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "cv": null, "mtc": null, "start": 0, "sweep": "grid", "events": null, "method": "ssa", "params": {"B": 5, "N": 20, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 70, "samples": null, "log10_mtc": null, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "cv": null, "mtc": null, "start": 0, "sweep": "grid", "events": null, "method": "ssa", "params": {"B": 5, "N": 20000, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 20050, "samples": null, "log10_mtc": null, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "cv": 0.9387979254570323, "mtc": 21.748368960153314, "start": 1, "sweep": "grid", "events": 3846, "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "reason": null, "status": "ok", "target": 70, "samples": 20, "log10_mtc": 1.3374266921795632, "rel_stderr": 0.20992159784577044}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "cv": null, "mtc": null, "start": 1, "sweep": "grid", "events": null, "method": "ssa", "params": {"B": 5, "N": 20000, "r": 1}, "reason": "20 samples would take about 4.1e1856 events, over max_events = 1e10; no direct simulation can reach this point", "status": "skipped", "target": 20050, "samples": null, "log10_mtc": null, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 0.13417475354868813, "cv": 0.9902472540539925, "mtc": 477.0807145467578, "start": 0, "sweep": "sample", "events": 326.7875257895589, "method": "exact", "params": {"B": 5, "N": 20, "r": 0.13417475354868813}, "reason": null, "status": "ok", "target": 70, "samples": null, "log10_mtc": 2.6785918610460184, "rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 0.011562382728986034, "cv": 0.9994634786406362, "mtc": 8868.450148638361, "start": 0, "sweep": "sample", "events": 434.1944923466321, "method": "exact", "params": {"B": 5, "N": 20, "r": 0.011562382728986034}, "reason": null, "status": "ok", "target": 70, "samples": null, "log10_mtc": 3.9478477291095717, "rel_stderr": null}'),
	('results', '{"b": 4, "k": 20000, "n": 20, "r": 0.5, "cv": 0.9504060102191918, "mtc": 140.56189660550717, "start": 1, "sweep": "sites", "events": 197301.61412451274, "method": "exact", "params": {"B": 4, "K": 20000, "N": 20, "r": 0.5, "site": "Côte"}, "reason": null, "status": "ok", "target": 14973, "samples": null, "log10_mtc": 2.1478676084740704, "rel_stderr": null}'),
	('results', '{"b": 4, "k": 30000, "n": 30, "r": 1, "cv": 0.9343438121499046, "mtc": 136.60046143964857, "start": 1, "sweep": "sites", "events": 308302.192371661, "method": "exact", "params": {"B": 4, "K": 30000, "N": 30, "r": 1, "site": "Lake; east"}, "reason": null, "status": "ok", "target": 22460, "samples": null, "log10_mtc": 2.135452166405211, "rel_stderr": null}'),
	('surfaces', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "z": null, "gamma": 2, "ratio": 0.7061225302566457, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20, "r": 1}, "regime": "mid", "log10_ratio": -0.15111993124699352}'),
	('surfaces', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "z": null, "gamma": 63.245553203367585, "ratio": 0.9996328426460356, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20000, "r": 1}, "regime": "high", "log10_ratio": -0.00015948369241414184}'),
	('surfaces', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "z": 0.7406848579766072, "gamma": 2, "ratio": 1.1841126407063338, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "regime": "mid", "log10_ratio": 0.07339301734497727}'),
	('sweeps', '{"name": "grid", "seed": 1, "state": "done", "points": 4, "version": "0.1.0+32f5c049", "revision": 1, "overrides": [], "definition": "# Points that are ok, undefined, skipped, and beyond the range of a double.\nparameters: {B: 5, r: [0, 1], N: [20, 20000]}\nmethods: {asymptotic: , ssa: {samples: 20}}\n", "points_file": null}'),
	('sweeps', '{"name": "sample", "seed": 1, "state": "done", "points": 2, "version": "0.1.0+32f5c049", "revision": 1, "overrides": [], "definition": "parameters: {B: 5, r: {from: 1e-3, to: 1, scale: log}, N: 20}\nsample: {sobol: 2}\nmethods: exact\n", "points_file": null}'),
	('sweeps', '{"name": "sites", "seed": 1, "state": "done", "points": 2, "version": "0.1.0+32f5c049", "revision": 2, "overrides": ["B=4"], "definition": "points: sites.csv\nparameters: {B: 5, K: 1000*N}\nmethods: exact\n", "points_file": "site;r;N\nCôte;0,5;20\n\"Lake; east\";1;30\n"}'),
	('sweeps', '{"name": "queued", "seed": 1, "state": "queued", "points": 2, "version": "0.1.0+32f5c049", "revision": 1, "overrides": [], "definition": "parameters: {B: 5, r: 1, N: [20, 21]}\n", "points_file": null}');

INSERT INTO sweep_store.agreement VALUES
	(1, 'asymptotic', 2, 0.07563970746970383, 0.15111993124699352, 2, NULL),
	(1, 'ssa', 1, 0.07339301734497727, 0.07339301734497727, 2, 0.740684857976607);

INSERT INTO sweep_store.batches VALUES
	(1, 2, 0, 20, 0, 'c8aad713-a96f-c0d7-a9c2-3f951a583e3f', 'ssa', '0.1.0+32f5c049', '\x1400000000000000060f000000000000cdffffffffffffff080000000000c04e31bd970d0f0000000000000000502305d38d609613f910');

INSERT INTO sweep_store.migrations VALUES
	(1, 'migrations/0001_tables.sql', '2026-12-21 15:23:59.292012'),
	(2, 'migrations/0002_views.sql', '2026-12-21 15:23:59.344977'),
	(3, 'migrations/0003_inputs.sql', '2026-12-21 15:23:59.348903');

INSERT INTO sweep_store.points VALUES
	(1, 0, 5, 0, 20, 'Infinity', 0, 0, 70, NULL, 'low', '{"B": 5, "N": 20, "r": 0}'),
	(1, 1, 5, 0, 20000, 'Infinity', 0, 0, 20050, NULL, 'low', '{"B": 5, "N": 20000, "r": 0}'),
	(1, 2, 5, 1, 20, 'Infinity', 2, 1, 70, 'fa7a5cfe-866b-ed9c-1a91-e1cc737009cf', 'mid', '{"B": 5, "N": 20, "r": 1}'),
	(1, 3, 5, 1, 20000, 'Infinity', 63.245553203367585, 1, 20050, '5b614892-e3a8-8939-f045-fd9803345448', 'high', '{"B": 5, "N": 20000, "r": 1}'),
	(2, 0, 5, 0.13417475354868813, 20, 'Infinity', 0.7325974434809014, 0, 70, '4aed69df-ca3a-ae26-f024-c9f60795eb6d', 'mid', '{"B": 5, "N": 20, "r": 0.13417475354868813}'),
	(2, 1, 5, 0.011562382728986034, 20, 'Infinity', 0.21505704107502302, 0, 70, '3b1f65d1-6ff5-c4ca-3557-412bd97a6af3', 'low', '{"B": 5, "N": 20, "r": 0.011562382728986034}'),
	(3, 0, 5, 0.5, 20, 20000, 1.4142135623730951, 1, 15975, 'e4132d38-d972-83c5-e439-e720f579519f', 'mid', '{"B": 5, "K": 20000, "N": 20, "r": 0.5, "site": "Côte"}'),
	(3, 1, 5, 1, 30, 30000, 2.449489742783178, 1, 23963, 'fe7cb842-a46f-26c6-be3c-3fe6e2b71ae0', 'mid', '{"B": 5, "K": 30000, "N": 30, "r": 1, "site": "Lake; east"}'),
	(4, 0, 4, 0.5, 20, 20000, 1.5811388300841898, 1, 14973, '036e4fb6-d6b4-eb74-be71-e8a9d982a2ed', 'mid', '{"B": 4, "K": 20000, "N": 20, "r": 0.5, "site": "Côte"}'),
	(4, 1, 4, 1, 30, 30000, 2.7386127875258306, 1, 22460, 'e99ee83e-88bf-bd8a-ea23-10a4b3b1ee6a', 'mid', '{"B": 4, "K": 30000, "N": 30, "r": 1, "site": "Lake; east"}');

INSERT INTO sweep_store.results VALUES
	(1, 0, 0, NULL, NULL, NULL, NULL, NULL, 'exact', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+32f5c049'),
	(1, 0, 0, NULL, NULL, NULL, NULL, NULL, 'asymptotic', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+32f5c049'),
	(1, 0, 1, NULL, NULL, NULL, NULL, NULL, 'exact', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+32f5c049'),
	(1, 0, 1, NULL, NULL, NULL, NULL, NULL, 'asymptotic', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+32f5c049'),
	(1, 0, 2, 1.264033674834586, 0.845268694559974, NULL, NULL, 183.95027504711024, 'exact', 'ok', NULL, '0.1.0+32f5c049'),
	(1, 0, 2, 1.1129137435875924, NULL, NULL, NULL, NULL, 'asymptotic', 'ok', NULL, '0.1.0+32f5c049'),
	(1, 0, 3, 1855.0080539119335, 0.9999999999999997, NULL, NULL, NULL, 'exact', 'ok', NULL, '0.1.0+32f5c049'),
	(1, 0, 3, 1855.0078944282411, NULL, NULL, NULL, NULL, 'asymptotic', 'ok', NULL, '0.1.0+32f5c049'),
	(1, 0, 0, NULL, NULL, NULL, NULL, NULL, 'ssa', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+32f5c049'),
	(1, 0, 1, NULL, NULL, NULL, NULL, NULL, 'ssa', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+32f5c049'),
	(1, 0, 2, 1.3374266921795632, 0.9387979254570323, 0.20992159784577044, 20, 3846, 'ssa', 'ok', NULL, '0.1.0+32f5c049'),
	(1, 0, 3, NULL, NULL, NULL, NULL, NULL, 'ssa', 'skipped', '20 samples would take about 4.1e1856 events, over max_events = 1e10; no direct simulation can reach this point', '0.1.0+32f5c049'),
	(2, 0, 0, 2.6785918610460184, 0.9902472540539925, NULL, NULL, 326.7875257895589, 'exact', 'ok', NULL, '0.1.0+32f5c049'),
	(2, 0, 1, 3.9478477291095717, 0.9994634786406362, NULL, NULL, 434.1944923466321, 'exact', 'ok', NULL, '0.1.0+32f5c049'),
	(3, 0, 0, 1.7845047058416217, 0.9156490848930983, NULL, NULL, 198838.63655593674, 'exact', 'ok', NULL, '0.1.0+32f5c049'),
	(3, 0, 1, 1.7144831902607247, 0.8669598258866441, NULL, NULL, 310587.490519784, 'exact', 'ok', NULL, '0.1.0+32f5c049'),
	(4, 0, 0, 2.1478676084740704, 0.9504060102191918, NULL, NULL, 197301.61412451274, 'exact', 'ok', NULL, '0.1.0+32f5c049'),
	(4, 0, 1, 2.135452166405211, 0.9343438121499046, NULL, NULL, 308302.192371661, 'exact', 'ok', NULL, '0.1.0+32f5c049');

INSERT INTO sweep_store.revisions OVERRIDING SYSTEM VALUE VALUES
	(1, 'grid', 1, true, '# Points that are ok, undefined, skipped, and beyond the range of a double.
parameters: {B: 5, r: [0, 1], N: [20, 20000]}
methods: {asymptotic: , ssa: {samples: 20}}
', 'df3b4eba-3f25-d40b-6c86-25416b009a0e', 1, '{"ssa": 1, "grid": 1, "exact": 1, "asymptotic": 1}', '0.1.0+32f5c049', 4, true, 'done', NULL, '2026-12-21 15:24:00.07276+00', '2026-12-21 15:24:01.847534+00', '{}', NULL),
	(2, 'sample', 1, true, 'parameters: {B: 5, r: {from: 1e-3, to: 1, scale: log}, N: 20}
sample: {sobol: 2}
methods: exact
', '813d562d-50c8-bd9d-6743-16c358805d89', 1, '{"grid": 1, "exact": 1}', '0.1.0+32f5c049', 2, true, 'done', NULL, '2026-12-21 15:24:03.350896+00', '2026-12-21 15:24:06.137695+00', '{}', NULL),
	(3, 'sites', 1, false, 'points: sites.csv
parameters: {B: 5, K: 1000*N}
methods: exact
', 'e16d238d-1efe-dc40-1873-3875bf40545f', 1, '{"grid": 1, "exact": 1}', '0.1.0+32f5c049', 2, true, 'done', NULL, '2026-12-21 15:24:07.687691+00', '2026-12-21 15:24:09.223095+00', '{}', 'site;r;N
Côte;0,5;20
"Lake; east";1;30
'),
	(4, 'sites', 2, true, 'points: sites.csv
parameters: {B: 5, K: 1000*N}
methods: exact
', '43ea85e9-f49a-959a-359f-721f92803760', 1, '{"grid": 1, "exact": 1}', '0.1.0+32f5c049', 2, true, 'done', NULL, '2026-12-21 15:24:10.197053+00', '2026-12-21 15:24:11.446741+00', '{B=4}', 'site;r;N
Côte;0,5;20
"Lake; east";1;30
'),
	(5, 'queued', 1, true, 'parameters: {B: 5, r: 1, N: [20, 21]}
', '7ae2d65e-2b2d-510f-7b6e-5cd1e364a3a8', 1, '{"grid": 1, "exact": 1, "asymptotic": 1}', '0.1.0+32f5c049', 2, false, 'queued', NULL, '2026-12-21 15:24:12.283589+00', NULL, '{}', NULL);

INSERT INTO sweep_store.surfaces VALUES
	(1, 2, -0.15111993124699352, NULL, 'asymptotic'),
	(1, 3, -0.00015948369241414184, NULL, 'asymptotic'),
	(1, 2, 0.07339301734497727, 0.7406848579766072, 'ssa');

INSERT INTO sweep_store.units VALUES
	(1, 0, 'exact', 0, 4, NULL, NULL, 0.0002818, 'done', NULL, 0, NULL, true),
	(1, 1, 'ssa', 0, 4, NULL, NULL, 0.00028156677996864763, 'done', NULL, 0, NULL, true),
	(2, 0, 'exact', 0, 2, NULL, NULL, 2.1400000000000002e-05, 'done', NULL, 0, NULL, true),
	(3, 0, 'exact', 0, 2, NULL, NULL, 0.00041938, 'done', NULL, 0, NULL, true),
	(4, 0, 'exact', 0, 2, NULL, NULL, 0.00039433000000000003, 'done', NULL, 0, NULL, true);

SELECT pg_catalog.setval('sweep_store.migrations_schemaversionsid_seq', 3, true);

SELECT pg_catalog.setval('sweep_store.revisions_id_seq', 5, true);

SELECT pg_catalog.setval('sweep_store.workers_id_seq', 4, true);

ALTER TABLE ONLY sweep_store.migrations
    ADD CONSTRAINT "PK_migrations_Id" PRIMARY KEY (schemaversionsid);

ALTER TABLE ONLY sweep_store.agreement
    ADD CONSTRAINT agreement_key PRIMARY KEY (revision_id, method);

ALTER TABLE ONLY sweep_store.batches
    ADD CONSTRAINT batches_key PRIMARY KEY (revision_id, point, method, first_sample);

ALTER TABLE ONLY sweep_store.cluster_key
    ADD CONSTRAINT cluster_key_key PRIMARY KEY (is_only);

ALTER TABLE ONLY sweep_store.clusters
    ADD CONSTRAINT clusters_key PRIMARY KEY (id);

ALTER TABLE ONLY sweep_store.points
    ADD CONSTRAINT points_key PRIMARY KEY (revision_id, point);

ALTER TABLE ONLY sweep_store.results
    ADD CONSTRAINT results_key PRIMARY KEY (revision_id, point, method);

ALTER TABLE ONLY sweep_store.revisions
    ADD CONSTRAINT revisions_key PRIMARY KEY (id);

ALTER TABLE ONLY sweep_store.revisions
    ADD CONSTRAINT revisions_number UNIQUE (name, revision);

ALTER TABLE ONLY sweep_store.silos
    ADD CONSTRAINT silos_key PRIMARY KEY (cluster, address);

ALTER TABLE ONLY sweep_store.surfaces
    ADD CONSTRAINT surfaces_key PRIMARY KEY (revision_id, point, method);

ALTER TABLE ONLY sweep_store.units
    ADD CONSTRAINT units_key PRIMARY KEY (revision_id, number);

ALTER TABLE ONLY sweep_store.workers
    ADD CONSTRAINT workers_key PRIMARY KEY (id);

CREATE INDEX batches_content ON sweep_store.batches USING btree (key, first_sample);

CREATE INDEX points_content ON sweep_store.points USING btree (key);

CREATE INDEX points_slice ON sweep_store.points USING btree (revision_id, b, n);

CREATE INDEX results_failed ON sweep_store.results USING btree (revision_id) WHERE (status = 'failed'::text);

CREATE INDEX revisions_active ON sweep_store.revisions USING btree (id) WHERE (state = ANY (ARRAY['queued'::text, 'running'::text]));

CREATE UNIQUE INDEX revisions_latest ON sweep_store.revisions USING btree (name) WHERE is_latest;

CREATE INDEX units_leased ON sweep_store.units USING btree (worker_id) WHERE (state = 'leased'::text);

CREATE INDEX units_open ON sweep_store.units USING btree (revision_id, method, first_point) WHERE (state = ANY (ARRAY['pending'::text, 'leased'::text]));

CREATE INDEX units_pending ON sweep_store.units USING btree (revision_id, ((strikes >= 2)), ((method <> 'exact'::text)), seconds DESC, number) WHERE (state = 'pending'::text);

CREATE INDEX units_to_aggregate ON sweep_store.units USING btree (revision_id, number) WHERE ((state = ANY (ARRAY['done'::text, 'failed'::text])) AND (NOT is_aggregated));

CREATE INDEX units_troubled ON sweep_store.units USING btree (revision_id) WHERE (error IS NOT NULL);

ALTER TABLE ONLY sweep_store.agreement
    ADD CONSTRAINT agreement_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.silos
    ADD CONSTRAINT silos_cluster FOREIGN KEY (cluster) REFERENCES sweep_store.clusters(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.units
    ADD CONSTRAINT units_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

