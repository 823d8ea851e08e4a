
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
    reused integer NOT NULL,
    point bigint NOT NULL,
    b double precision,
    r double precision,
    n double precision,
    k double precision,
    gamma double precision,
    start bigint,
    target bigint,
    log10_exact double precision,
    cv double precision,
    events double precision,
    log10_mtcs double precision[] NOT NULL,
    key uuid,
    regime text,
    program text,
    params text NOT NULL
);
ALTER TABLE ONLY sweep_store.points ALTER COLUMN log10_mtcs SET STATISTICS 0;
ALTER TABLE ONLY sweep_store.points ALTER COLUMN params SET STATISTICS 0;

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
    planned_end bigint DEFAULT 0 NOT NULL,
    planned_points bigint DEFAULT 0 NOT NULL,
    planning_until timestamp with time zone DEFAULT '-infinity'::timestamp with time zone NOT NULL,
    model_file text,
    data_files text,
    outside_scenario text[] DEFAULT '{}'::text[] NOT NULL,
    CONSTRAINT revisions_state CHECK ((state = ANY (ARRAY['queued'::text, 'running'::text, 'done'::text, 'failed'::text, 'cancelled'::text])))
);

CREATE VIEW sweep.agreement AS
 SELECT s.name AS sweep,
    a.method,
    a.points,
    a.median_abs_log10_ratio,
    a.worst_abs_log10_ratio,
    (p.params)::jsonb AS worst_params,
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

CREATE TABLE sweep_store.series (
    revision_id integer NOT NULL,
    point bigint NOT NULL,
    key uuid NOT NULL,
    output text NOT NULL,
    label text NOT NULL,
    x double precision[] NOT NULL,
    y double precision[] NOT NULL,
    z double precision[],
    variable text DEFAULT 'n'::text NOT NULL
);

CREATE VIEW sweep_store.latest_series AS
 SELECT s.name AS sweep,
    p.params,
    p.b,
    p.r,
    p.n,
    p.k,
    x.output,
    x.label,
    x.variable,
    x.x,
    x.y,
    x.z
   FROM ((sweep_store.revisions s
     JOIN sweep_store.points p ON ((p.revision_id = s.id)))
     JOIN sweep_store.series x ON (((x.revision_id = p.revision_id) AND (x.point = p.point))))
  WHERE s.is_latest;

CREATE VIEW sweep.distributions AS
 SELECT latest_series.sweep,
    (latest_series.params)::jsonb AS params,
    latest_series.b,
    latest_series.r,
    latest_series.n,
    latest_series.k,
        CASE
            WHEN (latest_series.output = 'distribution'::text) THEN (latest_series.label)::double precision
            ELSE NULL::double precision
        END AS t,
    latest_series.variable AS species,
    (v.size)::bigint AS size,
    v.log10_p
   FROM sweep_store.latest_series,
    LATERAL UNNEST(latest_series.x, latest_series.y) v(size, log10_p)
  WHERE (latest_series.output = 'distribution'::text);

COMMENT ON VIEW sweep.distributions IS 'One row per point, time, species and size: the exact distribution of the size.';

COMMENT ON COLUMN sweep.distributions.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.distributions.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.distributions.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.distributions.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.distributions.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.distributions.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.distributions.t IS 'The time; Infinity for the long run.';

COMMENT ON COLUMN sweep.distributions.species IS 'The species, which is n in a model with one; in trajectories and ensembles, also a name from define.';

COMMENT ON COLUMN sweep.distributions.size IS 'The population size.';

COMMENT ON COLUMN sweep.distributions.log10_p IS 'log10 of the probability of that size.';

CREATE VIEW sweep.ensemble_quantiles AS
 SELECT latest_series.sweep,
    (latest_series.params)::jsonb AS params,
    latest_series.b,
    latest_series.r,
    latest_series.n,
    latest_series.k,
    v.t,
    latest_series.variable AS species,
        CASE
            WHEN ((latest_series.output = 'ensemble'::text) AND (latest_series.label <> ''::text)) THEN (latest_series.label)::double precision
            ELSE NULL::double precision
        END AS p,
    v.value
   FROM sweep_store.latest_series,
    LATERAL UNNEST(latest_series.x, latest_series.y) v(t, value)
  WHERE ((latest_series.output = 'ensemble'::text) AND (latest_series.label <> ''::text));

COMMENT ON VIEW sweep.ensemble_quantiles IS 'One row per point, time, species and share: a quantile of the size over many runs.';

COMMENT ON COLUMN sweep.ensemble_quantiles.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.ensemble_quantiles.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.ensemble_quantiles.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.ensemble_quantiles.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.ensemble_quantiles.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.ensemble_quantiles.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.ensemble_quantiles.t IS 'The time.';

COMMENT ON COLUMN sweep.ensemble_quantiles.species IS 'The species, which is n in a model with one; in trajectories and ensembles, also a name from define.';

COMMENT ON COLUMN sweep.ensemble_quantiles.p IS 'The share of the runs.';

COMMENT ON COLUMN sweep.ensemble_quantiles.value IS 'The least value that a share p of the runs do not pass; exact for whole numbers up to 2048, and otherwise to 0.1%.';

CREATE VIEW sweep.ensembles AS
 SELECT latest_series.sweep,
    (latest_series.params)::jsonb AS params,
    latest_series.b,
    latest_series.r,
    latest_series.n,
    latest_series.k,
    v.t,
    v.mean,
    v.sd,
    latest_series.variable AS species
   FROM sweep_store.latest_series,
    LATERAL UNNEST(latest_series.x, latest_series.y, latest_series.z) v(t, mean, sd)
  WHERE ((latest_series.output = 'ensemble'::text) AND (latest_series.label = ''::text));

COMMENT ON VIEW sweep.ensembles IS 'One row per point, species and time: the size over many runs.';

COMMENT ON COLUMN sweep.ensembles.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.ensembles.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.ensembles.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.ensembles.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.ensembles.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.ensembles.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.ensembles.t IS 'The time.';

COMMENT ON COLUMN sweep.ensembles.mean IS 'The mean size at that time. A run that has reached the target keeps its size.';

COMMENT ON COLUMN sweep.ensembles.sd IS 'The standard deviation of the size at that time.';

COMMENT ON COLUMN sweep.ensembles.species IS 'The species, which is n in a model with one; in trajectories and ensembles, also a name from define.';

CREATE TABLE sweep_store.fits (
    revision_id integer NOT NULL,
    point bigint NOT NULL,
    place integer NOT NULL,
    key uuid NOT NULL,
    parameter text NOT NULL,
    estimate double precision,
    stderr double precision,
    ci_low double precision,
    ci_high double precision,
    log_likelihood double precision,
    aic double precision,
    status text NOT NULL,
    codes text,
    reason text,
    CONSTRAINT fits_answer CHECK (((status = 'ok'::text) = (estimate IS NOT NULL)))
);

CREATE VIEW sweep_store.scenarios AS
 SELECT p.revision_id,
    p.point,
    s.name AS sweep,
    ((p.params)::jsonb - s.outside_scenario) AS params,
        CASE
            WHEN ('B'::text <> ALL (s.outside_scenario)) THEN p.b
            ELSE NULL::double precision
        END AS b,
        CASE
            WHEN ('r'::text <> ALL (s.outside_scenario)) THEN p.r
            ELSE NULL::double precision
        END AS r,
        CASE
            WHEN ('N'::text <> ALL (s.outside_scenario)) THEN p.n
            ELSE NULL::double precision
        END AS n,
        CASE
            WHEN ('K'::text <> ALL (s.outside_scenario)) THEN p.k
            ELSE NULL::double precision
        END AS k
   FROM (sweep_store.revisions s
     JOIN sweep_store.points p ON ((p.revision_id = s.id)))
  WHERE s.is_latest;

CREATE VIEW sweep.fits AS
 SELECT p.sweep,
    p.params,
    p.b,
    p.r,
    p.n,
    p.k,
    x.parameter,
    x.estimate,
    x.stderr,
    x.ci_low,
    x.ci_high,
    x.log_likelihood,
    x.aic,
    x.reason,
    x.status,
    split_part(x.codes, ' '::text, 1) AS code
   FROM (sweep_store.fits x
     JOIN sweep_store.scenarios p USING (revision_id, point));

COMMENT ON VIEW sweep.fits IS 'One row per scenario and fitted parameter: its estimate from the counts.';

COMMENT ON COLUMN sweep.fits.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.fits.params IS 'The parameters of the scenario: all but those that are uncertain or fitted.';

COMMENT ON COLUMN sweep.fits.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.fits.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.fits.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.fits.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.fits.parameter IS 'The parameter that is uncertain or fitted.';

COMMENT ON COLUMN sweep.fits.estimate IS 'The value at the maximum of the likelihood; NULL unless the status is ok.';

COMMENT ON COLUMN sweep.fits.stderr IS 'From the observed information; NULL at an end of the range, or where the likelihood is flat.';

COMMENT ON COLUMN sweep.fits.ci_low IS 'The lower end of the 95% interval by profile likelihood; NULL where the range ends first.';

COMMENT ON COLUMN sweep.fits.ci_high IS 'The upper end of that interval; NULL where the range ends first.';

COMMENT ON COLUMN sweep.fits.log_likelihood IS 'The natural logarithm of the largest likelihood.';

COMMENT ON COLUMN sweep.fits.aic IS 'Akaike''s criterion: twice the number of fitted parameters, less twice log_likelihood.';

COMMENT ON COLUMN sweep.fits.reason IS 'Why the status is not ok and what to change, or a note on the answer.';

COMMENT ON COLUMN sweep.fits.status IS 'ok, undefined (no answer exists), skipped (over budget, or the method does not apply) or failed.';

COMMENT ON COLUMN sweep.fits.code IS 'The kind of reason, which unlike its words never changes; NULL if there is no reason.';

CREATE TABLE sweep_store.fitted_counts (
    revision_id integer NOT NULL,
    key uuid NOT NULL,
    series text NOT NULL,
    label text NOT NULL,
    name text NOT NULL,
    t double precision NOT NULL,
    observed double precision,
    low double precision,
    median double precision,
    high double precision
);

CREATE VIEW sweep.fitted_counts AS
 SELECT p.sweep,
    p.params,
    p.b,
    p.r,
    p.n,
    p.k,
    NULLIF(x.series, ''::text) AS series,
    x.label AS "time",
    x.t,
    x.name AS observation,
    x.observed,
    x.low,
    x.median,
    x.high
   FROM ((sweep_store.fits f
     JOIN sweep_store.scenarios p USING (revision_id, point))
     JOIN sweep_store.fitted_counts x USING (revision_id, key))
  WHERE (f.place = 0);

COMMENT ON VIEW sweep.fitted_counts IS 'One row per scenario and cell of the counts: what the fitted model gives there.';

COMMENT ON COLUMN sweep.fitted_counts.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.fitted_counts.params IS 'The parameters of the scenario: all but those that are uncertain or fitted.';

COMMENT ON COLUMN sweep.fitted_counts.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.fitted_counts.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.fitted_counts.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.fitted_counts.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.fitted_counts.series IS 'The name of the series; NULL if there is only one.';

COMMENT ON COLUMN sweep.fitted_counts."time" IS 'The time as the table has it.';

COMMENT ON COLUMN sweep.fitted_counts.t IS 'The model''s time.';

COMMENT ON COLUMN sweep.fitted_counts.observation IS 'The column of the table.';

COMMENT ON COLUMN sweep.fitted_counts.observed IS 'Its value there; NULL if nothing was observed.';

COMMENT ON COLUMN sweep.fitted_counts.low IS 'The 2.5% quantile of that value, given only the start of the series; to about 1%.';

COMMENT ON COLUMN sweep.fitted_counts.median IS 'Its median.';

COMMENT ON COLUMN sweep.fitted_counts.high IS 'Its 97.5% quantile.';

CREATE TABLE sweep_store.importance (
    revision_id integer NOT NULL,
    point bigint NOT NULL,
    place integer NOT NULL,
    parameter text NOT NULL,
    first_order double precision,
    total double precision
);

CREATE TABLE sweep_store.summaries (
    revision_id integer NOT NULL,
    point bigint NOT NULL,
    place integer NOT NULL,
    method text NOT NULL,
    quantity text NOT NULL,
    horizon double precision,
    mean double precision,
    stderr double precision,
    low double precision,
    median double precision,
    high double precision,
    draws double precision,
    codes text,
    reason text
);

CREATE VIEW sweep.importance AS
 SELECT p.sweep,
    p.params,
    p.b,
    p.r,
    p.n,
    p.k,
    x.method,
    x.quantity,
    x.horizon,
    i.parameter,
    i.first_order,
    i.total
   FROM ((sweep_store.importance i
     JOIN sweep_store.summaries x USING (revision_id, point, place))
     JOIN sweep_store.scenarios p USING (revision_id, point));

COMMENT ON VIEW sweep.importance IS 'One row per summary and uncertain parameter: its share of the variance between the draws.';

COMMENT ON COLUMN sweep.importance.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.importance.params IS 'The parameters of the scenario: all but those that are uncertain or fitted.';

COMMENT ON COLUMN sweep.importance.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.importance.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.importance.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.importance.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.importance.method IS 'The method, as named in sweep files.';

COMMENT ON COLUMN sweep.importance.quantity IS 'log10_mtc, probability, risk, or the name of a parameter that is solved for in each draw.';

COMMENT ON COLUMN sweep.importance.horizon IS 'The time by which the risk is taken; NULL for the other quantities.';

COMMENT ON COLUMN sweep.importance.parameter IS 'The parameter that is uncertain or fitted.';

COMMENT ON COLUMN sweep.importance.first_order IS 'The share of the variance that learning the parameter would remove; NULL if the draws cannot tell.';

COMMENT ON COLUMN sweep.importance.total IS 'With total_effects, the share that would be left if all the other parameters were learnt.';

CREATE VIEW sweep.prehistories AS
 SELECT latest_series.sweep,
    (latest_series.params)::jsonb AS params,
    latest_series.b,
    latest_series.r,
    latest_series.n,
    latest_series.k,
    v.time_before,
    latest_series.variable AS species,
    v.mean,
    v.sd
   FROM sweep_store.latest_series,
    LATERAL UNNEST(latest_series.x, latest_series.y, latest_series.z) v(time_before, mean, sd)
  WHERE (latest_series.output = 'prehistory'::text);

COMMENT ON VIEW sweep.prehistories IS 'One row per point, time and species: the size so long before a success, among the successes that have lasted so long.';

COMMENT ON COLUMN sweep.prehistories.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.prehistories.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.prehistories.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.prehistories.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.prehistories.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.prehistories.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.prehistories.time_before IS 'The time before the target is reached; 0 is just before the last jump.';

COMMENT ON COLUMN sweep.prehistories.species IS 'The species, which is n in a model with one.';

COMMENT ON COLUMN sweep.prehistories.mean IS 'The exact mean of the size.';

COMMENT ON COLUMN sweep.prehistories.sd IS 'The exact standard deviation of the size.';

CREATE TABLE sweep_store.profiles (
    revision_id integer NOT NULL,
    key uuid NOT NULL,
    parameter text NOT NULL,
    x double precision[] NOT NULL,
    log_likelihoods double precision[] NOT NULL
);

CREATE VIEW sweep.profiles AS
 SELECT p.sweep,
    p.params,
    p.b,
    p.r,
    p.n,
    p.k,
    x.parameter,
    v.value,
    v.log_likelihood
   FROM (((sweep_store.fits f
     JOIN sweep_store.scenarios p USING (revision_id, point))
     JOIN sweep_store.profiles x USING (revision_id, key, parameter))
     CROSS JOIN LATERAL UNNEST(x.x, x.log_likelihoods) v(value, log_likelihood));

COMMENT ON VIEW sweep.profiles IS 'One row per scenario, fitted parameter and value tried: the best likelihood with that value.';

COMMENT ON COLUMN sweep.profiles.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.profiles.params IS 'The parameters of the scenario: all but those that are uncertain or fitted.';

COMMENT ON COLUMN sweep.profiles.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.profiles.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.profiles.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.profiles.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.profiles.parameter IS 'The parameter that is uncertain or fitted.';

COMMENT ON COLUMN sweep.profiles.value IS 'The value at which the parameter is held.';

COMMENT ON COLUMN sweep.profiles.log_likelihood IS 'The natural logarithm of the largest likelihood.';

CREATE TABLE sweep_store.direct_methods (
    revision_id integer NOT NULL,
    place integer NOT NULL,
    method text NOT NULL,
    options jsonb
);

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
    quantiles double precision[],
    horizons double precision[],
    risks double precision[],
    log10_probability double precision,
    probability_rel_stderr double precision,
    quantile_probabilities double precision[] DEFAULT '{0.01,0.05,0.25,0.5,0.75,0.95,0.99}'::double precision[],
    codes text,
    log_likelihood double precision,
    CONSTRAINT results_answer CHECK ((
CASE
    WHEN (status = 'ok'::text) THEN ((log10_mtc IS NULL) OR (log10_mtc < 'Infinity'::double precision))
    ELSE ((status = ANY (ARRAY['undefined'::text, 'skipped'::text, 'failed'::text])) AND (reason IS NOT NULL) AND (log10_mtc IS NULL))
END AND (log10_probability IS DISTINCT FROM 'NaN'::double precision)))
);

CREATE VIEW sweep_store.answers AS
 SELECT s.name,
    s.is_latest,
    s.revision,
    s.seed,
    s.algorithms,
    p.revision_id,
    p.point,
    p.params,
    p.b,
    p.r,
    p.n,
    p.k,
    p.start,
    p.target,
    m.method,
    'ok'::text AS status,
    NULL::text AS reason,
    p.log10_mtcs[m.place] AS log10_mtc,
        CASE
            WHEN (m.place = 1) THEN p.cv
            ELSE NULL::double precision
        END AS cv,
    NULL::double precision AS rel_stderr,
    NULL::bigint AS samples,
        CASE
            WHEN (m.place = 1) THEN p.events
            ELSE NULL::double precision
        END AS events,
    p.program,
    (p.reused)::real AS reused,
    NULL::double precision[] AS horizons,
    NULL::double precision[] AS risks,
    NULL::double precision AS log10_probability,
    NULL::double precision AS probability_rel_stderr,
    NULL::double precision[] AS quantile_probabilities,
    NULL::double precision[] AS quantiles,
    NULL::text AS codes,
    NULL::double precision AS log_likelihood
   FROM ((sweep_store.revisions s
     JOIN sweep_store.direct_methods m ON ((m.revision_id = s.id)))
     JOIN sweep_store.points p ON ((p.revision_id = s.id)))
  WHERE (p.log10_mtcs[m.place] IS NOT NULL)
UNION ALL
 SELECT s.name,
    s.is_latest,
    s.revision,
    s.seed,
    s.algorithms,
    x.revision_id,
    x.point,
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
    x.cv,
    x.rel_stderr,
    x.samples,
    x.events,
    x.program,
    x.reused,
    x.horizons,
    x.risks,
    x.log10_probability,
    x.probability_rel_stderr,
    x.quantile_probabilities,
    x.quantiles,
        CASE
            WHEN (x.reason IS NOT NULL) THEN COALESCE(x.codes, 'unrecorded'::text)
            ELSE NULL::text
        END AS codes,
    x.log_likelihood
   FROM ((sweep_store.revisions s
     JOIN sweep_store.points p ON ((p.revision_id = s.id)))
     JOIN sweep_store.results x ON (((x.revision_id = p.revision_id) AND (x.point = p.point))));

