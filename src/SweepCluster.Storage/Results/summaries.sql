-- name: has-draws
select algorithms -> 'draws' is not null from sweep_store.revisions where id = @revision;

-- name: draw-points
select point, params from sweep_store.points where revision_id = $1 and point >= $2 and point < $3

-- name: draw-results
select point, reason, log10_mtc, rel_stderr, log10_probability, probability_rel_stderr, samples, horizons, risks
from sweep_store.answers
where revision_id = $1 and point >= $2 and point < $3 and method = $4

-- name: delete-summaries
delete from sweep_store.summaries where revision_id = @revision;
delete from sweep_store.importance where revision_id = @revision;

-- name: copy-summaries
copy sweep_store.summaries (
    revision_id, point, place, method, quantity, codes, reason, horizon, mean, stderr, low, median, high, draws)
from stdin (format binary)

-- name: copy-importance
copy sweep_store.importance (revision_id, point, place, parameter, first_order, total) from stdin (format binary)
