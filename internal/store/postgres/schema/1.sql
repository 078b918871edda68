-- One row. The host is the name by which the roles know themselves on every node.
create table tollgate_cluster (
	one boolean primary key default true check (one),
	schema integer not null,
	generation bigint not null default 1,
	host text not null,
	secret bytea not null
);

-- A row stays when its node has gone, since peers may still address that host.
create table tollgate_nodes (
	name text primary key,
	folder text not null,
	incarnation bigint not null,
	host text not null,
	address text not null,
	version text not null,
	started timestamptz not null default now(),
	draining boolean not null default false,
	expires timestamptz not null,
	backend integer not null default pg_backend_pid(),
	server_start timestamptz not null default pg_postmaster_start_time()
);

-- A node whose connection this very server has seen close need not be waited for.
create function tollgate_alive(n tollgate_nodes) returns boolean language sql as $$
	select n.expires > clock_timestamp()
		and (n.server_start <> pg_postmaster_start_time() or exists (select from pg_stat_get_activity(n.backend)))
$$;

-- The holder is a node's incarnation. The epoch rises with each new lease.
create table tollgate_zones (
	id integer primary key generated always as identity,
	name text not null unique,
	epoch bigint not null default 0,
	holder bigint
);

-- A key starts with its table's letter. One too long for the index ends in its digest, and stands whole in long_key.
-- Rows are overwritten all the time, so pages keep room for that.
create table tollgate_records (
	zone integer not null,
	key bytea not null,
	long_key bytea,
	value bytea not null,
	primary key (zone, key)
) with (fillfactor = 70, autovacuum_vacuum_scale_factor = 0.05, autovacuum_vacuum_cost_delay = 0);

-- The share lock makes a new lease wait for a batch that is under way, so the next holder reads all that was acknowledged.
-- The planner is kept to the index, since a plan that was made for an empty table would stay in use.
create function tollgate_commit(
	z integer, lease_epoch bigint, lease_holder bigint,
	lows bytea[], highs bytea[], gone bytea[], keys bytea[], long_keys bytea[], vals bytea[]
) returns boolean language plpgsql set enable_seqscan = off set enable_bitmapscan = off set jit = off as $$
begin
	perform from tollgate_zones where id = z and epoch = lease_epoch and holder = lease_holder for share;
	if not found then
		return false;
	end if;
	for i in 1 .. coalesce(cardinality(lows), 0) loop
		delete from tollgate_records where zone = z and key >= lows[i] and key < highs[i];
	end loop;
	if cardinality(gone) > 0 then
		delete from tollgate_records where ctid = any (array(
			select (select r.ctid from tollgate_records r where r.zone = z and r.key = g) from unnest(gone) g));
	end if;
	insert into tollgate_records select z, * from unnest(keys, long_keys, vals)
		on conflict (zone, key) do update set value = excluded.value;
	return true;
end
$$;
