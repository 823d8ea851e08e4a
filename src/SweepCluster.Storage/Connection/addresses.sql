-- name: session-attributes
select case when pg_is_in_recovery() then 'a standby' else 'a primary' end
    || case current_setting('transaction_read_only') when 'on' then ', read-only' else ', read-write' end;