CREATE VIEW sweep.provenance AS
 SELECT x.name AS sweep,
    (x.params)::jsonb AS params,
    x.b,
    x.r,
    x.n,
    x.k,
    x.method,
    x.revision,
    x.seed,
    ((x.algorithms ->> x.method))::integer AS algorithm_version,
    x.program AS version,
    x.reused
   FROM sweep_store.answers x
  WHERE x.is_latest;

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

CREATE VIEW sweep.qsd AS
 SELECT latest_series.sweep,
    (latest_series.params)::jsonb AS params,
    latest_series.b,
    latest_series.r,
    latest_series.n,
    latest_series.k,
    latest_series.label AS curve,
    (v.size)::bigint AS size,
    v.log10_p,
    latest_series.variable AS species
   FROM sweep_store.latest_series,
    LATERAL UNNEST(latest_series.x, latest_series.y) v(size, log10_p)
  WHERE (latest_series.output = 'qsd'::text);

COMMENT ON VIEW sweep.qsd IS 'One row per point, curve, species and size: the quasi-stationary distribution.';

COMMENT ON COLUMN sweep.qsd.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.qsd.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.qsd.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.qsd.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.qsd.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.qsd.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.qsd.curve IS 'exact, or one of the paper''s closed forms: zero_flux, tail or boundary_layer.';

COMMENT ON COLUMN sweep.qsd.size IS 'The population size.';

COMMENT ON COLUMN sweep.qsd.log10_p IS 'log10 of the probability of that size.';

COMMENT ON COLUMN sweep.qsd.species IS 'The species, which is n in a model with one; in trajectories and ensembles, also a name from define.';

CREATE VIEW sweep.quantiles AS
 SELECT s.name AS sweep,
    (p.params)::jsonb AS params,
    p.b,
    p.r,
    p.n,
    p.k,
    x.method,
    q.p,
    q.log10_time
   FROM (((sweep_store.revisions s
     JOIN sweep_store.points p ON ((p.revision_id = s.id)))
     JOIN sweep_store.results x ON (((x.revision_id = p.revision_id) AND (x.point = p.point))))
     CROSS JOIN LATERAL UNNEST(x.quantile_probabilities, x.quantiles) q(p, log10_time))
  WHERE (s.is_latest AND (x.quantiles IS NOT NULL));

COMMENT ON VIEW sweep.quantiles IS 'One row per point, method that gives quantiles of the passage time, and probability p.';

COMMENT ON COLUMN sweep.quantiles.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.quantiles.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.quantiles.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.quantiles.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.quantiles.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.quantiles.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.quantiles.method IS 'The method, as named in sweep files.';

COMMENT ON COLUMN sweep.quantiles.p IS 'The probability that the passage is over by this quantile.';

COMMENT ON COLUMN sweep.quantiles.log10_time IS 'log10 of the quantile of the passage time; to 0.1% if it is of sampled times.';

CREATE VIEW sweep.results AS
 SELECT x.name AS sweep,
    (x.params)::jsonb AS params,
    x.b,
    x.r,
    x.n,
    x.k,
    x.start,
    x.target,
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
    x.events,
        CASE
            WHEN (x.log10_probability < ('-307.65'::numeric)::double precision) THEN (0)::double precision
            ELSE ((10)::double precision ^ x.log10_probability)
        END AS probability,
    x.log10_probability,
    x.probability_rel_stderr,
    split_part(x.codes, ' '::text, 1) AS code,
    x.log_likelihood
   FROM sweep_store.answers x
  WHERE x.is_latest;

COMMENT ON VIEW sweep.results IS 'One row per point and method, and one for an output that has no rows at a point.';

COMMENT ON COLUMN sweep.results.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.results.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.results.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.results.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.results.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.results.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.results.start IS 'The population size at time 0; NULL if it is not one number.';

COMMENT ON COLUMN sweep.results.target IS 'The size that ends the passage; NULL if there is none, or it is not one number.';

COMMENT ON COLUMN sweep.results.method IS 'The method, as named in sweep files.';

COMMENT ON COLUMN sweep.results.status IS 'ok, undefined (no answer exists), skipped (over budget, or the method does not apply) or failed.';

COMMENT ON COLUMN sweep.results.reason IS 'Why the status is not ok and what to change, or a note on the answer.';

COMMENT ON COLUMN sweep.results.log10_mtc IS 'log10 of the mean time to colonization, in units of the mean lifetime.';

COMMENT ON COLUMN sweep.results.mtc IS 'The mean time to colonization; NULL beyond the range of a double.';

COMMENT ON COLUMN sweep.results.cv IS 'The standard deviation of the passage time over its mean.';

COMMENT ON COLUMN sweep.results.rel_stderr IS 'The standard error of a stochastic mean, over that mean.';

COMMENT ON COLUMN sweep.results.samples IS 'The independent samples behind a stochastic mean.';

COMMENT ON COLUMN sweep.results.events IS 'The events simulated in all; for exact, the number expected in one trajectory (NULL beyond a double).';

COMMENT ON COLUMN sweep.results.probability IS 'With failure, the chance that the target comes first; 0 if below the range of a double.';

COMMENT ON COLUMN sweep.results.log10_probability IS 'log10 of that chance; -Infinity if it is zero.';

COMMENT ON COLUMN sweep.results.probability_rel_stderr IS 'The standard error of a simulated chance, over that chance.';

COMMENT ON COLUMN sweep.results.code IS 'The kind of reason, which unlike its words never changes; NULL if there is no reason.';

COMMENT ON COLUMN sweep.results.log_likelihood IS 'With data, exact''s natural logarithm of the likelihood of the counts; -Infinity if they cannot happen.';

CREATE VIEW sweep.risks AS
 SELECT s.name AS sweep,
    (p.params)::jsonb AS params,
    p.b,
    p.r,
    p.n,
    p.k,
    x.method,
    h.horizon,
    x.risks[((4 * h.i) - 3)] AS probability,
    x.risks[((4 * h.i) - 2)] AS ci_low,
    x.risks[((4 * h.i) - 1)] AS ci_high,
    NULLIF(x.risks[(4 * h.i)], '-Infinity'::double precision) AS log10_probability
   FROM (((sweep_store.revisions s
     JOIN sweep_store.points p ON ((p.revision_id = s.id)))
     JOIN sweep_store.results x ON (((x.revision_id = p.revision_id) AND (x.point = p.point))))
     CROSS JOIN LATERAL unnest(x.horizons) WITH ORDINALITY h(horizon, i))
  WHERE (s.is_latest AND (x.horizons IS NOT NULL));

COMMENT ON VIEW sweep.risks IS 'One row per point, method and horizon: the chance of having reached the target by then.';

COMMENT ON COLUMN sweep.risks.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.risks.params IS 'The parameters that the sweep file gives. An infinite value is the string "Infinity".';

COMMENT ON COLUMN sweep.risks.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.risks.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.risks.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.risks.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.risks.method IS 'The method, as named in sweep files.';

COMMENT ON COLUMN sweep.risks.horizon IS 'A time from the method''s horizons.';

COMMENT ON COLUMN sweep.risks.probability IS 'The chance that the passage is over by the horizon; 0 if below the range of a double.';

COMMENT ON COLUMN sweep.risks.ci_low IS 'The lower end of its 95% interval; for exact, the probability itself.';

COMMENT ON COLUMN sweep.risks.ci_high IS 'The upper end of its 95% interval; for exact, the probability itself.';

COMMENT ON COLUMN sweep.risks.log10_probability IS 'log10 of the probability; NULL if no sample was within the horizon.';

CREATE VIEW sweep.sensitivities AS
 SELECT latest_series.sweep,
    (latest_series.params)::jsonb AS params,
    latest_series.b,
    latest_series.r,
    latest_series.n,
    latest_series.k,
    latest_series.variable AS parameter,
    latest_series.label AS quantity,
    v.elasticity,
    v.value,
    v.horizon
   FROM sweep_store.latest_series,
    LATERAL UNNEST(latest_series.x, latest_series.y, latest_series.z) v(value, elasticity, horizon)
  WHERE (latest_series.output = 'sensitivity'::text);

COMMENT ON VIEW sweep.sensitivities IS 'One row per point, parameter, quantity and horizon: how much the parameter matters.';

COMMENT ON COLUMN sweep.sensitivities.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.sensitivities.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.sensitivities.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.sensitivities.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.sensitivities.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.sensitivities.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.sensitivities.parameter IS 'The parameter that is varied.';

COMMENT ON COLUMN sweep.sensitivities.quantity IS 'What responds to it: mtc, probability or risk.';

COMMENT ON COLUMN sweep.sensitivities.elasticity IS 'The derivative of ln(quantity) by ln(parameter).';

COMMENT ON COLUMN sweep.sensitivities.value IS 'The parameter''s value at the point.';

COMMENT ON COLUMN sweep.sensitivities.horizon IS 'The time by which the risk is taken; NULL for the other quantities.';

CREATE TABLE sweep_store.solutions (
    revision_id integer NOT NULL,
    point bigint NOT NULL,
    key uuid NOT NULL,
    parameter text NOT NULL,
    condition text NOT NULL,
    value double precision,
    status text NOT NULL,
    code text,
    reason text,
    CONSTRAINT solutions_answer CHECK (((status = 'ok'::text) = (value IS NOT NULL)))
);

CREATE VIEW sweep.solutions AS
 SELECT s.name AS sweep,
        CASE
            WHEN (((s.algorithms -> 'draws'::text) IS NOT NULL) AND (x.parameter <> ALL (s.outside_scenario))) THEN ((p.params)::jsonb - s.outside_scenario)
            ELSE (p.params)::jsonb
        END AS params,
    p.b,
    p.r,
    p.n,
    p.k,
    x.parameter,
    x.condition,
    x.value,
        CASE
            WHEN (x.code = 'always_true'::text) THEN 'always'::text
            WHEN (x.code = 'never_true'::text) THEN 'never'::text
            WHEN (x.status = 'ok'::text) THEN 'partly'::text
            ELSE NULL::text
        END AS holds,
    x.status,
    x.code,
    x.reason
   FROM ((sweep_store.revisions s
     JOIN sweep_store.points p ON ((p.revision_id = s.id)))
     JOIN sweep_store.solutions x ON (((x.revision_id = p.revision_id) AND (x.point = p.point))))
  WHERE s.is_latest;

COMMENT ON VIEW sweep.solutions IS 'One row per point of a sweep that solves for a parameter: its value, or why it has none.';

COMMENT ON COLUMN sweep.solutions.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.solutions.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.solutions.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.solutions.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.solutions.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.solutions.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.solutions.parameter IS 'The parameter that is solved for.';

COMMENT ON COLUMN sweep.solutions.condition IS 'The condition, as the file has it.';

COMMENT ON COLUMN sweep.solutions.value IS 'The value at which the condition turns; NULL unless the status is ok.';

COMMENT ON COLUMN sweep.solutions.holds IS 'Where in the range the condition is true: always, never or partly; NULL if unknown.';

COMMENT ON COLUMN sweep.solutions.status IS 'ok, undefined (no answer exists), skipped (over budget, or the method does not apply) or failed.';

COMMENT ON COLUMN sweep.solutions.code IS 'The kind of reason, which unlike its words never changes; NULL if there is no reason.';

COMMENT ON COLUMN sweep.solutions.reason IS 'Why the status is not ok and what to change, or a note on the answer.';

CREATE VIEW sweep.summaries AS
 SELECT p.sweep,
    p.params,
    p.b,
    p.r,
    p.n,
    p.k,
    x.method,
    x.quantity,
    x.horizon,
    x.mean,
    x.stderr,
    x.low,
    x.median,
    x.high,
    x.draws,
    x.reason,
    split_part(x.codes, ' '::text, 1) AS code
   FROM (sweep_store.summaries x
     JOIN sweep_store.scenarios p USING (revision_id, point));

COMMENT ON VIEW sweep.summaries IS 'One row per scenario, method, quantity and horizon: that quantity over the draws.';

COMMENT ON COLUMN sweep.summaries.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.summaries.params IS 'The parameters of the scenario: all but those that are uncertain or fitted.';

COMMENT ON COLUMN sweep.summaries.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.summaries.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.summaries.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.summaries.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.summaries.method IS 'The method, as named in sweep files.';

COMMENT ON COLUMN sweep.summaries.quantity IS 'log10_mtc, probability, risk, or the name of a parameter that is solved for in each draw.';

COMMENT ON COLUMN sweep.summaries.horizon IS 'The time by which the risk is taken; NULL for the other quantities.';

COMMENT ON COLUMN sweep.summaries.mean IS 'The mean over the draws; NULL if one of them lacks the quantity.';

COMMENT ON COLUMN sweep.summaries.stderr IS 'The standard error of that mean, from the number of draws and from any simulation.';

COMMENT ON COLUMN sweep.summaries.low IS 'The 2.5% quantile over the draws.';

COMMENT ON COLUMN sweep.summaries.median IS 'The median over the draws.';

COMMENT ON COLUMN sweep.summaries.high IS 'The 97.5% quantile over the draws.';

COMMENT ON COLUMN sweep.summaries.draws IS 'The number of draws; with weights, the effective number.';

COMMENT ON COLUMN sweep.summaries.reason IS 'Why there is no mean, or a note on it.';

COMMENT ON COLUMN sweep.summaries.code IS 'The kind of reason, which unlike its words never changes; NULL if there is no reason.';

CREATE TABLE sweep_store.surface_blocks (
    revision_id integer NOT NULL,
    block bigint NOT NULL,
    method text NOT NULL,
    points bigint[] NOT NULL,
    log10_ratios double precision[] NOT NULL
);
ALTER TABLE ONLY sweep_store.surface_blocks ALTER COLUMN points SET STATISTICS 0;
ALTER TABLE ONLY sweep_store.surface_blocks ALTER COLUMN log10_ratios SET STATISTICS 0;

CREATE TABLE sweep_store.surfaces (
    revision_id integer NOT NULL,
    point bigint NOT NULL,
    log10_ratio double precision,
    z double precision,
    method text NOT NULL,
    log10_probability_ratio double precision,
    probability_z double precision
);

CREATE VIEW sweep.surfaces AS
 SELECT compared.name AS sweep,
    (compared.params)::jsonb AS params,
    compared.b,
    compared.r,
    compared.n,
    compared.k,
    compared.method,
    compared.log10_ratio,
        CASE
            WHEN ((compared.log10_ratio >= ('-307.65'::numeric)::double precision) AND (compared.log10_ratio <= (308.2547)::double precision)) THEN ((10)::double precision ^ compared.log10_ratio)
            ELSE NULL::double precision
        END AS ratio,
    compared.z,
    compared.gamma,
    compared.regime,
        CASE
            WHEN (compared.log10_probability_ratio = '-Infinity'::double precision) THEN (0)::double precision
            WHEN ((compared.log10_probability_ratio >= ('-307.65'::numeric)::double precision) AND (compared.log10_probability_ratio <= (308.2547)::double precision)) THEN ((10)::double precision ^ compared.log10_probability_ratio)
            ELSE NULL::double precision
        END AS probability_ratio,
    compared.probability_z
   FROM ( SELECT s.name,
            s.is_latest,
            p.params,
            p.b,
            p.r,
            p.n,
            p.k,
            p.gamma,
            p.regime,
            x.method,
            x.log10_ratios[array_position(x.points, p.point)] AS log10_ratio,
            NULL::double precision AS z,
            NULL::double precision AS log10_probability_ratio,
            NULL::double precision AS probability_z
           FROM ((sweep_store.revisions s
             JOIN sweep_store.points p ON ((p.revision_id = s.id)))
             JOIN sweep_store.surface_blocks x ON (((x.revision_id = p.revision_id) AND (x.block = (p.point >> 6)))))
          WHERE (array_position(x.points, p.point) IS NOT NULL)
        UNION ALL
         SELECT s.name,
            s.is_latest,
            p.params,
            p.b,
            p.r,
            p.n,
            p.k,
            p.gamma,
            p.regime,
            x.method,
            x.log10_ratio,
            x.z,
            x.log10_probability_ratio,
            x.probability_z
           FROM ((sweep_store.revisions s
             JOIN sweep_store.points p ON ((p.revision_id = s.id)))
             JOIN sweep_store.surfaces x ON (((x.revision_id = p.revision_id) AND (x.point = p.point))))) compared
  WHERE compared.is_latest;

COMMENT ON VIEW sweep.surfaces IS 'One row per point and method whose mean or chance can be compared with exact''s.';

COMMENT ON COLUMN sweep.surfaces.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.surfaces.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.surfaces.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.surfaces.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.surfaces.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.surfaces.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.surfaces.method IS 'The method, as named in sweep files.';

COMMENT ON COLUMN sweep.surfaces.log10_ratio IS 'log10 of the method''s mean over the exact one; NULL if either has none.';

COMMENT ON COLUMN sweep.surfaces.ratio IS 'The method''s mean over the exact one; NULL beyond the range of a double.';

COMMENT ON COLUMN sweep.surfaces.z IS 'A stochastic mean minus the exact one, in standard errors.';

COMMENT ON COLUMN sweep.surfaces.gamma IS 'sqrt(N r / B), which decides the limit of the paper''s formula that holds.';

COMMENT ON COLUMN sweep.surfaces.regime IS 'low (gamma < 0.3), mid or high (gamma > 3).';

COMMENT ON COLUMN sweep.surfaces.probability_ratio IS 'The method''s chance of success over the exact one.';

COMMENT ON COLUMN sweep.surfaces.probability_z IS 'A simulated chance minus the exact one, in standard errors.';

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
    revisions.points_file,
    revisions.model_file,
    revisions.data_files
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

COMMENT ON COLUMN sweep.sweeps.model_file IS 'The content of the file that model names; NULL if there is none.';

COMMENT ON COLUMN sweep.sweeps.data_files IS 'The tables that data and draws name, as JSON by path; NULL if there is none.';

CREATE VIEW sweep.trajectories AS
 SELECT latest_series.sweep,
    (latest_series.params)::jsonb AS params,
    latest_series.b,
    latest_series.r,
    latest_series.n,
    latest_series.k,
        CASE
            WHEN (latest_series.output = 'trajectories'::text) THEN (latest_series.label)::integer
            ELSE NULL::integer
        END AS run,
    v.t,
        CASE
            WHEN ((v.value = trunc(v.value)) AND (abs(v.value) < ('9000000000000000000'::numeric)::double precision)) THEN (v.value)::bigint
            ELSE NULL::bigint
        END AS size,
    latest_series.variable AS species,
    v.value
   FROM sweep_store.latest_series,
    LATERAL UNNEST(latest_series.x, latest_series.y) v(t, value)
  WHERE (latest_series.output = 'trajectories'::text);

COMMENT ON VIEW sweep.trajectories IS 'One row per species and kept event of a simulated path: the size from that time on.';

COMMENT ON COLUMN sweep.trajectories.sweep IS 'The sweep''s name.';

COMMENT ON COLUMN sweep.trajectories.params IS 'The parameters. An infinite value is the string "Infinity"; a solved one with no answer is null.';

COMMENT ON COLUMN sweep.trajectories.b IS 'The reproduction rate B; NULL if the model has none.';

