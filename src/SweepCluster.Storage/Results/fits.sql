-- name: copy-fits
copy sweep_store.fits (
    revision_id, point, place, key, parameter, estimate, stderr, ci_low, ci_high, log_likelihood, aic, status, codes, reason)
from stdin (format binary)

-- name: copy-profiles
copy sweep_store.profiles (revision_id, key, parameter, x, log_likelihoods) from stdin (format binary)

-- name: copy-counts
copy sweep_store.fitted_counts (revision_id, key, series, label, name, t, observed, low, median, high) from stdin (format binary)
