-- name: begin
-- One snapshot, so that a report or an export never mixes two revisions.
begin isolation level repeatable read read only;
set local timezone = 'UTC';
set local datestyle = 'ISO';
set local extra_float_digits = 1;

-- name: end
rollback;

-- name: sweeps
select name, revision, state, points, submitted_at, finished_at, version from sweep.sweeps order by submitted_at desc;

-- name: sweep
select * from sweep.sweeps where name = @name;

-- name: columns
select table_name::text as view, column_name::text as name
from information_schema.columns
where table_schema = 'sweep'
order by table_name, ordinal_position;

-- name: parameters
-- Every point of a sweep has the same keys, and a label is text at all of them, so a few rows tell.
select key as name, bool_or(jsonb_typeof(value) = 'string' and value not in ('"Infinity"', '"-Infinity"')) as is_label
from (select {JSON} as params from sweep.{VIEW} where sweep = @name limit 1000) some_rows, jsonb_each(params)
group by key
order by key;

-- name: direction
select coalesce(bool_and(target = 0), false), coalesce(bool_or(target < start), false) from sweep.results where sweep = @name;

-- name: has-gamma
select count(gamma) > 0 from (select gamma from sweep.surfaces where sweep = @name limit 10000) some_rows;