COMMENT ON COLUMN sweep.trajectories.r IS 'The immigration rate r; NULL if the model has none.';

COMMENT ON COLUMN sweep.trajectories.n IS 'The threshold scale N; NULL if the model has none.';

COMMENT ON COLUMN sweep.trajectories.k IS 'The capacity scale K, possibly Infinity; NULL if the model has none.';

COMMENT ON COLUMN sweep.trajectories.run IS 'The path''s number, from 1.';

COMMENT ON COLUMN sweep.trajectories.t IS 'The time.';

COMMENT ON COLUMN sweep.trajectories.size IS 'The population size; NULL for a formula whose value is not a whole number.';

COMMENT ON COLUMN sweep.trajectories.species IS 'The species, which is n in a model with one; in trajectories and ensembles, also a name from define.';

COMMENT ON COLUMN sweep.trajectories.value IS 'The size, or the value of the formula.';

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

CREATE TABLE sweep_store.pilots (
    revision_id integer NOT NULL,
    key uuid NOT NULL,
    design bytea NOT NULL
);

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
    is_direct boolean DEFAULT false NOT NULL,
    bytes bigint DEFAULT 0 NOT NULL,
    is_priced boolean DEFAULT true NOT NULL,
    is_lower_bound boolean DEFAULT false NOT NULL,
    awaits_solutions boolean DEFAULT false NOT NULL,
    search_place bigint,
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
    seen_at timestamp with time zone DEFAULT now() NOT NULL,
    memory bigint DEFAULT 0 NOT NULL,
    stage_revisions integer[] DEFAULT '{}'::integer[] NOT NULL,
    stages text[] DEFAULT '{}'::text[] NOT NULL,
    stage_seconds double precision[] DEFAULT '{}'::double precision[] NOT NULL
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
	('agreement', '{"rms_z": 0.344585556170927, "sweep": "outputs", "method": "splitting", "points": 1, "worst_params": {"B": 5, "N": 12, "r": 0.5}, "worst_abs_log10_ratio": 0.020347051560551943, "median_abs_log10_ratio": 0.020347051560551943}'),
	('agreement', '{"rms_z": 0.289314419305228, "sweep": "outputs", "method": "crossings", "points": 1, "worst_params": {"B": 5, "N": 12, "r": 0.5}, "worst_abs_log10_ratio": 0.027013210954440536, "median_abs_log10_ratio": 0.027013210954440536}'),
	('agreement', '{"rms_z": 0.941939245279941, "sweep": "own", "method": "ssa", "points": 1, "worst_params": {"m": 1.5}, "worst_abs_log10_ratio": 0.08889534729241172, "median_abs_log10_ratio": 0.08889534729241172}'),
	('agreement', '{"rms_z": 0.152240768239789, "sweep": "species", "method": "ssa", "points": 1, "worst_params": {"B": 2}, "worst_abs_log10_ratio": 0.0224688129978783, "median_abs_log10_ratio": 0.0224688129978783}'),
	('distributions', '{"b": 2, "k": null, "n": null, "r": null, "t": 1, "size": 0, "sweep": "species", "params": {"B": 2}, "log10_p": -0.368785090545216, "species": "A"}'),
	('distributions', '{"b": 2, "k": null, "n": null, "r": null, "t": 1, "size": 1, "sweep": "species", "params": {"B": 2}, "log10_p": -0.3307626519986992, "species": "A"}'),
	('distributions', '{"b": 2, "k": null, "n": null, "r": null, "t": 1, "size": 2, "sweep": "species", "params": {"B": 2}, "log10_p": -0.9775262745897381, "species": "A"}'),
	('distributions', '{"b": 2, "k": null, "n": null, "r": null, "t": 1, "size": 0, "sweep": "species", "params": {"B": 2}, "log10_p": -0.3514862145462191, "species": "J"}'),
	('distributions', '{"b": 2, "k": null, "n": null, "r": null, "t": 1, "size": 1, "sweep": "species", "params": {"B": 2}, "log10_p": -0.5903913296610915, "species": "J"}'),
	('distributions', '{"b": 2, "k": null, "n": null, "r": null, "t": 1, "size": 2, "sweep": "species", "params": {"B": 2}, "log10_p": -0.5257337001392103, "species": "J"}'),
	('ensemble_quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.95, "r": 0.5, "t": 0, "sweep": "outputs", "value": 1, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('ensemble_quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.95, "r": 0.5, "t": 1, "sweep": "outputs", "value": 2, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('ensemble_quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.5, "r": 0.5, "t": 0, "sweep": "outputs", "value": 1, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('ensemble_quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.5, "r": 0.5, "t": 1, "sweep": "outputs", "value": 1, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('ensemble_quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.05, "r": 0.5, "t": 0, "sweep": "outputs", "value": 1, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('ensemble_quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.05, "r": 0.5, "t": 1, "sweep": "outputs", "value": 0, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('ensembles', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 0, "sd": 0, "mean": 1, "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('ensembles', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 1, "sd": 1, "mean": 1, "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('fits', '{"b": null, "k": null, "n": null, "r": null, "aic": 7.879458410616876, "code": null, "sweep": "fitted", "ci_low": 0.7949193287846658, "params": {}, "reason": null, "status": "ok", "stderr": 0.8165099186410402, "ci_high": 4.052730457946111, "estimate": 1.999999999583969, "parameter": "a", "log_likelihood": -2.939729205308438}'),
	('fitted_counts', '{"b": null, "k": null, "n": null, "r": null, "t": 0, "low": 3, "high": 3, "time": "2001", "sweep": "fitted", "median": 3, "params": {}, "series": null, "observed": 3, "observation": "seen"}'),
	('fitted_counts', '{"b": null, "k": null, "n": null, "r": null, "t": 1, "low": 3, "high": 8, "time": "2002", "sweep": "fitted", "median": 5, "params": {}, "series": null, "observed": 5, "observation": "seen"}'),
	('fitted_counts', '{"b": null, "k": null, "n": null, "r": null, "t": 2, "low": 4, "high": 11, "time": "2003", "sweep": "fitted", "median": 7, "params": {}, "series": null, "observed": null, "observation": "seen"}'),
	('fitted_counts', '{"b": null, "k": null, "n": null, "r": null, "t": 3, "low": 5, "high": 14, "time": "2004", "sweep": "fitted", "median": 9, "params": {}, "series": null, "observed": 9, "observation": "seen"}'),
	('importance', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "total": null, "method": "exact", "params": {}, "horizon": null, "quantity": "log10_mtc", "parameter": "a", "first_order": 0.8985426929492739}'),
	('importance', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "total": null, "method": "exact", "params": {}, "horizon": 1, "quantity": "risk", "parameter": "a", "first_order": 0.9056171928376403}'),
	('prehistories', '{"b": 2, "k": null, "n": null, "r": null, "sd": 0.4330127018922193, "mean": 1.2500000000000002, "sweep": "species", "params": {"B": 2}, "species": "A", "time_before": 0}'),
	('prehistories', '{"b": 2, "k": null, "n": null, "r": null, "sd": 0.4811855559433624, "mean": 0.7471971812535563, "sweep": "species", "params": {"B": 2}, "species": "A", "time_before": 1}'),
	('prehistories', '{"b": 2, "k": null, "n": null, "r": null, "sd": 0.4330127018922194, "mean": 0.75, "sweep": "species", "params": {"B": 2}, "species": "J", "time_before": 0}'),
	('prehistories', '{"b": 2, "k": null, "n": null, "r": null, "sd": 0.49730658901568986, "mean": 0.4481718558929638, "sweep": "species", "params": {"B": 2}, "species": "J", "time_before": 1}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 0.6052367718492891, "params": {}, "parameter": "a", "log_likelihood": -5.9271358387167}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 0.79448156847242, "params": {}, "parameter": "a", "log_likelihood": -4.862449947143715}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 0.7949193287846658, "params": {}, "parameter": "a", "log_likelihood": -4.860458131242488}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 0.7954577315835265, "params": {}, "parameter": "a", "log_likelihood": -4.858010885524163}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 0.8008259854299087, "params": {}, "parameter": "a", "log_likelihood": -4.833759857975116}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 0.8608221924824517, "params": {}, "parameter": "a", "log_likelihood": -4.580282718179465}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 1.1743247406118376, "params": {}, "parameter": "a", "log_likelihood": -3.657426749154382}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 1.5499999995839688, "params": {}, "parameter": "a", "log_likelihood": -3.119082703443528}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 1.999999999583969, "params": {}, "parameter": "a", "log_likelihood": -2.939729205308438}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 2.449999999583969, "params": {}, "parameter": "a", "log_likelihood": -3.0720841410990545}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 2.8873180964265246, "params": {}, "parameter": "a", "log_likelihood": -3.3985981162179213}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 3.380363425841564, "params": {}, "parameter": "a", "log_likelihood": -3.9318032092739803}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 3.927448081262217, "params": {}, "parameter": "a", "log_likelihood": -4.6730173017969845}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 4.052686783949353, "params": {}, "parameter": "a", "log_likelihood": -4.860392252868522}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 4.052730457946111, "params": {}, "parameter": "a", "log_likelihood": -4.860458615884992}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 4.05277503616712, "params": {}, "parameter": "a", "log_likelihood": -4.860526353596627}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 4.057282089740827, "params": {}, "parameter": "a", "log_likelihood": -4.867378677389387}'),
	('profiles', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "value": 4.5309259459533635, "params": {}, "parameter": "a", "log_likelihood": -5.625832196402049}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "seed": 1, "sweep": "grid", "method": "exact", "params": {"B": 5, "N": 20000, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "seed": 1, "sweep": "grid", "method": "exact", "params": {"B": 5, "N": 20, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "seed": 1, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20000, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "seed": 1, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "seed": 1, "sweep": "outputs", "method": "exact", "params": {"B": 5, "N": 12, "r": 0.5}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "own", "method": "exact", "params": {"m": 1.5}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 0.011562382728986034, "seed": 1, "sweep": "sample", "method": "exact", "params": {"B": 5, "N": 20, "r": 0.011562382728986034}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 0.13417475354868813, "seed": 1, "sweep": "sample", "method": "exact", "params": {"B": 5, "N": 20, "r": 0.13417475354868813}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 10, "r": 0.1034180622, "seed": 1, "sweep": "solved", "method": "exact", "params": {"B": 5, "N": 10, "r": 0.1034180622}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 4, "k": 30000, "n": 30, "r": 1, "seed": 1, "sweep": "sites", "method": "exact", "params": {"B": 4, "K": 30000, "N": 30, "r": 1, "site": "Lake; east"}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 2, "algorithm_version": 2}'),
	('quantiles', '{"b": 2, "k": null, "n": null, "p": 0.01, "r": null, "sweep": "species", "method": "ssa", "params": {"B": 2}, "log10_time": -0.7073443401988022}'),
	('provenance', '{"b": 4, "k": 20000, "n": 20, "r": 0.5, "seed": 1, "sweep": "sites", "method": "exact", "params": {"B": 4, "K": 20000, "N": 20, "r": 0.5, "site": "Côte"}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 2, "algorithm_version": 2}'),
	('provenance', '{"b": 4, "k": "Infinity", "n": 11, "r": 1, "seed": 1, "sweep": "killed", "method": "exact", "params": {"B": 4, "N": 11, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 4, "k": "Infinity", "n": 10, "r": 1, "seed": 1, "sweep": "killed", "method": "exact", "params": {"B": 4, "N": 10, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 4, "k": "Infinity", "n": 11, "r": 1, "seed": 1, "sweep": "killed", "method": "asymptotic", "params": {"B": 4, "N": 11, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 4, "k": "Infinity", "n": 10, "r": 1, "seed": 1, "sweep": "killed", "method": "asymptotic", "params": {"B": 4, "N": 10, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 1.936714313078, "draw": 2, "draw_weight": 1.02402455178}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 4.65113645583, "draw": 3, "draw_weight": 0.761495322782}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 2.254071953953, "draw": 5, "draw_weight": 1.001910623448}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 1.958191926161, "draw": 6, "draw_weight": 1.020786606822}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "seed": 1, "sweep": "grid", "method": "exact", "params": {"B": 5, "N": 20, "r": 0}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "seed": 1, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20, "r": 0}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "seed": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 0}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 3}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "seed": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20000, "r": 0}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 3}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "seed": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 3}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "seed": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20000, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 3}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "seed": 1, "sweep": "grid", "method": "exact", "params": {"B": 5, "N": 20000, "r": 0}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "seed": 1, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20000, "r": 0}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 1}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "seed": 1, "sweep": "outputs", "method": "splitting", "params": {"B": 5, "N": 12, "r": 0.5}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 3}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "seed": 1, "sweep": "outputs", "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 3}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "own", "method": "ssa", "params": {"m": 1.5}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 3}'),
	('provenance', '{"b": 5, "k": "Infinity", "n": 10, "r": 1, "seed": 1, "sweep": "risks", "method": "exact", "params": {"B": 5, "N": 10, "r": 1}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 2, "k": null, "n": null, "r": null, "seed": 1, "sweep": "species", "method": "exact", "params": {"B": 2}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": 2, "k": null, "n": null, "r": null, "seed": 1, "sweep": "species", "method": "ssa", "params": {"B": 2}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 3}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 2.739197571544, "draw": 1, "draw_weight": 1.053945822843}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 1.623893253122, "draw": 4, "draw_weight": 1.090850971968}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 3.205106111486, "draw": 7, "draw_weight": 1.117429508853}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 0.5043147455234, "draw": 8, "draw_weight": 0.2275594390418}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 2.566533899049, "draw": 9, "draw_weight": 1.027862275097}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 1.808192051275, "draw": 10, "draw_weight": 1.047985047269}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 3.780136219283, "draw": 11, "draw_weight": 1.084563719124}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('provenance', '{"b": null, "k": null, "n": null, "r": null, "seed": 1, "sweep": "fitted", "method": "exact", "params": {"a": 1.451882371991, "draw": 12, "draw_weight": 1.12537801767}, "reused": 0, "version": "0.1.0+31f75ca7", "revision": 1, "algorithm_version": 2}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 0, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.7192894141692809, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 1, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.9368853845099143, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 2, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.1129167676547227, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 3, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.2566526323586995, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 4, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.375597949073962, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 5, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.4755262762804287, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 6, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.5607623133167072, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 7, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.634514107708526, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 8, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.6991641148584071, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 9, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.7564952848094026, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 10, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.807857013804516, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 11, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.8542838810772206, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 12, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.896579869837012, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 13, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.9353781603089304, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 14, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.9711838522567868, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 15, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.0044047803530263, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 16, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.0353739878316586, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 10, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.005247855509231017, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 17, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.064366310049692, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 18, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.0916107579922985, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 19, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.117299874286806, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 20, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.1415968823612723, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 21, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.164641208798975, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 22, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.1865527932115825, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 23, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.207435484752378, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 24, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.22737974352333, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 25, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.2464648077861, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 26, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.2647604468082414, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 27, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.2823283894516564, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 28, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.29922349688978, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 29, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.315494731816653, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 30, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.3311859645813073, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 31, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.346336647720855, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 32, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.3609823835785217, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 33, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.3751554045105907, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 34, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.388884981198281, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 35, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.4021977714891984, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 36, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.4151181197800238, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 37, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.4276683150552354, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 38, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.43986881419704, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 39, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.4517384359877332, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 40, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.4632945302704448, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 41, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.474553125965175, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 42, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.485529061014547, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 43, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.4962360968280777, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 44, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.5066870193794077, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 45, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.5168937287720725, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 46, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.5268673188086583, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 47, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.5366181478663226, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 48, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.5461559021890023, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 49, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.555489652544829, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 50, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.564627905062805, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 51, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.5735786469488393, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 52, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.5823493876852726, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 53, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.5909471962370687, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 54, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.599378734718488, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 55, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.6076502889152353, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 56, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.615767796007039, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 57, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.6237368697920838, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 58, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.631562823677805, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 59, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.6392506916704996, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 60, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.646805247568737, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 61, "curve": "boundary_layer", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.6542310225410857, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 1, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.42722020114693704, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 2, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.045389354221614, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 3, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.0474819518727567, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 4, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.113657004304626, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 5, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.0762407644721328, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 6, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.9615568812712273, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 7, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.7867979691709466, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 8, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.5638200622617371, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 9, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.30117328556633444, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 11, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 0.319041011611742, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 12, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 0.6678227083603882, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 13, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 1.0379890858925809, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 14, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 1.4270027723246164, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 15, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 1.8327629560685275, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 16, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 2.2535089447354357, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 17, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 2.687749302654026, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 18, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 3.1342087597093657, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 19, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 3.591787748672398, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 20, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 4.059531096715598, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 21, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 4.536603470908946, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 22, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 5.022269886128724, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 23, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 5.515880061726254, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 24, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 6.016855742049293, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 25, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 6.524680326120291, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 26, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 7.038890315621408, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 27, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 7.559068208685292, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 28, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 8.084836553640452, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 29, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 8.615852941095127, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 30, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 9.151805760910317, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 31, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 9.69241058711555, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 32, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 10.237407081757604, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 33, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 10.786556330248812, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 34, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 11.33963853758918, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 35, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 11.896451028033063, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 36, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 12.456806501210718, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 37, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 13.020531506031105, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 38, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 13.587465100361023, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 39, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 14.157457669856239, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 40, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 14.730369883687247, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 41, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 15.306071768466353, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 42, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 15.884441884606472, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 43, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 16.46536659175312, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 44, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 17.048739391927693, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 45, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 17.63446034068238, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 46, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 18.222435517955535, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 47, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 18.812576551481847, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 48, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 19.40480018659329, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 49, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 19.999027897076882, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 50, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 20.59518553245957, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 51, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 21.193202997690303, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 52, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 21.79301396170177, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 53, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 22.394555591772804, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 54, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 22.997768310990423, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 55, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 23.602595576435153, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 56, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 24.208983675994556, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 57, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 24.816881541953727, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 58, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 25.426240579723036, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 59, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 26.037014510247705, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 60, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 26.649159224805288, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 61, "curve": "tail", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 27.26263265103755, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 0, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.21714724095162588, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 1, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.5181772366156071, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 2, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.8724527442328134, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 3, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.0643382704717266, "species": "n"}'),
	('quantiles', '{"b": null, "k": null, "n": null, "p": 0.75, "r": null, "sweep": "own", "method": "ssa", "params": {"m": 1.5}, "log10_time": 0.5295286017380862}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 4, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.1223302174494134, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 5, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.0809375322911885, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 6, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.964056438352512, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 7, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.7879651792968307, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 8, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.5641209805688258, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 9, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.30087954579424436, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 10, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.00452781240803389, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 11, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 0.3200777217462475, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 12, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 0.6691017206127803, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 13, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 1.0394582076527292, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 14, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 1.4286242920172616, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 15, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 1.8345089334861437, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 16, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 2.255358221622393, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 17, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 2.689685545234582, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 18, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 3.136219141556353, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 19, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 3.593862042880166, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 20, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 4.061661036651874, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 21, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 4.538782291371537, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 22, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 5.024491988248333, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 23, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 5.518140764373209, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 24, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 6.019151094758121, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 25, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 6.527006966453952, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 26, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 7.041245359102345, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 27, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 7.561449162909607, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 28, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 8.087241250570008, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 29, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 8.618279483168664, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 30, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 9.15425247777072, "species": "n"}'),
	('quantiles', '{"b": null, "k": null, "n": null, "p": 0.95, "r": null, "sweep": "own", "method": "ssa", "params": {"m": 1.5}, "log10_time": 0.8670713892299622}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 31, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 9.694876000572842, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 32, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 10.239889877199474, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 33, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 10.78905533314224, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 34, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 11.342152694034317, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 35, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 11.898979388566998, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 36, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 12.459348207236177, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 37, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 13.023085778379606, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 38, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 13.590031229602662, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 39, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 14.160035008047338, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 40, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 14.732957837308476, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 41, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 15.30866979235176, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 42, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 15.887049476701689, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 43, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 16.467983288570593, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 44, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 17.05136476459081, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 45, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 17.637093991469165, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 46, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 18.22507707726804, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 47, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 18.81522567517973, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 48, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 19.407456553640145, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 49, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 20.00169120745615, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 50, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 20.597855505323682, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 51, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 21.195879369712276, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 52, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 21.795696485603, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 53, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 22.397244035004956, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 54, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 23.000462454552178, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 55, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 23.605295213807498, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 56, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 24.21168861218059, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 57, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 24.819591592610738, "species": "n"}'),
	('quantiles', '{"b": null, "k": null, "n": null, "p": 0.99, "r": null, "sweep": "own", "method": "ssa", "params": {"m": 1.5}, "log10_time": 0.9586683832095235}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 58, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 25.428955570376285, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 59, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 26.039734275576876, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 60, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 26.651883607995487, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 61, "curve": "zero_flux", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": 27.265361503187986, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 0, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.2735749534678286, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 1, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -0.6246263512047636, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 2, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.075534064917929, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 3, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.4141083445851255, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 4, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.665885927148044, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 5, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -1.8602357887414651, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 6, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.0157271360021896, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 7, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.143830684171603, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 8, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.251879043025755, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 9, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.344753836591838, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 10, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.4258292850428154, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 11, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.4975155233475443, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 12, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.5615835062146637, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 13, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.6193666693957316, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 14, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.671890446807848, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 15, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.7199580421162937, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 16, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.764208802186776, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 17, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.805158921105447, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 18, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.8432304447099916, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 19, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.878772342749458, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 20, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.9120760867664615, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 21, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.943387348331111, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 22, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -2.9729149094756493, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 23, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.0008375378313614, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 24, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.0273093541682625, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 25, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.052464068317948, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 26, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.0764183552952957, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 27, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.0992745707837663, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 28, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.121122953735318, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 29, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.1420434269584776, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 30, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.162107079784721, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 31, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.1813773972240655, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 32, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.199911285404128, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 33, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.21775993212029, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 34, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.2349695330185266, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 35, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.2515819075854244, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 36, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.267635024229431, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 37, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.2831634499395563, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 38, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.2981987370366386, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 39, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.3127697571917123, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 40, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.3269029910299244, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 41, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.3406227801574735, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 42, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.3539515472602592, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 43, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.366909988963494, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 44, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.379517245363251, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 45, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.3917910495074826, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 46, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.403747859590221, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 47, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.415402976221232, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 48, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.426770646888972, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 49, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.4378641598880684, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 50, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.44869593156537, "species": "n"}'),
	('quantiles', '{"b": 2, "k": null, "n": null, "p": 0.5, "r": null, "sweep": "species", "method": "exact", "params": {"B": 2}, "log10_time": -0.1718950692045813}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 51, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.4592775980235073, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 52, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.469620153035795, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 53, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.479734300723824, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 54, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.489631716439188, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 55, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.4993300871091937, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 56, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.5088738655480007, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 57, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.51842054231648, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 58, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.5286017251146182, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 59, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.542056454906167, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 60, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.5702838176436718, "species": "n"}'),
	('qsd', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "size": 61, "curve": "exact", "sweep": "outputs", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_p": -3.6715871110184994, "species": "n"}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 20, "p": 0.01, "r": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "log10_time": 0.46803562336602944}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 20, "p": 0.05, "r": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "log10_time": 0.4682665389540314}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 20, "p": 0.25, "r": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "log10_time": 0.6215495055200061}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 20, "p": 0.5, "r": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "log10_time": 1.1378089010898846}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 20, "p": 0.75, "r": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "log10_time": 1.4288431855113364}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 20, "p": 0.95, "r": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "log10_time": 1.8055433340234548}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 20, "p": 0.99, "r": 1, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "log10_time": 1.8857145060527047}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.01, "r": 0.5, "sweep": "outputs", "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_time": 0.6063645681242015}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.05, "r": 0.5, "sweep": "outputs", "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_time": 0.606700384481087}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.25, "r": 0.5, "sweep": "outputs", "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_time": 0.8561055417382429}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.5, "r": 0.5, "sweep": "outputs", "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_time": 1.0084005420264313}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.75, "r": 0.5, "sweep": "outputs", "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_time": 1.3257593212265373}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.95, "r": 0.5, "sweep": "outputs", "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_time": 1.505149978319906}'),
	('quantiles', '{"b": 5, "k": "Infinity", "n": 12, "p": 0.99, "r": 0.5, "sweep": "outputs", "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "log10_time": 1.9173742035857404}'),
	('quantiles', '{"b": null, "k": null, "n": null, "p": 0.01, "r": null, "sweep": "own", "method": "ssa", "params": {"m": 1.5}, "log10_time": -0.265537719574234}'),
	('quantiles', '{"b": null, "k": null, "n": null, "p": 0.05, "r": null, "sweep": "own", "method": "ssa", "params": {"m": 1.5}, "log10_time": -0.2652251650577545}'),
	('quantiles', '{"b": null, "k": null, "n": null, "p": 0.25, "r": null, "sweep": "own", "method": "ssa", "params": {"m": 1.5}, "log10_time": 0.06743122301258009}'),
	('quantiles', '{"b": null, "k": null, "n": null, "p": 0.5, "r": null, "sweep": "own", "method": "ssa", "params": {"m": 1.5}, "log10_time": 0.2939750938373163}'),
	('quantiles', '{"b": 2, "k": null, "n": null, "p": 0.05, "r": null, "sweep": "species", "method": "ssa", "params": {"B": 2}, "log10_time": -0.7072254538635564}'),
	('quantiles', '{"b": 2, "k": null, "n": null, "p": 0.25, "r": null, "sweep": "species", "method": "ssa", "params": {"B": 2}, "log10_time": -0.5065943709635052}'),
	('quantiles', '{"b": 2, "k": null, "n": null, "p": 0.5, "r": null, "sweep": "species", "method": "ssa", "params": {"B": 2}, "log10_time": -0.31470884472459215}'),
	('quantiles', '{"b": 2, "k": null, "n": null, "p": 0.75, "r": null, "sweep": "species", "method": "ssa", "params": {"B": 2}, "log10_time": 0.21687948017361464}'),
	('quantiles', '{"b": 2, "k": null, "n": null, "p": 0.95, "r": null, "sweep": "species", "method": "ssa", "params": {"B": 2}, "log10_time": 0.6192931084158868}'),
	('quantiles', '{"b": 2, "k": null, "n": null, "p": 0.99, "r": null, "sweep": "species", "method": "ssa", "params": {"B": 2}, "log10_time": 0.619472422438757}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "cv": 1.0000000000000009, "mtc": null, "code": null, "start": 1, "sweep": "grid", "events": null, "method": "exact", "params": {"B": 5, "N": 20000, "r": 1}, "reason": null, "status": "ok", "target": 20050, "samples": null, "log10_mtc": 1855.0080539119335, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "cv": 0.845268694559974, "mtc": 18.366807525321423, "code": null, "start": 1, "sweep": "grid", "events": 183.95027504711018, "method": "exact", "params": {"B": 5, "N": 20, "r": 1}, "reason": null, "status": "ok", "target": 70, "samples": null, "log10_mtc": 1.264033674834586, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "cv": null, "mtc": null, "code": null, "start": 1, "sweep": "grid", "events": null, "method": "asymptotic", "params": {"B": 5, "N": 20000, "r": 1}, "reason": null, "status": "ok", "target": 20050, "samples": null, "log10_mtc": 1855.0078944282411, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "cv": null, "mtc": 12.969216602516767, "code": null, "start": 1, "sweep": "grid", "events": null, "method": "asymptotic", "params": {"B": 5, "N": 20, "r": 1}, "reason": null, "status": "ok", "target": 70, "samples": null, "log10_mtc": 1.1129137435875924, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "cv": 0.9321809407976609, "mtc": 19.65339503210762, "code": null, "start": 1, "sweep": "outputs", "events": 137.6312106022471, "method": "exact", "params": {"B": 5, "N": 12, "r": 0.5}, "reason": null, "status": "ok", "target": 62, "samples": null, "log10_mtc": 1.2934375835333927, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.8788141688585187, "mtc": 3.495074178781109, "code": null, "start": 0, "sweep": "own", "events": 14.711503638899357, "method": "exact", "params": {"m": 1.5}, "reason": null, "status": "ok", "target": 5, "samples": null, "log10_mtc": 0.5434563975619406, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 0.011562382728986034, "cv": 0.9994634786406368, "mtc": 8868.450148638352, "code": null, "start": 0, "sweep": "sample", "events": 434.19449234663193, "method": "exact", "params": {"B": 5, "N": 20, "r": 0.011562382728986034}, "reason": null, "status": "ok", "target": 70, "samples": null, "log10_mtc": 3.9478477291095713, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 0.13417475354868813, "cv": 0.9902472540539924, "mtc": 477.0807145467578, "code": null, "start": 0, "sweep": "sample", "events": 326.78752578955886, "method": "exact", "params": {"B": 5, "N": 20, "r": 0.13417475354868813}, "reason": null, "status": "ok", "target": 70, "samples": null, "log10_mtc": 2.6785918610460184, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 10, "r": 0.1034180622, "cv": 0.9665029674815497, "mtc": 99.99999989494866, "code": null, "start": 0, "sweep": "solved", "events": 136.69816733187218, "method": "exact", "params": {"B": 5, "N": 10, "r": 0.1034180622}, "reason": null, "status": "ok", "target": 60, "samples": null, "log10_mtc": 1.9999999995437678, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 4, "k": 30000, "n": 30, "r": 1, "cv": 0.9343438121499045, "mtc": 136.60046143964857, "code": null, "start": 1, "sweep": "sites", "events": 308302.19237166044, "method": "exact", "params": {"B": 4, "K": 30000, "N": 30, "r": 1, "site": "Lake; east"}, "reason": null, "status": "ok", "target": 22460, "samples": null, "log10_mtc": 2.135452166405211, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 4, "k": 20000, "n": 20, "r": 0.5, "cv": 0.950406010219192, "mtc": 140.56189660550717, "code": null, "start": 1, "sweep": "sites", "events": 197301.61412451253, "method": "exact", "params": {"B": 4, "K": 20000, "N": 20, "r": 0.5, "site": "Côte"}, "reason": null, "status": "ok", "target": 14973, "samples": null, "log10_mtc": 2.1478676084740704, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 4, "k": "Infinity", "n": 11, "r": 1, "cv": 0.7845421333649578, "mtc": 11.339925518882588, "code": null, "start": 1, "sweep": "killed", "events": 155.58159198074037, "method": "exact", "params": {"B": 4, "N": 11, "r": 1}, "reason": null, "status": "ok", "target": 65, "samples": null, "log10_mtc": 1.0546102021014623, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 4, "k": "Infinity", "n": 10, "r": 1, "cv": 0.7730267793281589, "mtc": 10.034060792551841, "code": null, "start": 1, "sweep": "killed", "events": 145.75330794619626, "method": "exact", "params": {"B": 4, "N": 10, "r": 1}, "reason": null, "status": "ok", "target": 63, "samples": null, "log10_mtc": 1.0014767279245238, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 4, "k": "Infinity", "n": 11, "r": 1, "cv": null, "mtc": 8.671497827279248, "code": null, "start": 1, "sweep": "killed", "events": null, "method": "asymptotic", "params": {"B": 4, "N": 11, "r": 1}, "reason": null, "status": "ok", "target": 65, "samples": null, "log10_mtc": 0.9380941196144729, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 4, "k": "Infinity", "n": 10, "r": 1, "cv": null, "mtc": 8.00925238801776, "code": null, "start": 1, "sweep": "killed", "events": null, "method": "asymptotic", "params": {"B": 4, "N": 10, "r": 1}, "reason": null, "status": "ok", "target": 63, "samples": null, "log10_mtc": 0.9035919793911558, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865476, "mtc": 1.032676831319236, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 1.936714313078, "draw": 2, "draw_weight": 1.02402455178}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": 0.013964433491254438, "rel_stderr": null, "probability": null, "log_likelihood": -2.942797922876854, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865475, "mtc": 0.43000243467230165, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 4.65113645583, "draw": 3, "draw_weight": 0.761495322782}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": -0.36652908543959384, "rel_stderr": null, "probability": null, "log_likelihood": -5.829352123106739, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865475, "mtc": 0.8872831217710553, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 2.254071953953, "draw": 5, "draw_weight": 1.001910623448}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": -0.051937779713350896, "rel_stderr": null, "probability": null, "log_likelihood": -2.9843981231804153, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865476, "mtc": 1.0213503453264483, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 1.958191926161, "draw": 6, "draw_weight": 1.020786606822}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": 0.009174740072371153, "rel_stderr": null, "probability": null, "log_likelihood": -2.9410587021278585, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "cv": null, "mtc": null, "code": "infinite_mean", "start": 0, "sweep": "grid", "events": null, "method": "exact", "params": {"B": 5, "N": 20, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 70, "samples": null, "log10_mtc": null, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "cv": null, "mtc": null, "code": "infinite_mean", "start": 0, "sweep": "grid", "events": null, "method": "asymptotic", "params": {"B": 5, "N": 20, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 70, "samples": null, "log10_mtc": null, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 0, "cv": null, "mtc": null, "code": "infinite_mean", "start": 0, "sweep": "grid", "events": null, "method": "ssa", "params": {"B": 5, "N": 20, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 70, "samples": null, "log10_mtc": null, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "cv": null, "mtc": null, "code": "infinite_mean", "start": 0, "sweep": "grid", "events": null, "method": "ssa", "params": {"B": 5, "N": 20000, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 20050, "samples": null, "log10_mtc": null, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "cv": 0.9387979254570322, "mtc": 21.748368960153314, "code": "few_samples", "start": 1, "sweep": "grid", "events": 3846, "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "reason": "the error bar is rough with only 20 samples; ask for 30 or more", "status": "ok", "target": 70, "samples": 20, "log10_mtc": 1.3374266921795632, "rel_stderr": 0.2099215978457704, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "cv": null, "mtc": null, "code": "over_max_events", "start": 1, "sweep": "grid", "events": null, "method": "ssa", "params": {"B": 5, "N": 20000, "r": 1}, "reason": "20 samples would take about 4.1e1856 events, over max_events = 1e10; use crossings, whose cost does not grow with the time", "status": "skipped", "target": 20050, "samples": null, "log10_mtc": null, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "cv": null, "mtc": null, "code": "infinite_mean", "start": 0, "sweep": "grid", "events": null, "method": "exact", "params": {"B": 5, "N": 20000, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 20050, "samples": null, "log10_mtc": null, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 20000, "r": 0, "cv": null, "mtc": null, "code": "infinite_mean", "start": 0, "sweep": "grid", "events": null, "method": "asymptotic", "params": {"B": 5, "N": 20000, "r": 0}, "reason": "with r = 0 nobody ever arrives at an empty site; raise r", "status": "undefined", "target": 20050, "samples": null, "log10_mtc": null, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "cv": null, "mtc": 18.753854056097612, "code": "few_samples", "start": 1, "sweep": "outputs", "events": 8674, "method": "splitting", "params": {"B": 5, "N": 12, "r": 0.5}, "reason": "the error bar is rough with only 20 samples; ask for 30 or more", "status": "ok", "target": 62, "samples": 20, "log10_mtc": 1.2730905319728407, "rel_stderr": 0.13919811360819434, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "cv": 0.9639327635952024, "mtc": 18.4681916445364, "code": "few_samples", "start": 1, "sweep": "outputs", "events": null, "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "reason": "the error bar is rough with only 20 samples; ask for 30 or more", "status": "ok", "target": 62, "samples": 20, "log10_mtc": 1.2664243725789521, "rel_stderr": 0.2218188412670628, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.8190660350727, "mtc": 2.8481381446123124, "code": "few_samples", "start": 0, "sweep": "own", "events": 253, "method": "ssa", "params": {"m": 1.5}, "reason": "the error bar is rough with only 20 samples; ask for 30 or more", "status": "ok", "target": 5, "samples": 20, "log10_mtc": 0.4545610502695289, "rel_stderr": 0.24114452151090474, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 5, "k": "Infinity", "n": 10, "r": 1, "cv": 0.7659362286464351, "mtc": 7.012387897993084, "code": null, "start": 1, "sweep": "risks", "events": 116.89237525903678, "method": "exact", "params": {"B": 5, "N": 10, "r": 1}, "reason": null, "status": "ok", "target": 60, "samples": null, "log10_mtc": 0.8458659315658705, "rel_stderr": null, "probability": null, "log_likelihood": null, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": 2, "k": null, "n": null, "r": null, "cv": 1.0687364498609147, "mtc": 1.0178571428571428, "code": null, "start": null, "sweep": "species", "events": 2.571428571428571, "method": "exact", "params": {"B": 2}, "reason": null, "status": "ok", "target": null, "samples": null, "log10_mtc": 0.007686828666290955, "rel_stderr": null, "probability": 0.5714285714285714, "log_likelihood": null, "log10_probability": -0.24303804868629447, "probability_rel_stderr": null}'),
	('results', '{"b": 2, "k": null, "n": null, "r": null, "cv": 1.0984371741667585, "mtc": 1.0719033831899816, "code": "few_samples", "start": null, "sweep": "species", "events": 55, "method": "ssa", "params": {"B": 2}, "reason": "the error bar is rough with only 11 successes; ask for 30 or more", "status": "ok", "target": null, "samples": 20, "log10_mtc": 0.030155641664169255, "rel_stderr": 0.3311912693172185, "probability": 0.55, "log_likelihood": null, "log10_probability": -0.2596373105057561, "probability_rel_stderr": 0.21774228210398267}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865476, "mtc": 0.7301408342271064, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 2.739197571544, "draw": 1, "draw_weight": 1.053945822843}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": -0.13659336230624247, "rel_stderr": null, "probability": null, "log_likelihood": -3.270214880850706, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865476, "mtc": 1.231608048222948, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 1.623893253122, "draw": 4, "draw_weight": 1.090850971968}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": 0.09047251823651528, "rel_stderr": null, "probability": null, "log_likelihood": -3.0613329955766306, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865475, "mtc": 0.6240043013966641, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 3.205106111486, "draw": 7, "draw_weight": 1.117429508853}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": -0.20481241662142674, "rel_stderr": null, "probability": null, "log_likelihood": -3.72545943553094, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865475, "mtc": 3.965777359780174, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 0.5043147455234, "draw": 8, "draw_weight": 0.2275594390418}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": 0.5983283290994867, "rel_stderr": null, "probability": null, "log_likelihood": -6.718884789681721, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865476, "mtc": 0.7792610885603644, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 2.566533899049, "draw": 9, "draw_weight": 1.027862275097}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": -0.10831700917776274, "rel_stderr": null, "probability": null, "log_likelihood": -3.1428761185529437, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865475, "mtc": 1.1060771993714669, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 1.808192051275, "draw": 10, "draw_weight": 1.047985047269}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": 0.04378543988999847, "rel_stderr": null, "probability": null, "log_likelihood": -2.969223566218823, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865476, "mtc": 0.5290814626726207, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 3.780136219283, "draw": 11, "draw_weight": 1.084563719124}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": -0.27647745449520295, "rel_stderr": null, "probability": null, "log_likelihood": -4.460460671539875, "log10_probability": null, "probability_rel_stderr": null}'),
	('results', '{"b": null, "k": null, "n": null, "r": null, "cv": 0.7071067811865476, "mtc": 1.3775220627944904, "code": null, "start": 0, "sweep": "fitted", "events": 2, "method": "exact", "params": {"a": 1.451882371991, "draw": 12, "draw_weight": 1.12537801767}, "reason": null, "status": "ok", "target": 2, "samples": null, "log10_mtc": 0.13909856336641438, "rel_stderr": null, "probability": null, "log_likelihood": -3.217093992067799, "log10_probability": null, "probability_rel_stderr": null}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.5765936561832563, "method": "exact", "params": {"a": 1.936714313078, "draw": 2, "draw_weight": 1.02402455178}, "ci_high": 0.5765936561832563, "horizon": 1, "probability": 0.5765936561832563, "log10_probability": -0.239130140129847}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.9460274550720361, "method": "exact", "params": {"a": 4.65113645583, "draw": 3, "draw_weight": 0.761495322782}, "ci_high": 0.9460274550720361, "horizon": 1, "probability": 0.9460274550720361, "log10_probability": -0.024096259567272696}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.6584170850315103, "method": "exact", "params": {"a": 2.254071953953, "draw": 5, "draw_weight": 1.001910623448}, "ci_high": 0.6584170850315103, "horizon": 1, "probability": 0.6584170850315103, "log10_probability": -0.18149890829603169}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.582559675529007, "method": "exact", "params": {"a": 1.958191926161, "draw": 6, "draw_weight": 1.020786606822}, "ci_high": 0.582559675529007, "horizon": 1, "probability": 0.582559675529007, "log10_probability": -0.23465958030109724}'),
	('risks', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "sweep": "outputs", "ci_low": 0.8315665290169146, "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "ci_high": 1, "horizon": 100, "probability": 1, "log10_probability": 0}'),
	('risks', '{"b": 5, "k": "Infinity", "n": 10, "r": 1, "sweep": "risks", "ci_low": 0.00000000000000000000000000000000019058430719283183, "method": "exact", "params": {"B": 5, "N": 10, "r": 1}, "ci_high": 0.00000000000000000000000000000000019058430719283183, "horizon": 0.1, "probability": 0.00000000000000000000000000000000019058430719283183, "log10_probability": -33.71991286225036}'),
	('risks', '{"b": 5, "k": "Infinity", "n": 10, "r": 1, "sweep": "risks", "ci_low": 0.7893791993259053, "method": "exact", "params": {"B": 5, "N": 10, "r": 1}, "ci_high": 0.7893791993259053, "horizon": 10, "probability": 0.7893791993259053, "log10_probability": -0.10271432174212387}'),
	('risks', '{"b": 2, "k": null, "n": null, "r": null, "sweep": "species", "ci_low": 0.38544667558045154, "method": "exact", "params": {"B": 2}, "ci_high": 0.38544667558045154, "horizon": 1, "probability": 0.38544667558045154, "log10_probability": -0.4140356957012528}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.7583648986322287, "method": "exact", "params": {"a": 2.739197571544, "draw": 1, "draw_weight": 1.053945822843}, "ci_high": 0.7583648986322287, "horizon": 1, "probability": 0.7583648986322287, "log10_probability": -0.12012177678170079}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.48275263877294616, "method": "exact", "params": {"a": 1.623893253122, "draw": 4, "draw_weight": 1.090850971968}, "ci_high": 0.48275263877294616, "horizon": 1, "probability": 0.48275263877294616, "log10_probability": -0.3162753436461391}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.8294636117147538, "method": "exact", "params": {"a": 3.205106111486, "draw": 7, "draw_weight": 1.117429508853}, "ci_high": 0.8294636117147538, "horizon": 1, "probability": 0.8294636117147538, "log10_probability": -0.08120266157226}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.09151533394756318, "method": "exact", "params": {"a": 0.5043147455234, "draw": 8, "draw_weight": 0.2275594390418}, "ci_high": 0.09151533394756318, "horizon": 1, "probability": 0.09151533394756318, "log10_probability": -1.0385061311699904}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.7260856113625419, "method": "exact", "params": {"a": 2.566533899049, "draw": 9, "draw_weight": 1.027862275097}, "ci_high": 0.7260856113625419, "horizon": 1, "probability": 0.7260856113625419, "log10_probability": -0.1390121694509934}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.5395961193027633, "method": "exact", "params": {"a": 1.808192051275, "draw": 10, "draw_weight": 1.047985047269}, "ci_high": 0.5395961193027633, "horizon": 1, "probability": 0.5395961193027633, "log10_probability": -0.26793118237199454}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.890919286043916, "method": "exact", "params": {"a": 3.780136219283, "draw": 11, "draw_weight": 1.084563719124}, "ci_high": 0.890919286043916, "horizon": 1, "probability": 0.890919286043916, "log10_probability": -0.050161639637149494}'),
	('risks', '{"b": null, "k": null, "n": null, "r": null, "sweep": "fitted", "ci_low": 0.4259428524347666, "method": "exact", "params": {"a": 1.451882371991, "draw": 12, "draw_weight": 1.12537801767}, "ci_high": 0.4259428524347666, "horizon": 1, "probability": 0.4259428524347666, "log10_probability": -0.3706486650688775}'),
	('sensitivities', '{"b": 2, "k": null, "n": null, "r": null, "sweep": "species", "value": 2, "params": {"B": 2}, "horizon": 1, "quantity": "risk", "parameter": "B", "elasticity": 1.010801873961286}'),
	('sensitivities', '{"b": 2, "k": null, "n": null, "r": null, "sweep": "species", "value": 2, "params": {"B": 2}, "horizon": null, "quantity": "probability", "parameter": "B", "elasticity": 0.5714285714283789}'),
	('sensitivities', '{"b": 2, "k": null, "n": null, "r": null, "sweep": "species", "value": 2, "params": {"B": 2}, "horizon": null, "quantity": "mtc", "parameter": "B", "elasticity": -0.6303258145360325}'),
	('solutions', '{"b": 5, "k": "Infinity", "n": 10, "r": 0.1034180622, "code": null, "holds": "partly", "sweep": "solved", "value": 0.1034180622, "params": {"B": 5, "N": 10, "r": 0.1034180622}, "reason": null, "status": "ok", "condition": "mtc <= 100", "parameter": "r"}'),
	('summaries', '{"b": null, "k": null, "n": null, "r": null, "low": -0.33948210769261544, "code": null, "high": 0.410125972624501, "mean": -0.05647782768906093, "draws": 11.301581924647348, "sweep": "fitted", "median": -0.029028305328318897, "method": "exact", "params": {}, "reason": null, "stderr": 0.04674115448659402, "horizon": null, "quantity": "log10_mtc"}'),
	('summaries', '{"b": null, "k": null, "n": null, "r": null, "low": 0.2285710122721209, "code": null, "high": 0.9294757346229007, "mean": 0.6557589187762778, "draws": 11.301581924647348, "sweep": "fitted", "median": 0.6299801397704429, "method": "exact", "params": {}, "reason": null, "stderr": 0.05070621433347845, "horizon": 1, "quantity": "risk"}'),
	('surfaces', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "z": null, "gamma": 2, "ratio": 0.7061225302566457, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20, "r": 1}, "regime": "mid", "log10_ratio": -0.15111993124699352, "probability_z": null, "probability_ratio": null}'),
	('surfaces', '{"b": 5, "k": "Infinity", "n": 20000, "r": 1, "z": null, "gamma": 63.245553203367585, "ratio": 0.9996328426460356, "sweep": "grid", "method": "asymptotic", "params": {"B": 5, "N": 20000, "r": 1}, "regime": "high", "log10_ratio": -0.00015948369241414184, "probability_z": null, "probability_ratio": null}'),
	('surfaces', '{"b": 4, "k": "Infinity", "n": 10, "r": 1, "z": null, "gamma": 1.5811388300841898, "ratio": 0.7982064842544037, "sweep": "killed", "method": "asymptotic", "params": {"B": 4, "N": 10, "r": 1}, "regime": "mid", "log10_ratio": -0.09788474853336804, "probability_z": null, "probability_ratio": null}'),
	('surfaces', '{"b": 4, "k": "Infinity", "n": 11, "r": 1, "z": null, "gamma": 1.6583123951777, "ratio": 0.7646873705510651, "sweep": "killed", "method": "asymptotic", "params": {"B": 4, "N": 11, "r": 1}, "regime": "mid", "log10_ratio": -0.11651608248698941, "probability_z": null, "probability_ratio": null}'),
	('surfaces', '{"b": 5, "k": "Infinity", "n": 20, "r": 1, "z": 0.7406848579766073, "gamma": 2, "ratio": 1.1841126407063338, "sweep": "grid", "method": "ssa", "params": {"B": 5, "N": 20, "r": 1}, "regime": "mid", "log10_ratio": 0.07339301734497727, "probability_z": null, "probability_ratio": null}'),
	('surfaces', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "z": -0.34458555617092657, "gamma": 1.0954451150103321, "ratio": 0.9542297412462104, "sweep": "outputs", "method": "splitting", "params": {"B": 5, "N": 12, "r": 0.5}, "regime": "mid", "log10_ratio": -0.020347051560551943, "probability_z": null, "probability_ratio": null}'),
	('surfaces', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "z": -0.28931441930522805, "gamma": 1.0954451150103321, "ratio": 0.9396947252301721, "sweep": "outputs", "method": "crossings", "params": {"B": 5, "N": 12, "r": 0.5}, "regime": "mid", "log10_ratio": -0.027013210954440536, "probability_z": null, "probability_ratio": null}'),
	('surfaces', '{"b": null, "k": null, "n": null, "r": null, "z": -0.9419392452799407, "gamma": null, "ratio": 0.8149006284054285, "sweep": "own", "method": "ssa", "params": {"m": 1.5}, "regime": null, "log10_ratio": -0.08889534729241172, "probability_z": null, "probability_ratio": null}'),
	('surfaces', '{"b": 2, "k": null, "n": null, "r": null, "z": 0.15224076823978877, "gamma": null, "ratio": 1.0530980606778766, "sweep": "species", "method": "ssa", "params": {"B": 2}, "regime": null, "log10_ratio": 0.0224688129978783, "probability_z": -0.17893189409318788, "probability_ratio": 0.9625000000000001}'),
	('sweeps', '{"name": "own", "seed": 1, "state": "done", "points": 1, "version": "0.1.0+31f75ca7", "revision": 1, "overrides": [], "data_files": null, "definition": "model:\n  events:\n    - {jump: {geometric: m}, rate: 2 + e}\n    - {jump: -1, rate: n}\n  environment: {values: [-1, 1], leave_rates: [1, 1]}\nparameters: {m: 1.5}\ntarget: 5\nmethods: {ssa: {samples: 20}}\n", "model_file": null, "points_file": null}'),
	('sweeps', '{"name": "fitted", "seed": 1, "state": "done", "points": 12, "version": "0.1.0+31f75ca7", "revision": 1, "overrides": [], "data_files": "{\"fitted.csv\":\"year,seen\\n2001,3\\n2002,5\\n2003,NA\\n2004,9\\n\"}", "definition": "model: {events: [{jump: 1, rate: a}]}\ndata: {file: fitted.csv, time: year, observe: {seen: n}}\nparameters: {a: {fit: 1, from: 0, to: 9}}\ndraws: 12\ntarget: 2\nmethods: {exact: {horizons: [1]}}\n", "model_file": null, "points_file": null}'),
	('sweeps', '{"name": "grid", "seed": 1, "state": "done", "points": 4, "version": "0.1.0+31f75ca7", "revision": 1, "overrides": [], "data_files": null, "definition": "# Points that are ok, undefined, skipped, and beyond the range of a double.\nparameters: {B: 5, r: [0, 1], N: [20, 20000]}\nmethods: {asymptotic: , ssa: {samples: 20}}\n", "model_file": null, "points_file": null}'),
	('sweeps', '{"name": "solved", "seed": 1, "state": "done", "points": 1, "version": "0.1.0+31f75ca7", "revision": 1, "overrides": [], "data_files": null, "definition": "parameters: {B: 5, N: 10, r: {solve: mtc <= 100, from: 0.001, to: 10, scale: log}}\nmethods: [exact]\n", "model_file": null, "points_file": null}'),
	('sweeps', '{"name": "outputs", "seed": 1, "state": "done", "points": 1, "version": "0.1.0+31f75ca7", "revision": 1, "overrides": [], "data_files": null, "definition": "parameters: {B: 5, r: 0.5, N: 12}\nmethods: {crossings: {samples: 20, horizons: 100}, splitting: {samples: 20}}\noutputs: {qsd: , trajectories: {runs: 1, max_rows: 20}, ensemble: {runs: 5, times: [0, 1]}}\n", "model_file": null, "points_file": null}'),
	('sweeps', '{"name": "risks", "seed": 1, "state": "done", "points": 1, "version": "0.1.0+31f75ca7", "revision": 1, "overrides": [], "data_files": null, "definition": "parameters: {B: 5, r: 1, N: 10}\nmethods: {exact: {horizons: [0.1, 10]}}\n", "model_file": null, "points_file": null}'),
	('sweeps', '{"name": "sample", "seed": 1, "state": "done", "points": 2, "version": "0.1.0+31f75ca7", "revision": 1, "overrides": [], "data_files": null, "definition": "parameters: {B: 5, r: {from: 1e-3, to: 1, scale: log}, N: 20}\nsample: {sobol: 2}\nmethods: exact\n", "model_file": null, "points_file": null}'),
	('sweeps', '{"name": "species", "seed": 1, "state": "done", "points": 1, "version": "0.1.0+31f75ca7", "revision": 1, "overrides": [], "data_files": null, "definition": "model:\n  species: [J, A]\n  events: [{reaction: A -> A + J, rate: B*A}, {reaction: J -> A, rate: J}, {reaction: A ->, rate: A}]\nparameters: {B: 2}\nstart: {A: 1}\ntarget: J + A >= 3\nfailure: J + A == 0\nmethods: {exact: {horizons: 1, quantiles: 0.5}, ssa: {samples: 20}}\noutputs: {sensitivity: , distribution: {times: 1}, prehistory: {times: [0, 1]}}\n", "model_file": null, "points_file": null}'),
	('sweeps', '{"name": "sites", "seed": 1, "state": "done", "points": 2, "version": "0.1.0+31f75ca7", "revision": 2, "overrides": ["B=4"], "data_files": null, "definition": "points: sites.csv\nparameters: {B: 5, K: 1000*N}\nmethods: exact\n", "model_file": null, "points_file": "site;r;N\nCôte;0,5;20\n\"Lake; east\";1;30\n"}'),
	('sweeps', '{"name": "queued", "seed": 1, "state": "queued", "points": 2, "version": "0.1.0+31f75ca7", "revision": 1, "overrides": [], "data_files": null, "definition": "parameters: {B: 5, r: 1, N: [20, 21]}\n", "model_file": null, "points_file": null}'),
	('sweeps', '{"name": "killed", "seed": 1, "state": "running", "points": 2, "version": "0.1.0+31f75ca7", "revision": 1, "overrides": [], "data_files": null, "definition": "parameters: {B: 4, r: 1, N: [10, 11]}\nmethods: {asymptotic: , ssa: {samples: 20}}\n", "model_file": null, "points_file": null}'),
	('trajectories', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 0, "run": 1, "size": 1, "sweep": "outputs", "value": 1, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('trajectories', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 1.1441229776682327, "run": 1, "size": 0, "sweep": "outputs", "value": 0, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('trajectories', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 3.7228772493603337, "run": 1, "size": 1, "sweep": "outputs", "value": 1, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('trajectories', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 3.9420749361658824, "run": 1, "size": 2, "sweep": "outputs", "value": 2, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('trajectories', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 4.335638273855845, "run": 1, "size": 4, "sweep": "outputs", "value": 4, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('trajectories', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 5.334040693262413, "run": 1, "size": 1, "sweep": "outputs", "value": 1, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('trajectories', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 5.489771918472826, "run": 1, "size": 2, "sweep": "outputs", "value": 2, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('trajectories', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 6.840380324592406, "run": 1, "size": 7, "sweep": "outputs", "value": 7, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('trajectories', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 7.165138176932794, "run": 1, "size": 3, "sweep": "outputs", "value": 3, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}'),
	('trajectories', '{"b": 5, "k": "Infinity", "n": 12, "r": 0.5, "t": 8.697375525753609, "run": 1, "size": 62, "sweep": "outputs", "value": 62, "params": {"B": 5, "N": 12, "r": 0.5}, "species": "n"}');

INSERT INTO sweep_store.agreement VALUES
	(2, 'asymptotic', 2, 0.07563970746970383, 0.15111993124699352, 2, NULL),
	(2, 'ssa', 1, 0.07339301734497727, 0.07339301734497727, 2, 0.740684857976607),
	(3, 'splitting', 1, 0.020347051560551943, 0.020347051560551943, 0, 0.344585556170927),
	(3, 'crossings', 1, 0.027013210954440536, 0.027013210954440536, 0, 0.289314419305228),
	(4, 'ssa', 1, 0.08889534729241172, 0.08889534729241172, 0, 0.941939245279941),
	(9, 'ssa', 1, 0.0224688129978783, 0.0224688129978783, 0, 0.152240768239789);

INSERT INTO sweep_store.batches VALUES
	(2, 2, 0, 20, 0, '64eadaac-5b5d-4a10-1e37-91d4f6122b53', 'ssa', '0.1.0+31f75ca7', '\x14861e04080000c04e31bd970dcdffffffffffffffff0109e1976e04b39cc88700cfffffffffffffffff01083454abaad2f81c02cbffffffffffffffff01087c3bf3e0d8fe6c02cfffffffffffffffff0114e00b01d702010a018f01015e01b40301cb0101e60301950301b50101ac0401cb0101cf01010a0108012101fd03010201a70601d1010100'),
	(3, 0, 0, 20, 0, '9c59de9e-887e-b408-277c-3412df6d5f95', 'splitting', '0.1.0+31f75ca7', '\x14e2430a08486d5789ba83a102ccffffffffffffffff0108ff4bd1c4873a7d04c7ffffffffffffffff0108c41195de455fd602cdffffffffffffffff01088de588bf30266714c2ffffffffffffffff01084728e8d1ff0bc504c8ffffffffffffffff01010000080000000000004001ccffffffffffffffff01010000080000000000004001ccffffffffffffffff010100000000'),
	(3, 0, 0, 20, 0, 'b2a2d604-8c2b-7609-18b5-9b22fe66ef5f', 'crossings', '0.1.0+31f75ca7', '\x14000408ae8afb9b9074c505ceffffffffffffffff0108b0ae0997f4db2a32d0ffffffffffffffff0108807fb37c86985402cbffffffffffffffff0108d440585410696e01d0ffffffffffffffff01148a1001a1030141010601bb0201bc01010c0140015201910101d20401880201290175013a01a3040113010e017101ab0a0101000000000000594014'),
	(4, 0, 0, 20, 0, '2ff86bbf-9568-565f-7025-12f7fcacaec7', 'ssa', '0.1.0+31f75ca7', '\x14fd01040800000020f4ce1e07cbffffffffffffffff010840577469b0b66842caffffffffffffffff0108289b45d6e9703202cbffffffffffffffff01080809bffe7c71eb01cdffffffffffffffff0114d7f8ffffffffffffff01014701eb070117010b011d0151013b01a60301e401013d01c40101ae0201420175014701d903018d0201eb0201af020100'),
	(9, 0, 0, 20, 0, '33deb446-6cf5-1cc7-ff10-db721cb7ec79', 'ssa', '0.1.0+31f75ca7', '\x14370708110000406e3de505c9ffffffffffffffff01088a0d3eb6a1f70035c7ffffffffffffffff0108a8a53ed5e3fe5501ccffffffffffffffff0108e07a0d794c1a5c01ccffffffffffffffff010114000100000100000bc7ecffffffffffffff0101be040176013e019c0201eb0201ef0701ea0101fe0301e70101ab090100');

INSERT INTO sweep_store.direct_methods VALUES
	(1, 1, 'exact', '{"horizons": [1]}'),
	(2, 1, 'exact', '{}'),
	(2, 2, 'asymptotic', '{}'),
	(3, 1, 'exact', '{}'),
	(4, 1, 'exact', '{}'),
	(5, 1, 'exact', '{"horizons": [0.1, 10]}'),
	(6, 1, 'exact', '{}'),
	(7, 1, 'exact', '{}'),
	(8, 1, 'exact', '{}'),
	(9, 1, 'exact', '{"horizons": [1], "quantiles": [0.5]}'),
	(10, 1, 'exact', '{}'),
	(11, 1, 'exact', '{}'),
	(11, 2, 'asymptotic', '{}'),
	(12, 1, 'exact', '{}'),
	(12, 2, 'asymptotic', '{}');

INSERT INTO sweep_store.fits VALUES
	(1, 0, 0, '19d7bc90-83f9-e3d3-8157-6a59d1940db9', 'a', 1.999999999583969, 0.8165099186410402, 0.7949193287846658, 4.052730457946111, -2.939729205308438, 7.879458410616876, 'ok', NULL, NULL);

INSERT INTO sweep_store.fitted_counts VALUES
	(1, '19d7bc90-83f9-e3d3-8157-6a59d1940db9', '', '2001', 'seen', 0, 3, 3, 3, 3),
	(1, '19d7bc90-83f9-e3d3-8157-6a59d1940db9', '', '2002', 'seen', 1, 5, 3, 5, 8),
	(1, '19d7bc90-83f9-e3d3-8157-6a59d1940db9', '', '2003', 'seen', 2, NULL, 4, 7, 11),
	(1, '19d7bc90-83f9-e3d3-8157-6a59d1940db9', '', '2004', 'seen', 3, 9, 5, 9, 14);

INSERT INTO sweep_store.importance VALUES
	(1, 0, 0, 'a', 0.8985426929492739, NULL),
	(1, 0, 1, 'a', 0.9056171928376403, NULL);

INSERT INTO sweep_store.migrations VALUES
	(1, 'migrations/0001_tables.sql', '2027-01-02 08:12:31.651904'),
	(2, 'migrations/0002_views.sql', '2027-01-02 08:12:31.651904'),
	(3, 'migrations/0003_inputs.sql', '2027-01-02 08:12:31.651904'),
	(4, 'migrations/0004_readers.sql', '2027-01-02 08:12:31.651904'),
	(5, 'migrations/0005_questions.sql', '2027-01-02 08:12:31.651904'),
	(6, 'migrations/0006_codes.sql', '2027-01-02 08:12:31.651904'),
	(7, 'migrations/0007_prehistories.sql', '2027-01-02 08:12:31.651904'),
	(8, 'migrations/0008_pilots.sql', '2027-01-02 08:12:31.651904'),
	(9, 'migrations/0009_ensemble_quantiles.sql', '2027-01-02 08:12:31.651904'),
	(10, 'migrations/0010_uncertainty.sql', '2027-01-02 08:12:31.651904');

INSERT INTO sweep_store.pilots VALUES
	(1, '19d7bc90-83f9-e3d3-8157-6a59d1940db9', '\x7b22537461747573223a224f6b222c2252656d61726b73223a5b5d2c224c6f674c696b656c69686f6f64223a2d322e3933393732393230353330383433382c22457374696d61746573223a5b7b2256616c7565223a312e3939393939393939393538333936392c225374616e646172644572726f72223a302e383136353039393138363431303430322c224c6f77223a302e373934393139333238373834363635382c2248696768223a342e3035323733303435373934363131312c2252656d61726b73223a5b5d2c2256616c756573223a5b302e363035323336373731383439323839312c302e37393434383135363834373234322c302e373934393139333238373834363635382c302e373935343537373331353833353236352c302e383030383235393835343239393038372c302e383630383232313932343832343531372c312e313734333234373430363131383337362c312e353439393939393939353833393638382c312e3939393939393939393538333936392c322e3434393939393939393538333936392c322e383837333138303936343236353234362c332e3338303336333432353834313536342c332e3932373434383038313236323231372c342e3035323638363738333934393335332c342e3035323733303435373934363131312c342e30353237373530333631363731322c342e3035373238323038393734303832372c342e353330393235393435393533333633355d2c2250726f66696c65223a5b2d352e393237313335383338373136372c2d342e3836323434393934373134333731352c2d342e3836303435383133313234323438382c2d342e3835383031303838353532343136332c2d342e3833333735393835373937353131362c2d342e3538303238323731383137393436352c2d332e3635373432363734393135343338322c2d332e3131393038323730333434333532382c2d322e3933393732393230353330383433382c2d332e303732303834313431303939303534352c2d332e333938353938313136323137393231332c2d332e393331383033323039323733393830332c2d342e363733303137333031373936393834352c2d342e3836303339323235323836383532322c2d342e3836303435383631353838343939322c2d342e3836303532363335333539363632372c2d342e3836373337383637373338393338372c2d352e3632353833323139363430323034395d7d5d2c22506f73746572696f72223a7b225061727473223a5b7b225368617265223a302e31303238303937363331353230313930312c2243656e747265223a5b2d312e3133323838393830393834353038355d2c22526f6f74223a5b5b302e343638393438303232303431373134345d5d7d2c7b225368617265223a302e31313938383136353532323133383539382c2243656e747265223a5b2d312e313331363234363932333530313839315d2c22526f6f74223a5b5b302e3437313331323832343437323936355d5d7d2c7b225368617265223a302e31323539313333313331393734313336342c2243656e747265223a5b2d312e313233323231303133353736303631395d2c22526f6f74223a5b5b302e343732323233373134373735353132395d5d7d2c7b225368617265223a302e31323535313732303035323539363835342c2243656e747265223a5b2d312e313136373634333733393338363636315d2c22526f6f74223a5b5b302e343732333230373731343431303339355d5d7d2c7b225368617265223a302e313334333435313235363438333030372c2243656e747265223a5b2d312e313130303730323730393934373635325d2c22526f6f74223a5b5b302e34373333303632383537333930383232335d5d7d2c7b225368617265223a302e31323338363731393533353333313330392c2243656e747265223a5b2d312e313034333733303238343935373336335d2c22526f6f74223a5b5b302e343732323939333736383131393832335d5d7d2c7b225368617265223a302e31323137313134303630353134383238332c2243656e747265223a5b2d312e303936363132333236353332373638375d2c22526f6f74223a5b5b302e343732303832393238303233303236395d5d7d2c7b225368617265223a302e30383539353433343038353031313539382c2243656e747265223a5b2d312e3039373733323635313738373130355d2c22526f6f74223a5b5b302e343636333330303035363936363035395d5d7d2c7b225368617265223a302e30362c2243656e747265223a5b2d312e313134333438393633353533383537335d2c22526f6f74223a5b5b302e3731353239383036363633363737345d5d7d5d2c224c6f6745766964656e6365223a2d342e343038333433373134313439353734357d2c22436f756e7473223a5b7b22536572696573223a22222c224c6162656c223a2232303031222c2254696d65223a302c22436f6c756d6e223a227365656e222c224f62736572766564223a332c225175616e74696c6573223a5b332c332c335d7d2c7b22536572696573223a22222c224c6162656c223a2232303032222c2254696d65223a312c22436f6c756d6e223a227365656e222c224f62736572766564223a352c225175616e74696c6573223a5b332c352c385d7d2c7b22536572696573223a22222c224c6162656c223a2232303033222c2254696d65223a322c22436f6c756d6e223a227365656e222c224f62736572766564223a224e614e222c225175616e74696c6573223a5b342c372c31315d7d2c7b22536572696573223a22222c224c6162656c223a2232303034222c2254696d65223a332c22436f6c756d6e223a227365656e222c224f62736572766564223a392c225175616e74696c6573223a5b352c392c31345d7d5d2c225365636f6e6473223a302e30323031383038303935393939393939387d');

INSERT INTO sweep_store.points VALUES
	(1, 0, 1, NULL, NULL, NULL, NULL, NULL, 0, 2, 0.013964433491254438, 0.7071067811865476, 2, '{NULL}', '093605e5-2b17-4761-0501-f467abed0209', NULL, '0.1.0+31f75ca7', '{"a":1.936714313078,"draw":2,"draw_weight":1.02402455178}'),
	(1, 0, 0, NULL, NULL, NULL, NULL, NULL, 0, 2, -0.13659336230624247, 0.7071067811865476, 2, '{NULL}', '5309dd7a-e58c-f37e-382d-aee98fbcbc34', NULL, '0.1.0+31f75ca7', '{"a":2.739197571544,"draw":1,"draw_weight":1.053945822843}'),
	(1, 0, 2, NULL, NULL, NULL, NULL, NULL, 0, 2, -0.36652908543959384, 0.7071067811865475, 2, '{NULL}', '5a5e7b61-0a9e-ef71-4151-58d81e330376', NULL, '0.1.0+31f75ca7', '{"a":4.65113645583,"draw":3,"draw_weight":0.761495322782}'),
	(1, 0, 3, NULL, NULL, NULL, NULL, NULL, 0, 2, 0.09047251823651528, 0.7071067811865476, 2, '{NULL}', 'eeb78261-2684-de1f-43f6-4968905a5649', NULL, '0.1.0+31f75ca7', '{"a":1.623893253122,"draw":4,"draw_weight":1.090850971968}'),
	(1, 0, 6, NULL, NULL, NULL, NULL, NULL, 0, 2, -0.20481241662142674, 0.7071067811865475, 2, '{NULL}', '6d5937fc-b347-3575-e87e-af5f0e2af8d3', NULL, '0.1.0+31f75ca7', '{"a":3.205106111486,"draw":7,"draw_weight":1.117429508853}'),
	(1, 0, 7, NULL, NULL, NULL, NULL, NULL, 0, 2, 0.5983283290994867, 0.7071067811865475, 2, '{NULL}', '9cbbec9f-031a-5c52-4380-6e582f397713', NULL, '0.1.0+31f75ca7', '{"a":0.5043147455234,"draw":8,"draw_weight":0.2275594390418}'),
	(1, 0, 8, NULL, NULL, NULL, NULL, NULL, 0, 2, -0.10831700917776274, 0.7071067811865476, 2, '{NULL}', '37fc04e0-9523-32ff-d6c1-907b773c077e', NULL, '0.1.0+31f75ca7', '{"a":2.566533899049,"draw":9,"draw_weight":1.027862275097}'),
	(1, 0, 9, NULL, NULL, NULL, NULL, NULL, 0, 2, 0.04378543988999847, 0.7071067811865475, 2, '{NULL}', 'c202d90d-8333-221a-cb1a-5b0b1b6c7e17', NULL, '0.1.0+31f75ca7', '{"a":1.808192051275,"draw":10,"draw_weight":1.047985047269}'),
	(1, 0, 10, NULL, NULL, NULL, NULL, NULL, 0, 2, -0.27647745449520295, 0.7071067811865476, 2, '{NULL}', '4d382d7c-a9c7-10be-217f-c49428cf22aa', NULL, '0.1.0+31f75ca7', '{"a":3.780136219283,"draw":11,"draw_weight":1.084563719124}'),
	(1, 0, 4, NULL, NULL, NULL, NULL, NULL, 0, 2, -0.051937779713350896, 0.7071067811865475, 2, '{NULL}', 'dbed2e33-e055-7760-c73d-5fa680328ea2', NULL, '0.1.0+31f75ca7', '{"a":2.254071953953,"draw":5,"draw_weight":1.001910623448}'),
	(1, 0, 11, NULL, NULL, NULL, NULL, NULL, 0, 2, 0.13909856336641438, 0.7071067811865476, 2, '{NULL}', '2ede5c5e-e3a2-f035-02aa-44d0073ebc18', NULL, '0.1.0+31f75ca7', '{"a":1.451882371991,"draw":12,"draw_weight":1.12537801767}'),
	(1, 0, 5, NULL, NULL, NULL, NULL, NULL, 0, 2, 0.009174740072371153, 0.7071067811865476, 2, '{NULL}', 'd2726b49-243b-43ba-998c-db18f73d252c', NULL, '0.1.0+31f75ca7', '{"a":1.958191926161,"draw":6,"draw_weight":1.020786606822}'),
	(2, 0, 1, 5, 0, 20000, 'Infinity', 0, 0, 20050, NULL, NULL, NULL, '{NULL,NULL}', '15766b8e-b3ca-2af3-db00-bdc29f9c3ea1', 'low', '0.1.0+31f75ca7', '{"B":5,"r":0,"N":20000}'),
	(2, 0, 0, 5, 0, 20, 'Infinity', 0, 0, 70, NULL, NULL, NULL, '{NULL,NULL}', 'e95b351b-ba6a-8691-c968-202a979cef4e', 'low', '0.1.0+31f75ca7', '{"B":5,"r":0,"N":20}'),
	(2, 0, 2, 5, 1, 20, 'Infinity', 2, 1, 70, 1.264033674834586, 0.845268694559974, 183.95027504711018, '{1.264033674834586,1.1129137435875924}', NULL, 'mid', '0.1.0+31f75ca7', '{"B":5,"r":1,"N":20}'),
	(2, 0, 3, 5, 1, 20000, 'Infinity', 63.245553203367585, 1, 20050, 1855.0080539119335, 1.0000000000000009, NULL, '{1855.0080539119335,1855.0078944282411}', NULL, 'high', '0.1.0+31f75ca7', '{"B":5,"r":1,"N":20000}'),
	(3, 0, 0, 5, 0.5, 12, 'Infinity', 1.0954451150103321, 1, 62, 1.2934375835333927, 0.9321809407976609, 137.6312106022471, '{1.2934375835333927}', NULL, 'mid', '0.1.0+31f75ca7', '{"B":5,"r":0.5,"N":12}'),
	(4, 0, 0, NULL, NULL, NULL, NULL, NULL, 0, 5, 0.5434563975619406, 0.8788141688585187, 14.711503638899357, '{0.5434563975619406}', 'd360286c-9697-5cd4-1587-822ced7ea368', NULL, '0.1.0+31f75ca7', '{"m":1.5}'),
	(5, 0, 0, 5, 1, 10, 'Infinity', 1.4142135623730951, 1, 60, 0.8458659315658705, 0.7659362286464351, 116.89237525903678, '{NULL}', NULL, 'mid', '0.1.0+31f75ca7', '{"B":5,"r":1,"N":10}'),
	(6, 0, 0, 5, 0.13417475354868813, 20, 'Infinity', 0.7325974434809014, 0, 70, 2.6785918610460184, 0.9902472540539924, 326.78752578955886, '{2.6785918610460184}', NULL, 'mid', '0.1.0+31f75ca7', '{"B":5,"r":0.13417475354868813,"N":20}'),
	(6, 0, 1, 5, 0.011562382728986034, 20, 'Infinity', 0.21505704107502302, 0, 70, 3.9478477291095713, 0.9994634786406368, 434.19449234663193, '{3.9478477291095713}', NULL, 'low', '0.1.0+31f75ca7', '{"B":5,"r":0.011562382728986034,"N":20}'),
	(7, 0, 0, 5, 0.5, 20, 20000, 1.4142135623730951, 1, 15975, 1.7845047058416217, 0.9156490848930983, 198838.63655593724, '{1.7845047058416217}', NULL, 'mid', '0.1.0+31f75ca7', '{"r":0.5,"N":20,"B":5,"K":20000,"site":"C\u00F4te"}'),
	(7, 0, 1, 5, 1, 30, 30000, 2.449489742783178, 1, 23963, 1.7144831902607247, 0.8669598258866441, 310587.4905197835, '{1.7144831902607247}', NULL, 'mid', '0.1.0+31f75ca7', '{"r":1,"N":30,"B":5,"K":30000,"site":"Lake; east"}'),
	(8, 0, 0, 5, 0.1034180622, 10, 'Infinity', 0.4547923970340753, 0, 60, 1.9999999995437678, 0.9665029674815497, 136.69816733187218, '{1.9999999995437678}', NULL, 'mid', '0.1.0+31f75ca7', '{"B":5,"N":10,"r":0.1034180622}'),
	(9, 0, 0, 2, NULL, NULL, NULL, NULL, NULL, NULL, 0.007686828666290955, 1.0687364498609147, 2.571428571428571, '{NULL}', '6d6bf1c9-f395-b2d8-b640-f4ce67a2d1fa', NULL, '0.1.0+31f75ca7', '{"B":2}'),
	(10, 0, 0, 4, 0.5, 20, 20000, 1.5811388300841898, 1, 14973, 2.1478676084740704, 0.950406010219192, 197301.61412451253, '{2.1478676084740704}', NULL, 'mid', '0.1.0+31f75ca7', '{"r":0.5,"N":20,"B":4,"K":20000,"site":"C\u00F4te"}'),
	(10, 0, 1, 4, 1, 30, 30000, 2.7386127875258306, 1, 22460, 2.135452166405211, 0.9343438121499045, 308302.19237166044, '{2.135452166405211}', NULL, 'mid', '0.1.0+31f75ca7', '{"r":1,"N":30,"B":4,"K":30000,"site":"Lake; east"}'),
	(12, 0, 0, 4, 1, 10, 'Infinity', 1.5811388300841898, 1, 63, 1.0014767279245238, 0.7730267793281589, 145.75330794619626, '{1.0014767279245238,0.9035919793911558}', NULL, 'mid', '0.1.0+31f75ca7', '{"B":4,"r":1,"N":10}'),
	(12, 0, 1, 4, 1, 11, 'Infinity', 1.6583123951777, 1, 65, 1.0546102021014623, 0.7845421333649578, 155.58159198074037, '{1.0546102021014623,0.9380941196144729}', NULL, 'mid', '0.1.0+31f75ca7', '{"B":4,"r":1,"N":11}');

INSERT INTO sweep_store.profiles VALUES
	(1, '19d7bc90-83f9-e3d3-8157-6a59d1940db9', 'a', '{0.6052367718492891,0.79448156847242,0.7949193287846658,0.7954577315835265,0.8008259854299087,0.8608221924824517,1.1743247406118376,1.5499999995839688,1.999999999583969,2.449999999583969,2.8873180964265246,3.380363425841564,3.927448081262217,4.052686783949353,4.052730457946111,4.05277503616712,4.057282089740827,4.5309259459533635}', '{-5.9271358387167,-4.862449947143715,-4.860458131242488,-4.858010885524163,-4.833759857975116,-4.580282718179465,-3.657426749154382,-3.119082703443528,-2.939729205308438,-3.0720841410990545,-3.3985981162179213,-3.9318032092739803,-4.6730173017969845,-4.860392252868522,-4.860458615884992,-4.860526353596627,-4.867378677389387,-5.625832196402049}');

INSERT INTO sweep_store.results VALUES
	(1, 0, 1, 0.013964433491254438, 0.7071067811865476, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.5765936561832563,0.5765936561832563,0.5765936561832563,-0.239130140129847}', NULL, NULL, NULL, NULL, -2.942797922876854),
	(1, 0, 2, -0.36652908543959384, 0.7071067811865475, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.9460274550720361,0.9460274550720361,0.9460274550720361,-0.024096259567272696}', NULL, NULL, NULL, NULL, -5.829352123106739),
	(1, 0, 4, -0.051937779713350896, 0.7071067811865475, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.6584170850315103,0.6584170850315103,0.6584170850315103,-0.18149890829603169}', NULL, NULL, NULL, NULL, -2.9843981231804153),
	(1, 0, 5, 0.009174740072371153, 0.7071067811865476, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.582559675529007,0.582559675529007,0.582559675529007,-0.23465958030109724}', NULL, NULL, NULL, NULL, -2.9410587021278585),
	(2, 0, 0, NULL, NULL, NULL, NULL, NULL, 'exact', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+31f75ca7', NULL, NULL, NULL, NULL, NULL, NULL, 'infinite_mean', NULL),
	(2, 0, 0, NULL, NULL, NULL, NULL, NULL, 'asymptotic', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+31f75ca7', NULL, NULL, NULL, NULL, NULL, NULL, 'infinite_mean', NULL),
	(2, 0, 0, NULL, NULL, NULL, NULL, NULL, 'ssa', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+31f75ca7', NULL, NULL, NULL, NULL, NULL, NULL, 'infinite_mean', NULL),
	(2, 0, 1, NULL, NULL, NULL, NULL, NULL, 'ssa', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+31f75ca7', NULL, NULL, NULL, NULL, NULL, NULL, 'infinite_mean', NULL),
	(2, 0, 2, 1.3374266921795632, 0.9387979254570322, 0.2099215978457704, 20, 3846, 'ssa', 'ok', 'the error bar is rough with only 20 samples; ask for 30 or more', '0.1.0+31f75ca7', '{0.46803562336602944,0.4682665389540314,0.6215495055200061,1.1378089010898846,1.4288431855113364,1.8055433340234548,1.8857145060527047}', '{}', '{}', NULL, NULL, '{0.01,0.05,0.25,0.5,0.75,0.95,0.99}', 'few_samples', NULL),
	(2, 0, 3, NULL, NULL, NULL, NULL, NULL, 'ssa', 'skipped', '20 samples would take about 4.1e1856 events, over max_events = 1e10; use crossings, whose cost does not grow with the time', '0.1.0+31f75ca7', NULL, NULL, NULL, NULL, NULL, NULL, 'over_max_events', NULL),
	(2, 0, 1, NULL, NULL, NULL, NULL, NULL, 'exact', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+31f75ca7', NULL, NULL, NULL, NULL, NULL, NULL, 'infinite_mean', NULL),
	(2, 0, 1, NULL, NULL, NULL, NULL, NULL, 'asymptotic', 'undefined', 'with r = 0 nobody ever arrives at an empty site; raise r', '0.1.0+31f75ca7', NULL, NULL, NULL, NULL, NULL, NULL, 'infinite_mean', NULL),
	(3, 0, 0, 1.2730905319728407, NULL, 0.13919811360819434, 20, 8674, 'splitting', 'ok', 'the error bar is rough with only 20 samples; ask for 30 or more', '0.1.0+31f75ca7', NULL, NULL, NULL, NULL, NULL, NULL, 'few_samples', NULL),
	(3, 0, 0, 1.2664243725789521, 0.9639327635952024, 0.2218188412670628, 20, NULL, 'crossings', 'ok', 'the error bar is rough with only 20 samples; ask for 30 or more', '0.1.0+31f75ca7', '{0.6063645681242015,0.606700384481087,0.8561055417382429,1.0084005420264313,1.3257593212265373,1.505149978319906,1.9173742035857404}', '{100}', '{1,0.8315665290169146,1,0}', NULL, NULL, '{0.01,0.05,0.25,0.5,0.75,0.95,0.99}', 'few_samples', NULL),
	(4, 0, 0, 0.4545610502695289, 0.8190660350727, 0.24114452151090474, 20, 253, 'ssa', 'ok', 'the error bar is rough with only 20 samples; ask for 30 or more', '0.1.0+31f75ca7', '{-0.265537719574234,-0.2652251650577545,0.06743122301258009,0.2939750938373163,0.5295286017380862,0.8670713892299622,0.9586683832095235}', '{}', '{}', NULL, NULL, '{0.01,0.05,0.25,0.5,0.75,0.95,0.99}', 'few_samples', NULL),
	(5, 0, 0, 0.8458659315658705, 0.7659362286464351, NULL, NULL, 116.89237525903678, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{0.1,10}', '{1.9058430719283183e-34,1.9058430719283183e-34,1.9058430719283183e-34,-33.71991286225036,0.7893791993259053,0.7893791993259053,0.7893791993259053,-0.10271432174212387}', NULL, NULL, NULL, NULL, NULL),
	(9, 0, 0, 0.007686828666290955, 1.0687364498609147, NULL, NULL, 2.571428571428571, 'exact', 'ok', NULL, '0.1.0+31f75ca7', '{-0.1718950692045813}', '{1}', '{0.38544667558045154,0.38544667558045154,0.38544667558045154,-0.4140356957012528}', -0.24303804868629447, NULL, '{0.5}', NULL, NULL),
	(9, 0, 0, 0.030155641664169255, 1.0984371741667585, 0.3311912693172185, 20, 55, 'ssa', 'ok', 'the error bar is rough with only 11 successes; ask for 30 or more', '0.1.0+31f75ca7', '{-0.7073443401988022,-0.7072254538635564,-0.5065943709635052,-0.31470884472459215,0.21687948017361464,0.6192931084158868,0.619472422438757}', '{}', '{}', -0.2596373105057561, 0.21774228210398267, '{0.01,0.05,0.25,0.5,0.75,0.95,0.99}', 'few_samples', NULL),
	(1, 0, 0, -0.13659336230624247, 0.7071067811865476, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.7583648986322287,0.7583648986322287,0.7583648986322287,-0.12012177678170079}', NULL, NULL, NULL, NULL, -3.270214880850706),
	(1, 0, 3, 0.09047251823651528, 0.7071067811865476, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.48275263877294616,0.48275263877294616,0.48275263877294616,-0.3162753436461391}', NULL, NULL, NULL, NULL, -3.0613329955766306),
	(1, 0, 6, -0.20481241662142674, 0.7071067811865475, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.8294636117147538,0.8294636117147538,0.8294636117147538,-0.08120266157226}', NULL, NULL, NULL, NULL, -3.72545943553094),
	(1, 0, 7, 0.5983283290994867, 0.7071067811865475, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.09151533394756318,0.09151533394756318,0.09151533394756318,-1.0385061311699904}', NULL, NULL, NULL, NULL, -6.718884789681721),
	(1, 0, 8, -0.10831700917776274, 0.7071067811865476, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.7260856113625419,0.7260856113625419,0.7260856113625419,-0.1390121694509934}', NULL, NULL, NULL, NULL, -3.1428761185529437),
	(1, 0, 9, 0.04378543988999847, 0.7071067811865475, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.5395961193027633,0.5395961193027633,0.5395961193027633,-0.26793118237199454}', NULL, NULL, NULL, NULL, -2.969223566218823),
	(1, 0, 10, -0.27647745449520295, 0.7071067811865476, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.890919286043916,0.890919286043916,0.890919286043916,-0.050161639637149494}', NULL, NULL, NULL, NULL, -4.460460671539875),
	(1, 0, 11, 0.13909856336641438, 0.7071067811865476, NULL, NULL, 2, 'exact', 'ok', NULL, '0.1.0+31f75ca7', NULL, '{1}', '{0.4259428524347666,0.4259428524347666,0.4259428524347666,-0.3706486650688775}', NULL, NULL, NULL, NULL, -3.217093992067799);

INSERT INTO sweep_store.revisions OVERRIDING SYSTEM VALUE VALUES
	(4, 'own', 1, true, 'model:
  events:
    - {jump: {geometric: m}, rate: 2 + e}
    - {jump: -1, rate: n}
  environment: {values: [-1, 1], leave_rates: [1, 1]}
parameters: {m: 1.5}
target: 5
methods: {ssa: {samples: 20}}
', 'fd9d7d8f-a03e-ab5c-9a85-c5632ca01d20', 1, '{"ssa": 3, "grid": 2, "exact": 2}', '0.1.0+31f75ca7', 1, true, 'done', NULL, '2027-01-02 08:12:38.862691+00', '2027-01-02 08:12:39.907741+00', '{}', NULL, 1, 1, '2027-01-02 08:12:43.862691+00', NULL, NULL, '{}'),
	(1, 'fitted', 1, true, 'model: {events: [{jump: 1, rate: a}]}
data: {file: fitted.csv, time: year, observe: {seen: n}}
parameters: {a: {fit: 1, from: 0, to: 9}}
draws: 12
target: 2
methods: {exact: {horizons: [1]}}
', 'b1ed7374-d5f8-e423-d239-3570ca04e282', 1, '{"fit": 1001, "grid": 2, "draws": 1, "exact": 2}', '0.1.0+31f75ca7', 12, true, 'done', NULL, '2027-01-02 08:12:32.486617+00', '2027-01-02 08:12:33.824283+00', '{}', NULL, 12, 12, '2027-01-02 08:12:37.486617+00', NULL, '{"fitted.csv":"year,seen\n2001,3\n2002,5\n2003,NA\n2004,9\n"}', '{a,draw,draw_weight}'),
	(2, 'grid', 1, true, '# Points that are ok, undefined, skipped, and beyond the range of a double.
parameters: {B: 5, r: [0, 1], N: [20, 20000]}
methods: {asymptotic: , ssa: {samples: 20}}
', 'd46fbdb4-edf1-4dfe-0b85-aef20e3ac726', 1, '{"ssa": 3, "grid": 2, "exact": 2, "asymptotic": 1}', '0.1.0+31f75ca7', 4, true, 'done', NULL, '2027-01-02 08:12:34.676825+00', '2027-01-02 08:12:35.743522+00', '{}', NULL, 4, 4, '2027-01-02 08:12:39.676825+00', NULL, NULL, '{}'),
	(8, 'solved', 1, true, 'parameters: {B: 5, N: 10, r: {solve: mtc <= 100, from: 0.001, to: 10, scale: log}}
methods: [exact]
', '72b71c77-2389-667c-51e4-492ea4e678f7', 1, '{"grid": 2, "exact": 2, "solve": 2002}', '0.1.0+31f75ca7', 1, true, 'done', NULL, '2027-01-02 08:12:46.53085+00', '2027-01-02 08:12:47.571523+00', '{}', NULL, 1, 1, '2027-01-02 08:12:51.53085+00', NULL, NULL, '{}'),
	(3, 'outputs', 1, true, 'parameters: {B: 5, r: 0.5, N: 12}
methods: {crossings: {samples: 20, horizons: 100}, splitting: {samples: 20}}
outputs: {qsd: , trajectories: {runs: 1, max_rows: 20}, ensemble: {runs: 5, times: [0, 1]}}
', 'a5733f9c-e35e-c7b0-fa40-06f4cdbb4f7b', 1, '{"qsd": 3, "grid": 2, "exact": 2, "ensemble": 5, "crossings": 3, "splitting": 3, "trajectories": 5}', '0.1.0+31f75ca7', 1, true, 'done', NULL, '2027-01-02 08:12:36.708897+00', '2027-01-02 08:12:37.979195+00', '{}', NULL, 1, 1, '2027-01-02 08:12:41.708897+00', NULL, NULL, '{}'),
	(5, 'risks', 1, true, 'parameters: {B: 5, r: 1, N: 10}
methods: {exact: {horizons: [0.1, 10]}}
', '3b268445-96d8-0790-172e-89b6558e287e', 1, '{"grid": 2, "exact": 2}', '0.1.0+31f75ca7', 1, true, 'done', NULL, '2027-01-02 08:12:40.808473+00', '2027-01-02 08:12:41.903161+00', '{}', NULL, 1, 1, '2027-01-02 08:12:45.808473+00', NULL, NULL, '{}'),
	(6, 'sample', 1, true, 'parameters: {B: 5, r: {from: 1e-3, to: 1, scale: log}, N: 20}
sample: {sobol: 2}
methods: exact
', 'c76c7aa5-d028-a566-47bf-69e45f5f88b9', 1, '{"grid": 2, "exact": 2}', '0.1.0+31f75ca7', 2, true, 'done', NULL, '2027-01-02 08:12:42.702527+00', '2027-01-02 08:12:43.735231+00', '{}', NULL, 2, 2, '2027-01-02 08:12:47.702527+00', NULL, NULL, '{}'),
	(9, 'species', 1, true, 'model:
  species: [J, A]
  events: [{reaction: A -> A + J, rate: B*A}, {reaction: J -> A, rate: J}, {reaction: A ->, rate: A}]
parameters: {B: 2}
start: {A: 1}
target: J + A >= 3
failure: J + A == 0
methods: {exact: {horizons: 1, quantiles: 0.5}, ssa: {samples: 20}}
outputs: {sensitivity: , distribution: {times: 1}, prehistory: {times: [0, 1]}}
', '227c250b-2fdd-c7f6-4e95-9724d16cd0d8', 1, '{"ssa": 3, "grid": 2, "exact": 2, "prehistory": 1, "sensitivity": 2002, "distribution": 2}', '0.1.0+31f75ca7', 1, true, 'done', NULL, '2027-01-02 08:12:48.529471+00', '2027-01-02 08:12:49.804192+00', '{}', NULL, 1, 1, '2027-01-02 08:12:53.529471+00', NULL, NULL, '{}'),
	(7, 'sites', 1, false, 'points: sites.csv
parameters: {B: 5, K: 1000*N}
methods: exact
', 'dc6c281c-5099-d67c-14cf-22ee82080705', 1, '{"grid": 2, "exact": 2}', '0.1.0+31f75ca7', 2, true, 'done', NULL, '2027-01-02 08:12:44.583225+00', '2027-01-02 08:12:45.625508+00', '{}', 'site;r;N
Côte;0,5;20
"Lake; east";1;30
', 2, 2, '2027-01-02 08:12:49.583225+00', NULL, NULL, '{}'),
	(10, 'sites', 2, true, 'points: sites.csv
parameters: {B: 5, K: 1000*N}
methods: exact
', 'f89f95e1-2126-64fc-adb5-affb09a8a88f', 1, '{"grid": 2, "exact": 2}', '0.1.0+31f75ca7', 2, true, 'done', NULL, '2027-01-02 08:12:50.754817+00', '2027-01-02 08:12:51.796825+00', '{B=4}', 'site;r;N
Côte;0,5;20
"Lake; east";1;30
', 2, 2, '2027-01-02 08:12:55.754817+00', NULL, NULL, '{}'),
	(11, 'queued', 1, true, 'parameters: {B: 5, r: 1, N: [20, 21]}
', 'c989b5bd-3f06-fe06-e16c-b221ade374bf', 1, '{"grid": 2, "exact": 2, "asymptotic": 1}', '0.1.0+31f75ca7', 2, true, 'queued', NULL, '2027-01-02 08:12:52.734748+00', NULL, '{}', NULL, 2, 2, '2027-01-02 08:12:57.734748+00', NULL, NULL, '{}'),
	(12, 'killed', 1, true, 'parameters: {B: 4, r: 1, N: [10, 11]}
methods: {asymptotic: , ssa: {samples: 20}}
', '477d0204-6b1a-295b-8531-f8d2fc69a1a7', 1, '{"ssa": 3, "grid": 2, "exact": 2, "asymptotic": 1}', '0.1.0+31f75ca7', 2, true, 'running', NULL, '2027-01-02 08:12:53.803335+00', NULL, '{}', NULL, 2, 2, '2027-01-02 08:12:58.803335+00', NULL, NULL, '{}');

INSERT INTO sweep_store.series VALUES
	(3, 0, 'c1ee3d52-853c-445f-dc0c-05ef89bae025', 'ensemble', '', '{0,1}', '{1,1}', '{0,1}', 'n'),
	(3, 0, 'c1ee3d52-853c-445f-dc0c-05ef89bae025', 'ensemble', '0.05', '{0,1}', '{1,0}', NULL, 'n'),
	(3, 0, 'c1ee3d52-853c-445f-dc0c-05ef89bae025', 'ensemble', '0.5', '{0,1}', '{1,1}', NULL, 'n'),
	(3, 0, 'c1ee3d52-853c-445f-dc0c-05ef89bae025', 'ensemble', '0.95', '{0,1}', '{1,2}', NULL, 'n'),
	(3, 0, 'c3d98131-ab57-05a3-334d-6a1d41ef1b0d', 'qsd', 'exact', '{0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31,32,33,34,35,36,37,38,39,40,41,42,43,44,45,46,47,48,49,50,51,52,53,54,55,56,57,58,59,60,61}', '{-0.2735749534678286,-0.6246263512047636,-1.075534064917929,-1.4141083445851255,-1.665885927148044,-1.8602357887414651,-2.0157271360021896,-2.143830684171603,-2.251879043025755,-2.344753836591838,-2.4258292850428154,-2.4975155233475443,-2.5615835062146637,-2.6193666693957316,-2.671890446807848,-2.7199580421162937,-2.764208802186776,-2.805158921105447,-2.8432304447099916,-2.878772342749458,-2.9120760867664615,-2.943387348331111,-2.9729149094756493,-3.0008375378313614,-3.0273093541682625,-3.052464068317948,-3.0764183552952957,-3.0992745707837663,-3.121122953735318,-3.1420434269584776,-3.162107079784721,-3.1813773972240655,-3.199911285404128,-3.21775993212029,-3.2349695330185266,-3.2515819075854244,-3.267635024229431,-3.2831634499395563,-3.2981987370366386,-3.3127697571917123,-3.3269029910299244,-3.3406227801574735,-3.3539515472602592,-3.366909988963494,-3.379517245363251,-3.3917910495074826,-3.403747859590221,-3.415402976221232,-3.426770646888972,-3.4378641598880684,-3.44869593156537,-3.4592775980235073,-3.469620153035795,-3.479734300723824,-3.489631716439188,-3.4993300871091937,-3.5088738655480007,-3.51842054231648,-3.5286017251146182,-3.542056454906167,-3.5702838176436718,-3.6715871110184994}', NULL, 'n'),
	(3, 0, 'c3d98131-ab57-05a3-334d-6a1d41ef1b0d', 'qsd', 'zero_flux', '{0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31,32,33,34,35,36,37,38,39,40,41,42,43,44,45,46,47,48,49,50,51,52,53,54,55,56,57,58,59,60,61}', '{-0.21714724095162588,-0.5181772366156071,-0.8724527442328134,-1.0643382704717266,-1.1223302174494134,-1.0809375322911885,-0.964056438352512,-0.7879651792968307,-0.5641209805688258,-0.30087954579424436,-0.00452781240803389,0.3200777217462475,0.6691017206127803,1.0394582076527292,1.4286242920172616,1.8345089334861437,2.255358221622393,2.689685545234582,3.136219141556353,3.593862042880166,4.061661036651874,4.538782291371537,5.024491988248333,5.518140764373209,6.019151094758121,6.527006966453952,7.041245359102345,7.561449162909607,8.087241250570008,8.618279483168664,9.15425247777072,9.694876000572842,10.239889877199474,10.78905533314224,11.342152694034317,11.898979388566998,12.459348207236177,13.023085778379606,13.590031229602662,14.160035008047338,14.732957837308476,15.30866979235176,15.887049476701689,16.467983288570593,17.05136476459081,17.637093991469165,18.22507707726804,18.81522567517973,19.407456553640145,20.00169120745615,20.597855505323682,21.195879369712276,21.795696485603,22.397244035004956,23.000462454552178,23.605295213807498,24.21168861218059,24.819591592610738,25.428955570376285,26.039734275576876,26.651883607995487,27.265361503187986}', NULL, 'n'),
	(3, 0, 'c3d98131-ab57-05a3-334d-6a1d41ef1b0d', 'qsd', 'tail', '{1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31,32,33,34,35,36,37,38,39,40,41,42,43,44,45,46,47,48,49,50,51,52,53,54,55,56,57,58,59,60,61}', '{-0.42722020114693704,-1.045389354221614,-1.0474819518727567,-1.113657004304626,-1.0762407644721328,-0.9615568812712273,-0.7867979691709466,-0.5638200622617371,-0.30117328556633444,-0.005247855509231017,0.319041011611742,0.6678227083603882,1.0379890858925809,1.4270027723246164,1.8327629560685275,2.2535089447354357,2.687749302654026,3.1342087597093657,3.591787748672398,4.059531096715598,4.536603470908946,5.022269886128724,5.515880061726254,6.016855742049293,6.524680326120291,7.038890315621408,7.559068208685292,8.084836553640452,8.615852941095127,9.151805760910317,9.69241058711555,10.237407081757604,10.786556330248812,11.33963853758918,11.896451028033063,12.456806501210718,13.020531506031105,13.587465100361023,14.157457669856239,14.730369883687247,15.306071768466353,15.884441884606472,16.46536659175312,17.048739391927693,17.63446034068238,18.222435517955535,18.812576551481847,19.40480018659329,19.999027897076882,20.59518553245957,21.193202997690303,21.79301396170177,22.394555591772804,22.997768310990423,23.602595576435153,24.208983675994556,24.816881541953727,25.426240579723036,26.037014510247705,26.649159224805288,27.26263265103755}', NULL, 'n'),
	(3, 0, 'c3d98131-ab57-05a3-334d-6a1d41ef1b0d', 'qsd', 'boundary_layer', '{0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31,32,33,34,35,36,37,38,39,40,41,42,43,44,45,46,47,48,49,50,51,52,53,54,55,56,57,58,59,60,61}', '{-0.7192894141692809,-0.9368853845099143,-1.1129167676547227,-1.2566526323586995,-1.375597949073962,-1.4755262762804287,-1.5607623133167072,-1.634514107708526,-1.6991641148584071,-1.7564952848094026,-1.807857013804516,-1.8542838810772206,-1.896579869837012,-1.9353781603089304,-1.9711838522567868,-2.0044047803530263,-2.0353739878316586,-2.064366310049692,-2.0916107579922985,-2.117299874286806,-2.1415968823612723,-2.164641208798975,-2.1865527932115825,-2.207435484752378,-2.22737974352333,-2.2464648077861,-2.2647604468082414,-2.2823283894516564,-2.29922349688978,-2.315494731816653,-2.3311859645813073,-2.346336647720855,-2.3609823835785217,-2.3751554045105907,-2.388884981198281,-2.4021977714891984,-2.4151181197800238,-2.4276683150552354,-2.43986881419704,-2.4517384359877332,-2.4632945302704448,-2.474553125965175,-2.485529061014547,-2.4962360968280777,-2.5066870193794077,-2.5168937287720725,-2.5268673188086583,-2.5366181478663226,-2.5461559021890023,-2.555489652544829,-2.564627905062805,-2.5735786469488393,-2.5823493876852726,-2.5909471962370687,-2.599378734718488,-2.6076502889152353,-2.615767796007039,-2.6237368697920838,-2.631562823677805,-2.6392506916704996,-2.646805247568737,-2.6542310225410857}', NULL, 'n'),
	(3, 0, '46d54b62-40a2-2d0d-fcd4-90aa14c84136', 'trajectories', '1', '{0,1.1441229776682327,3.7228772493603337,3.9420749361658824,4.335638273855845,5.334040693262413,5.489771918472826,6.840380324592406,7.165138176932794,8.697375525753609}', '{1,0,1,2,4,1,2,7,3,62}', NULL, 'n'),
	(9, 0, '0fc6897a-b0f8-d2a7-3053-d987182d9fb1', 'sensitivity', 'mtc', '{2}', '{-0.6303258145360325}', NULL, 'B'),
	(9, 0, '0fc6897a-b0f8-d2a7-3053-d987182d9fb1', 'sensitivity', 'probability', '{2}', '{0.5714285714283789}', NULL, 'B'),
	(9, 0, '0fc6897a-b0f8-d2a7-3053-d987182d9fb1', 'sensitivity', 'risk', '{2}', '{1.010801873961286}', '{1}', 'B'),
	(9, 0, '1961d521-a8a5-2c82-5950-448968e39ea5', 'prehistory', 'exact', '{0,1}', '{0.75,0.4481718558929638}', '{0.4330127018922194,0.49730658901568986}', 'J'),
	(9, 0, '1961d521-a8a5-2c82-5950-448968e39ea5', 'prehistory', 'exact', '{0,1}', '{1.2500000000000002,0.7471971812535563}', '{0.4330127018922193,0.4811855559433624}', 'A'),
	(9, 0, 'f4bce328-0c77-041e-9d75-ae53b01e236b', 'distribution', '1', '{0,1,2}', '{-0.3514862145462191,-0.5903913296610915,-0.5257337001392103}', NULL, 'J'),
	(9, 0, 'f4bce328-0c77-041e-9d75-ae53b01e236b', 'distribution', '1', '{0,1,2}', '{-0.368785090545216,-0.3307626519986992,-0.9775262745897381}', NULL, 'A');

INSERT INTO sweep_store.solutions VALUES
	(8, 0, 'd05f8c7f-b6f7-d770-6adf-49ea523c2e2f', 'r', 'mtc <= 100', 0.1034180622, 'ok', NULL, NULL);

INSERT INTO sweep_store.summaries VALUES
	(1, 0, 0, 'exact', 'log10_mtc', NULL, -0.05647782768906093, 0.04674115448659402, -0.33948210769261544, -0.029028305328318897, 0.410125972624501, 11.301581924647348, NULL, NULL),
	(1, 0, 1, 'exact', 'risk', 1, 0.6557589187762778, 0.05070621433347845, 0.2285710122721209, 0.6299801397704429, 0.9294757346229007, 11.301581924647348, NULL, NULL);

INSERT INTO sweep_store.surface_blocks VALUES
	(2, 0, 'asymptotic', '{2,3}', '{-0.15111993124699352,-0.00015948369241414184}'),
	(12, 0, 'asymptotic', '{0,1}', '{-0.09788474853336804,-0.11651608248698941}');

INSERT INTO sweep_store.surfaces VALUES
	(2, 2, 0.07339301734497727, 0.7406848579766073, 'ssa', NULL, NULL),
	(3, 0, -0.020347051560551943, -0.34458555617092657, 'splitting', NULL, NULL),
	(3, 0, -0.027013210954440536, -0.28931441930522805, 'crossings', NULL, NULL),
	(4, 0, -0.08889534729241172, -0.9419392452799407, 'ssa', NULL, NULL),
	(9, 0, 0.0224688129978783, 0.15224076823978877, 'ssa', -0.01659926181946164, -0.17893189409318788);

INSERT INTO sweep_store.units VALUES
	(1, 2, 'exact', 1, 2, NULL, NULL, 0.0355764, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 1, 'exact', 0, 1, NULL, NULL, 0.0391787, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 3, 'exact', 2, 3, NULL, NULL, 0.0014047, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 4, 'exact', 3, 4, NULL, NULL, 0.0010208, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 7, 'exact', 6, 7, NULL, NULL, 0.0009564, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 8, 'exact', 7, 8, NULL, NULL, 0.0008315, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 9, 'exact', 8, 9, NULL, NULL, 0.0031354, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 10, 'exact', 9, 10, NULL, NULL, 0.0010033, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 11, 'exact', 10, 11, NULL, NULL, 0.0008612, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 12, 'exact', 11, 12, NULL, NULL, 0.0008935, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 0, 'fit', 0, 1, NULL, NULL, 0.3071601, 'done', NULL, 0, NULL, true, false, 0, true, false, false, 0),
	(1, 5, 'exact', 4, 5, NULL, NULL, 0.0125355, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(1, 6, 'exact', 5, 6, NULL, NULL, 0.0019005, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(2, 2, 'exact', 1, 2, NULL, NULL, 0.0215353, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(2, 0, 'exact', 0, 1, NULL, NULL, 0.0215442, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(2, 4, 'exact', 2, 4, NULL, NULL, 2.6636000000000004e-05, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(2, 1, 'ssa', 0, 1, NULL, NULL, 0.0190386, 'done', NULL, 0, NULL, true, false, 0, true, false, false, NULL),
	(2, 5, 'ssa', 2, 4, NULL, NULL, 3.144155035224642e-05, 'done', NULL, 0, NULL, true, false, 4480, true, false, false, NULL),
	(2, 3, 'ssa', 1, 2, NULL, NULL, 0.0120585, 'done', NULL, 0, NULL, true, false, 0, true, false, false, NULL),
	(3, 0, 'exact', 0, 1, NULL, NULL, 5.0186000000000005e-06, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(3, 2, 'splitting', 0, 1, NULL, NULL, 0.0006300481700912135, 'done', NULL, 0, NULL, true, false, 3968, true, false, false, NULL),
	(3, 5, 'ensemble', 0, 1, NULL, NULL, 0.1072649, 'done', NULL, 0, NULL, true, false, 0, true, false, false, NULL),
	(3, 1, 'crossings', 0, 1, NULL, NULL, 0.0001186186, 'done', NULL, 0, NULL, true, false, 992, true, false, false, NULL),
	(3, 3, 'qsd', 0, 1, NULL, NULL, 5.46186e-05, 'done', NULL, 0, NULL, true, false, 24800, true, false, false, NULL),
	(3, 4, 'trajectories', 0, 1, NULL, NULL, 3.1663281590337065e-05, 'done', NULL, 0, NULL, true, false, 1000, true, false, false, NULL),
	(4, 0, 'exact', 0, 1, NULL, NULL, 1.23e-05, 'done', NULL, 0, NULL, true, true, 5000, true, false, false, NULL),
	(4, 1, 'ssa', 0, 1, NULL, NULL, 5.6850520621906805e-05, 'done', NULL, 0, NULL, true, false, 1536, true, false, false, NULL),
	(5, 0, 'exact', 0, 1, NULL, NULL, 0.000125018, 'done', NULL, 0, NULL, true, true, 960, true, false, false, NULL),
	(6, 0, 'exact', 0, 2, NULL, NULL, 1.0042000000000001e-05, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(7, 0, 'exact', 0, 2, NULL, NULL, 2.1981400000000003e-05, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(8, 0, 'exact', 0, 1, NULL, NULL, 0.0750731, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(9, 0, 'exact', 0, 1, NULL, NULL, 0.1228538, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(9, 2, 'sensitivity', 0, 1, NULL, NULL, 0.03257, 'done', NULL, 0, NULL, true, false, 0, true, false, false, NULL),
	(9, 1, 'ssa', 0, 1, NULL, NULL, 0.1960223, 'done', NULL, 0, NULL, true, false, 0, true, false, false, NULL),
	(9, 4, 'prehistory', 0, 1, NULL, NULL, 0.0299997, 'done', NULL, 0, NULL, true, false, 0, true, false, false, NULL),
	(9, 3, 'distribution', 0, 1, NULL, NULL, 0.0675155, 'done', NULL, 0, NULL, true, false, 0, true, false, false, NULL),
	(10, 0, 'exact', 0, 2, NULL, NULL, 2.1229899999999998e-05, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL),
	(11, 0, 'exact', 0, 2, NULL, NULL, 2.0642300000000004e-05, 'pending', NULL, 0, NULL, false, true, 0, true, false, false, NULL),
	(12, 1, 'ssa', 0, 2, NULL, NULL, 3.724061489055705e-05, 'leased', 11, 0, NULL, false, false, 4160, true, false, false, NULL),
	(12, 0, 'exact', 0, 2, NULL, NULL, 2.0638400000000002e-05, 'done', NULL, 0, NULL, true, true, 0, true, false, false, NULL);

SELECT pg_catalog.setval('sweep_store.migrations_schemaversionsid_seq', 10, true);

SELECT pg_catalog.setval('sweep_store.revisions_id_seq', 12, true);

SELECT pg_catalog.setval('sweep_store.workers_id_seq', 11, true);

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

ALTER TABLE ONLY sweep_store.direct_methods
    ADD CONSTRAINT direct_methods_key PRIMARY KEY (revision_id, place);

ALTER TABLE ONLY sweep_store.fits
    ADD CONSTRAINT fits_key PRIMARY KEY (revision_id, point, place);

ALTER TABLE ONLY sweep_store.importance
    ADD CONSTRAINT importance_key PRIMARY KEY (revision_id, point, place, parameter);

ALTER TABLE ONLY sweep_store.pilots
    ADD CONSTRAINT pilots_key PRIMARY KEY (revision_id, key);

ALTER TABLE ONLY sweep_store.points
    ADD CONSTRAINT points_key PRIMARY KEY (revision_id, point);

ALTER TABLE ONLY sweep_store.profiles
    ADD CONSTRAINT profiles_key PRIMARY KEY (revision_id, key, parameter);

ALTER TABLE ONLY sweep_store.results
    ADD CONSTRAINT results_key PRIMARY KEY (revision_id, point, method);

ALTER TABLE ONLY sweep_store.revisions
    ADD CONSTRAINT revisions_key PRIMARY KEY (id);

ALTER TABLE ONLY sweep_store.revisions
    ADD CONSTRAINT revisions_number UNIQUE (name, revision);

ALTER TABLE ONLY sweep_store.series
    ADD CONSTRAINT series_key PRIMARY KEY (revision_id, output, point, label, variable);

ALTER TABLE ONLY sweep_store.silos
    ADD CONSTRAINT silos_key PRIMARY KEY (cluster, address);

ALTER TABLE ONLY sweep_store.solutions
    ADD CONSTRAINT solutions_key PRIMARY KEY (revision_id, point);

ALTER TABLE ONLY sweep_store.summaries
    ADD CONSTRAINT summaries_key PRIMARY KEY (revision_id, point, place);

ALTER TABLE ONLY sweep_store.surfaces
    ADD CONSTRAINT surfaces_key PRIMARY KEY (revision_id, point, method);

ALTER TABLE ONLY sweep_store.units
    ADD CONSTRAINT units_key PRIMARY KEY (revision_id, number);

ALTER TABLE ONLY sweep_store.workers
    ADD CONSTRAINT workers_key PRIMARY KEY (id);

CREATE INDEX batches_content ON sweep_store.batches USING btree (key, first_sample);

CREATE INDEX fitted_counts_fit ON sweep_store.fitted_counts USING btree (revision_id, key);

CREATE INDEX pilots_content ON sweep_store.pilots USING btree (key);

CREATE INDEX points_content ON sweep_store.points USING btree (key) WHERE (key IS NOT NULL);

CREATE INDEX points_slice ON sweep_store.points USING btree (b, n, r);

CREATE INDEX results_failed ON sweep_store.results USING btree (revision_id) WHERE (status = 'failed'::text);

CREATE INDEX revisions_active ON sweep_store.revisions USING btree (id) WHERE (state = ANY (ARRAY['queued'::text, 'running'::text]));

CREATE UNIQUE INDEX revisions_latest ON sweep_store.revisions USING btree (name) WHERE is_latest;

CREATE INDEX series_content ON sweep_store.series USING btree (key);

CREATE INDEX solutions_content ON sweep_store.solutions USING btree (key);

CREATE INDEX surface_blocks_place ON sweep_store.surface_blocks USING btree (revision_id, block);

CREATE INDEX units_leased ON sweep_store.units USING btree (worker_id) WHERE (state = 'leased'::text);

CREATE INDEX units_open ON sweep_store.units USING btree (revision_id, method, first_point) WHERE (state = ANY (ARRAY['pending'::text, 'leased'::text]));

CREATE INDEX units_open_direct ON sweep_store.units USING btree (revision_id) WHERE (is_direct AND (state = ANY (ARRAY['pending'::text, 'leased'::text])));

CREATE INDEX units_open_searches ON sweep_store.units USING btree (revision_id, search_place) WHERE ((search_place IS NOT NULL) AND (state = ANY (ARRAY['pending'::text, 'leased'::text])));

CREATE INDEX units_pending ON sweep_store.units USING btree (revision_id, ((strikes >= 2)), ((NOT is_direct)), seconds DESC, number) WHERE (state = 'pending'::text);

CREATE INDEX units_to_aggregate ON sweep_store.units USING btree (revision_id, number) WHERE ((state = ANY (ARRAY['done'::text, 'failed'::text])) AND (NOT is_aggregated));

CREATE INDEX units_troubled ON sweep_store.units USING btree (revision_id) WHERE (error IS NOT NULL);

ALTER TABLE ONLY sweep_store.agreement
    ADD CONSTRAINT agreement_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.direct_methods
    ADD CONSTRAINT direct_methods_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.fits
    ADD CONSTRAINT fits_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.fitted_counts
    ADD CONSTRAINT fitted_counts_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.importance
    ADD CONSTRAINT importance_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.pilots
    ADD CONSTRAINT pilots_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.profiles
    ADD CONSTRAINT profiles_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.series
    ADD CONSTRAINT series_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.silos
    ADD CONSTRAINT silos_cluster FOREIGN KEY (cluster) REFERENCES sweep_store.clusters(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.solutions
    ADD CONSTRAINT solutions_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.summaries
    ADD CONSTRAINT summaries_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

ALTER TABLE ONLY sweep_store.units
    ADD CONSTRAINT units_revision FOREIGN KEY (revision_id) REFERENCES sweep_store.revisions(id) ON DELETE CASCADE;

